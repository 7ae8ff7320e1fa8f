using System.Collections;
using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace SmurfGen.Tests.Released;

/// <summary>
/// Everything that a program can see of a generated class, as lines of text. It needs only the public members, so it
/// runs on any release. The fixtures hold its output: to observe more, make them again with the release.
/// </summary>
internal sealed class Observations(Type smurf, MethodInfo method)
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    // Enough calls for the run-time library to move from its first-use path to its tables.
    private const int Calls = 3001;
    private const int ShownCharacters = 60;

    private readonly ParameterInfo[] inputs = method.GetParameters();
    private readonly Type[] results =
        method.ReturnType.IsGenericType ? method.ReturnType.GenericTypeArguments : [method.ReturnType];

    private readonly int codes = 1 << (int)smurf.GetField("InputBits")!.GetRawConstantValue()!;
    private readonly int clocks = (int)smurf.GetField("StreamLength")!.GetRawConstantValue()!;
    private readonly int chains = smurf.GetMethod("Transform")!.GetParameters().Length - 1;
    private ulong state = 1;

    public static List<string> Of(Type container, string name) =>
    [
        .. new Observations(
            container.GetNestedType(name)!,
            container.GetMethods().Single(m => m.GetCustomAttribute<SmurfApproxAttribute>()?.Name == name)).All(),
    ];

    private static string Text(object? value) => value switch
    {
        string text => text,
        ITuple tuple => Text(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])),
        BitStream bits => string.Concat(Enumerable.Range(0, bits.Length).Select(i => bits[i] ? '1' : '0')),
        IEnumerable items => $"({string.Join(" ", items.Cast<object>().Select(Text))})",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Line(string name, object? value) => Text(value) is var text && text.Length > ShownCharacters
        ? $"{name} = {text[..ShownCharacters]}... {Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}"
        : $"{name} = {text}";

    private static object? Try(Func<object?> call)
    {
        try
        {
            return call();
        }
        catch (TargetInvocationException exception)
        {
            return exception.InnerException!.GetType().Name;
        }
    }

    private static object? Call(object target, string name, params object?[] arguments) => Try(() =>
        (target as Type ?? target.GetType()).GetMethods()
        .Single(m => m.Name == name && m.GetParameters().Length == arguments.Length
            && !m.GetParameters().Any(p => p.ParameterType.IsByRefLike))
        .Invoke(target, arguments));

    // Reflection cannot pass or return a span; a compiled expression can.
    private static object? Run(Expression call) => Try(() => Expression.Lambda(call).Compile().DynamicInvoke());

    private static object[] Times(int count, Func<int, object?> item) => [.. Enumerable.Range(0, count).Select(item)!];

    private static IEnumerable<string> Signatures(Type type) =>
        type.GetMembers(Declared).OfType<MethodBase>().Select(member =>
            $"{type.Name}: {member} ({string.Join(", ", member.GetParameters().Select(p => p.Name))})"
                .Replace("System.", ""));

    private IEnumerable<string> All()
    {
        Type machine = smurf.GetNestedType("Machine")!;
        Type core = smurf.GetNestedType("StreamCore")!;
        IEnumerable<string> constants = smurf.GetFields().Concat(core.GetFields())
            .Where(field => field.FieldType != typeof(string))
            .Select(field => Line($"{field.FieldType.Name} {field.Name}", field.GetRawConstantValue()));
        IEnumerable<string> tables = smurf.GetProperties().Where(property => property.PropertyType.IsByRefLike)
            .Select(table => Line(table.Name, Run(Expression.Call(Expression.Property(null, table), "ToArray", []))));
        return
        [
            .. Signatures(smurf), .. Signatures(machine), .. Signatures(core), .. constants, .. tables,
            .. Evaluations(), .. Refusals(machine, core),
            Line("Machine", Times(8, _ => Trace(Activator.CreateInstance(machine, Codes())!, clocks + 2))),
            Line("default(Machine)", Trace(Activator.CreateInstance(machine)!, 3)),
            .. SteadyState(core),
        ];
    }

    private IEnumerable<string> Evaluations()
    {
        yield return Line("Evaluate, first calls", Times(5, _ => Call(smurf, "Evaluate", Point())));
        yield return Line("Encode", Times(Calls, i =>
            Call(smurf, "Encode", i % inputs.Length, Value(i % inputs.Length))));
        yield return Line("EvaluateRaw", Times(Calls, _ => Call(smurf, "EvaluateRaw", Codes())));
        yield return Line("Decode", Times(results.Length, output =>
            Times(clocks + 3, count => Call(smurf, "Decode", results.Length > 1 ? [output, count - 1] : [count - 1]))));
        yield return Line("Evaluate", Times(Calls, _ => Call(smurf, "Evaluate", Point())));
        foreach (int length in (int[])[0, 1, 7, 67, Calls])
        {
            yield return Line($"Evaluate, batch of {length}", Batch(length, length));
        }
    }

    private IEnumerable<string> Refusals(Type machine, Type core)
    {
        foreach (int code in (int[])[-1, codes])
        {
            object[] all = Times(inputs.Length, _ => code);
            yield return Line($"EvaluateRaw({code})", Call(smurf, "EvaluateRaw", all));
            yield return Line($"new Machine({code})", Try(() => Activator.CreateInstance(machine, all)));
        }

        object fresh = Activator.CreateInstance(core)!;
        yield return Line("Encode of no input", Call(smurf, "Encode", inputs.Length, 0.5));
        yield return Line("Evaluate, unequal spans", Batch(3, 2));
        yield return Line("State of no chain", Call(fresh, "State", chains));
        yield return Line("Step with a negative number", Call(fresh, "Step", [.. Times(chains, _ => true), -1]));
        yield return Line(
            "Simulate of no clocks", Call(smurf, "Simulate", [.. Times(inputs.Length, _ => 0.5), 0, 1UL]));
    }

    private IEnumerable<string> SteadyState(Type coreType)
    {
        yield return Line("Expected", Times(200, _ => Call(smurf, "Expected", Times(inputs.Length, i => Value(i)))));
        yield return Line("Simulate", Times(100, _ =>
            Call(smurf, "Simulate", [.. Times(inputs.Length, i => Value(i)), 1 + Next(700), state])));

        object core = Activator.CreateInstance(coreType)!;
        int numbers = 1 << (int)coreType.GetField("RandomBits")!.GetRawConstantValue()!;
        yield return Line("StreamCore", Times(1000, _ => (
            Call(core, "Step", [.. Times(chains, _ => Next(2) == 1), Next(numbers)]),
            Call(core, "get_Codeword"),
            Times(chains, chain => Call(core, "State", chain)))));
        foreach (NumberSource source in (NumberSource[])[new SobolSource(), new LfsrSource(16), new RandomSource(7)])
        {
            object[] streams = Times(chains, chain => BitStream.Create(333, _ => Next(5) > chain % 4));
            yield return Line(
                $"Transform with {source.GetType().Name}", Call(smurf, "Transform", [.. streams, source]));
        }
    }

    private object[] Trace(object machine, int steps) => Times(steps, _ => (
        Call(machine, "get_Clock"),
        Call(machine, "get_Done"),
        machine.GetType().GetProperty("OutputBit")?.GetValue(machine),
        Call(machine, "get_Count"),
        Call(machine, "get_Codeword"),
        Times(chains, chain => Call(machine, "State", chain)),
        Call(machine, "Step")));

    private object Batch(int length, int resultLength)
    {
        Array[] columns = [.. inputs.Select(input => Array.CreateInstance(input.ParameterType, length))];
        for (int row = 0; row < length; row++)
        {
            foreach ((Array column, object value) in columns.Zip(Point()))
            {
                column.SetValue(value, row);
            }
        }

        Array[] outputs = [.. results.Select(type => Array.CreateInstance(type, resultLength))];
        MethodInfo batch = smurf.GetMethods().Single(m => m.Name == "Evaluate" && m.ReturnType == typeof(void));
        return Run(Expression.Call(batch, columns.Concat(outputs).Zip(batch.GetParameters(), (array, parameter) =>
            Expression.Convert(Expression.Constant(array), parameter.ParameterType)))) ?? outputs;
    }

    private object[] Codes() => Times(inputs.Length, _ => Next(8) == 0 ? Next(2) * (codes - 1) : Next(codes));

    private object[] Point() => Times(inputs.Length, input =>
        Convert.ChangeType(Value(input), inputs[input].ParameterType, CultureInfo.InvariantCulture));

    /// <summary>Mostly inside the domain; sometimes beyond it, not finite, or halfway between two codes.</summary>
    private double Value(int input)
    {
        SmurfRangeAttribute range = inputs[input].GetCustomAttribute<SmurfRangeAttribute>() ?? new(0, 1);
        double share = Next(50) switch
        {
            0 => ((double[])[double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0, 1])[Next(5)],
            < 8 => (Next(codes) + 0.5) / (codes - 1),
            _ => (Next(1_100_000) - 50_000) / 1e6,
        };
        return range.Min + (share * (range.Max - range.Min));
    }

    // Knuth's MMIX generator, since System.Random does not promise its sequence.
    private int Next(int limit)
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (int)((state >> 33) % (ulong)limit);
    }
}
