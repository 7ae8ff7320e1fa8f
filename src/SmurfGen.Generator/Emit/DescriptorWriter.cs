using SmurfGen.Core.Backends;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.SoftwareExpressions;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the descriptors from which the run-time library builds its fast paths: one for each fitted block, and the
/// stream core's.
/// </summary>
internal sealed class DescriptorWriter(CodeWriter code, Design design)
{
    private const int Version = 2;
    private const string Type = Runtime + ".CircuitDescriptor";

    private readonly Circuit circuit = design.Circuit;

    public void Write()
    {
        for (int index = 0, first = 0; index < circuit.Blocks.Count; index++)
        {
            if (circuit.Blocks[index] is FittedBlock block)
            {
                Write(block, index, first);
                first += block.Outputs.Sum(output => output.Entries.Count);
            }
        }

        if (design.SteadyState is { } core)
        {
            string head = $"internal static readonly {Runtime}.SteadyStateModel SteadyState =\n"
                + $"    new {Runtime}.SteadyStateModel(";
            using (code.Block($"{head}new {Type}(version: {Version})\n{{", "});"))
            {
                WriteDomains(circuit.Inputs.Select(input => input.Domain));
                Rows("CoreChains", "input, states", core.Chains.Select(chain => (int[])[chain.Input, chain.States]));
                code.Line("Weights = Weights,\nWeightRange = new[] { OutputMin, OutputMax },");
            }
        }
    }

    private static int[] FormatOf(ResultPort port) =>
        port is { Format: null, Clamp: null } ? []
        : [port.Bounds.Min, port.Bounds.Max, port.Origin, port.Shift, .. port.Wraps ? (int[])[1] : []];

    private static int[] FormatOf(InputPort port, int codeBits) =>
        (port.Format, port.Encoding(codeBits)) is ({ } format, var encoding)
            ? [format.FractionBits, encoding.Min, encoding.Max, port.Origin, port.Shift(codeBits)]
            : [];

    /// <summary>A block whose table begins at some place in the class's thresholds.</summary>
    private void Write(FittedBlock block, int index, int first)
    {
        string name = Identifiers.OfBlock("Circuit", circuit, index);
        int codeBits = block.Datapath.CodeBits;
        using (code.Block($"internal static readonly {Type} {name} =\n    new {Type}(version: {Version})\n{{", "};\n"))
        {
            code.Line($"CodeBits = {codeBits},");
            WriteDomains(block.Inputs.Select(input => input.Domain));
            Rows(
                "Scales",
                "offset, step",
                block.Outputs.Select(output => (double[])[output.Port.Offset, output.Port.Step]));
            Rows(
                "InputFormats",
                "fraction bits, least, greatest, origin, shift",
                block.Inputs.Select(port => FormatOf(port, codeBits)));
            Rows(
                "ResultFormats",
                "least, greatest, origin, shift" + (block.Outputs.Any(output => output.Port.Wraps) ? ", wraps" : ""),
                block.Outputs.Select(output => FormatOf(output.Port)));
            if (block.Datapath is UnaryDatapath unary)
            {
                code.Line(circuit.Fitted.Count() == 1
                    ? "Entries = Thresholds,"
                    : $"Entries = new {Bcl}.ReadOnlySpan<int>(Thresholds, {first}, "
                        + $"{block.Outputs.Count * unary.TableLength}).ToArray(),");
                WriteStreams(unary);
            }
            else
            {
                IEnumerable<string> functions = block.Outputs.Select((_, i) => FunctionWriter.NameOf(block, index, i));
                code.Line(code.Wrap($"Counts = new {Bcl}.Func<long, int>[] {{ {string.Join(", ", functions)} }},"));
            }
        }
    }

    private void WriteDomains(IEnumerable<Interval> domains) =>
        Rows("Domains", "low, high", domains.Select(domain => (double[])[domain.Min, domain.Max]));

    private void WriteStreams(UnaryDatapath datapath)
    {
        var source = new Signal("source", datapath.Source.Bits);
        var text = new SoftwareExpressions(signal => signal.Name);
        code.Line($"""
            Clocks = {datapath.Clocks},
            DroppedBits = {datapath.Gate.DroppedBits(datapath.EntryBits)},
            """);
        Rows(
            "Digits",
            "input, segment bits, stream bits, states, first state",
            datapath.Digits.Select(d => (int[])[d.Input, d.TopBits, d.Number.Bits, d.States, d.InitialState]));
        code.Line($"FirstSource = {datapath.Source.Start},");
        Function("NextSource = ", datapath.Source.Next(source));
        using (code.Block($"Numbers = new {Bcl}.Func<int, int>[]\n{{", "},"))
        {
            foreach (Digit digit in datapath.Digits)
            {
                Function("", digit.Number.Number(source));
            }
        }

        if (datapath.GateNumber.Bits > 0)
        {
            code.Line($"ComparedBits = {datapath.GateNumber.Bits},");
            Function("GateNumber = ", datapath.GateNumber.Number(source));
        }

        void Function(string head, Expression value) =>
            code.Line(code.Wrap($"{head}source => {text.Value(value)},"));
    }

    private void Rows(string name, string columns, IEnumerable<int[]> rows) =>
        Rows(name, columns, "int", [.. rows.Select(row => string.Join(", ", row.Select(number => $"{number}")))]);

    private void Rows(string name, string columns, IEnumerable<double[]> rows) =>
        Rows(name, columns, "double", [.. rows.Select(row => string.Join(", ", row.Select(Literal)))]);

    private void Rows(string name, string columns, string type, string[] rows)
    {
        if (rows.Any(row => row.Length > 0))
        {
            using (code.Block($"{name} = new[] // {columns}\n{{", "},"))
            {
                code.Each(rows, (row, _) => row.Length > 0 ? $"new[] {{ {row} }}," : $"new {type}[0],");
            }
        }
    }
}
