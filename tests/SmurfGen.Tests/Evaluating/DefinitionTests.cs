using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Grid;
using SmurfGen.Core.Synthesis.Stochastic;

namespace SmurfGen.Tests.Evaluating;

/// <summary>The compiler's own fast ways to a count, against the netlist's stepper on random circuits.</summary>
public class DefinitionTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(20 * RandomCircuit.Kinds, negative: 45);

    public static TheoryData<int> FewSeeds => RandomExample.Seeds(24);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheMetersModelMatchesTheStepperAlongEveryInput(int seed)
    {
        Circuit circuit = new RandomCircuit(seed).Circuit;
        int[][] scattered = RandomCircuit.RawInputs(circuit, 12);

        // Each point is followed by one that differs from it in a single input, so that the two make a line.
        int[][] inputs = [.. scattered.SelectMany((raw, index) => (int[][])[raw, Moved(raw, index % raw.Length)])];
        int[][] expected = RandomCircuit.Stepped(circuit, inputs);
        Assert.Equal(expected, Arrays.Transpose(circuit.NewModel()(Arrays.Transpose(inputs), inputs.Length)));
        Assert.Equal(expected[0], circuit.NewPointModel()(inputs[0]));

        int[] Moved(int[] raw, int axis) =>
            [.. raw.Select((value, input) => input == axis ? scattered[^1][input] : value)];
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void CountsStayWithinTheirBounds(int seed)
    {
        (_, _, Datapath datapath, EquatableArray<Output> outputs) = new RandomCircuit(seed).Block;
        var random = new Random(seed);
        int[][] codes =
            Arrays.Of(datapath.Radices[^1].Input + 1, _ => Arrays.Of(20, _ => random.Next(1 << datapath.CodeBits)));
        (int least, int most) = datapath.CountBounds(outputs[0].Entries);
        Assert.All(Stepped(datapath, [.. outputs[0].Entries], codes), count => Assert.InRange(count, least, most));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheModuleWithItsHandshakeIsTheSameCircuit(int seed)
    {
        Circuit circuit = new RandomCircuit(seed).Circuit;
        var module = new Stepper(Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit)));
        int[][] inputs = RandomCircuit.RawInputs(circuit, 4);
        foreach ((int[] raw, int[] expected) in inputs.Zip(RandomCircuit.Stepped(circuit, inputs)))
        {
            for (int edge = 0; edge <= circuit.Clocks; edge++)
            {
                module.Apply([edge == 0 ? 1 : 0, .. raw]);
                module.Step();
            }

            Assert.Equal([0, 1, .. expected], module.Outputs);
        }
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void TheTunersCountsMatchTheStepper(int seed)
    {
        var random = new SeededRandom((ulong)seed);
        int inputs = 1 + random.Next(3);
        int segments = seed / 3 % 2;
        var shape = new ChainShape(
            [.. Arrays.Of<EquatableArray<int>>(
                inputs, i => i == 0 && segments == 0 ? [2, 3] : [2 - segments + random.Next(4)])],
            [.. Arrays.Of(inputs, _ => segments * random.Next(2))],
            16 << random.Next(4),
            Gate.All[seed % 3],
            2 + random.Next(3));
        var reference = new CompiledFunction(inputs, x => x[0]);
        var search = new SearchState(reference, reference.Open, default);
        var spec = new Specification(search);
        LossFunction[] goals = [new(spec, search, shape, 0)];
        TrainingSet set = TrainingSet.Of(spec, search, shape.CodeBits, 64);
        ChainCandidate candidate = new Moves(shape, goals, random).Fresh(independent: seed % 2 == 0);
        var scorer = new Scorer(shape, set, goals, final: true, default);
        int[] table = Arrays.Of(shape.Codewords, _ => random.Next(scorer.Top + 1));
        double[] totals = new double[set.Count];

        scorer.Load(candidate);
        scorer.Sum(table, totals);
        scorer.AddChange(1, table[1], table[1] /= 2, totals);

        Gate gate = shape.Gate;
        int bits = shape.ThresholdBits;
        var datapath =
            new UnaryDatapath(shape.CodeBits, candidate.Source, candidate.Digits, gate, bits, candidate.GateNumber);
        Assert.Equal(
            Stepped(datapath, table, set.Codes),
            totals.Select(total => ((int)total + gate.Start(bits)) >> gate.DroppedBits(bits)));
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void TheTableFitsTotalsMatchTheStepper(int seed)
    {
        var random = new Random(seed);
        int size = random.Next(3, 8);
        int bits = random.Next(6, 10);
        EquatableArray<Split> splits =
            [.. Arrays.Of(
                random.Next(1, 4), _ => new Split(random.Next(3), random.Next(seed % 3 == 2 ? 0 : 1, size + 1)))];
        Layout layout = (seed % 3) switch
        {
            0 => new UnaryLayout(splits, size, (Pairing)random.Next(3), random.Next(3)),
            1 => new SerialLayout(splits, size, random.Next(2) * random.Next(2, 4), random.Next(2)),
            _ when seed % 2 == 0 => new TableSumLayout(splits, RandomCircuit.Groups(splits, random), 1),
            _ => new PlaneLayout(splits, random.Next(1, 3), random.Next(3)),
        };
        int start = layout.Start(bits, fixedPoint: seed % 2 == 0);
        Datapath datapath = layout.Datapath(bits, start);
        int[] table = datapath is TableSumDatapath { Groups.Count: > 0 } sum
            ? RandomCircuit.Entries(sum, random)
            : Arrays.Of(
            layout.Entries,
            entry => random.Next(entry >= datapath.Codewords && layout is PlaneLayout ? -30 : 0, 1 << bits));
        int[][] codes = Arrays.Of(splits.Count, _ => Arrays.Of(40, _ => random.Next(1 << layout.CodeBits)));

        Influence influence = layout.InfluenceOn(codes);
        int[] totals = Arrays.Of(40, sample => start + (influence.Starts?[sample] ?? 0));
        int[] changes = new int[40];
        for (int entry = 0; entry < table.Length; entry++)
        {
            layout.Changes(entry, 0, table[entry], influence, changes);
            foreach ((int First, int Second) change in influence.Samples[entry].Zip(changes))
            {
                totals[change.First] += change.Second;
            }
        }

        Assert.Equal(Stepped(datapath, table, codes), totals.Select(total => total >> layout.DroppedBits));
    }

    private static IEnumerable<int> Stepped(Datapath datapath, int[] table, int[][] codesByInput) =>
        RandomCircuit.Stepped(
        Circuit.Of(new FittedBlock(
            [.. codesByInput.Select(_ => new ScaledInput(Interval.Unit))],
            datapath,
            [new(new(table), new ScaledResult(0, 1))])),
        codesByInput[0].Select((_, sample) => Array.ConvertAll(codesByInput, codes => codes[sample]))).Select(results =>
            results[0]);
}
