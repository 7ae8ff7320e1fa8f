using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the Evaluate that takes spans of many points. An array's elements lie together, point by point.
/// </summary>
internal sealed class BatchWriter(
    CodeWriter code, Declaration declaration, Circuit circuit, Identifiers names, EvaluatorWriter single)
{
    // Packed codes for this many points, or this many raw inputs in all, stay in the first-level cache.
    private const int PackedPoints = 512;
    private const int RawNumbers = 2048;

    private readonly IReadOnlyList<string> results =
        names.Unused(names.IsTuple ? declaration.Results.Select(ResultName) : ["results"]);

    private readonly string start = names.Unused("start");
    private readonly string length = names.Unused("length");

    private string Total => $"{results[0]}.Length";

    private IEnumerable<(Parameter Parameter, string Name)> Parameters =>
        declaration.Parameters.Zip(names.Signature, (parameter, name) => (parameter, name));

    public void Write()
    {
        bool hasArrays = declaration.Parameters.Any(parameter => parameter.Holder != Holder.Value);
        bool isPacked = circuit.Sole is not null && !hasArrays
            && declaration.Inputs.Concat(declaration.Results).All(scalar => scalar.IsReal);
        code.Summary(OfCircuit + $"evaluates many inputs{(isPacked ? " with vector instructions" : "")}. " + (hasArrays
            ? "Where the method takes an array, the span holds one such array after another."
            : "All spans must be equally long; results may replace an input."));
        using CodeWriter.Scope method = code.Method(
            "public static void Evaluate",
            [
                .. Parameters.Select(
                    argument => $"{Bcl}.ReadOnlySpan<{TypeOf(argument.Parameter.Item)}> {argument.Name}"),
                .. results.Select((name, output) => $"{Bcl}.Span<{TypeOf(declaration.Results[output])}> {name}"),
            ]);
        foreach (string result in results)
        {
            code.Each(Parameters, (argument, _) => $"{Runtime}.Batch.Check({argument.Name}, "
                + (argument.Parameter.Length > 1 ? $"{argument.Parameter.Length}, " : "")
                + $"nameof({argument.Name}), {result});");
        }

        if (isPacked)
        {
            WritePacked();
        }
        else
        {
            WritePoints();
        }
    }

    private static string ResultName(Scalar result, int output) => result.Name.Length > 0
        ? $"{char.ToLowerInvariant(result.Name[0])}{result.Name.Substring(1)}Results"
        : $"item{output + 1}Results";

    private static string Times(int factor, string value) => factor == 1 ? value : $"{factor} * {value}";

    /// <summary>A parameter's inputs at one point of a span.</summary>
    private static string[] Elements(Parameter parameter, string span, string point) =>
        Arrays.Of(
            parameter.Length, item => $"{span}[{Times(parameter.Length, point)}{(item > 0 ? $" + {item}" : "")}]");

    private CodeWriter.Scope Blocks(string size)
    {
        CodeWriter.Scope loop = code.Braces($"for (int {start} = 0, {length}; {start} < {Total}; {start} += {length})");
        code.Line($"{length} = {Bcl}.Math.Min({size}, {Total} - {start});");
        return loop;
    }

    /// <summary>One fitted block has vector kernels from end to end.</summary>
    private void WritePacked()
    {
        string codes = names.Unused("codes");
        code.Line($"{Bcl}.Span<long> {codes} = stackalloc long[{Bcl}.Math.Min({PackedPoints}, {Total})];");
        using (Blocks($"{codes}.Length"))
        {
            code.Each(names.Inputs, (name, input) => $"Tables.Kernel.Encode({input}, {Block(name)}, {codes});");
            code.Each(results, (name, output) => $"Tables.Kernel.Decode({output}, {codes}, {Block(name)});");
        }

        string Block(string span) => $"{span}.Slice({start}, {length})";
    }

    /// <summary>
    /// Reals become raw numbers a block at a time, with vector instructions, and then each point goes through the
    /// circuit's blocks. Points are tested for NaN only in a block that has one.
    /// </summary>
    private void WritePoints()
    {
        string at = names.Unused("at");
        string numbers = names.Unused("numbers");
        (Parameter Parameter, string Name)[] reals = [.. Parameters.Where(argument => argument.Parameter.Item.IsReal)];
        int points = RawNumbers / circuit.Inputs.Count;
        string most = $"{Bcl}.Math.Min({points}, {Total})";
        foreach ((Parameter parameter, _) in reals.Where(real => IsQuantised(real.Parameter)))
        {
            code.Line($"{Bcl}.Span<int> {Source(parameter)} = stackalloc int[{Times(parameter.Length, most)}];");
        }

        using CodeWriter.Scope blocks = Blocks($"{points}");
        string atFirst = reals.All(argument => IsQuantised(argument.Parameter)) ? "true" : "false";
        code.Line(reals.Length == 0 ? "" : $"bool {numbers} = {atFirst};");
        foreach ((Parameter parameter, string name) in Parameters)
        {
            string block = $"{name}.Slice({Times(parameter.Length, start)}, {Times(parameter.Length, length)})";
            code.Line(code.Wrap(IsQuantised(parameter)
                ? $"{numbers} &= {Runtime}.Batch.Quantise("
                    + $"{block}, {single.Scaling(parameter.First)}, {Source(parameter)});"
                : $"{Bcl}.ReadOnlySpan<{TypeOf(parameter.Item)}> {Source(parameter)} = {block};"));
        }

        using CodeWriter.Scope loop = code.Braces($"for (int {at} = 0; {at} < {length}; {at}++)");
        string point = $"{start} + {at}";
        if (reals.Length > 0)
        {
            IEnumerable<string> tests = reals.SelectMany(
                argument => Elements(argument.Parameter, argument.Name, $"({point})"))
                .Select(value => $"double.IsNaN({value})");
            WriteNaN($"!{numbers} && ({string.Join(" || ", tests)})", point);
        }

        string[] raws =
        [
            .. declaration.Parameters.SelectMany(parameter => Elements(parameter, Source(parameter), at)
                .Select((value, item) => IsQuantised(parameter) ? value : single.Raw(parameter.First + item, value))),
        ];
        string[] values = single.WriteResults(input => raws[input]);
        string targets = names.Result(output => $"{results[output]}[{point}]");
        code.Line(code.Wrap($"{targets} = {names.Result(output => values[output])};"));
    }

    private void WriteNaN(string test, string point)
    {
        using (code.Braces(code.Wrap($"if ({test})")))
        {
            bool givesReals = declaration.Results.All(result => result.IsReal);
            code.Each(
                givesReals ? results : [], (name, i) => $"{name}[{point}] = {TypeOf(declaration.Results[i])}.NaN;");
            code.Line(givesReals ? "continue;" : $"throw new {Bcl}.ArgumentException({EvaluatorWriter.NoCode});");
        }

        code.Line();
    }

    /// <summary>A saved design may give the elements of one array different ports.</summary>
    private bool IsQuantised(Parameter parameter) =>
        parameter.Item.IsReal && circuit.Inputs.Skip(parameter.First).Take(parameter.Length).Distinct().Count() == 1;

    private string Source(Parameter parameter) =>
        names.Unused(IsQuantised(parameter) ? $"raws{parameter.First}" : $"values{parameter.First}");
}
