using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Generator.Declarations;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Emit.Identifiers;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the Evaluate that takes spans of many points. An array's elements lie together, point by point.
/// </summary>
internal sealed class BatchWriter(
    CodeWriter code, Declaration declaration, Circuit circuit, Identifiers names, EvaluatorWriter single)
{
    // Packed codes for this many points, or this many raw inputs in all, stay in the first-level cache.
    private const int PackedPoints = 512, RawNumbers = 2048;

    private readonly IReadOnlyList<string> results =
        names.Own(names.IsTuple ? declaration.Results.Select(ResultName) : ["results"]);

    private readonly string start = names.Own("start"), length = names.Own("length");

    private string Total => $"{results[0]}.Length";

    private IEnumerable<(Parameter Parameter, string Name)> Parameters =>
        declaration.Parameters.Zip(names.Signature, (parameter, name) => (parameter, name));

    public void Write()
    {
        bool hasArrays = declaration.Parameters.Any(own => own.Holder != Holder.Value);
        bool isPacked = circuit.Sole is not null && !hasArrays
            && declaration.Inputs.Concat(declaration.Results).All(own => own.IsReal);
        code.Summary(OfCircuit + $"evaluates many inputs{(isPacked ? " with vector instructions" : "")}. " + (hasArrays
            ? "Where the method takes an array, the span holds one such array after another."
            : "All spans must be equally long; results may replace an input."));
        using CodeWriter.Scope method = code.Method(
            "public static void Evaluate",
            [
                .. Parameters.Select(own => $"{Bcl}.ReadOnlySpan<{TypeOf(own.Parameter.Item)}> {own.Name}"),
                .. results.Select((name, output) => $"{Bcl}.Span<{TypeOf(declaration.Results[output])}> {name}"),
            ]);
        foreach (string result in results)
        {
            code.Each(Parameters, (own, _) => $"{Runtime}.Batch.Check({own.Name}, "
                + $"{(own.Parameter.Length > 1 ? $"{own.Parameter.Length}, " : "")}nameof({own.Name}), {result});");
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
    private static string[] Elements(Parameter own, string span, string point) =>
        Arrays.Of(own.Length, item => $"{span}[{Times(own.Length, point)}{(item > 0 ? $" + {item}" : "")}]");

    private CodeWriter.Scope Blocks(string size)
    {
        CodeWriter.Scope loop = code.Braces($"for (int {start} = 0, {length}; {start} < {Total}; {start} += {length})");
        code.Line($"{length} = {Bcl}.Math.Min({size}, {Total} - {start});");
        return loop;
    }

    /// <summary>One fitted block has vector kernels from end to end.</summary>
    private void WritePacked()
    {
        string codes = names.Own("codes");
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
        (string at, string numbers) = (names.Own("at"), names.Own("numbers"));
        (Parameter Parameter, string Name)[] reals = [.. Parameters.Where(own => own.Parameter.Item.IsReal)];
        int points = RawNumbers / circuit.Inputs.Count;
        string most = $"{Bcl}.Math.Min({points}, {Total})";
        foreach ((Parameter own, _) in reals.Where(real => IsQuantised(real.Parameter)))
        {
            code.Line($"{Bcl}.Span<int> {Source(own)} = stackalloc int[{Times(own.Length, most)}];");
        }

        using CodeWriter.Scope blocks = Blocks($"{points}");
        string atFirst = reals.All(own => IsQuantised(own.Parameter)) ? "true" : "false";
        code.Line(reals.Length == 0 ? "" : $"bool {numbers} = {atFirst};");
        foreach ((Parameter own, string name) in Parameters)
        {
            string block = $"{name}.Slice({Times(own.Length, start)}, {Times(own.Length, length)})";
            code.Line(code.Wrap(IsQuantised(own)
                ? $"{numbers} &= {Runtime}.Batch.Quantise({block}, {single.Scaling(own.First)}, {Source(own)});"
                : $"{Bcl}.ReadOnlySpan<{TypeOf(own.Item)}> {Source(own)} = {block};"));
        }

        using CodeWriter.Scope loop = code.Braces($"for (int {at} = 0; {at} < {length}; {at}++)");
        string point = $"{start} + {at}";
        if (reals.Length > 0)
        {
            IEnumerable<string> tests = reals.SelectMany(own => Elements(own.Parameter, own.Name, $"({point})"))
                .Select(value => $"double.IsNaN({value})");
            WriteNaN($"!{numbers} && ({string.Join(" || ", tests)})", point);
        }

        string[] raws =
        [
            .. declaration.Parameters.SelectMany(own => Elements(own, Source(own), at)
                .Select((value, item) => IsQuantised(own) ? value : single.Raw(own.First + item, value))),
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
    private bool IsQuantised(Parameter own) =>
        own.Item.IsReal && circuit.Inputs.Skip(own.First).Take(own.Length).Distinct().Count() == 1;

    private string Source(Parameter own) => names.Own(IsQuantised(own) ? $"raws{own.First}" : $"values{own.First}");
}
