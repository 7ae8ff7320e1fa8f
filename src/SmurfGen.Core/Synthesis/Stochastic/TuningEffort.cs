using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// How much tuning a shape gets. It follows from a count of operations, never from a clock, so every machine takes
/// the same steps and finds the same circuit. One unit of work is about a nanosecond.
/// </summary>
internal sealed class TuningEffort
{
    // A shape's full work: enough for the annealing to settle, within what a build can wait for. A gate that does not
    // compare comes close to the floor that rounding sets, where gains take longer to find.
    private const int StepsWanted = 2000;
    private const double LeastFullWork = 1.5e8;
    private const double NearFloorFactor = 2.4;
    private const double MostWork = 1.5e9;

    // The search has 16 samples a weight, so that it cannot win by fitting noise. The final stage has several times as
    // many, unless the whole tuning is only a glance.
    private const int SamplesPerBlock = 256;
    private const int WeightsPerBlock = 16;
    private const int MostSearchSamples = 6144;
    private const int LeastFinalSamples = 4096;
    private const int MostFinalSamples = 12288;
    private const double GlanceWork = 1e8;

    // How the work is divided. The final annealing matters more where the search left the count's rounding out.
    private const double AnnealingShare = 0.8;
    private const double FinalShare = 0.1;
    private const double FinalShareWithRounding = 0.3;
    private const double FinalistShare = 0.05;
    private const double PolishShare = 0.15;

    // Starts differ most of all, so even the largest machine tries a few, for up to this much work.
    private const double StartsWork = 3e9;
    private const int MostStarts = 6;
    private const int MostFinalists = 6;

    // Polishing has found all that it will after this many tries for each weight.
    private const int MostTriesPerWeight = 400;

    public TuningEffort(ChainShape shape, int outputs, double work)
    {
        SearchSamples = SearchSamplesFor(shape);
        int ample = Math.Max(LeastFinalSamples, Math.Min(4 * SearchSamples, MostFinalSamples));
        FinalSamples = Math.Min(shape.CodeCount, work < GlanceWork ? 2 * SearchSamples : ample);

        double step = StepWork(shape, outputs);
        double finalStep = StepWork(shape, outputs, FinalSamples, final: true);
        double finalShare = shape.Gate.Compares ? FinalShare : FinalShareWithRounding;
        Steps = (int)Math.Max((AnnealingShare - finalShare) * work / step, 2);
        LeastStarts = (int)new Interval(2, MostStarts).Clamp(StartsWork / step);
        Finalists = (int)new Interval(1, MostFinalists).Clamp(FinalistShare * work / finalStep);
        FinalSteps = (int)(finalShare * work / finalStep);

        // The numbers from here on, as in StepWork, are the measured nanoseconds of each inner loop.
        double perChain = Math.Max(2, StateMasks.WordsIn(shape.StreamLength) / 6);
        double perSample = shape.Gate.Compares ? 2 + (perChain * shape.Digits.Count) : 3;
        double tryWork = outputs * (200 + shape.Codewords + (FinalSamples * perSample));
        PolishTries = (int)Math.Min(PolishShare * work / tryWork, MostTriesPerWeight * shape.Codewords);

        // Setting up each stage's masks and matrices costs about as much as two steps.
        Work = ((Math.Max(Steps, LeastStarts) + 2) * step)
            + ((Finalists + FinalSteps + 2) * finalStep)
            + (PolishTries * tryWork);
    }

    public int SearchSamples { get; }

    public int Steps { get; }

    /// <summary>The candidates that are tried however few the steps.</summary>
    public int LeastStarts { get; }

    public int FinalSamples { get; }

    public int Finalists { get; }

    public int FinalSteps { get; }

    public int PolishTries { get; }

    /// <summary>What all this comes to. For a large shape, even the least is more than was asked for.</summary>
    public double Work { get; }

    /// <summary>The work that a shape gets when it is the only one tried.</summary>
    public static double FullWork(ChainShape shape, int outputs)
    {
        double least = LeastFullWork * (shape.Gate.Compares ? 1 : NearFloorFactor);
        return Math.Min(Math.Max(least, StepsWanted * StepWork(shape, outputs)), MostWork);
    }

    /// <summary>The work of trying one candidate.</summary>
    public static double StepWork(ChainShape shape, int outputs) =>
        StepWork(shape, outputs, SearchSamplesFor(shape), final: false);

    private static int SearchSamplesFor(ChainShape shape) =>
        Math.Min(shape.CodeCount, Math.Min(
            SamplesPerBlock * (1 + ((shape.Codewords + WeightsPerBlock - 1) / WeightsPerBlock)), MostSearchSamples));

    /// <summary>
    /// The factors are the measured nanoseconds of each inner loop. They decide how many steps a tuning takes, so to
    /// change one is to change circuits.
    /// </summary>
    private static double StepWork(ChainShape shape, int outputs, int samples, bool final)
    {
        double codewords = shape.Codewords;
        double words = StateMasks.WordsIn(shape.StreamLength);
        double states = shape.Radices.Max();
        double path = (shape.StreamLength * (6 + (4 * states))) + ((1 << shape.CodeBits) * states * words);

        // Beyond four words, most of the counting is vectorised.
        double occupancy = samples * Math.Min(words, 3 + (words / 4)) * (codewords + states) * 0.8;
        double regression = Regression.SolvesExactly(shape.Codewords, outputs, final)
            ? codewords * codewords * ((samples * 0.06) + (outputs * (25 + (codewords / 4))))
            : codewords * samples * outputs * 3.5;
        double scoring = outputs * samples * (3 + (codewords * 0.15 * (shape.Gate.Compares ? words : 1)));
        return 3000 + path + occupancy + regression + scoring;
    }
}
