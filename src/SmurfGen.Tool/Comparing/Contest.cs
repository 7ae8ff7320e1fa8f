using SmurfGen.Core.Measuring;
using SmurfGen.Core.Verilog;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;
using SmurfGen.Tool.Rivals;
using SmurfGen.Tool.Rivals.Bernstein;
using SmurfGen.Tool.Rivals.Multipartite;
using SmurfGen.Tool.Rivals.Polynomials;
using SmurfGen.Tool.Rivals.Tables;

namespace SmurfGen.Tool.Comparing;

/// <summary>Puts a SMURF and its rivals through one simulation and synthesis flow.</summary>
public sealed class Contest(Flow flow, Terminal terminal, CancellationToken cancellation)
{
    public static Rival Smurf(Subject subject)
    {
        var evaluator = new LineEvaluator(subject.Circuit);
        var unit = new Unit(
            subject.Names.Module,
            CircuitSummary.Shape(subject.Circuit),
            [.. subject.Names.Inputs.Select(name => new Port(name, subject.Circuit.InputBits))],
            [.. subject.Outputs.Select((_, i) => new Port(subject.Names.Result(i), subject.Circuit.OutputBits))],
            new Protocol(subject.Circuit.StreamLength, Handshake: true),
            ModuleWriter.Write(subject.Design, subject.Verilog),
            evaluator.CountsAt);
        return new Rival(unit, subject.Design.Accuracy.MeanError, subject.Design.Accuracy.MaxError);
    }

    public async Task<Comparison> RunAsync(Subject subject)
    {
        if (subject.Design.Accuracy.Outputs.All(output => output.FunctionRange.Width == 0))
        {
            throw new ToolException($"{subject.Names.Module} is constant, so it needs no circuit. Check its ranges.");
        }

        List<Entry> entries = [new("smurf", "SMURF", await CostAsync(Smurf(subject)))];
        var problem = new Problem(subject, cancellation);
        (string Kind, string Title, Func<Shortlist> Search)[] rivals =
        [
            ("table", "lookup table", () => new TableSearch(problem, flow.MaxAddressBits).Run()),
            ("polynomial", "polynomial", () => new PolynomialSearch(problem).Run()),
            ("bernstein", "Bernstein circuit", () => new BernsteinSearch(problem).Run()),
            ("multipartite", "multipartite table", () => new MultipartiteSearch(problem, flow.MaxAddressBits).Run()),
        ];
        foreach ((string kind, string title, Func<Shortlist> search) in rivals)
        {
            terminal.Progress($"Searching for the smallest {title}");
            Shortlist found = search();
            Costed? smallest = found.Reason is null ? await CostAsync(found.Candidates) : null;
            entries.Add(new Entry(kind, title, smallest, found.Reason));
        }

        using var bench = new Workbench(cancellation);
        string core = StreamCoreWriter.Write(subject.Design, subject.Verilog);
        double coreArea = await Synthesiser.AreaAsync(bench, subject.Names.StreamCore, core, flow.Liberty);
        return new Comparison(entries, coreArea);
    }

    /// <summary>Synthesises every candidate, then simulates and analyses the smallest.</summary>
    public async Task<Costed> CostAsync(params IReadOnlyList<Rival> candidates)
    {
        terminal.Progress($"Synthesising and simulating {candidates[0].Unit.Module}");
        Workbench[] benches = [.. candidates.Select(_ => new Workbench(cancellation))];
        try
        {
            double[] areas = new double[candidates.Count];
            await Parallel.ForAsync(0, areas.Length, async (i, _) => areas[i] = await Synthesiser.AreaAsync(
                benches[i], candidates[i].Unit.Module, candidates[i].Unit.Verilog, flow.Liberty));
            int smallest = Array.IndexOf(areas, areas.Min());
            (Unit unit, Workbench bench) = (candidates[smallest].Unit, benches[smallest]);
            await Simulator.CheckAsync(bench, unit);
            Timing? timing = flow.Timed ? await TimingAnalyser.AnalyseAsync(bench, unit, flow.ClockMhz) : null;

            // Milliwatts over megahertz are nanojoules per clock.
            double? picojoules = 1000 * timing?.Milliwatts / flow.ClockMhz * unit.Protocol.ClocksPerResult;
            FpgaCost? fpga = flow.Ice40 ? await Ice40.PlaceAsync(bench, unit) : null;
            return new Costed(candidates[smallest], areas[smallest], timing, picojoules, fpga);
        }
        finally
        {
            Array.ForEach(benches, bench => bench.Dispose());
        }
    }
}
