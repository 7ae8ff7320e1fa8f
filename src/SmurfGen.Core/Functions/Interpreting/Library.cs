using System.Collections.Concurrent;
using System.Reflection;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// The pure numeric methods that a function may call without source. They are bound to the host's own, so that results
/// match the compiled method's, and to <see cref="PortableMath"/> where the host is .NET Framework or too old.
/// </summary>
public static class Library
{
    private static readonly ConcurrentDictionary<string, LibraryCall?> Bound = new();
    private static readonly bool HostIsModern = typeof(Math).Assembly.GetType("System.MathF") is not null;

    private static readonly HashSet<string> Numbers =
    [
        "Double", "Single", "Int64", "UInt64", "Int32", "UInt32", "Int16", "UInt16", "SByte", "Byte", "Boolean", "Char",
    ];

    /// <summary>Names a method: its type's full name, its own, and its parameter types' short names.</summary>
    public static string Signature(string type, string name, IEnumerable<string> parameters) =>
        $"{type} {name} {string.Join(" ", parameters)}";

    /// <summary>Whether every static method of the type that maps numbers to a number is pure.</summary>
    public static bool Covers(string type) =>
        type is "System.Math" or "System.MathF" or "System.BitConverter" or "System.Convert"
            or "System.Numerics.BitOperations" or "System.Buffers.Binary.BinaryPrimitives"
            or MathNetLibrary.SpecialFunctions or MathNetLibrary.Trig
        || (type.StartsWith("System.", StringComparison.Ordinal) && Numbers.Contains(type.Substring("System.".Length)));

    public static LibraryCall? Find(string signature) =>
        Bound.GetOrAdd(signature, static key => Resolve(key, useHost: HostIsModern));

    /// <summary>The method behind each of the function's texts that is a signature.</summary>
    public static LibraryCall?[] Bind(Function function)
    {
        var calls = new LibraryCall?[function.Texts.Count];
        foreach (Instruction instruction in function.Code.Span)
        {
            if (instruction.Op == Op.CallLibrary)
            {
                calls[instruction.C] ??= Find(function.Texts[instruction.C]);
            }
        }

        return calls;
    }

    /// <summary>Without <paramref name="useHost"/>, only what netstandard2.0 has is taken from the host.</summary>
    public static LibraryCall? Resolve(string signature, bool useHost)
    {
        string[] words = signature.Split(' ');
        string type = words[0];
        string name = words[1];
        string[] parameters = [.. words.Skip(2)];
        if (!Covers(type) || parameters.Length > 3
            || !parameters.All(p => Numbers.Contains(p) || p == "MidpointRounding"))
        {
            return null;
        }

        string title = $"{type.Substring(type.LastIndexOf('.') + 1)}.{name}";
        if (type is MathNetLibrary.SpecialFunctions or MathNetLibrary.Trig)
        {
            return MathNetLibrary.Resolve(type, name, parameters, title);
        }

        // Estimates differ between processors, and the generated code must not.
        bool fromHost = (useHost || type == "System.Convert") && !name.EndsWith("Estimate", StringComparison.Ordinal);
        MethodInfo? method = (fromHost ? Method(typeof(Math).Assembly.GetType(type), name, parameters) : null)
            ?? Portable(name, parameters);
        bool widened = method is null && parameters[0] == "Single";
        method ??= widened ? Portable(name, [.. parameters.Select(p => p == "Single" ? "Double" : p)]) : null;
        return method is null ? null : LibraryCall.Create(method, title, Steps(name), null, widened);
    }

    /// <summary>The public static method with these parameter types, if it returns a number.</summary>
    public static MethodInfo? Method(Type? type, string name, string[] parameters) =>
        type?.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static)
            .Cast<MethodInfo>()
            .FirstOrDefault(method => !method.IsGenericMethod
                && Numbers.Contains(method.ReturnType.Name)
                && method.GetParameters().Select(p => p.ParameterType.Name).SequenceEqual(parameters));

    private static MethodInfo? Portable(string name, string[] parameters) =>
        Method(typeof(PortableMath), name, parameters)
        ?? Method(typeof(PortableBits), name, parameters)
        ?? Method(typeof(Math), name, parameters)
        ?? Method(typeof(double), name, parameters)
        ?? Method(typeof(BitConverter), name, parameters);

    private static long Steps(string name) => name switch
    {
        "Abs" or "Min" or "Max" or "Clamp" or "Sign" or "Floor" or "Ceiling" or "Truncate" or "CopySign" or "Sqrt" => 3,
        "Sin" or "Cos" or "Exp" or "Log" or "Log2" or "Round" => 7,
        "IEEERemainder" or "Ieee754Remainder" => 100,
        _ => name.StartsWith("Is", StringComparison.Ordinal) ? 3 : 14,
    };
}
