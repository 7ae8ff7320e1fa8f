using SmurfGen.Core.Circuits;
using SmurfGen.Core.Corridors;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Planning;

/// <summary>
/// A curve to fit. Its result stays within one tolerance of all that a cell can stand for, so a flat stretch gets the
/// room that a steep one spends on its argument's rounding.
/// </summary>
/// <param name="Cells">The function.</param>
/// <param name="Scale">The result.</param>
/// <param name="Room">From the least tolerance that any table could keep to, to a tolerance in codes.</param>
internal sealed record CurvePart(Cells Cells, Scale Scale, Room Room) : Part(Scale)
{
    // Areas in µm², from fits of 6 to 16 bits. A plain table's grows with its runs of equal entries. That of segments
    // and their adders grows as the cube root of the levels that they must tell apart, and is less over several clocks.
    private const double AreaPerRunBit = 11, AreaOfLines = 750, AreaOfHorner = 560, AreaPerBit = 30;

    // A curve that is somewhere this many times as steep as on average needs a shifter, at so much for each bit.
    private const double Steep = 32, AreaPerShiftedBit = 300;

    // Even the nearest code leaves about this much room, in codes.
    private const double LeastRoom = 0.03;

    // A fit aims at the middle of its corridor, and is seen to use about this share of the way to either side.
    private const double UsedShare = 0.8;

    private const double SearchSeconds = 1.5;

    // In nanoseconds: a cell of a corridor; a fit, and more for each cell; and all that a whole search anneals.
    private const double CellWork = 40, FitWork = 1e7, FitWorkPerCell = 25_000, AnnealingWork = 2e8;

    /// <summary>Arguments at which the result must be the nearest code.</summary>
    public EquatableArray<double> Pins { get; init; }

    public override Fit Sketch(Fitter fitter)
    {
        (Corridor corridor, Interval[] spans) = (CorridorOf(fitter), SpansOf(fitter));
        (double area, int clocks) = Guess(corridor, spans);
        clocks = fitter.IsStochastic ? Limits.MinUnaryClocks : IsSerial ? Math.Max(clocks, 2) : 0;
        int[] table = Arrays.Of(corridor.Count, cell =>
        {
            double aim = corridor.Wanted[cell] + (UsedShare * corridor.Leeway * Planning.Sketch.Stray(cell));
            return Binary.Clamp((int)Math.Round(aim), corridor.Low[cell], corridor.High[cell]);
        });
        var sketch = new Sketch(
            [new Link(0, Cells.Format)], Scale.Format, clocks, area, raws => table[CellOf(raws[0])]);
        return new Fit(
            sketch,
            new(corridor.Low.Min(), corridor.High.Max()),
            ErrorOf(corridor.Low, spans).Hull(ErrorOf(corridor.High, spans)));
    }

    public override Fit? Search(Fitter fitter, int mostClocks, double effort)
    {
        (Corridor corridor, Interval[] spans) = (CorridorOf(fitter), SpansOf(fitter));
        Settings settings = SettingsFor(fitter, [Cells.Format], mostClocks);
        double Wanted(double[] raws) => corridor.Wanted[CellOf((int)Math.Round(raws[0]))];
        FittedBlock? block;
        if (fitter.IsStochastic)
        {
            double tolerance = corridor.Leeway - spans.Max(span => span.Width / 2);
            settings = settings with { TargetMaxError = new(tolerance * Scale.Format.Step) };
            block = Best(fitter, settings, Wanted, effort)?.Block;
        }
        else
        {
            Job job = JobFor(fitter, settings, Wanted);
            job = job.With(job.Specification with { Kinds = mostClocks > 1 ? Kinds.Horner : Kinds.Lines });
            block = new CurveSearch(job, new Judge(job), 0, corridor, job.Budget.Allow(SearchSeconds * effort)).Run();
            fitter.Budget.Spend(FitWork + (FitWorkPerCell * corridor.Count) + (AnnealingWork * effort));
        }

        int[]? results =
            block?.NewModel()([Arrays.Of(Cells.Count, cell => (int)Cells.Raws.Min + cell)], Cells.Count)[0];
        return results is null ? null : new Fit(
            block!,
            new(Math.Min(corridor.Low.Min(), results.Min()), Math.Max(corridor.High.Max(), results.Max())),
            ErrorOf(results, spans));
    }

    /// <summary>The area of a fit, and its clocks if it is serial.</summary>
    private (double Area, int Clocks) Guess(Corridor corridor, Interval[] spans)
    {
        // A run is a stretch that one entry can serve. A level is a rise by the room that rounding leaves.
        (double runs, double rise, double levels, double steepest, var run) = (1, 1, 1, 0, Interval.Everything);
        for (int cell = 0; cell < corridor.Count; cell++)
        {
            var own = new Interval(corridor.Low[cell], corridor.High[cell]);
            (run, runs) = own.Min > run.Max || own.Max < run.Min ? (own, runs + 1) : (run.Within(own), runs);
            double step = Math.Abs(corridor.Wanted[cell] - corridor.Wanted[Math.Max(cell - 1, 0)]);
            steepest = Math.Max(steepest, step);
            (rise, levels) =
                (rise + step, levels + (step / Math.Max((2 * corridor.Leeway) - spans[cell].Width - 1, LeastRoom)));
        }

        // A run's end takes more gates the larger its step is, and the more exactly it must be placed.
        double bits = 1 + Binary.Width((long)(rise / runs))
            + Binary.Exponent(Math.Max(Math.Min(levels, corridor.Count) / runs, 1));
        double segments = (IsSerial ? AreaOfHorner : AreaOfLines) * CubeRoot(levels);
        return (
            (IsSerial ? segments : Math.Min(AreaPerRunBit * bits * runs, segments))
                + (AreaPerBit * (Cells.Format.Bits + Scale.Format.Bits))
                + (steepest > Steep * rise / corridor.Count ? AreaPerShiftedBit * Cells.Format.Bits : 0),
            (Binary.Width((long)levels) / 2) + 1);
    }

    // Newton's method, since the library's root may differ in its last bit from one machine to the next.
    private static double CubeRoot(double value) => Enumerable.Range(0, 24)
        .Aggregate(Math.Sqrt(value), (root, _) => ((2 * root) + (value / (root * root))) / 3);

    private static Interval ErrorOf(int[] results, Interval[] spans) =>
        results.Zip(spans, (result, span) => Interval.Only(result) - span).Aggregate((a, b) => a.Hull(b));

    private int CellOf(int raw) => (int)(Cells.Raws.Clamp(raw) - Cells.Raws.Min);

    private Interval[] SpansOf(Fitter fitter) =>
        Array.ConvertAll(Cells.Spans(fitter), span => 1 / Scale.Step * (span + -Scale.Offset));

    private Corridor CorridorOf(Fitter fitter)
    {
        fitter.Budget.Spend(CellWork * Cells.Count);
        Interval[] spans = SpansOf(fitter);
        Interval all = spans.Aggregate((a, b) => a.Hull(b));
        Interval reach =
            Scale.Reach.Within(new Interval(Math.Floor(all.Min + Lattice.Hair), Math.Ceiling(all.Max - Lattice.Hair)));
        double[] wanted = Array.ConvertAll(spans, span => reach.Clamp(span.At(0.5)));
        int[] nearest = Array.ConvertAll(wanted, value => (int)Math.Round(value));
        double tolerance = Room.Above(ErrorOf(nearest, spans).Size);
        int[] low = Arrays.Of(
            spans.Length, i => Math.Min((int)reach.Clamp(Math.Ceiling(spans[i].Max - tolerance)), nearest[i]));
        int[] high =
            Arrays.Of(spans.Length, i => Math.Max((int)reach.Clamp(Math.Floor(spans[i].Min + tolerance)), nearest[i]));
        foreach ((double pin, int cell) in Pins.SelectMany(pin => spans.Select((_, cell) => (pin, cell))))
        {
            if (Math.Abs(Cells.ArgumentsOf(cell).Clamp(pin) - pin) <= Lattice.Hair * Cells.Ruler.Step)
            {
                low[cell] =
                    high[cell] = (int)reach.Clamp(Math.Round((Cells.Profile.At(pin) - Scale.Offset) / Scale.Step));
            }
        }

        Way[] ways = Arrays.Of(spans.Length, _ => Way.Either);
        for (int cell = 0; cell + 1 < ways.Length && fitter.Job.Settings.Monotonic; cell++)
        {
            ways[cell] =
                wanted[cell + 1] > wanted[cell] ? Way.Up : wanted[cell + 1] < wanted[cell] ? Way.Down : Way.Still;
        }

        return new Corridor(
            (int)Cells.Raws.Min - Cells.Format.MinCode, wanted, low, high, ways, Math.Max(tolerance, 0.5), Scale.Reach);
    }
}

/// <summary>How far a fit may stray, in codes of its result.</summary>
/// <param name="Eighths">Of a code or, given a target, of the way to that.</param>
/// <param name="Target">The tolerance of the circuit's result, if the fit gives that.</param>
internal readonly record struct Room(int Eighths, double? Target)
{
    public const int Whole = 8;

    /// <summary>The tolerance, given the least that rounding allows.</summary>
    public double Above(double least) => least + (Math.Max(Target - least ?? 1, 0) * Eighths / Whole);
}
