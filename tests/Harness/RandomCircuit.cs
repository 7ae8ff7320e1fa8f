using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Testing;

/// <summary>
/// Seeded circuits of every kind, with random tables, wirings and ports. No tuner has a part in them, so they are quick
/// to make, never change, and reach corners that a good fit avoids.
/// </summary>
internal sealed class RandomCircuit
{
    /// <summary>
    /// A seed's remainder by this gives its kind of datapath; twice as many in a row cover all. Negative seeds take
    /// turns at lines, Horner's rule and unary segments, with ports that wrap or clamp.
    /// </summary>
    public const int Kinds = 7;

    private readonly Random random;
    private readonly int inputs;

    public RandomCircuit(int seed, int? inputs = null)
    {
        random = new Random(seed);
        this.inputs =
            seed < 0 ? 1 : inputs ?? (random.Next(3) > 0 ? random.Next(1, 4) : random.Next(1, Limits.MaxInputs + 1));
        Datapath datapath = (seed % (seed < 0 ? 3 : Kinds)) switch
        {
            -1 or -2 => RandomCurve.Datapath(random, isSerial: seed % 3 == -2),
            0 when seed < 0 => Unary(Gate.Sum, segments: true),
            < 3 and var gate => Unary(Gate.All[gate], segments: seed / Kinds % 2 == 1),
            3 => Unary(Gate.Sum, segments: true),
            4 or 5 => Serial(repeated: seed % Kinds == 4 ? 0 : random.Next(2, 4)),
            _ => seed / Kinds % 2 == 0 ? Planes() : TableSum(),
        };
        bool formats = random.Next(2) == 0 || seed < 0;
        int outputs = random.Next(3) == 0 ? random.Next(2, 4) : 1;
        Block = new FittedBlock(
            [.. Arrays.Of(this.inputs, _ => Input(formats))],
            datapath,
            [.. Arrays.Of(outputs, _ => Output(datapath, formats)).Select(o => seed < 0 ? Limited(o, datapath) : o)]);
        Design = Unmeasured(Circuit.Of(Block), Core(outputs));
        Options = Names(Circuit, random);
    }

    public FittedBlock Block { get; }

    public Circuit Circuit => Design.Circuit;

    /// <summary>The circuit with a random stream core, and errors that stand for nothing.</summary>
    public Design Design { get; }

    /// <summary>Names, and a random reset.</summary>
    public ModuleOptions Options { get; }

    /// <summary>A circuit with errors that stand for nothing.</summary>
    public static Design Unmeasured(Circuit circuit, SteadyState? core = null) => new(circuit, core, new Accuracy(
        [.. circuit.Results.Select(_ =>
            new OutputError(0.01, 0.1, [.. circuit.Inputs.Select(i => i.Domain.Min)], Interval.Unit))],
        Coverage.Sampled,
        Saturates: false));

    /// <summary>Names for the class C.FSmurf, and a random reset.</summary>
    public static ModuleOptions Names(Circuit circuit, Random random) => new(
        ["C", "FSmurf"],
        [.. Arrays.Of(circuit.Inputs.Count, input => $"x{input}")],
        circuit.Results.Count == 1 ? [] : [.. Arrays.Of(circuit.Results.Count, output => $"y{output}")],
        "a random table",
        "Run the tests.")
    {
        Reset = new Reset(Asynchronous: random.Next(2) == 0, ActiveHigh: random.Next(2) == 0),
    };

    /// <summary>Corners of the ports' ranges, then random raw numbers of which some lie beside an edge.</summary>
    public static int[][] RawInputs(Circuit circuit, int count)
    {
        var random = new Random(7);
        return
        [
            .. Corners.Of(circuit.Inputs.Count).Where((_, index) => circuit.Inputs.Count <= 6 || index % 51 == 0)
                .Select(corner => circuit.Inputs
                    .Zip(corner, (input, end) => end == 0 ? input.Carrier.MinCode : input.Carrier.MaxCode).ToArray()),
            .. Arrays.Of(count, _ => circuit.Inputs.Select(Raw).ToArray()),
        ];

        int Raw(CircuitInput input)
        {
            (_, _, int low, int high) = input.Encoding;
            int raw = random.Next(4) > 0
                ? random.Next(low, high + 1)
                : (random.Next(2) == 0 ? low : high) + random.Next(-2, 3);
            return Math.Clamp(raw, input.Carrier.MinCode, input.Carrier.MaxCode);
        }
    }

    /// <summary>Random runs that cover the low bits, with random rows, some of them mirrored.</summary>
    public static EquatableArray<Group> Groups(EquatableArray<Split> splits, Random random)
    {
        var groups = new List<Group>();
        for (int input = 0; input < splits.Count; input++)
        {
            for (int skipped = 0; skipped < splits[input].LowBits; skipped += groups[^1].Bits)
            {
                int bits = random.Next(1, Math.Min(splits[input].LowBits - skipped, 4) + 1);
                EquatableArray<int> coarse = [.. splits.Select(split => random.Next(Math.Min(split.TopBits, 2) + 1))];
                groups.Add(new Group(input, skipped, bits, coarse) { IsMirrored = random.Next(3) == 0 });
            }
        }

        return [.. groups];
    }

    /// <summary>
    /// A table in which no sum is below 0: its mirrored offsets are small, and its bases leave them room.
    /// </summary>
    public static int[] Entries(TableSumDatapath datapath, Random random)
    {
        int top = (1 << datapath.EntryBits) - 1;
        int reach = top / (2 * datapath.Groups.Count);
        return
        [
            .. Arrays.Of(
                datapath.Codewords, _ => random.Next(datapath.Groups.Count(g => g.IsMirrored) * reach, top + 1)),
            .. datapath.Groups.SelectMany(group =>
                Arrays.Of(group.Entries, _ => group.IsMirrored ? random.Next(-reach, reach) : random.Next(top + 1))),
        ];
    }

    /// <summary>The results by the circuit's definition.</summary>
    public static int[][] Stepped(Circuit circuit, IEnumerable<int[]> rawInputs)
    {
        var machine = Models.Machine(circuit);
        return [.. rawInputs.Select(raw => Models.Run(machine, circuit.Clocks, raw))];
    }

    private UnaryDatapath Unary(Gate gate, bool segments)
    {
        int sourceBits = random.Next(segments ? 2 : 4, 8);
        int thresholdBits = random.Next(2, 1 + (gate.Compares ? sourceBits : 12));
        var digits = new List<Digit>();
        for (int input = 0, room = inputs < 4 ? 200 : 1000; input < inputs; input++)
        {
            do
            {
                // Each digit leaves room for two values in every later one.
                int most = room >> (inputs - 1 - input);
                int states = segments && random.Next(2) == 0 ? 1 : random.Next(2, Math.Min(most, Limits.MaxStates) + 1);
                int topBits =
                    segments ? random.Next(Math.Min(Binary.Log2((most - 1) / Math.Max(states - 1, 1)), 3) + 1) : 0;
                Wiring number = Wiring(sourceBits, segments ? random.Next(1, sourceBits + 1) : sourceBits);
                digits.Add(Digit.Of(input, topBits, states, random.Next(states), number));
                room /= digits[^1].Radix;
            }
            while (!segments && room >> (inputs - 1 - input) >= 2 && random.Next(3) == 0);
        }

        IReadOnlyList<int> taps = Lfsr.MaximalTaps(sourceBits);
        return new UnaryDatapath(
            digits.Max(digit => digit.TopBits + digit.Number.Bits),
            random.Next(2) == 0
                ? new(sourceBits, 0, 0)
                : new(sourceBits, taps[random.Next(taps.Count)], random.Next(1 << sourceBits)),
            [.. digits],
            gate,
            thresholdBits,
            Wiring(sourceBits, gate.Compares ? thresholdBits : gate == Gate.Sum && segments ? thresholdBits % 3 : 0));
    }

    private SerialDatapath Serial(int repeated)
    {
        int places = random.Next(Math.Max(repeated, 2), 13);
        int bits = random.Next(1, 17);
        int fraction = random.Next(2);
        return new SerialDatapath(
            Splits(1, places), places, repeated, bits, fraction, random.Next(2) * random.Next(1 << (bits + fraction)))
        {
            SpareClocks = repeated == 0 ? fraction * (places % 3) : 0,
        };
    }

    private PlaneDatapath Planes() =>
        new(Splits(0, random.Next(3) == 0 ? 0 : 8), random.Next(1, 15), random.Next(1, 3), random.Next(3));

    private TableSumDatapath TableSum()
    {
        EquatableArray<Split> splits = Splits(1, 5);
        EquatableArray<Group> groups = Groups(splits, random);
        int fewestBits = groups.Any(group => group.IsMirrored) ? Binary.Width(2 * groups.Count) : 1;
        return new TableSumDatapath(splits, random.Next(fewestBits, 15), groups, random.Next(3));
    }

    private EquatableArray<Split> Splits(int leastLow, int mostLow) =>
    [
        .. Arrays.Of(inputs, _ => random.Next(inputs < 4 ? 7 - (2 * inputs) + 1 : 2)).Select(top =>
            new Split(top, random.Next(leastLow, Math.Min(mostLow, Limits.MaxCodeBits(inputs) - top) + 1))),
    ];

    private Wiring Wiring(int sourceBits, int bits) =>
        new([.. Enumerable.Range(0, sourceBits).OrderBy(_ => random.Next()).Take(bits)], random.Next(1 << bits));

    private FixedFormat Format()
    {
        int bits = random.Next(1, FixedFormat.MaxBits + 1);
        int integer = random.Next(bits + 1);
        return new FixedFormat(integer > 0 && random.Next(2) == 0, integer, bits - integer);
    }

    private InputPort Input(bool formats)
    {
        if (!formats || random.Next(5) == 0)
        {
            return new ScaledInput(new Interval(-random.Next(2), 1));
        }

        FixedFormat format = Format();
        int low = random.Next(2) == 0 ? format.MinCode : random.Next(format.MinCode, format.MaxCode);
        return new FixedInput(
            format, low, random.Next(2) == 0 ? format.MaxCode : random.Next(low + 1, format.MaxCode + 1));
    }

    private Output Output(Datapath datapath, bool formats)
    {
        // A unary table may hold a weight of 1, and a slope may have either sign or only one.
        int top = (1 << datapath.EntryBits) - (datapath.IsStochastic ? random.Next(2) : 1);
        int signs = random.Next(3);
        signs = datapath is PlaneDatapath ? signs : 0;
        bool constant = random.Next(12) == 0;
        EquatableArray<int> table = datapath is TableSumDatapath sum ? new(Entries(sum, random))
            : datapath is CurveDatapath curve ? RandomCurve.Entries(curve, random) :
        [
            .. Arrays.Of(datapath.TableLength, entry => (constant ? top : random.Next(top + 1))
                * (entry < datapath.Codewords || signs == 0 || (signs == 1 && random.Next(2) == 0) ? 1 : -1)),
        ];
        if (!formats || random.Next(5) == 0)
        {
            return new Output(table, new ScaledResult(-0.25, 1.0 / (datapath.CountBounds(table).Max + 3)));
        }

        FixedFormat format = Format();
        int shift = format.Bits - Binary.Width(datapath.CountBounds(table).Max) + random.Next(-1, 2);
        return new Output(
            table, new FixedResult(format, format.MinCode + (random.Next(-2, 3) * (format.MaxCode / 5)), shift));
    }

    private Output Limited(Output output, Datapath datapath)
    {
        ResultPort port = output.Port;
        (int Min, int Max) counts = datapath.CountBounds(output.Entries);
        var reached = new Interval(port.Decode(port.RawOf(counts.Min)), port.Decode(port.RawOf(counts.Max)));
        return output with
        {
            Port = random.Next(3) switch
            {
                0 when port.Format is not null => port with { Wraps = true },
                1 => port,
                _ => port.Within(new Interval(reached.At(0.2), reached.At(0.7)), counts),
            },
        };
    }

    private SteadyState Core(int outputs)
    {
        EquatableArray<EquatableArray<int>> states =
            [.. Arrays.Of(inputs, _ => new EquatableArray<int>(
                Arrays.Of(inputs < 3 ? random.Next(1, 3) : 1, _ => random.Next(2, inputs < 4 ? 6 : 4))))];
        int bits = random.Next(4, 9);
        int count = states.SelectMany(chains => chains).Aggregate((a, b) => a * b);
        int[][] thresholds = Arrays.Of(outputs, _ => Arrays.Of(count, _ => random.Next((1 << bits) + 1)));
        return new SteadyState(
            states,
            Interval.Unit,
            [.. thresholds.Select(table =>
                new EquatableArray<double>(Array.ConvertAll(table, t => (double)t / (1 << bits))))],
            bits,
            [.. thresholds.Select(table => new EquatableArray<int>(table))],
            [.. thresholds.Select(_ => new CoreError(0.02, 0.03))]);
    }
}
