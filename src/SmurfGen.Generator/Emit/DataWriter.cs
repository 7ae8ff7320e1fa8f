using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Emit.Identifiers;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the constants and the coefficient tables.</summary>
internal sealed class DataWriter(CodeWriter code, Design design)
{
    private readonly Circuit circuit = design.Circuit;

    private bool IsTuple => circuit.Outputs.Count > 1;

    public void WriteConstants()
    {
        string measured = $"of <c>Evaluate</c>, input rounding included{(IsTuple ? ", for the worst element" : "")}.";
        string order = $"in codeword order, the first chain fastest{(IsTuple ? ", for each element in turn" : "")}.";
        Constant("int StreamLength", $"{circuit.StreamLength}", "Clocks per result.");
        Constant("int InputBits", $"{circuit.InputBits}", "The width of an input code.");
        Constant("int OutputBits", $"{circuit.OutputBits}", "The width of a count.");
        Constant(
            "double OutputMin",
            Literal(design.SteadyState.Range.Min),
            "What a weight of 0 stands for. Counts have a scale of their own, which <c>Decode</c> applies.");
        Constant("double OutputMax", Literal(design.SteadyState.Range.Max), "What a weight of 1 stands for.");
        Constant("double MeanError", Literal(design.Accuracy.MeanError), $"The mean absolute error {measured}");
        Constant("double MaxError", Literal(design.Accuracy.MaxError), $"The largest error {measured}");
        code.Line("\nprivate const int MaxCode = (1 << InputBits) - 1;");

        Span("double", "Weights", $"The steady-state weights {order}");
        Span("int", "Thresholds", $"The circuit's thresholds {order} They are out of {1 << circuit.ThresholdBits}.");
        if (IsTuple)
        {
            Span("double", "MeanErrors", "The mean absolute error of each element.");
            Span("double", "MaxErrors", "The largest error of each element.");
        }

        void Constant(string name, string value, string summary) =>
            code.Member(summary, $"public const {name} = {value};");

        void Span(string type, string name, string summary) =>
            code.Member(summary, $"public static {Bcl}.ReadOnlySpan<{type}> {name} => Data.{name};");
    }

    public void WriteTables()
    {
        SteadyState steady = design.SteadyState;
        using (code.Braces("\nprivate static class Data"))
        {
            Table("Thresholds", circuit.Outputs.SelectMany(output => output.Thresholds));
            Table("Weights", steady.Weights.SelectMany(weights => weights));
            Table("CoreThresholds", steady.Thresholds.SelectMany(thresholds => thresholds));
            if (IsTuple)
            {
                Table("MeanErrors", design.Accuracy.Outputs.Select(output => output.Mean));
                Table("MaxErrors", design.Accuracy.Outputs.Select(output => output.Max));
            }

            code.Line($$"""
                internal static readonly {{Runtime}}.SteadyStateModel SteadyState =
                    new {{Runtime}}.SteadyStateModel(
                        lows: new[] { {{string.Join(", ", circuit.Domains.Select(domain => Literal(domain.Min)))}} },
                        highs: new[] { {{string.Join(", ", circuit.Domains.Select(domain => Literal(domain.Max)))}} },
                        chainInputs: new[] { {{string.Join(", ", circuit.Chains.Select(chain => chain.Input))}} },
                        chainStates: new[] { {{string.Join(", ", circuit.Chains.Select(chain => chain.States))}} },
                        weights: Weights,
                        outputMin: OutputMin,
                        outputMax: OutputMax);
                """);
        }
    }

    private void Table(string name, IEnumerable<int> numbers) => Table("int", name, [.. numbers.Select(n => $"{n}")]);

    private void Table(string name, IEnumerable<double> numbers) => Table("double", name, [.. numbers.Select(Literal)]);

    /// <summary>A line holds the states of the first chain.</summary>
    private void Table(string type, string name, string[] numbers)
    {
        int perLine = circuit.Chains[0].States;
        using (code.Block($"internal static readonly {type}[] {name} =\n{{", "};\n"))
        {
            for (int first = 0; first < numbers.Length; first += perLine)
            {
                code.Line(string.Join(", ", numbers, first, Math.Min(perLine, numbers.Length - first)) + ",");
            }
        }
    }
}
