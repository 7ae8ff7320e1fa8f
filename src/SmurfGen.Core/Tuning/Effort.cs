using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// How much tuning a shape gets. It follows from a count of operations, never from a clock, so every machine takes
/// the same steps and finds the same circuit. One unit of work is about a nanosecond.
/// </summary>
internal sealed class Effort
{
    private const double LeastFullWork = 1.5e8;
    private const double MostWork = 1.5e9;
    private const int StepsWanted = 2000;

    public Effort(Shape shape, int outputs, double work)
    {
        SearchSamples = SearchSamplesFor(shape);
        int ample = Math.Max(4096, Math.Min(4 * SearchSamples, 12288));
        FinalSamples = Math.Min(shape.CodeCount, work < 1e8 ? 2 * SearchSamples : ample);

        double step = StepWork(shape, outputs), finalStep = StepWork(shape, outputs, FinalSamples, final: true);
        double finalShare = shape.Gate == Gate.SigmaDelta ? 0.3 : 0.1;
        Steps = (int)Math.Max((0.8 - finalShare) * work / step, 2);
        LeastStarts = (int)new Interval(2, 6).Clamp(3e9 / step);
        Finalists = (int)new Interval(1, 6).Clamp(0.05 * work / finalStep);
        FinalSteps = (int)(finalShare * work / finalStep);

        double perChain = Math.Max(2, StateMasks.WordsIn(shape.StreamLength) / 6);
        double perSample = shape.Gate == Gate.Theta ? 2 + (perChain * shape.Chains.Count()) : 3;
        double tryWork = outputs * (200 + shape.Codewords + (FinalSamples * perSample));
        PolishTries = (int)Math.Min(0.15 * work / tryWork, 400 * shape.Codewords);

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
    public static double FullWork(Shape shape, int outputs)
    {
        // Sigma-delta circuits come close to the floor that rounding sets, where gains take longer to find.
        double least = LeastFullWork * (shape.Gate == Gate.SigmaDelta ? 2.4 : 1);
        return Math.Min(Math.Max(least, StepsWanted * StepWork(shape, outputs)), MostWork);
    }

    /// <summary>The work of trying one candidate.</summary>
    public static double StepWork(Shape shape, int outputs) =>
        StepWork(shape, outputs, SearchSamplesFor(shape), final: false);

    /// <summary>About 16 samples a weight, so that the search cannot win by fitting noise.</summary>
    private static int SearchSamplesFor(Shape shape) =>
        Math.Min(shape.CodeCount, Math.Min(256 * (1 + ((shape.Codewords + 15) / 16)), 6144));

    private static double StepWork(Shape shape, int outputs, int samples, bool final)
    {
        double codewords = shape.Codewords;
        double words = StateMasks.WordsIn(shape.StreamLength);
        double states = shape.States.Max(chains => chains.Max());
        double path = (shape.StreamLength * (6 + (4 * states))) + ((1 << shape.InputBits) * states * words);

        // Beyond four words, most of the counting is vectorised.
        double occupancy = samples * Math.Min(words, 3 + (words / 4)) * (codewords + states) * 0.8;
        double regression = Regression.SolvesExactly(shape.Codewords, outputs, final)
            ? codewords * codewords * ((samples * 0.06) + (outputs * (25 + (codewords / 4))))
            : codewords * samples * outputs * 3.5;
        double scoring = outputs * samples * (3 + (codewords * 0.15 * (shape.Gate == Gate.Theta ? words : 1)));
        return 3000 + path + occupancy + regression + scoring;
    }
}
