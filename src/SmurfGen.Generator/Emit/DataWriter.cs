using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.SoftwareExpressions;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the constants and the coefficient tables.</summary>
internal sealed class DataWriter(CodeWriter code, Design design, Identifiers names, TableStore tables)
{
    private readonly Circuit circuit = design.Circuit;

    private bool IsTuple => circuit.Results.Count > 1;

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
        Span("int", "Thresholds", OfCircuit + (circuit.Sole?.Datapath is not { } sole
            ? $"the table of each fitted block in turn, {Order}"
            : $"its table of {sole.EntryBits}-bit thresholds, {Order}"
                + (sole.Parts.Count > 1 ? " The cells' bases come first, then what the low bits add." : "")));
        if (IsTuple)
        {
            Span("double", "MeanErrors", OfCircuit + "the mean absolute error of each element.");
            Span("double", "MaxErrors", OfCircuit + "the largest error of each element.");
        }
    }

    public void WriteCoreConstants(SteadyState core)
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

    /// <summary>It must come after every member that reads a table.</summary>
    public void WriteTables()
    {
        using (code.Braces("\nprivate static class Data"))
        {
            Table(
                "int[] Thresholds",
                circuit.Fitted.SelectMany(
                    block => block.Outputs.SelectMany(output => block.Datapath.RowsOf(output.Entries))));
            if (design.SteadyState is { } core)
            {
                int[] sides = [.. core.Chains.Select(chain => chain.States)];
                Table(
                    "double[] Weights",
                    core.Weights.SelectMany(weights => CodeWriter.Rows(weights.Select(Literal), sides)));
                Table(
                    "int[] CoreThresholds",
                    core.Thresholds.SelectMany(thresholds => CodeWriter.Rows(thresholds.Select(n => $"{n}"), sides)));
            }

            if (IsTuple)
            {
                Table(
                    "double[] MeanErrors",
                    [string.Join(", ", design.Accuracy.Outputs.Select(error => Literal(error.Mean)))]);
                Table(
                    "double[] MaxErrors",
                    [string.Join(", ", design.Accuracy.Outputs.Select(error => Literal(error.Max)))]);
            }

            new DescriptorWriter(code, design).Write();
            new FunctionWriter(code, circuit, names, tables).Write();
            foreach ((string array, Table table) in tables.Unshared)
            {
                code.Gap();
                code.Array(
                    $"internal static readonly int[] {array}",
                    CodeWriter.Rows(table.Entries.Select(entry => $"{entry}"), table.Selectors.Select(s => s.Radix)),
                    end: ";");
            }
        }

        code.Line("\n// A class of its own, so that the tables are built only when something is evaluated.");
        using (code.Braces("private static class Tables"))
        {
            foreach (int block in
                Enumerable.Range(0, circuit.Blocks.Count).Where(i => circuit.Blocks[i] is FittedBlock))
            {
                string kernel = Identifiers.OfBlock("Kernel", circuit, block);
                code.Line($"internal static readonly {Runtime}.CircuitKernel {kernel} =");
                code.Line($"    new {Runtime}.CircuitKernel(Data.{Identifiers.OfBlock("Circuit", circuit, block)});");
                if (circuit.Blocks[block] is FittedBlock { Arguments: [{ Format: var format }] } fitted
                    && EvaluatorWriter.IsTabulated(circuit, fitted))
                {
                    string table = $"Tabulate({kernel}, {format.MinCode}, {1 << format.Bits})";
                    code.Line($"internal static readonly int[] Results{block} = {table};");
                }
            }

            if (circuit.Fitted.Any(fitted => EvaluatorWriter.IsTabulated(circuit, fitted)))
            {
                using CodeWriter.Scope method = code.Braces(
                    $"\nprivate static int[] Tabulate({Runtime}.CircuitKernel kernel, int least, int count)");
                code.Line("""
                    int[] results = new int[count];
                    for (int i = 0; i < count; i++)
                    {
                        results[i] = kernel.Count(0, kernel.Pack(0, least + i));
                    }

                    return results;
                    """);
            }
        }
    }

    private void Constant(string name, string value, string summary) =>
        code.Member(summary, $"public const {name} = {value};");

    private void Span(string type, string name, string summary) =>
        code.Member(summary, $"public static {Bcl}.ReadOnlySpan<{type}> {name} => Data.{name};");

    private void Table(string declaration, IEnumerable<string> lines) =>
        code.Array($"internal static readonly {declaration}", lines);
}
