using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// How much tuning a shape gets. It follows from a count of operations, never from a clock, so every machine takes
/// the same steps and finds the same circuit. One unit of work is about a nanosecond.
/// </summary>
internal sealed record Effort(int SearchSamples, int Steps, int FinalSamples, int Finalists, int FinalSteps, int PolishTries)
{
    private const double LeastFullWork = 1.5e8;
    private const double MostWork = 1.5e9;
    private const int StepsWanted = 2000;

    /// <summary>The work that a shape gets when it is the only one tried.</summary>
    public static double FullWork(Shape shape, int outputs)
    {
        // Sigma-delta circuits come close to the floor that rounding sets, where gains take longer to find.
        double least = LeastFullWork * (shape.Gate == Gate.SigmaDelta ? 2.4 : 1);
        return Math.Min(Math.Max(least, StepsWanted * StepWork(shape, outputs)), MostWork);
    }

    /// <summary>The work of trying one candidate.</summary>
    public static double StepWork(Shape shape, int outputs) => StepWork(shape, outputs, SearchSamplesFor(shape), final: false);

    public static Effort For(Shape shape, int outputs, double work)
    {
        int searchSamples = SearchSamplesFor(shape);
        int finalSamples = Math.Min(shape.CodeCount, work < 1e8 ? 2 * searchSamples : Math.Max(4096, Math.Min(4 * searchSamples, 12288)));
        double finalStep = StepWork(shape, outputs, finalSamples, final: true);
        double finalShare = shape.Gate == Gate.SigmaDelta ? 0.3 : 0.1;
        double tryWork = outputs * (200 + shape.Codewords + (finalSamples * (shape.Gate == Gate.Theta ? 2 + (2.0 * shape.States.Count) : 3)));
        return new Effort(
            searchSamples,
            Steps: (int)Math.Max((0.8 - finalShare) * work / StepWork(shape, outputs), 2),
            finalSamples,
            Finalists: (int)new Interval(1, 6).Clamp(0.05 * work / finalStep),
            FinalSteps: (int)(finalShare * work / finalStep),
            PolishTries: (int)Math.Min(0.15 * work / tryWork, 400 * shape.Codewords));
    }

    /// <summary>About 16 samples a weight, so that the search cannot win by fitting noise.</summary>
    private static int SearchSamplesFor(Shape shape) =>
        Math.Min(shape.CodeCount, Math.Min(256 * (1 + ((shape.Codewords + 15) / 16)), 6144));

    private static double StepWork(Shape shape, int outputs, int samples, bool final)
    {
        double codewords = shape.Codewords;
        double words = StateMasks.WordsIn(shape.StreamLength);
        double states = shape.States.Max(chains => chains.Max());
        double path = (shape.StreamLength * (6 + (4 * states))) + ((1 << shape.InputBits) * states * words);
        double occupancy = samples * words * (codewords + states) * 0.8;
        double regression = Regression.SolvesExactly(shape.Codewords, outputs, final)
            ? codewords * codewords * ((samples * 0.06) + (outputs * (25 + (codewords / 4))))
            : codewords * samples * outputs * 3.5;
        double scoring = outputs * samples * (3 + (codewords * 0.15 * (shape.Gate == Gate.Theta ? words : 1)));
        return 3000 + path + occupancy + regression + scoring;
    }
}
