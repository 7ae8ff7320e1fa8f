using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Reports;

/// <summary>A table of text.</summary>
internal sealed record Listing(string[] Headings, IEnumerable<string[]> Rows);

/// <summary>What the circuit and the stream core hold for one output. Each has codewords of its own.</summary>
internal sealed class StoredTables(Subject subject, int output)
{
    private const int FewDots = 64;

    private readonly Datapath datapath = subject.Circuit.Datapath;
    private readonly SteadyState core = subject.Design.SteadyState;

    /// <summary>The parts of the circuit's table, each with an entry for every codeword.</summary>
    private IEnumerable<(string Name, int[] Values)> Parts => Enumerable.Zip(
        datapath is PlaneDatapath { Sloped: [_, ..] sloped }
            ? ["base", .. sloped.Select(input => $"slope of {subject.Inputs[input]}")]
            : (string[])[datapath is TableSumDatapath ? "base" : "threshold"],
        subject.Circuit.Outputs[output].Thresholds.Chunk(datapath.Codewords));

    public Figure ThresholdPlot()
    {
        PlotModel plot = Charts.Plot("The circuit's table", Codewords(), Charts.Linear("entry"));
        foreach (((string name, int[] values), OxyColor colour) in Parts.Zip(Charts.Colours.Append(OxyColors.Black)))
        {
            Dots(plot, Parts.Count() > 1 ? name : null, colour, [.. values.Select(value => (double)value)]);
        }

        return new Figure(plot, datapath switch
        {
            TableSumDatapath sum => "The inputs' top bits choose a cell, with a base. The low bits add the entries of "
                + $"{Words.Count(sum.Groups.Count, "small table")}, which follow the bases in the JSON's thresholds.",
            PlaneDatapath { Sloped.Count: > 0 } plane => "The inputs' top bits choose a cell, with a base and signed "
                + $"slopes. A slope of 1 rises by {Math.ScaleB(1, plane.SlopeShift)} of the base's steps across it.",
            PlaneDatapath => "The inputs' top bits choose one threshold, which is the result.",
            _ when subject.Inputs.Index().All(input => datapath.StatesOf(input.Index).Count == 0) =>
                "The thresholds at the ends of the segments, between which the circuit interpolates.",
            _ => "The thresholds are fitted to the states that the chains really visit, on a scale of their own.",
        });
    }

    public Figure WeightPlot()
    {
        PlotModel plot =
            Charts.Plot("The stream core's weights", Codewords(), Charts.Linear("chance of a one", -0.04, 1.04));
        Dots(plot, null, Charts.Colours[1], [.. core.Weights[output]]);
        return new Figure(plot, $"Weights 0 and 1 stand for {CodeWriter.Short(core.Range.Min)} and "
            + $"{CodeWriter.Short(core.Range.Max)}. The core holds them to {Words.Count(core.RandomBits, "bit")}.");
    }

    public Listing Thresholds() => List(
        datapath.Radices,
        "Digit",
        [.. Parts.Select(part => (
            char.ToUpperInvariant(part.Name[0]) + part.Name[1..],
            Array.ConvertAll(part.Values, value => $"{value}")))]);

    public Listing Weights() => List(
        core.Chains,
        "State",
        [
            ("Weight", [.. core.Weights[output].Select(weight => CodeWriter.Short(weight))]),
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

    private Listing List(
        IReadOnlyList<(int Input, int Radix)> radices, string digit, (string Name, string[] Cells)[] columns) => new(
        ["Codeword", .. radices.Select(own => $"{digit} of {subject.Inputs[own.Input]}"), .. columns.Select(c =>
            c.Name)],
        Enumerable.Range(0, columns[0].Cells.Length).Select(codeword => (string[])
            [$"{codeword}", .. Digits(radices, codeword), .. columns.Select(column => column.Cells[codeword])]));
}
