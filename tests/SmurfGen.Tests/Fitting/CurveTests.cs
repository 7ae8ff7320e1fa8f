using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;

namespace SmurfGen.Tests.Fitting;

/// <summary>Folded curves of one input, held to the function itself on every code.</summary>
public class CurveTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(24);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryGuaranteeHoldsOnEveryCode(int seed)
    {
        var random = new Random(seed);
        int bits = random.Next(2, 11);
        (CompiledFunction reference, Settings settings) = CompiledFunction.Folded(seed, bits);
        bool wraps = random.Next(4) == 0;
        double scale = 1 << (bits - 1);
        double low = random.Next(3) == 0 ? -0.5 : -1;
        double turns = wraps ? 3 : 1;
        settings = settings with
        {
            Inputs = [settings.Inputs[0] with { Domain = new Interval(low, 1) }],
            Rounding = random.Next(4) == 0 ? Rounding.Nearest : Rounding.Faithful,
            Monotonic = random.Next(3) > 0,
            Wraps = wraps,
            OutputRange = !wraps && random.Next(3) == 0 ? new Interval(-0.5, 0.5) : null,
            ExactPoints = [[0]],
        };
        Interval reach = settings.OutputRange is null ? new(-scale, scale - 1) : new(-scale / 2, scale / 2);
        int[] codes = [.. Enumerable.Range((int)(low * scale), (int)(scale - (low * scale)))];
        double[] exact = Array.ConvertAll(codes, code => turns * scale * reference.Function([code / scale]));
        if (!wraps)
        {
            exact = Array.ConvertAll(exact, reach.Clamp);
        }

        Circuit circuit = Curve(
            new CompiledFunction(1, x => turns * reference.Function(x)),
            settings,
            seed % 12 < 6 ? CircuitKinds.Lines : CircuitKinds.Curves);
        int[] results = circuit.NewModel()([codes], codes.Length)[0];

        double[] errors = [.. results.Zip(exact, (y, f) => Around(y - f))];
        Assert.InRange(errors.Max(Math.Abs), 0, settings.Rounding == Rounding.Nearest ? 0.5 : 0.999);
        Assert.InRange(errors[Array.IndexOf(codes, 0)], -0.5, 0.5);
        Assert.All(results, result => Assert.InRange(result, reach.Min, reach.Max));
        Assert.All(Enumerable.Range(1, settings.Monotonic ? codes.Length - 1 : 0), at =>
            Assert.InRange(
                Around(results[at] - results[at - 1]) * Around(exact[at] - exact[at - 1]), 0, double.MaxValue));

        double Around(double difference) => wraps ? Math.IEEERemainder(difference, 2 * scale) : difference;
    }

    [Theory]
    [InlineData("odd off any code", ", folded,")]
    [InlineData("even", ", folded,")]
    [InlineData("ramp", ", folded, a ReLU taken out,")]
    [InlineData("cosine", ", folded twice,")]
    [InlineData("steep", " that shrink towards one end,")]
    public void AFunctionsShapeIsFoundFromItsSamples(string name, string summary)
    {
        Func<double, double> function = name switch
        {
            "odd off any code" => x => 0.9 * Math.Tanh(6 * (x - 0.00013)),
            "even" => x => Math.Exp(-20 * (x + 0.25) * (x + 0.25)) - 0.5,
            "ramp" => x => x / (1 + Math.Exp(-12 * x)),
            "cosine" => x => 0.99 * Math.Cos(2 * Math.PI * x),
            _ => x => Math.Sqrt(1 - x) - 0.5,
        };
        Circuit circuit =
            Curve(
                new CompiledFunction(1, x => function(x[0])),
                CompiledFunction.Folded(0, 12).Settings,
                CircuitKinds.Lines);
        Assert.Contains(summary, circuit.Summary);
    }

    [Fact]
    public void AJumpAtAnyCodeFallsBetweenTwoSegments()
    {
        var reference = new CompiledFunction(1, x => (0.3 * x[0]) + (x[0] < 0.3137 ? -0.4 : 0.4));
        Assert.InRange(
            Curve(reference, CompiledFunction.Folded(0, 15).Settings, CircuitKinds.Horner).Sole!.Datapath.Codewords,
            1,
            16);
    }

    /// <summary>The fit's own arithmetic, against the netlist's on one segment without folds.</summary>
    [Fact]
    public void ARiseIsWhatTheNetlistAdds() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        CurveDatapath datapath = RandomCurve.Datapath(random, isSerial: seed % 2 == 0);
        int bits = Math.Max(datapath.ReadBits, 1);
        var whole = new Outline(bits, new Fold(0, bits), default, bits, datapath.Outline.Window with { Prefix = 0 });
        datapath = datapath with { Outline = whole, CodeBits = bits, Rests = [] };
        int[] table = [.. RandomCurve.Entries(datapath, random), 0, 0];
        int[] codes = Arrays.Of(20, _ => random.Next(1 << bits));
        var block = new FittedBlock(
            [new ScaledInput(Interval.Unit)], datapath, [new Output([.. table[..^2]], new ScaledResult(0, 1))]);
        Assert.Equal(
            codes.Select(code => table[0] + datapath.Rise(table[1], table[2], code))
                .Select(sum => (sum & ((1 << datapath.EntryBits) - 1)) >> datapath.GuardBits),
            RandomCircuit.Stepped(Circuit.Of(block), codes.Select(code => (int[])[code])).Select(result => result[0]));
    });

    /// <summary>
    /// The references are hand-made units, without a handshake. The "last-bit" benchmark has the other rows.
    /// </summary>
    [TheoryNeeding("yosys", Synthesis.Liberty)]
    [InlineData(CircuitKinds.Lines, 46_281)]
    [InlineData(CircuitKinds.Horner, 18_240)]
    public void ASixteenBitSineIsSmallerThanItsReference(CircuitKinds kind, double area)
    {
        var settings = new Settings([new InputSettings { Format = FixedFormat.Unsigned(16) }])
        {
            OutputFormats = [new FixedFormat(true, 16, 0)],
            Rounding = Rounding.Faithful,
        };
        Circuit circuit =
            Curve(new CompiledFunction(1, x => 32767 * Math.Sin(Math.PI * x[0] / 32768)), settings, kind, effort: 0.2);
        Assert.InRange(Synthesis.Area(circuit), 0, area);
    }

    private static Circuit Curve(
        CompiledFunction reference, Settings settings, CircuitKinds kinds, double effort = 0.05) =>
        DesignCompiler.Shortlist(reference, settings, new(kinds, Objective.Area) { Effort = effort }, default)[0];
}
