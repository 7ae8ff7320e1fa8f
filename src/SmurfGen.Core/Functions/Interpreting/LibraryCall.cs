using System.Reflection;
using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>The steps that a call will take, given the memory and the address of its first argument.</summary>
public delegate long Cost(Slot[] memory, int arguments);

/// <summary>A static method of one to three numbers, callable on slots without boxing.</summary>
public abstract class LibraryCall
{
    public string Name { get; private set; } = "";

    /// <summary>Its name without its type's.</summary>
    public string Method => Name.Substring(Name.IndexOf('.') + 1);

    /// <summary>The type of each parameter.</summary>
    public IReadOnlyList<TypeCode> Types { get; private set; } = [];

    /// <summary>Whether each parameter is a double or a float.</summary>
    public IReadOnlyList<bool> TakesReals { get; private set; } = [];

    public bool GivesReal { get; private set; }

    public bool GivesFloat { get; private set; }

    /// <summary>Whether a parameter is a way of rounding.</summary>
    public bool TakesMode { get; private set; }

    private long FixedSteps { get; set; }

    private Cost? ExtraSteps { get; set; }

    private bool RoundsToFloat { get; set; }

    /// <summary>
    /// Wraps a method. With <paramref name="roundsToFloat"/>, a double method stands in for a float one.
    /// </summary>
    public static LibraryCall Create(MethodInfo method, string name, long steps, Cost? extra, bool roundsToFloat)
    {
        Type[] types = [.. method.GetParameters().Select(p => Plain(p.ParameterType)), method.ReturnType];
        Type shape = types.Length switch
        {
            2 => typeof(Unary<,>),
            3 => typeof(Binary<,,>),
            _ => typeof(Ternary<,,,>),
        };
        var call = (LibraryCall)Activator.CreateInstance(shape.MakeGenericType(types), method);
        call.Name = name;
        call.FixedSteps = steps;
        call.ExtraSteps = extra;
        call.RoundsToFloat = roundsToFloat;
        bool[] areReal = Array.ConvertAll(types, type => Casts.IsReal(Type.GetTypeCode(type)));
        call.Types = [.. types.Take(types.Length - 1).Select(Type.GetTypeCode)];
        call.TakesReals = [.. areReal.Take(types.Length - 1)];
        call.GivesReal = areReal[types.Length - 1];
        call.GivesFloat = roundsToFloat || method.ReturnType == typeof(float);
        call.TakesMode = method.GetParameters().Any(parameter => parameter.ParameterType.IsEnum);
        return call;
    }

    public long Steps(Slot[] memory, int arguments) =>
        ExtraSteps is null ? FixedSteps : FixedSteps + ExtraSteps(memory, arguments);

    public abstract long Invoke(Slot[] memory, int arguments);

    private static Type Plain(Type type) => type.IsEnum ? Enum.GetUnderlyingType(type) : type;

    private static T Bind<T>(MethodInfo method)
        where T : Delegate => (T)method.CreateDelegate(typeof(T));

    // The JIT keeps only the branch for T, and removes its box.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(in Slot slot)
        where T : struct =>
        typeof(T) == typeof(double) ? (T)(object)slot.Real
        : typeof(T) == typeof(float) ? (T)(object)(float)slot.Real
        : typeof(T) == typeof(int) ? (T)(object)(int)slot.Bits
        : typeof(T) == typeof(uint) ? (T)(object)(uint)slot.Bits
        : typeof(T) == typeof(long) ? (T)(object)slot.Bits
        : typeof(T) == typeof(ulong) ? (T)(object)(ulong)slot.Bits
        : typeof(T) == typeof(short) ? (T)(object)(short)slot.Bits
        : typeof(T) == typeof(ushort) ? (T)(object)(ushort)slot.Bits
        : typeof(T) == typeof(sbyte) ? (T)(object)(sbyte)slot.Bits
        : typeof(T) == typeof(byte) ? (T)(object)(byte)slot.Bits
        : typeof(T) == typeof(char) ? (T)(object)(char)slot.Bits
        : (T)(object)(slot.Bits != 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Write<T>(T value)
        where T : struct => value switch
        {
            double real => BitConverter.DoubleToInt64Bits(RoundsToFloat ? (float)real : real),
            float real => BitConverter.DoubleToInt64Bits(real),
            bool truth => truth ? 1 : 0,
            int number => number,
            uint number => number,
            long number => number,
            ulong number => (long)number,
            short number => number,
            ushort number => number,
            sbyte number => number,
            byte number => number,
            _ => (char)(object)value,
        };

    private sealed class Unary<T, TResult>(MethodInfo method) : LibraryCall
        where T : struct
        where TResult : struct
    {
        private readonly Func<T, TResult> body = Bind<Func<T, TResult>>(method);

        public override long Invoke(Slot[] memory, int arguments) => Write(body(Read<T>(memory[arguments])));
    }

    private sealed class Binary<T1, T2, TResult>(MethodInfo method) : LibraryCall
        where T1 : struct
        where T2 : struct
        where TResult : struct
    {
        private readonly Func<T1, T2, TResult> body = Bind<Func<T1, T2, TResult>>(method);

        public override long Invoke(Slot[] memory, int arguments) =>
            Write(body(Read<T1>(memory[arguments]), Read<T2>(memory[arguments + 1])));
    }

    private sealed class Ternary<T1, T2, T3, TResult>(MethodInfo method) : LibraryCall
        where T1 : struct
        where T2 : struct
        where T3 : struct
        where TResult : struct
    {
        private readonly Func<T1, T2, T3, TResult> body = Bind<Func<T1, T2, T3, TResult>>(method);

        public override long Invoke(Slot[] memory, int arguments) => Write(
            body(Read<T1>(memory[arguments]), Read<T2>(memory[arguments + 1]), Read<T3>(memory[arguments + 2])));
    }
}
