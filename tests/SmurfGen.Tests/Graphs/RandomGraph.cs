using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Graphs;

/// <summary>
/// A seeded graph of every kind of block, with random formats, and what it must give by exact arithmetic that owes
/// nothing to any netlist. A fitted block alone is its own truth, which other tests check.
/// </summary>
internal sealed class RandomGraph
{
    // Every value, and every product of two, is a whole number of these.
    private const int Places = 64;

    private const int LogicKinds = 13;

    private readonly Random random;
    private readonly CircuitBuilder builder;
    private readonly List<Link> links;
    private readonly List<(Link[] Links, Func<Dictionary<Link, int>, int[]> Compute)> steps = [];
    private readonly int widest;
    private readonly bool isAtOnce;

    /// <summary>One seed in eight has 32 inputs of 16 bits, and one in four has words that need a long.</summary>
    public RandomGraph(int seed, bool isAtOnce = false)
    {
        this.isAtOnce = isAtOnce;
        random = new Random(seed);
        bool isLargest = seed % 8 == 7;
        widest = seed % 4 == 3 ? Limits.MaxResultBits : 9;
        CircuitInput[] inputs = isLargest
            ? Arrays.Of(Limits.MaxCircuitInputs, _ => Input(Limits.MaxCurveBits))
            : Arrays.Of(random.Next(1, 5), _ => Input(random.Next(1, Math.Min(widest, FixedFormat.MaxBits) + 1)));
        builder = new CircuitBuilder(inputs);
        links = [.. builder.Inputs];
        if (isLargest)
        {
            AddSum([.. links], new FixedFormat(true, 18, 6));
        }

        for (int count = random.Next(1, 9); count > 0; count--)
        {
            AddBlock();
        }

        // The last blocks and the wide sum are always seen.
        IEnumerable<Link> results =
        [
            links[^1],
            .. AddLogic(seed % LogicKinds, serial: !isAtOnce && seed / LogicKinds % 2 == 0),
            .. isLargest ? [links[inputs.Length]] : Arrays.Of(random.Next(4), _ => Any()),
        ];
        Design = RandomCircuit.Unmeasured(builder.Build(results.Select(link => new CircuitResult(link))));
        Options = RandomCircuit.Names(Circuit, random);
    }

    public Design Design { get; }

    public Circuit Circuit => Design.Circuit;

    public ModuleOptions Options { get; }

    /// <summary>Raw inputs, and the raw results that they must give.</summary>
    public (int[][] Inputs, int[][] Results) Cases(int count)
    {
        int[][] inputs = RandomCircuit.RawInputs(Circuit, count);
        return (inputs, Array.ConvertAll(inputs, Expected));
    }

    private static BigInteger Exact(double value) => new(Math.ScaleB(value, Places));

    private static BigInteger RoundedDown(BigInteger exact, FixedFormat format) =>
        exact >> (Places - format.FractionBits);

    private static int Wrapped(BigInteger exact, FixedFormat format) =>
        format.MinCode + (int)((RoundedDown(exact, format) - format.MinCode) & ((1 << format.Bits) - 1));

    private static int Saturated(BigInteger exact, FixedFormat format) =>
        (int)BigInteger.Clamp(RoundedDown(exact, format), format.MinCode, format.MaxCode);

    private int[] Expected(int[] inputs)
    {
        var values = builder.Inputs
            .Zip(inputs.Zip(Circuit.Inputs, (raw, input) => Math.Clamp(raw, input.Encoding.Min, input.Encoding.Max)))
            .ToDictionary();
        foreach ((Link[] arguments, Func<Dictionary<Link, int>, int[]> compute) in steps)
        {
            foreach ((Link First, int Second) result in arguments.Zip(compute(values)))
            {
                values[result.First] = result.Second;
            }
        }

        return [.. Circuit.Results.Select(result => values[result.Link])];
    }

    private void AddBlock()
    {
        FixedFormat format = Format(random.Next(1, widest + 1));
        Link a = Any();
        Link b = Any();
        Link c = Any();
        bool serial = random.Next(2) == 0 && !isAtOnce;
        switch (random.Next(16))
        {
            case 0 or 1:
                AddSum(Arrays.Of(random.Next(7), _ => Any()), format);
                break;
            case 2 or 3:
                Add(new Product([a, b], format) { IsSerial = serial }, x => (x[0] * x[1]) >> Places);
                break;
            case 4 or 5:
                format = format with { IsSigned = false };
                Add(
                    new Quotient([Size(a), Size(b)], format) { IsSerial = serial },
                    x => x[1].IsZero ? Exact(format.Range.Max) : (x[0] << Places) / x[1],
                    Saturated);
                break;
            case 6:
                Add(Piece.Negate.Of(format, a), x => -x[0]);
                break;
            case 7:
                Add(Piece.Min.Of(format, a, b), x => x.Min());
                break;
            case 8:
                Add(Piece.Max.Of(format, a, b), x => x.Max());
                break;
            case 9:
                Link less = Add(Piece.Compare.Of(FixedFormat.Unsigned(1), a, b), x => Exact(x[0] < x[1] ? 1 : 0));
                Add(Piece.Select.Of(format, serial ? less : Any(), b, c), x => x[0].IsZero ? x[2] : x[1]);
                break;
            case 10:
                Add(Piece.Saturate.Of(format, a), x => x[0], Saturated);
                break;
            case 11:
                Add(Piece.Abs.Of(format, a), x => BigInteger.Abs(x[0]));
                break;
            case 12:
                Link sign = Add(Piece.Sign.Of(FixedFormat.Unsigned(1), a), x => Exact(x[0] < 0 ? 1 : 0));
                BigInteger ends = Exact(b.Format.Range.Min) + Exact(b.Format.Range.Max);
                Add(Piece.Flip.Of(format, serial ? sign : c, b), x => x[0].IsZero ? x[1] : ends - x[1]);
                break;
            case 13 when !isAtOnce:
                AddSeries(format, keepsLast: serial);
                break;
            default:
                AddFitted();
                break;
        }
    }

    /// <summary>One of the blocks that whole-number code is lowered to, or a CORDIC.</summary>
    private Link[] AddLogic(int kind, bool serial)
    {
        FixedFormat format = Format(random.Next(1, widest + 1));
        Link a = Any();
        Link b = Any();
        return kind switch
        {
            0 => AddDivision(LowBits(a, widest), LowBits(b, widest), serial),
            1 => [AddRoot(Size(a), serial)],
            2 => [Add(Piece.And.Of(format, a, b), x => x[0] & x[1])],
            3 => [Add(Piece.Or.Of(format, a, b), x => x[0] | x[1])],
            4 => [Add(Piece.Xor.Of(format, a, b), x => x[0] ^ x[1])],
            5 => [Add(Piece.Equal.Of(FixedFormat.Unsigned(1), a, LowBits(b, 1)), x => Exact(x[0] == x[1] ? 1 : 0))],
            6 => [AddRaw(Piece.ShiftLeft.Of(format, a, LowBits(b, 4)), x => x[0] << (int)x[1])],
            7 => [AddRaw(Piece.ShiftRight.Of(format, a, LowBits(b, 5)), x => x[0] >> (int)x[1])],
            8 => [AddRaw(Piece.Highest.Of(format, LowBits(a, widest)), x => long.Log2(x[0]))],
            9 => [AddRaw(Piece.Ones.Of(format, LowBits(a, widest)), x => long.PopCount(x[0]))],
            10 => [AddLookUp(LowBits(a, 5), format)],
            11 => [AddWires(a, b)],
            _ => [AddCordic(a, b)],
        };
    }

    private Link[] AddDivision(Link a, Link b, bool serial)
    {
        Link[] results = builder.AddAll(new Division([a, b]) { IsSerial = serial });
        steps.Add((results, values => values[b] == 0
            ? [a.Format.MaxCode, b.Format.Wrap(values[a])]
            : [values[a] / values[b], values[a] % values[b]]));
        return results;
    }

    private Link AddRoot(Link square, bool serial)
    {
        var format = new FixedFormat(false, (square.Format.IntegerBits + 1) / 2, random.Next(1, 9));
        return Add(
            new Root([square], format) { IsSerial = serial },
            x => Exact(Math.Sqrt(Math.ScaleB((double)x[0], -Places))));
    }

    private Link AddCordic(Link a, Link b)
    {
        int given = Math.Min(Math.Min(a.Format.Bits, b.Format.Bits), 16);
        int bits = Math.Max(given, Cordic.FewestBits) + random.Next(4);
        var cordic = new Cordic([LowBits(a, given), LowBits(b, given)], bits, random.Next(2, bits + 2))
        {
            TurningSteps = random.Next(2) == 0 ? null : random.Next(1, 6),
        };
        return AddRaw(cordic, x => CordicTests.ByDefinition(cordic, x[0], x[1]));
    }

    private Link AddLookUp(Link index, FixedFormat format)
    {
        int[] entries = Arrays.Of(1 << index.Format.Bits, _ => random.Next(1 << format.Bits));
        return AddRaw(new LookUp([index], [.. entries], format), x => entries[x[0]]);
    }

    /// <summary>From the bottom: the inverse of a's last bit, two ones, and three copies of b's first bit.</summary>
    private Link AddWires(Link a, Link b)
    {
        int top = b.Format.Bits - 1;
        BitRun[] runs =
        [
            new(0, 0, 1) { IsInverted = true },
            new(null, 0, 2) { IsInverted = true },
            new(1, top, 3) { Repeats = true },
        ];
        return AddRaw(new Wires([a, b], [.. runs], Format(6)), x => (~x[0] & 1) + 6 + (56 * ((x[1] >> top) & 1)));
    }

    private Link LowBits(Link link, int most)
    {
        int bits = Math.Min(link.Format.Bits, most);
        return AddRaw(new Wires([link], [new BitRun(0, 0, bits)], FixedFormat.Unsigned(bits)), x => x[0]);
    }

    /// <summary>A block that works on raw numbers.</summary>
    private Link AddRaw(Block block, Func<long[], long> raw)
    {
        Link result = builder.Add(block);
        steps.Add(([result], values =>
            [result.Format.Wrap((int)raw([.. block.Arguments.Select(link => (long)values[link])]))]));
        return result;
    }

    private void AddSum(Link[] arguments, FixedFormat format)
    {
        // Each weight is a few bits wide, and suits its argument's step to the result's.
        double[] weights = Array.ConvertAll(arguments, link =>
            random.Next(-200, 201) * format.Step / link.Format.Step / (1 << random.Next(3, 11)));
        double constant = random.Next(-5000, 5000) * format.Step / 8;
        bool isSerial = random.Next(2) == 0 && !isAtOnce;
        Add(
            new WeightedSum([.. arguments], [.. weights], constant, format) { IsSerial = isSerial },
            x => x.Zip(weights)
                .Aggregate(Exact(constant), (sum, term) => sum + ((term.First * Exact(term.Second)) >> Places)));
    }

    private void AddFitted()
    {
        FittedBlock alone = Enumerable.Range(0, 100)
            .Select(_ => new RandomCircuit(random.Next(9999), random.Next(1, 3)))
            .First(made => made.Circuit.Clocks <= (isAtOnce ? 1 : 16)).Block;
        Link[] arguments = [.. alone.Arguments.Select(link => Add(Piece.Negate.Of(link.Format, Any()), x => -x[0]))];
        Link[] results = builder.AddAll(alone with { Arguments = [.. arguments] });
        var machine = Models.Machine(Circuit.Of(alone));
        links.AddRange(results);
        steps.Add((results, values =>
            Models.Run(machine, alone.Datapath.Clocks, [.. arguments.Select(link => values[link])])));
    }

    private void AddSeries(FixedFormat format, bool keepsLast)
    {
        FittedBlock term = Enumerable.Range(0, 1000).Select(_ => new RandomCircuit(random.Next(9999), 1).Block)
            .First(made => made is { Clocks: 0, Outputs.Count: 1 });
        Link[] arguments =
            Arrays.Of(random.Next(2, 7), _ => Add(Piece.Negate.Of(term.Arguments[0].Format, Any()), x => -x[0]));
        Link[] results = builder.AddAll(new Series([.. arguments], term, format, keepsLast));
        var machine = Models.Machine(Circuit.Of(term));
        links.AddRange(results);
        steps.Add((results, values => Total([.. arguments.Select(link => Models.Run(machine, 1, [values[link]])[0])])));

        int[] Total(int[] terms) =>
            [format.Wrap((int)terms.Sum(raw => (long)Wrapped(Exact(raw * term.Formats[0].Step), format))), terms[^1]];
    }

    private Link Size(Link link) =>
        Add(Piece.Abs.Of(link.Format with { IsSigned = false }, link), x => BigInteger.Abs(x[0]));

    private Link Add(Block block, Func<BigInteger[], BigInteger> exact, Func<BigInteger, FixedFormat, int>? fit = null)
    {
        Link result = builder.Add(block);
        links.Add(result);
        steps.Add(([result], values =>
            [(fit ?? Wrapped)(
                exact([.. block.Arguments.Select(link => Exact(values[link] * link.Format.Step))]), result.Format)]));
        return result;
    }

    // Later links are the likelier, which makes long chains of blocks.
    private Link Any() => links[Math.Max(random.Next(links.Count), random.Next(links.Count))];

    private FixedFormat Format(int bits)
    {
        int integer = random.Next(bits + 1);
        return new FixedFormat(integer > 0 && random.Next(2) == 0, integer, bits - integer);
    }

    private CircuitInput Input(int bits)
    {
        FixedFormat format = Format(bits);
        int margin = random.Next(4) == 0 ? (1 << bits) / 5 : 0;
        var port = new FixedInput(format, format.MinCode + margin, format.MaxCode - (random.Next(2) * margin));
        return random.Next(6) == 0 && bits <= Limits.MaxCurveBits
            ? new(new ScaledInput(Interval.Unit), bits)
            : new(port);
    }
}
