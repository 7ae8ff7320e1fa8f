using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// A curve to fit. In each cell its result must be within one tolerance of every value that the function has there. So
/// a flat stretch may be fitted more loosely than a steep one.
/// </summary>
/// <param name="Cells">The function.</param>
/// <param name="Scale">The result.</param>
/// <param name="Allowance">How much more error it may have than the best table would.</param>
internal sealed record CurvePart(ArgumentCells Cells, PartScale Scale, Allowance Allowance) : Part(Scale)
{
    // A curve that is somewhere this many times as steep as on average needs a shifter.
    private const double Steep = 32;

    // Even the nearest code leaves about this much room, in codes.
    private const double LeastAllowance = 0.03;

    // A fit aims at the middle of its envelope, and is seen to use about this share of the way to either side.
    private const double UsedShare = 0.8;

    // In nanoseconds: one cell of an envelope.
    private const double CellWork = 40;

    // In nanoseconds: a fit, more for each of its cells, and the annealing of a whole search.
    private const double FitWork = 1e7;
    private const double FitWorkPerCell = 25_000;
    private const double AnnealingWork = 2e8;

    /// <summary>Arguments at which the result must be the nearest code.</summary>
    public EquatableArray<double> ExactArguments { get; init; }

    public override PartFit NewSurrogate(PartFitter fitter)
    {
        ErrorEnvelope envelope = EnvelopeOf(fitter);
        Interval[] spans = SpansOf(fitter);
        (double area, int clocks) = Guess(fitter.Spec.Target.Fits, envelope, spans);
        int[] table = Arrays.Of(envelope.Count, cell =>
        {
            double aim = envelope.Wanted[cell] + (UsedShare * envelope.Tolerance * Surrogate.Jitter(cell));
            return Binary.Clamp((int)Math.Round(aim), envelope.Low[cell], envelope.High[cell]);
        });
        var surrogate = new Surrogate(
            [new Link(0, Cells.Format)],
            Scale.Format,
            ClocksOfSurrogate(fitter, Math.Max(clocks, 2)),
            area,
            raws => table[CellOf(raws[0])]);
        return new PartFit(
            surrogate,
            new Interval(envelope.Low.Min(), envelope.High.Max()),
            ErrorOf(envelope.Low, spans).Hull(ErrorOf(envelope.High, spans)));
    }

    public override PartFit? Search(PartFitter fitter, int mostClocks, double effort)
    {
        ErrorEnvelope envelope = EnvelopeOf(fitter);
        Interval[] spans = SpansOf(fitter);
        Settings settings = fitter.SettingsFor([Cells.Format], Scale.Format, mostClocks);
        FittedBlock? block;
        if (fitter.IsStochastic)
        {
            double tolerance = envelope.Tolerance - spans.Max(span => span.Width / 2);
            settings = settings with { TargetMaxError = new(tolerance * Scale.Format.Step) };
            block = fitter.FitBlock(settings, Wanted, effort)?.Block;
        }
        else
        {
            block = fitter.FitCurve(settings, Wanted, envelope, effort);
            fitter.Work.Spend(FitWork + (FitWorkPerCell * envelope.Count) + (AnnealingWork * effort));
        }

        if (block is null)
        {
            return null;
        }

        int[] arguments = Arrays.Of(Cells.Count, cell => (int)Cells.Raws.Min + cell);
        int[] results = block.NewModel()([arguments], Cells.Count)[0];
        var bounds =
            new Interval(Math.Min(envelope.Low.Min(), results.Min()), Math.Max(envelope.High.Max(), results.Max()));
        return new PartFit(block, bounds, ErrorOf(results, spans));

        double Wanted(double[] raws) => envelope.Wanted[CellOf((int)Math.Round(raws[0]))];
    }

    /// <summary>The area of a fit, and its clocks if it is serial.</summary>
    private (double Area, int Clocks) Guess(FitPrices prices, ErrorEnvelope envelope, Interval[] spans)
    {
        // The levels count how many times the curve rises by the height of its envelope.
        double rise = 1;
        double levels = 1;
        double steepest = 0;
        for (int cell = 1; cell < envelope.Count; cell++)
        {
            double step = Math.Abs(envelope.Wanted[cell] - envelope.Wanted[cell - 1]);
            steepest = Math.Max(steepest, step);
            rise += step;
            levels += step / Math.Max((2 * envelope.Tolerance) - spans[cell].Width - 1, LeastAllowance);
        }

        double area = (IsSerial ? prices.Horner : prices.Lines) * CubeRoot(levels);
        if (!IsSerial)
        {
            // A plain table may be smaller. A run's end takes more gates the larger its step is, and the more exactly
            // it must be placed.
            double runs = CountRuns(envelope);
            double bits = 1 + Binary.Width((long)(rise / runs))
                + Binary.Exponent(Math.Max(Math.Min(levels, envelope.Count) / runs, 1));
            area = Math.Min(prices.PerRunBit * bits * runs, area);
        }

        area += prices.PerPortBit * (Cells.Format.Bits + Scale.Format.Bits);
        if (steepest > Steep * rise / envelope.Count)
        {
            area += prices.PerShiftedBit * Cells.Format.Bits;
        }

        return (area, (Binary.Width((long)levels) / 2) + 1);
    }

    /// <summary>The stretches of an envelope that one entry each can serve.</summary>
    private static int CountRuns(ErrorEnvelope envelope)
    {
        int runs = 1;
        Interval shared = Interval.Everything;
        for (int cell = 0; cell < envelope.Count; cell++)
        {
            var allowed = new Interval(envelope.Low[cell], envelope.High[cell]);
            shared = shared.Intersect(allowed);
            if (shared.Width < 0)
            {
                shared = allowed;
                runs++;
            }
        }

        return runs;
    }

    // Newton's method, since the library's root may differ in its last bit from one machine to the next.
    private static double CubeRoot(double value) => Enumerable.Range(0, 24)
        .Aggregate(Math.Sqrt(value), (root, _) => ((2 * root) + (value / (root * root))) / 3);

    private static Interval ErrorOf(int[] results, Interval[] spans) =>
        results.Zip(spans, (result, span) => Interval.Only(result) - span).Aggregate((a, b) => a.Hull(b));

    private static Way WayAfter(int cell, double[] wanted)
    {
        if (cell == wanted.Length - 1)
        {
            return Way.Either;
        }

        return (wanted[cell + 1] - wanted[cell]) switch
        {
            > 0 => Way.Up,
            < 0 => Way.Down,
            _ => Way.Still,
        };
    }

    private bool Covers(int cell, double argument) =>
        Math.Abs(Cells.ArgumentsOf(cell).Clamp(argument) - argument) <= Lattice.Epsilon * Cells.Lattice.Step;

    private int CellOf(int raw) => (int)(Cells.Raws.Clamp(raw) - Cells.Raws.Min);

    private Interval[] SpansOf(PartFitter fitter) =>
        Array.ConvertAll(Cells.Spans(fitter), span => 1 / Scale.Step * (span + -Scale.Offset));

    private ErrorEnvelope EnvelopeOf(PartFitter fitter)
    {
        fitter.Work.Spend(CellWork * Cells.Count);
        Interval[] spans = SpansOf(fitter);
        Interval all = spans.Aggregate((a, b) => a.Hull(b));
        var covering = new Interval(Math.Floor(all.Min + Lattice.Epsilon), Math.Ceiling(all.Max - Lattice.Epsilon));
        Interval reach = Scale.Reach.Within(covering);
        double[] wanted = Array.ConvertAll(spans, span => reach.Clamp(span.At(0.5)));
        int[] nearest = Array.ConvertAll(wanted, value => (int)Math.Round(value));
        double tolerance = Allowance.Above(ErrorOf(nearest, spans).Size);
        int[] low = new int[spans.Length];
        int[] high = new int[spans.Length];
        for (int cell = 0; cell < spans.Length; cell++)
        {
            low[cell] = Math.Min((int)reach.Clamp(Math.Ceiling(spans[cell].Max - tolerance)), nearest[cell]);
            high[cell] = Math.Max((int)reach.Clamp(Math.Floor(spans[cell].Min + tolerance)), nearest[cell]);
        }

        foreach (double argument in ExactArguments)
        {
            foreach (int cell in Enumerable.Range(0, spans.Length).Where(cell => Covers(cell, argument)))
            {
                low[cell] = (int)reach.Clamp(Math.Round((Cells.Profile.At(argument) - Scale.Offset) / Scale.Step));
                high[cell] = low[cell];
            }
        }

        bool isMonotonic = fitter.Spec.Settings.Monotonic;
        Way[] ways = Arrays.Of(spans.Length, cell => isMonotonic ? WayAfter(cell, wanted) : Way.Either);
        return new ErrorEnvelope(
            (int)Cells.Raws.Min - Cells.Format.MinCode, wanted, low, high, ways, Math.Max(tolerance, 0.5), Scale.Reach);
    }
}

/// <summary>The error that a fit may have beyond that of rounding, in codes of its result.</summary>
/// <param name="Eighths">The allowance in eighths of a code or, given a target, of the error that this leaves.</param>
/// <param name="Target">The tolerance of the circuit's result, if the fit gives that.</param>
internal readonly record struct Allowance(int Eighths, double? Target)
{
    public const int Whole = 8;

    /// <summary>The tolerance, given the least that rounding allows.</summary>
    public double Above(double least) => least + (Math.Max(Target - least ?? 1, 0) * Eighths / Whole);
}
