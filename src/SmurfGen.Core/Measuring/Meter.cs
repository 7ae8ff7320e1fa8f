using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>One output's errors, in the function's units.</summary>
internal readonly record struct Errors(double Mean, double Max)
{
    /// <summary>Each output's errors, as they are stated.</summary>
    public static Errors[] Of(Accuracy accuracy) => [.. accuracy.Outputs.Select(own => new Errors(own.Mean, own.Max))];
}

/// <summary>What a circuit's plan says of its error.</summary>
/// <param name="Bounds">A bound on each output's, if there is one.</param>
/// <param name="Shares">Each block's share of it.</param>
internal sealed record Analysis(double[]? Bounds, double[] Shares);

/// <summary>Measures circuits against one function, keeping its samples from one circuit to the next.</summary>
internal sealed class Meter
{
    private const int RandomPoints = 32768;
    private const int QuickPoints = 4096;
    private const int MostValues = 1 << 17;
    private const int MostCornerValues = 1_500_000;
    private const int SearchedPoints = 600_000;
    private const int HardCount = 16384;

    // A bound is worked out in doubles, so only this many of its digits count.
    private const int BoundDigits = 7;

    // What rounding to a float, and a method's arithmetic in doubles, can change, as shares of the largest value.
    private const double FloatRounding = 2e-7, DoubleRounding = 1e-13;

    private readonly Sampler sampler;
    private readonly Settings settings;
    private readonly Interval[] ranges;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<EquatableArray<int>, Trend> trends = [];
    private (EquatableArray<CircuitInput> Inputs, CellBounds[] Outputs)? bounds;
    private TestPoints? quick;
    private TestPoints? hard;

    public Meter(Sampler sampler, Settings settings, Interval[] ranges, CancellationToken cancellation)
    {
        (this.sampler, this.settings, this.ranges, this.cancellation) = (sampler, settings, ranges, cancellation);
        double values = TestPoints.CountAll(sampler.Ports);
        bool areFew = values <= (settings.Rounding is null ? MostValues : Limits.MaxCheckedCodes);
        EveryValue = areFew && sampler.CanAfford((long)values) ? TestPoints.All(sampler) : null;
        int count = sampler.CanAfford(RandomPoints) ? RandomPoints : RandomPoints / 4;
        Points = sampler.Spread is { } spread
            ? TestPoints.Drawn(sampler, count, settings.LimitsLargestError ? spread.Outposts : [])
            : EveryValue ?? TestPoints.Random(sampler, count);
    }

    /// <summary>The points of the stated mean.</summary>
    public TestPoints Points { get; }

    /// <summary>All the inputs that there are, if they are few enough.</summary>
    public TestPoints? EveryValue { get; }

    /// <summary>
    /// Roughly what <see cref="Glance"/> costs, in nanoseconds.
    /// </summary>
    public static double GlanceWork(Circuit circuit)
    {
        double lines = circuit.Fitted.Where(block => block.Datapath.IsStochastic).Sum(block =>
            (block.Inputs.Count == 1 ? 4.0 : QuickPoints / 8) * ((1 << block.Datapath.CodeBits) - 1
                + ((double)block.Clocks * block.Datapath.Radices.Sum(digit => digit.Radix) * block.Outputs.Count)));
        return lines + (40.0 * QuickPoints * circuit.Blocks.Sum(block => block.Formats.Count));
    }

    /// <summary>The same for running a circuit on some points.</summary>
    public static double RunWork(Circuit circuit, int points) => GlanceWork(circuit) * points / QuickPoints;

    /// <summary>The same for <see cref="OnPoints"/>.</summary>
    public double PointsWork(Circuit circuit) =>
        RunWork(circuit, Points.Shares.Length > MostValues ? Points.Shares.Length : RandomPoints);

    /// <summary>Roughly what <see cref="Measure(Circuit)"/> adds to <see cref="OnPoints"/>.</summary>
    public double SearchWork(Circuit circuit) => Points.AreAll
        ? 0
        : 150 * Math.Min(CellBounds.CornerCount(circuit.Inputs), MostCornerValues);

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
                Interval range = settings.OutputRange ?? ranges[output];
                errors[output][index] =
                    Math.Abs(range.At(Math.Round(range.ShareOf(tabled[output]) * levels) / levels) - exact[output]);
            }
        }

        return Summarise(errors);
    }

    /// <summary>A first look, on points of its own so that choosing by it does not flatter the final figures.</summary>
    public Errors[] Glance(Circuit circuit, Model model)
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
        return trends.TryGetValue(sizes, out Trend? known) ? known : trends[sizes] = new Trend(
            sampler,
            settings,
            Array.ConvertAll(ranges, own => (settings.FloatResults ? 2 * FloatRounding : DoubleRounding) * own.Size),
            [.. sizes]);
    }

    public Trend TrendFor(Circuit circuit) => TrendFor(input => circuit.Inputs[input].CodeBits);

    public Reversals[] ReversalsOf(Circuit circuit, Model model) =>
        TrendFor(circuit).ReversalsOf(circuit, model, cancellation);

    /// <summary>The same figures, with each output's reversals.</summary>
    public Accuracy WithReversals(Accuracy accuracy, Circuit circuit, Model model) => accuracy with
    {
        Outputs = [.. accuracy.Outputs.Zip(ReversalsOf(circuit, model), (own, r) => own with { Reversals = r })],
    };

    public Accuracy Measure(Circuit circuit) => Measure(circuit, circuit.NewModel());

    public Accuracy Measure(Circuit circuit, Model model, Analysis? analysis = null)
    {
        double[][] signed = Points.Errors(circuit, model, cancellation);
        double[][] errors = Array.ConvertAll(signed, own => Array.ConvertAll(own, Math.Abs));
        CellBounds[]? cells = Points.AreAll || !sampler.IsExact ? null : BoundsFor(circuit.Inputs);
        Coverage coverage = Points.AreAll ? Coverage.Values : cells is null ? Coverage.Sampled : Coverage.Codes;
        double[] found = new double[errors.Length];

        // Fixed-point inputs leave no last step of a climb to allow for.
        bool isDiscrete =
            Points.AreAll || (circuit.Sole is null && circuit.Inputs.All(input => input.Format is not null));
        OutputError[] outputs = Arrays.Of(errors.Length, output =>
        {
            var search = new WorstCaseSearch(sampler, circuit, model, output, cancellation);
            int worst = Arrays.Largest(errors[output], 1)[0];
            search.Consider(errors[output][worst], Points.Shares[worst]);
            if (cells is not null)
            {
                coverage = search.Exhaustive(cells[output]) ? coverage : Coverage.Sampled;
            }
            else if (!Points.AreAll && (sampler.IsExact || (settings.LimitsLargestError && sampler.Spread is null)))
            {
                search.Sampled(Starts(circuit, model, output, errors[output], search), LinesToSearch(circuit));
            }

            double max = found[output] = search.Error + (search.Error > 0 ? RoundingOf(output) : 0);
            return new OutputError(
                Figures.Round(errors[output].Average()),
                isDiscrete ? Figures.RoundUp(max) : Figures.Round(max * WorstCaseSearch.Allowance),
                [.. sampler.Locate(search.Point).Select(x => Figures.Round(x, 12))],
                ranges[output])
            {
                Bias = Figures.Beside(signed[output].Average(), errors[output].Average()),
            };
        });
        var accuracy = new Accuracy([.. outputs], coverage, sampler.Saturated) { Shares = [.. analysis?.Shares ?? []] };
        return coverage != Coverage.Values && analysis?.Bounds is { } bounds
            ? Bounded(accuracy, bounds, found)
            : accuracy;
    }

    public static Errors[] Summarise(double[][] errors) =>
        Array.ConvertAll(errors, output => new Errors(Figures.Round(output.Average(Math.Abs)), output.Max(Math.Abs)));

    /// <summary>
    /// The figures with bounds for the largest errors, unless a search of every code did better, one says too little,
    /// or one is below an error that was found.
    /// </summary>
    private Accuracy Bounded(Accuracy accuracy, double[] bounds, double[] found)
    {
        OutputError[] outputs = Arrays.Of(bounds.Length, output => accuracy.Outputs[output] with
        {
            Max = Figures.RoundUp(Figures.Round(bounds[output] + RoundingOf(output), BoundDigits)),
            Found = Figures.Round(found[output]),
        });
        return Enumerable.Range(0, outputs.Length).All(IsUseful)
            ? accuracy with { Outputs = [.. outputs], Coverage = Coverage.Bounded }
            : accuracy;

        bool IsUseful(int output)
        {
            double bound = outputs[output].Max, target = Math.Min(
                settings.TargetMaxError?.For(ranges[output]) ?? double.PositiveInfinity,
                settings.Rounding is { } rounding
                    ? settings.FormatOf(output)!.Step * (rounding == Rounding.Nearest ? 0.5 : 0.9999)
                    : double.PositiveInfinity);
            return bound >= Figures.Round(found[output], BoundDigits)
                && (accuracy.Coverage == Coverage.Sampled || bound < accuracy.Outputs[output].Max)
                && bound <= (settings.LimitsLargestError ? target : ranges[output].Width);
        }
    }

    /// <summary>A float holds every value of a format, and rounds any other result.</summary>
    private double RoundingOf(int output) =>
        settings.FloatResults && settings.FormatOf(output) is null ? FloatRounding * ranges[output].Size : 0;

    // Only the last circuit's bounds are kept, since they can take 36 MB.
    private CellBounds[]? BoundsFor(EquatableArray<CircuitInput> inputs)
    {
        double corners = CellBounds.CornerCount(inputs);
        if (bounds?.Inputs != inputs && corners * sampler.Outputs <= MostCornerValues
            && sampler.CanAfford((long)corners))
        {
            bounds = (inputs, CellBounds.Sample(sampler, inputs));
        }

        return bounds?.Inputs == inputs ? bounds.Value.Outputs : null;
    }

    private int LinesToSearch(Circuit circuit)
    {
        int points = sampler.Affordable(SearchedPoints / sampler.Outputs, least: 4096);
        return Math.Min(points / circuit.Inputs.Max(WorstCaseSearch.LineLength), 4096);
    }

    /// <summary>
    /// The worst random points, each followed by a corner of the domain, which random points never reach. Several
    /// blocks have weak spots of their own, such as a steep curve on a sum, so they get the worst hard points instead.
    /// </summary>
    private IEnumerable<int[]> Starts(Circuit circuit, Model model, int output, double[] errors, WorstCaseSearch search)
    {
        double[][] others = Corners.Of(sampler.Inputs);
        if (circuit.Sole is null && sampler.Inputs > 1)
        {
            hard ??= TestPoints.At(
                sampler, HardPoints.Of(sampler.Ports, sampler.Affordable(HardCount, least: 256), seed: 4));
            double[] own = Array.ConvertAll(hard.Errors(circuit, model, cancellation)[output], Math.Abs);
            others = [.. Arrays.Largest(own, 512).Select(index => hard.Shares[index])];
            search.Consider(own.Max(), others[0]);
        }

        return Arrays.Largest(errors, 512)
            .SelectMany((index, rank) => others.Skip(rank).Take(1).Prepend(Points.Shares[index]))
            .Select(point => circuit.Inputs.Zip(point, (input, share) => input.CodeOf(share)).ToArray());
    }
}
