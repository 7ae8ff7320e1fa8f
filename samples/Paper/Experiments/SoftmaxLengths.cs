using OxyPlot;
using SmurfGen.Tool.Reports;

namespace Paper.Experiments;

/// <summary>The error of a three-input softmax against the stream length, for 3, 4 and 8 states.</summary>
internal static class SoftmaxLengths
{
    private static readonly int[] Lengths = [4, 8, 16, 32, 64, 128, 256];

    // The figures in the paper's text, which are for all three numbers of states alike.
    private static readonly Dictionary<int, double> Printed = new() { [64] = 0.04, [256] = 0.02 };

    public static void Run(Notebook notebook, int points)
    {
        Notebook.Heading("Softmax of 3 against stream length");
        List<string[]> rows =
        [
            ["Mean error / range, by clocks", .. Lengths.Select(clocks => $"{clocks}")],
            ["Paper", .. Lengths.Select(clocks => Printed.TryGetValue(clocks, out double error) ? $"{error}" : "")],
        ];
        PlotModel plot = Charts.Plot("Softmax of 3", Charts.Clocks(), Charts.Errors());
        Machine[] machines = [Machines.Softmax3With3States, Machines.Softmax3With4States, Machines.Softmax3With8States];
        foreach ((Machine machine, OxyColor colour) in machines.Zip(Charts.Colours))
        {
            Add("independent", LineStyle.Solid, Lengths, machine.IndependentError);
            Add("16-bit LFSR", LineStyle.None, Lengths, machine.LongLfsrError);
            Add("short LFSR", LineStyle.Dot, Lengths.Where(clocks => clocks >= 16), machine.ShortLfsrError);
            Add("tuned", LineStyle.Dash, machine.Tuned.Keys, machine.TunedError);

            void Add(string source, LineStyle style, IEnumerable<int> lengths, Func<int, int, double> measure)
            {
                Dictionary<int, double> errors = lengths.ToDictionary(n => n, clocks => measure(points, clocks));
                string title = $"{machine.Name}, {source}";
                rows.Add([title, .. Lengths.Select(n => errors.TryGetValue(n, out double error) ? $"{error:F4}" : "")]);

                // A long LFSR's line would lie on that of independent bits.
                if (style != LineStyle.None)
                {
                    plot.Line(title, colour, errors.Select(pair => ((double)pair.Key, pair.Value))).LineStyle = style;
                }
            }
        }

        plot.Dots("paper", OxyColors.Black, 4, Printed.Select(pair => ((double)pair.Key, pair.Value)));
        Notebook.Table(rows);
        Notebook.Note("""
            The paper reads about 0.15 for the shortest streams, and little gain from more states. Independent bits
            give the same picture: the error is counting noise, near 0.4 / √clocks, which more states cannot lower.
            Longer chains also take longer to leave state 0. Both LFSRs feed every gate through delays, as the paper
            describes; the short one's period is the stream. The tuned circuit restarts its source for each result,
            so its thresholds can be fitted to the very bits that it will see.
            """);
        notebook.Save(("softmax-of-3", plot));
    }
}
