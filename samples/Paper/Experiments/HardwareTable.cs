using SmurfGen.Tool.Common;
using SmurfGen.Tool.Comparing;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Rivals;
using SmurfGen.Tool.Rivals.Polynomials;

namespace Paper.Experiments;

/// <summary>The distance in hardware: with the paper's word lengths, and with every design at one error.</summary>
internal sealed class HardwareTable(Flow flow, int tableInputBits, CancellationToken cancellation)
{
    private const string Distance = "sqrt(x^2 + y^2)";
    private const int PaperBits = 16;
    private const double PaperError = 0.015;

    private static readonly double Range = Math.Sqrt(2);

    // Area in µm² and power in mW, in 65 nm at 400 MHz.
    private static readonly (double Area, double Power)[] Printed =
        [(5294.72, 0.51), (32941.44, 3.53), (238176.38, 0.10)];

    private readonly Terminal terminal = new(Console.Out, Console.Error);

    public async Task RunAsync()
    {
        Notebook.Heading("Hardware for sqrt(x² + y²), sized as in the paper");
        string? advice = OutsideProgram.Advice(flow.Programs);
        if (advice is not null || !File.Exists(flow.Liberty))
        {
            string? library = File.Exists(flow.Liberty)
                ? null
                : "There is no cell library: install Debian's qflow-tech-osu018, or name one with --liberty.";
            Console.WriteLine(string.Join("\n", ((string?[])["\nSkipped.", advice, library]).OfType<string>()));
            return;
        }

        var contest = new Contest(flow, terminal, cancellation);
        await AsInThePaperAsync(contest);
        Notebook.Heading("Hardware for sqrt(x² + y²), all at one error");
        await AtEqualErrorAsync(contest);
    }

    private static string Percent(double share) => $"{100 * share:G3}%";

    private static void Print(IEnumerable<(string Name, Costed Cost)> designs)
    {
        Notebook.Table(
        [
            ["Design", "Error / range", "Area µm²", "mW", "Area × mW", "Max MHz", "Clocks", "pJ/result"],
            .. from design in designs
               let cost = design.Cost
               let timing = cost.Timing!
               select (string[])
               [
                   design.Name, $"{cost.Design.MeanError / Range:G3}", $"{cost.Area:N0}", $"{timing.Milliwatts:F2}",
                   $"{cost.Area * timing.Milliwatts:N0}", $"{timing.MaxMhz:N0}", $"{cost.Clocks}",
                   $"{cost.Picojoules:N1}",
               ],
        ]);
        Console.WriteLine();
        foreach ((string name, Costed cost) in designs)
        {
            Console.WriteLine($"{name}: {cost.Design.Unit.Description}.");
        }
    }

    private async Task AsInThePaperAsync(Contest contest)
    {
        Subject smurf = Loader.Load(new Request(Distance) { StreamLength = 256 }, terminal, cancellation)[0];
        var challenge = new Challenge(smurf, cancellation);
        Costed[] ours =
        [
            await contest.CostAsync(Contest.Smurf(smurf)),
            await contest.CostAsync(PolynomialUnit.Plain(challenge, degree: 3, PaperBits)),
            await contest.CostAsync(Tables.Plain(challenge, tableInputBits, PaperBits)),
        ];
        string[] names = ["SMURF", "Taylor unit", "Lookup table"];
        Print(names.Zip(ours));
        Notebook.Table(
        [
            ["SMURF as a share of", "Area: paper", "ours", "Power: paper", "ours", "Area × power: paper", "ours"],
            .. from rival in (int[])[1, 2]
               let paper = (Area: Printed[0].Area / Printed[rival].Area, Power: Printed[0].Power / Printed[rival].Power)
               let area = ours[0].Area / ours[rival].Area
               let power = ours[0].Timing!.Milliwatts / ours[rival].Timing!.Milliwatts
               select (string[])
               [
                   names[rival], Percent(paper.Area), Percent(area), Percent(paper.Power), Percent(power),
                   Percent(paper.Area * paper.Power), Percent(area * power),
               ],
        ]);
        Notebook.Note($"""
            Only the ratios compare: the paper has 65 nm cells at 400 MHz, and we have
            {Path.GetFileName(flow.Liberty)} at {flow.ClockMhz} MHz. Power assumes that every net switches at its
            netlist's mean rate, as simulated on random inputs at full rate. The paper gives neither its table's
            address width, for which we take {tableInputBits} bits an input, nor its Taylor unit's centre and
            multipliers; ours has least-squares coefficients and truncated multipliers, and reaches
            {ours[1].Timing!.MaxMhz:F0} MHz. Our table is logic that switches on every clock, with no buffers on
            its heavily loaded address lines, which costs it speed and power. The paper's low power for so large a
            table suggests a ROM, or inputs that rarely change.
            """);
        Notebook.Note($"""
            The paper's SMURF has delay lines and a θ-gate for every weight. Ours has neither, which lowers its share of
            the Taylor unit. It is small because it takes 256 clocks, and so it spends
            {ours[0].Picojoules / ours[1].Picojoules:F0} times that unit's energy on a result.
            """);
    }

    private async Task AtEqualErrorAsync(Contest contest)
    {
        var request = new Request(Distance) { TargetMeanError = new(PaperError * Range) };
        Subject smurf = Loader.Load(request, terminal, cancellation)[0];
        Comparison comparison = await contest.RunAsync(smurf);
        Costed cordic = await contest.CostAsync(Cordic.Shortlist(new Challenge(smurf, cancellation)));
        (string Name, Costed Cost)[] designs =
        [
            .. comparison.Entries.Where(e => e.Costed is not null).Select(entry => (entry.Title, entry.Costed!)),
            ("CORDIC", cordic),
        ];
        Print(designs);
        Notebook.Note($"""
            The paper compares at a mean error of about {PaperError}, which does not need 16-bit words. With every
            design cut down to the SMURF's error, the least area is the {designs.MinBy(d => d.Cost.Area).Name}'s, the
            least power the {designs.MinBy(d => d.Cost.Timing!.Milliwatts).Name}'s, and the least energy per result the
            {designs.MinBy(d => d.Cost.Picojoules).Name}'s. The paper counts CORDIC as two squarings and a root, but
            its vectoring mode gives a distance directly.
            """);
    }
}
