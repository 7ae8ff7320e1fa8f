using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>One output's errors, in the function's units.</summary>
internal readonly record struct Errors(double Mean, double Max)
{
    /// <summary>Each output's errors, as they are stated.</summary>
    public static Errors[] Of(Accuracy accuracy) =>
        [.. accuracy.Outputs.Select(error => new Errors(error.Mean, error.Max))];
}

/// <summary>
/// Measures circuits on one function's samples, which it keeps from one circuit to the next. Its largest errors steer a
/// search and are never stated.
/// </summary>
internal sealed class Meter
{
    private const int RandomPoints = 32768;
    private const int QuickPoints = 4096;
    private const int MostValues = 1 << 17;

    // What rounding to a float, and a method's arithmetic in doubles, can change, as shares of the largest value.
    private const double FloatRounding = 2e-7;
    private const double DoubleRounding = 1e-13;

    private readonly Sampler sampler;
    private readonly Settings settings;
    private readonly Interval[] ranges;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<EquatableArray<int>, Trend> trends = [];
    private TestPoints? quick;

    /// <param name="sampler">The function.</param>
    /// <param name="settings">What was asked of it.</param>
    /// <param name="ranges">What each output spans.</param>
    /// <param name="steersFits">False if no fit will need to be held to a rounding at every input.</param>
    /// <param name="cancellation">Stops it.</param>
    public Meter(Sampler sampler, Settings settings, Interval[] ranges, bool steersFits, CancellationToken cancellation)
    {
        this.sampler = sampler;
        this.settings = settings;
        this.ranges = ranges;
        this.cancellation = cancellation;
        double values = TestPoints.CountAll(sampler.Ports);
        bool areFew = values <= (settings.Rounding is null || !steersFits ? MostValues : Limits.MaxCheckedCodes);
        EveryValue = areFew && sampler.CanAfford((long)values) ? TestPoints.All(sampler) : null;
        int count = sampler.CanAfford(RandomPoints) ? RandomPoints : RandomPoints / 4;
        Points = sampler.Spread is { } spread
            ? TestPoints.Drawn(sampler, count, settings.LimitsLargestError ? spread.Outposts : [])
            : EveryValue ?? TestPoints.Random(sampler, count);
    }

    public Sampler Sampler => sampler;

    public Settings Settings => settings;

    /// <summary>The range that each output spans.</summary>
    public Interval[] Ranges => ranges;

    /// <summary>The points of the stated mean.</summary>
    public TestPoints Points { get; }

    /// <summary>All the inputs that there are, if they are few enough.</summary>
    public TestPoints? EveryValue { get; }

    /// <summary>
    /// Roughly what <see cref="Estimate"/> costs, in nanoseconds.
    /// </summary>
    public static double EstimateWork(Circuit circuit)
    {
        double lines = circuit.Fitted.Where(block => block.Datapath.IsStochastic).Sum(block =>
            (block.Inputs.Count == 1 ? 4.0 : QuickPoints / 8) * LineWork(block));
        return lines + (40.0 * QuickPoints * circuit.Blocks.Sum(block => block.Formats.Count));
    }

    /// <summary>The same for a stochastic block on one line of points, which differ in one input only.</summary>
    public static double LineWork(FittedBlock block) => (1 << block.Datapath.CodeBits) - 1
        + ((double)block.Clocks * block.Datapath.Radices.Sum(digit => digit.Radix) * block.Outputs.Count);

    /// <summary>The same for running a circuit on some points.</summary>
    public static double RunWork(Circuit circuit, int points) => EstimateWork(circuit) * points / QuickPoints;

    /// <summary>The same for <see cref="OnPoints"/>.</summary>
    public double PointsWork(Circuit circuit) =>
        RunWork(circuit, Points.Shares.Length > MostValues ? Points.Shares.Length : RandomPoints);

    /// <summary>
    /// The errors of a perfect table with these input codes and this many results, which no circuit beats by much.
    /// </summary>
    public Errors[] RoundingFloor(int codeBits, double levels)
    {
        var random = new SeededRandom(6);
        double[][] errors = Arrays.Jagged<double>(sampler.Outputs, 512);
        for (int index = 0; index < errors[0].Length; index++)
        {
            double[] point = sampler.Spread is null
                ? [.. sampler.Ports.Select(port => port.Draw(random.NextShare()))]
                : Points.Shares[index];
            double[] exact = [.. sampler.Sample(point)];
            double[] tabled = sampler.Sample(
                [.. sampler.Ports.Zip(point, (port, s) => port.ShareOf(port.CodeOf(s, codeBits), codeBits))]);
            for (int output = 0; output < errors.Length; output++)
            {
                Interval range = settings.RangeOf(output) ?? ranges[output];
                errors[output][index] =
                    Math.Abs(range.At(Math.Round(range.ShareOf(tabled[output]) * levels) / levels) - exact[output]);
            }
        }

        return Summarise(errors);
    }

    /// <summary>A first look, on points of its own so that choosing by it does not flatter the final figures.</summary>
    public Errors[] Estimate(Circuit circuit, Model model)
    {
        quick ??= Points.Shares.Length <= QuickPoints ? Points
            : sampler.Spread is not null ? TestPoints.Drawn(sampler, QuickPoints, [])
            : TestPoints.Random(sampler, QuickPoints);
        return Summarise(quick.Errors(circuit, model, cancellation));
    }

    /// <summary>Each output's stated mean, and its largest error on the same points.</summary>
    public Errors[] OnPoints(Circuit circuit, Model model) =>
        Summarise(Points.Errors(circuit, model, cancellation));

    /// <summary>
    /// The function's ways between the values of a format, or between codes of this width without one.
    /// </summary>
    public Trend TrendFor(Func<int, int> codeBits)
    {
        EquatableArray<int> sizes = [.. sampler.Ports.Select((port, input) => port.RawCount(codeBits(input)))];
        if (!trends.TryGetValue(sizes, out Trend? trend))
        {
            double noise = settings.FloatResults ? 2 * FloatRounding : DoubleRounding;
            trend = new Trend(sampler, settings, Array.ConvertAll(ranges, range => noise * range.Size), [.. sizes]);
            trends[sizes] = trend;
        }

        return trend;
    }

    public Trend TrendFor(Circuit circuit) => TrendFor(input => circuit.Inputs[input].CodeBits);

    public Reversals[] ReversalsOf(Circuit circuit, Model model) =>
        TrendFor(circuit).ReversalsOf(circuit, model, cancellation);

    public static Errors[] Summarise(double[][] errors) =>
        Array.ConvertAll(errors, output => new Errors(Figures.Round(output.Average(Math.Abs)), output.Max(Math.Abs)));

    /// <summary>
    /// An error with the rounding of a float result, which holds every value of a format and no others.
    /// </summary>
    public double WithResultRounding(double error, int output) =>
        error > 0 && settings.FloatResults && settings.FormatOf(output) is null
            ? error + (FloatRounding * ranges[output].Size)
            : error;
}
