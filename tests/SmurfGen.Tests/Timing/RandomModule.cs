using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Graphs;

namespace SmurfGen.Tests.Timing;

/// <summary>
/// A seeded circuit on a seeded target. Two seeds in three have a graph of blocks, whose results come from exact
/// arithmetic. The rest have one fitted block, whose results are those of its machine with no stages.
/// </summary>
internal sealed class RandomModule
{
    private const int Cases = 12;

    public RandomModule(int seed, Protocol protocol, bool isPlain = false)
    {
        var random = new Random(seed);
        if (seed % 3 < 2)
        {
            var graph = new RandomGraph(seed, isAtOnce: seed % 3 == 0);
            (Design, Options) = (graph.Design, graph.Options);
            (Inputs, Results) = graph.Cases(Cases);
        }
        else
        {
            RandomCircuit fitted = Enumerable.Range(0, 100)
                .Select(_ => new RandomCircuit(random.Next(-9999, 9999)))
                .First(made => made.Circuit.Clocks <= 32);
            (Design, Options) = (fitted.Design with { SteadyState = null }, fitted.Options);
            Inputs = RandomCircuit.RawInputs(Design.Circuit, Cases);
            Results = RandomCircuit.Stepped(Design.Circuit, Inputs);
        }

        Inputs = [.. Inputs.TakeLast(Cases)];
        Results = [.. Results.TakeLast(Cases)];
        Device device = Device.All[random.Next(Device.All.Count)];
        var target = new Target(device)
        {
            Mhz = random.Next(8) == 0 && device.IsFpga ? null : random.Next(40, device == Device.Ice40 ? 260 : 700),
            Memories = device.IsFpga ? random.Next(4) : null,
            Multipliers = device.Multiplier is null ? null : random.Next(5),
        };
        protocol =
            protocol is AxiStream stream ? stream with { UserBits = random.Next(2) * random.Next(1, 20) } : protocol;
        Options = Options with { Protocol = protocol };
        var spec = new ModuleSpec(isPlain ? Target.Cells : target, protocol);
        Design = Design with { ModuleSpec = spec.PinnedFor(Design.Circuit) };
        Module = Design.ModuleFor(protocol, new PortNames(Options));
    }

    public Design Design { get; }

    public ModuleOptions Options { get; }

    public Module Module { get; }

    public int[][] Inputs { get; }

    public int[][] Results { get; }

    /// <summary>So many seeds, or as many as SMURFGEN_STAGES asks for.</summary>
    public static TheoryData<int> Seeds(int usual) => RandomExample.Seeds(
        Environment.GetEnvironmentVariable("SMURFGEN_STAGES") is { } count ? int.Parse(count, null) : usual);

    /// <summary>
    /// The module just after a reset of one clock, with noise in every register that the reset leaves alone. A plain
    /// one gets none, since the stepper has no entry for a state that a chain never takes.
    /// </summary>
    public Stepper AfterReset(Random random) => new(Module.Netlist with
    {
        Statements =
        [
            .. Module.Netlist.Statements.Select(statement => statement is Register { Resets: false } register
                && !Module.Spec.IsPlain
                ? register with { Initial = random.NextInt64() & register.Signal.Mask }
                : statement),
        ],
    });
}
