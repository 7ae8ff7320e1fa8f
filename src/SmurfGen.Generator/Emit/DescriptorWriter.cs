using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Printing;
using static SmurfGen.Core.Printing.SoftwareExpressions;
using static SmurfGen.Generator.Emit.CSharpText;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the one descriptor from which the run-time library builds its fast paths.</summary>
internal sealed class DescriptorWriter(CodeWriter code, Design design)
{
    private const int Version = 1;

    private readonly Circuit circuit = design.Circuit;

    public void Write()
    {
        const string Type = Runtime + ".CircuitDescriptor";
        using (code.Block($"internal static readonly {Type} Circuit =\n    new {Type}(version: {Version})\n{{", "};"))
        {
            code.Line($"CodeBits = {circuit.CodeBits},\nClocks = StreamLength,");
            Rows(
                "Domains", "low, high", circuit.Inputs.Select(input => (double[])[input.Domain.Min, input.Domain.Max]));
            Rows(
                "Scales",
                "offset, step",
                circuit.Outputs.Select(output => (double[])[output.Port.Offset, output.Port.Step]));
            Rows("InputFormats", "fraction bits, least, greatest, origin, shift", circuit.Inputs.Select(FormatOf));
            Rows(
                "ResultFormats",
                "least, greatest, origin, shift",
                circuit.Outputs.Select(output => FormatOf(output.Port)));

            // The library has a fast path for each of the two forms that a datapath can have.
            if (circuit.Datapath is UnaryDatapath unary)
            {
                WriteStreams(unary);
            }
            else
            {
                WriteTerms((PositionalDatapath)circuit.Datapath);
            }

            Rows(
                "CoreChains",
                "input, states",
                design.SteadyState.Chains.Select(chain => (int[])[chain.Input, chain.States]));
            code.Line("Weights = Weights,\nWeightRange = new[] { OutputMin, OutputMax },");
        }
    }

    private static int[] FormatOf(ResultPort port) =>
        port.Format is { } format ? [format.MinCode, format.MaxCode, port.Origin, port.Shift] : [];

    private int[] FormatOf(InputPort port) =>
        (port.Format, port.Encoding(circuit.CodeBits)) is ({ } format, var encoding)
        ? [format.FractionBits, encoding.Min, encoding.Max, port.Origin, port.Shift(circuit.CodeBits)]
        : [];

    private void WriteStreams(UnaryDatapath datapath)
    {
        var source = new Signal("source", datapath.Source.Bits);
        var text = new SoftwareExpressions(signal => signal.Name);
        code.Line($"""
            Entries = Thresholds,
            Start = {datapath.Gate.Start(datapath.ThresholdBits)},
            DroppedBits = {datapath.Gate.DroppedBits(datapath.ThresholdBits)},
            """);
        Rows(
            "Digits",
            "input, segment bits, stream bits, states, first state",
            datapath.Digits.Select(d => (int[])[d.Input, d.TopBits, d.Number.Bits, d.States, d.InitialState]));
        code.Line($"FirstSource = {datapath.Source.Start},");
        Function("NextSource = ", datapath.Source.Next(source));
        using (code.Block($"Numbers = new {Bcl}.Func<int, int>[]\n{{", "},"))
        {
            datapath.Digits.ToList().ForEach(digit => Function("", digit.Number.Number(source)));
        }

        if (datapath.GateNumber.Bits > 0)
        {
            code.Line($"ComparedBits = {datapath.GateNumber.Bits},");
            Function("GateNumber = ", datapath.GateNumber.Number(source));
        }

        void Function(string head, Expression value) =>
            code.Line(code.Wrap($"{head}source => {text.Value(value)},"));
    }

    private void WriteTerms(PositionalDatapath datapath)
    {
        TermSum sum = datapath.Sum;
        int[] entries = [.. circuit.Outputs.SelectMany(output => datapath.Entries(output.Thresholds))];
        if (entries.SequenceEqual(circuit.Outputs.SelectMany(output => output.Thresholds)))
        {
            code.Line("Entries = Thresholds,");
        }
        else
        {
            code.Array("Entries", entries.Select(entry => $"{entry}"), 16, " new[]", ",");
        }

        code.Line($"Start = {sum.Start},\nDroppedBits = {sum.DroppedBits},");
        Rows("Cells", "segment bits, stride", sum.TopBits.Zip(sum.Strides, (bits, stride) => (int[])[bits, stride]));
        Rows("Terms", "offset, shift, and each bit with its stride", sum.Terms.Select(term => (int[])
            [term.Offset, term.Shift, .. term.Taps.SelectMany(tap =>
                (int[])[(tap.Input * circuit.CodeBits) + tap.Bit, tap.Stride])]));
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
