using System.Text.Json.Nodes;
using SmurfGen.Tool.Common;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Tool.Comparing;

/// <summary>Sets out a comparison, and says which design wins on each measure.</summary>
internal sealed class ComparisonSummary(Comparison comparison, Flow flow)
{
    private static readonly Measure[] Measures =
    [
        new("area", "Least area", costed => costed.Area),
        new("areaClocks", "Least area × clocks", costed => costed.AreaClocks),
        new("power", "Least power", costed => costed.Timing?.Milliwatts),
        new("energy", "Least energy per result", costed => costed.Picojoules),
    ];

    private static readonly Untried[] NotTried =
    [
        new("direct", "the formula's own adders, subtractors, comparators and multipliers, which often win for sums, "
            + "abs, min and max"),
        new("piecewise", "piecewise polynomials, and tables that interpolate with a multiplier"),
        new("reduced", "the function's own symmetries, and range reduction"),
        new("iterative", "CORDIC, and other iterative or bit-serial designs"),
        new("memory", "tables in ROM or block RAM, and compressed tables"),
    ];

    private readonly (Entry Entry, Costed Costed)[] built =
        [.. comparison.Entries.Where(entry => entry.Costed is not null).Select(entry => (entry, entry.Costed!))];

    public void Print(Terminal terminal)
    {
        terminal.Line(Table() + Environment.NewLine);
        foreach (Entry entry in comparison.Entries.Skip(1))
        {
            string description = entry.Costed?.Design.Unit.Description ?? $"left out; {entry.Reason}";
            terminal.Line($"{Capital(entry.Title)}: {description}.");
        }

        foreach ((string what, double? area) in ((string, double?)[])
            [
                ("The SMURF without its handshake, as the tables are built", comparison.BareArea),
                ("The SMURF's stream core alone", comparison.StreamCoreArea),
            ])
        {
            if (area is not null)
            {
                terminal.Line($"{what}: {area:N0} {flow.AreaUnit}.");
            }
        }

        terminal.Line("Every design in the table matched its model in Icarus Verilog.");
        terminal.Line(Method() + Environment.NewLine);
        string[] unopposed =
            ["There is no rival, for the reasons above. That does not make the SMURF the best."];
        foreach (string verdict in built.Length > 1 ? Applicable().Select(Verdict) : unopposed)
        {
            terminal.Line(verdict);
        }

        terminal.Line($"{Environment.NewLine}Not tried, and so possibly better than any design here:");
        foreach (Untried design in NotTried)
        {
            terminal.Line($"  - {design.Description}");
        }

        terminal.Line();
    }

    public JsonNode Json() => Terminal.ToJson(new
    {
        AreaUnit = flow.Liberty is null ? "transistors" : "um2",
        flow.Liberty,
        ClockMhz = flow.Timed ? flow.ClockMhz : (double?)null,
        comparison.StreamCoreArea,
        comparison.BareArea,
        Designs = built.Select(design => new
        {
            design.Entry.Kind,
            design.Costed.Design.Unit.Module,
            design.Costed.Design.Unit.Description,
            Stochastic = design.Costed.Design.Unit.IsStochastic,
            design.Costed.Design.MeanError,
            design.Costed.Design.MaxError,
            design.Costed.Area,
            design.Costed.Clocks,
            design.Costed.AreaClocks,
            design.Costed.Timing?.MaxMhz,
            PowerMw = design.Costed.Timing?.Milliwatts,
            EnergyPj = design.Costed.Picojoules,
            design.Costed.Timing?.Activity,
            Ice40Luts = design.Costed.Fpga?.Luts,
            Ice40MaxMhz = design.Costed.Fpga?.MaxMhz,
        }),
        LeftOut = comparison.Entries.Where(entry => entry.Costed is null)
            .Select(entry => new { entry.Kind, entry.Reason }),
        NotTried,
        Winners = Applicable().ToDictionary(measure => measure.Key, measure => Ranked(measure)[0].Entry.Kind),
    })!;

    private static string Capital(string title) => char.ToUpperInvariant(title[0]) + title[1..];

    private static string Percent(double share) => share < 0.1 ? $"{100 * share:0.0#}%" : $"{100 * share:0}%";

    private IEnumerable<Measure> Applicable() => Measures.Where(measure => measure.Of(built[0].Costed) is not null);

    private (Entry Entry, double Value)[] Ranked(Measure measure) =>
        [.. built.Select(design => (design.Entry, Value: measure.Of(design.Costed)!.Value)).OrderBy(d => d.Value)];

    private string Verdict(Measure measure)
    {
        (Entry Entry, double Value)[] ranked = Ranked(measure);
        (Entry winner, double best) = ranked[0];
        return ReferenceEquals(winner, built[0].Entry)
            ? $"{measure.Title}: the SMURF, with {Percent(best / ranked[1].Value)} of the {ranked[1].Entry.Title}'s."
            : $"{measure.Title}: the {winner.Title} beats the SMURF, with "
                + $"{Percent(best / measure.Of(built[0].Costed)!.Value)} of the SMURF's.";
    }

    private string Table()
    {
        List<(string Heading, Func<Costed, string> Cell)> columns =
        [
            ("Mean error", costed => Short(costed.Design.MeanError, 4)),
            ("Largest", costed => Short(costed.Design.MaxError, 3)),
            (flow.Liberty is null ? "Transistors" : "Area µm²", costed => $"{costed.Area:N0}"),
            ("Clocks", costed => $"{costed.Clocks}"),
            ("Area × clocks", costed => $"{costed.AreaClocks:N0}"),
        ];
        if (flow.Timed)
        {
            columns.Add(("Max MHz", costed => $"{costed.Timing!.MaxMhz:N0}"));
            columns.Add(("Activity", costed => $"{costed.Timing!.Activity:F2}"));
            columns.Add(("mW", costed => Short(costed.Timing!.Milliwatts, 3)));
            columns.Add(("pJ/result", costed => $"{costed.Picojoules:N1}"));
        }

        if (flow.Ice40)
        {
            columns.Add(("iCE40 LUTs", costed => $"{costed.Fpga!.Luts:N0}"));
            columns.Add(("iCE40 MHz", costed => costed.Fpga!.MaxMhz is { } mhz ? $"{mhz:N0}" : "-"));
        }

        return TextTable.Format(
        [
            ["Design", .. columns.Select(column => column.Heading)],
            .. built.Select(d => (string[])[Capital(d.Entry.Title), .. columns.Select(c => c.Cell(d.Costed))]),
        ]);
    }

    private string Method() =>
        flow.Liberty is null ? "The gates are generic CMOS. For cell area, speed and power, add --liberty."
        : !flow.Timed ? "Area is that of the cells, without wires."
        : $"""
            Area, speed and power are those of the cells, without wires or a clock tree.
            Power is at {flow.ClockMhz} MHz and assumes that every net switches at the activity shown: the netlist's
            mean transitions per net and clock, simulated on random inputs at full rate, without glitches.
            """;

    private sealed record Untried(string Kind, string Description);

    private sealed record Measure(string Key, string Title, Func<Costed, double?> Of);
}
