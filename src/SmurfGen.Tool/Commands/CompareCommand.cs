using System.CommandLine;
using System.Text.Json.Nodes;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Comparing;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private const int WidestAddress = 20;

    private readonly Option<string> liberty = SharedOptions.Flag<string>(
        "--liberty", "file", "A cell library, for area in µm² and, through OpenSTA, speed and power.");

    private readonly Option<string> clockMhz = SharedOptions.Flag<string>(
        "--clock-mhz", "mhz", $"The clock at which power is given. [default: {Flow.DefaultClockMhz}]");

    private readonly Option<bool> ice40 = new("--ice40")
    {
        Description = "Also give LUTs and speed on an iCE40 HX8K, through nextpnr.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string> maxAddressBits = SharedOptions.Flag<string>(
        "--max-address-bits",
        "bits",
        $"Leave out a lookup table that needs more, to save time. [default: {Flow.DefaultMaxAddressBits}]");

    private readonly Option<string> folder = new("--out", "-o")
    {
        HelpName = "folder",
        Description = "Also write the rivals' Verilog and test benches there.",
    };

    public CompareCommand()
        : base("compare", "Synthesise the circuit beside lookup and multipartite tables, a polynomial and a Bernstein "
            + "circuit of equal error. A module for a device or a clock is measured there too. "
            + "Needs Icarus Verilog and Yosys.")
    {
        foreach (Option option in (Option[])[liberty, clockMhz, ice40, maxAddressBits, folder])
        {
            Add(option);
        }
    }

    public override async Task RunAsync(Invocation invocation)
    {
        if (SourceFiles.IsTable(invocation.Request.Sources))
        {
            throw ToolException.Usage("compare needs a formula or a method: it sizes each rival to the circuit's error "
                + "against an exact function, which a table does not give. Use build or report.");
        }

        Terminal terminal = invocation.Terminal;
        Flow flow = ReadFlow(invocation.Parsed, terminal);
        string? path = invocation.Parsed.GetValue(folder);
        if (path is not null)
        {
            OutputFiles.CheckFolder(path);
        }

        var circuits = new List<JsonNode>();
        var rivals = new List<Unit>();
        foreach (Subject subject in invocation.LoadWithFunctions())
        {
            DeviceTrial? trial = await DeviceTrial.RunAsync(subject, flow, terminal, invocation.Cancellation);
            Comparison comparison = await new Contest(flow, terminal, invocation.Cancellation).RunAsync(subject);
            var summary = new ComparisonSummary(comparison, flow);
            CircuitSummary.Print(subject, terminal);
            trial?.Print(terminal);
            summary.Print(terminal);
            circuits.Add(CircuitSummary.Json(subject));
            circuits[^1]["comparison"] = summary.Json();
            circuits[^1]["measured"] = trial?.Json();
            rivals.AddRange(comparison.Entries.Skip(1).Select(entry => entry.Costed?.Design.Unit).OfType<Unit>());
        }

        terminal.Finish(
            circuits, path is null ? [] : OutputFiles.Write([.. rivals.SelectMany(unit => Files(unit, path))]));
    }

    private static (string Path, string Text)[] Files(Unit unit, string folder) =>
    [
        (Path.Combine(folder, unit.Module + ".v"), unit.Verilog),
        (Path.Combine(folder, UnitBench.NameOf(unit) + ".v"), UnitBench.Write(unit)),
    ];

    private Flow ReadFlow(ParseResult parsed, Terminal terminal)
    {
        string? mhz = parsed.GetValue(clockMhz);
        string? bits = parsed.GetValue(maxAddressBits);
        var flow = new Flow(parsed.GetValue(liberty))
        {
            ClockMhz = mhz is null ? Flow.DefaultClockMhz : Constants.Evaluate(mhz, clockMhz.Name),
            MaxAddressBits = bits is null ? Flow.DefaultMaxAddressBits : FlagValues.Whole(bits, maxAddressBits.Name),
            Ice40 = parsed.GetValue(ice40),
        };
        string? misuse = flow.ClockMhz is < 0.001 or > 10_000 ? $"{clockMhz.Name} is {mhz}. Use 0.001 to 10000."
            : mhz is not null && flow.Liberty is null ? $"{clockMhz.Name} applies to power. Add {liberty.Name}."
            : flow.MaxAddressBits is < 1 or > WidestAddress
                ? $"{maxAddressBits.Name} is {bits}. Use 1 to {WidestAddress}."
            : null;
        if (misuse is not null)
        {
            throw ToolException.Usage(misuse);
        }

        if (flow.Liberty is not null && !File.Exists(flow.Liberty))
        {
            throw new ToolException($"There is no Liberty file '{flow.Liberty}'. Check the path. Debian's package "
                + $"qflow-tech-osu018 has one: {Flow.DebianLiberty}");
        }

        if (OutsideProgram.Advice((flow with { Timed = false }).Programs) is not null)
        {
            throw new ToolException(OutsideProgram.Advice(flow.Programs)!);
        }

        if (OutsideProgram.Advice(flow.Programs) is { } advice)
        {
            terminal.Warn($"Speed and power are left out. {advice}");
            return flow with { Timed = false };
        }

        return flow;
    }
}
