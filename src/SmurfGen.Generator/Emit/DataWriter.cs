using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using static SmurfGen.Core.Printing.SoftwareExpressions;
using static SmurfGen.Generator.Emit.CSharpText;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the constants and the coefficient tables.</summary>
internal sealed class DataWriter(CodeWriter code, Design design)
{
    private const int MostPerLine = 17;

    private readonly Circuit circuit = design.Circuit;
    private readonly SteadyState core = design.SteadyState;

    private bool IsTuple => circuit.Outputs.Count > 1;

    private string Worst => IsTuple ? ", for the worst element" : "";

    private string Order =>
        $"in codeword order, the first digit fastest{(IsTuple ? ", for each element in turn" : "")}.";

    public void WriteCircuitConstants()
    {
        bool hasFormat = circuit.Inputs.Any(input => input.Format is not null);
        string inputs = hasFormat ? "at inputs that the formats hold" : "input rounding included";
        string measured = $"of <c>Evaluate</c>, {inputs}{Worst}.";
        string widest = hasFormat ? "the widest" : "an";
        Constant("int StreamLength", $"{circuit.Clocks}", OfCircuit + "clocks per result.");
        Constant("int InputBits", $"{circuit.InputBits}", OfCircuit + $"the width of {widest} input port.");
        Constant(
            "int OutputBits",
            $"{circuit.OutputBits}",
            OfCircuit + $"the width of the {(IsTuple ? "widest " : "")}result port.");
        Constant(
            "double MeanError", Literal(design.Accuracy.MeanError), OfCircuit + $"the mean absolute error {measured}");
        Constant("double MaxError", Literal(design.Accuracy.MaxError), OfCircuit + $"the largest error {measured}");
        Span("int", "Thresholds", OfCircuit + $"its table of {circuit.Datapath.ThresholdBits}-bit thresholds, {Order}"
            + (circuit.Datapath.TableLength > circuit.Datapath.Codewords
                ? " The cells' bases come first, then what the low bits add."
                : ""));
        if (IsTuple)
        {
            Span("double", "MeanErrors", OfCircuit + "the mean absolute error of each element.");
            Span("double", "MaxErrors", OfCircuit + "the largest error of each element.");
        }
    }

    public void WriteCoreConstants()
    {
        Constant(
            "double OutputMin",
            Literal(core.Range.Min),
            OfCore + "what a weight of 0 stands for. The circuit has a scale of its own, which <c>Decode</c> applies.");
        Constant("double OutputMax", Literal(core.Range.Max), OfCore + "what a weight of 1 stands for.");
        Constant(
            "double CoreMeanError",
            Literal(core.MeanError),
            OfCore + $"the mean absolute error of <c>Expected</c>{Worst}.");
        Span("double", "Weights", OfCore + $"the steady-state weights, {Order}");
    }

    public void WriteTables()
    {
        using (code.Braces("\nprivate static class Data"))
        {
            // A line holds the values of the first digit.
            int perLine =
                circuit.Datapath.Radices[0].Radix is > 1 and <= MostPerLine and var radix ? radix : MostPerLine - 1;
            Table(
                "int[] Thresholds",
                circuit.Outputs.SelectMany(output => output.Thresholds).Select(n => $"{n}"),
                perLine);
            Table("double[] Weights", core.Weights.SelectMany(weights => weights).Select(Literal), core.States[0][0]);
            Table(
                "int[] CoreThresholds",
                core.Thresholds.SelectMany(table => table).Select(n => $"{n}"),
                core.States[0][0]);
            if (IsTuple)
            {
                Table(
                    "double[] MeanErrors", design.Accuracy.Outputs.Select(output => Literal(output.Mean)), MostPerLine);
                Table("double[] MaxErrors", design.Accuracy.Outputs.Select(output => Literal(output.Max)), MostPerLine);
            }

            new DescriptorWriter(code, design).Write();
            code.Line($"""

                internal static readonly {Runtime}.SteadyStateModel SteadyState =
                    new {Runtime}.SteadyStateModel(Circuit);
                """);
        }

        code.Line("\n// A class of its own, so that the tables are built only when something is evaluated.");
        using (code.Braces("private static class Tables"))
        {
            code.Line($"internal static readonly {Runtime}.CircuitKernel Kernel =");
            code.Line($"    new {Runtime}.CircuitKernel(Data.Circuit);");
        }
    }

    private void Constant(string name, string value, string summary) =>
        code.Member(summary, $"public const {name} = {value};");

    private void Span(string type, string name, string summary) =>
        code.Member(summary, $"public static {Bcl}.ReadOnlySpan<{type}> {name} => Data.{name};");

    private void Table(string declaration, IEnumerable<string> numbers, int perLine) =>
        code.Array($"internal static readonly {declaration}", numbers, perLine);
}
