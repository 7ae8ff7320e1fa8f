using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Synthesis;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Rivals;
using SmurfGen.Tool.Rivals.Bernstein;
using SmurfGen.Tool.Rivals.Polynomials;
using Handshake = SmurfGen.Core.Lowering.Handshake;

namespace SmurfGen.Tool.Comparing;

/// <summary>Puts a SMURF and its rivals through one simulation and synthesis flow.</summary>
public sealed class Contest(Flow flow, Terminal terminal, CancellationToken cancellation)
{
    public static Rival Smurf(Subject subject)
    {
        // The test bench drives a plain handshake with no stages and an active-low reset, as the rivals that need one
        // have.
        Core.Lowering.Reset reset = subject.Module.Reset with { ActiveHigh = false };
        subject = subject with
        {
            Design = subject.Design with { ModuleSpec = Core.Lowering.ModuleSpec.Plain },
            Module = subject.Module with { Protocol = new Handshake(), Reset = reset },
        };
        Circuit circuit = subject.Circuit;
        var names = subject.Names;
        Port[] inputs = [.. circuit.Inputs.Select((port, i) => new Port(names.Inputs[i], port.Bits))];
        Port[] outputs = [.. names.Results.Select((name, output) => new Port(name, circuit.Results[output].Bits))];
        Func<int[], int[]> model = circuit.NewPointModel();
        var unit = new Unit(
            names.Module,
            circuit.Summary,
            inputs,
            outputs,
            new Pace(circuit.Clocks, Handshake: true),
            VerilogFiles.Module(subject.Design, subject.Module),
            bits => [.. model([.. bits.Select(Signed)]).Zip(outputs, (raw, port) => raw & ((1 << port.Bits) - 1))]);
        double mean = subject.Design.Accuracy.MeanError;
        double max = subject.Design.Accuracy.MaxError;
        return new Rival(unit with { IsStochastic = circuit.IsStochastic }, mean, max);

        int Signed(int bits, int input) =>
            bits > circuit.Inputs[input].Carrier.MaxCode ? bits - (1 << inputs[input].Bits) : bits;
    }

    public async Task<Comparison> RunAsync(Subject subject)
    {
        if (subject.Design.Accuracy.Outputs.All(output => output.FunctionRange.Width == 0))
        {
            throw new ToolException($"{subject.Names.Module} is constant, so it needs no circuit. Check its ranges.");
        }

        List<Entry> entries = [new("smurf", "SMURF", await CostAsync(Smurf(subject)))];
        bool hasFewInputs = subject.Inputs.Count <= Limits.MaxInputs;
        Challenge? challenge = subject.HasFunction && hasFewInputs ? new Challenge(subject, cancellation) : null;
        (string Kind, string Title, Func<Challenge, Shortlist> Search)[] rivals =
        [
            ("table", "lookup table", task => Tables.Search(task, CircuitKinds.Table, flow.MaxAddressBits)),
            ("polynomial", "polynomial", task => new PolynomialSearch(task).Run()),
            ("bernstein", "Bernstein circuit", task => new BernsteinSearch(task).Run()),
            ("multipartite", "multipartite table",
                task => Tables.Search(task, CircuitKinds.TableSum, flow.MaxAddressBits)),
        ];
        foreach ((string kind, string title, Func<Challenge, Shortlist> search) in rivals)
        {
            if (challenge is null)
            {
                string reason =
                    hasFewInputs ? "there is no function to fit it to" : $"it takes at most {Limits.MaxInputs} inputs";
                entries.Add(new Entry(kind, title, null, reason));
                continue;
            }

            terminal.Progress($"Searching for the smallest {title}");
            Shortlist found = search(challenge);
            Costed? smallest = found.Reason is null ? await CostAsync(found.Candidates) : null;
            entries.Add(new Entry(kind, title, smallest, found.Reason));
        }

        using var folder = new WorkFolder(cancellation);
        double? coreArea = subject.Design.SteadyState is null ? null : await Yosys.AreaAsync(
            folder, subject.Names.StreamCore, VerilogFiles.StreamCore(subject.Design, subject.Module), flow.Liberty);
        double? bareArea = subject.Circuit is not { Clocks: 1, Sole: { } sole } ? null
            : await Yosys.AreaAsync(folder, Tables.BareModule, Tables.BareVerilog(sole), flow.Liberty);
        return new Comparison(entries, coreArea, bareArea);
    }

    /// <summary>Synthesises every candidate, then simulates and analyses the smallest.</summary>
    public async Task<Costed> CostAsync(params IReadOnlyList<Rival> candidates)
    {
        terminal.Progress($"Synthesising and simulating {candidates[0].Unit.Module}");
        WorkFolder[] folders = [.. candidates.Select(_ => new WorkFolder(cancellation))];
        try
        {
            double[] areas = new double[candidates.Count];
            await Parallel.ForAsync(0, areas.Length, async (i, _) => areas[i] = await Yosys.AreaAsync(
                folders[i], candidates[i].Unit.Module, candidates[i].Unit.Verilog, flow.Liberty));
            int smallest = Array.IndexOf(areas, areas.Min());
            Unit unit = candidates[smallest].Unit;
            WorkFolder folder = folders[smallest];
            await Simulator.CheckAsync(folder, unit);
            Timing? timing = flow.Timed ? await TimingAnalyser.AnalyseAsync(folder, unit, flow.ClockMhz) : null;

            // Milliwatts over megahertz are nanojoules per clock.
            double? picojoules = 1000 * timing?.Milliwatts / flow.ClockMhz * unit.Pace.ClocksPerResult;
            FpgaCost? fpga = flow.Ice40 ? await Ice40.PlaceAsync(folder, unit) : null;
            return new Costed(candidates[smallest], areas[smallest], timing, picojoules, fpga);
        }
        finally
        {
            foreach (WorkFolder folder in folders)
            {
                folder.Dispose();
            }
        }
    }
}
