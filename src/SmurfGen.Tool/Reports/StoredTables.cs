using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Reports;

/// <summary>A table of text.</summary>
internal sealed record Listing(string[] Headings, IEnumerable<string[]> Rows);

/// <summary>
/// What a circuit of one fitted block and the stream core hold for one output. Each has codewords of its own, and each
/// member gives null where there is no such table.
/// </summary>
internal sealed class StoredTables(Subject subject, int output)
{
    private const int FewDots = 64;

    private readonly FittedBlock? block = subject.Circuit.Sole;
    private readonly SteadyState? core = subject.Design.SteadyState;

    public Figure? EntryPlot()
    {
        if (block is null)
        {
            return null;
        }

        PlotModel plot = Charts.Plot("The circuit's table", Codewords(), Charts.Linear("entry"));
        (string Name, int[] Values)[] parts = PartsOf(block);
        foreach (((string name, int[] values), OxyColor colour) in parts.Zip(Charts.Colours.Append(OxyColors.Black)))
        {
            Dots(plot, parts.Length > 1 ? name : null, colour, [.. values.Select(value => (double)value)]);
        }

        return new Figure(plot, block.Datapath.Legend);
    }

    public Figure? WeightPlot()
    {
        if (core is null)
        {
            return null;
        }

        PlotModel plot =
            Charts.Plot("The stream core's weights", Codewords(), Charts.Linear("chance of a one", -0.04, 1.04));
        Dots(plot, null, Charts.Colours[1], [.. core.Weights[output]]);
        return new Figure(plot, $"Weights 0 and 1 stand for {NumberText.Short(core.Range.Min)} and "
            + $"{NumberText.Short(core.Range.Max)}. The core holds them to {Words.Count(core.RandomBits, "bit")}.");
    }

    public Listing? Entries() => block is null ? null : List(
        block.Datapath.Radices,
        "Digit",
        [.. PartsOf(block).Select(part => (
            char.ToUpperInvariant(part.Name[0]) + part.Name[1..],
            Array.ConvertAll(part.Values, value => $"{value}")))]);

    public Listing? Weights() => core is null ? null : List(
        core.Chains,
        "State",
        [
            ("Weight", [.. core.Weights[output].Select(weight => NumberText.Short(weight))]),
            ($"Held, of {1 << core.RandomBits}", [.. core.Thresholds[output].Select(threshold => $"{threshold}")]),
        ]);

    private static LinearAxis Codewords()
    {
        LinearAxis axis = Charts.Linear("codeword");
        axis.MinimumMajorStep = axis.MinimumMinorStep = 1;
        return axis;
    }

    private static void Dots(PlotModel plot, string? title, OxyColor colour, double[] values) =>
        plot.Dots(title, colour, values.Length > FewDots ? 1.5 : 3, values.Select((value, at) => ((double)at, value)));

    private static IEnumerable<string> Digits(IEnumerable<(int Input, int Radix)> radices, int codeword)
    {
        foreach ((_, int radix) in radices)
        {
            (codeword, int digit) = Math.DivRem(codeword, radix);
            yield return $"{digit}";
        }
    }

    /// <summary>The parts of the table that have an entry for every codeword.</summary>
    private (string Name, int[] Values)[] PartsOf(FittedBlock fitted) =>
    [
        .. from placed in fitted.Datapath.PlacedParts
           where placed.Part.IsByCodeword
           select (
               placed.Part.Name + (placed.Part.Input is { } input ? $" of {subject.Inputs[input]}" : ""),
               fitted.Outputs[output].Entries.Span.Slice(placed.Start, placed.Part.Length).ToArray()),
    ];

    private Listing List(
        IReadOnlyList<(int Input, int Radix)> radices, string digit, (string Name, string[] Cells)[] columns) => new(
        ["Codeword", .. radices.Select(axis => $"{digit} of {subject.Inputs[axis.Input]}"), .. columns.Select(c =>
            c.Name)],
        Enumerable.Range(0, columns[0].Cells.Length).Select(codeword => (string[])
            [$"{codeword}", .. Digits(radices, codeword), .. columns.Select(column => column.Cells[codeword])]));
}
