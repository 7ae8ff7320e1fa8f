using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Refines integer thresholds against the exact count, which least squares only approximates.</summary>
internal sealed class Polisher(Scorer scorer, int samples, SeededRandom random, CancellationToken cancellation)
{
    // A nudge is at most one part in this many of the thresholds' range: a longer one hardly ever helps.
    private const int NudgesInRange = 24;

    private double[] sums = new double[samples];
    private double[] changed = new double[samples];

    /// <summary>Tries a number of changes to each output of a trial, and keeps those that help.</summary>
    public ScoredCandidate Polish(ScoredCandidate trial, int tries)
    {
        scorer.Load(trial.Candidate);
        return new ScoredCandidate(
            trial.Candidate, [.. trial.Outputs.Select((fit, output) => Polish(output, fit.Thresholds, tries))]);
    }

    private OutputFit Polish(int output, EquatableArray<int> start, int tries)
    {
        scorer.Sum(start.Span, sums);
        OutputFit best = scorer.Score(output, start, sums);
        int[] order = random.Permutation(start.Count);
        for (int step = 0; step < tries; step++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The first passes go up and down by one. Neighbouring codewords share their visits, so later ones also
            // trade one threshold against another.
            bool plain = step < 4 * order.Length;
            int codeword = order[step / 2 % order.Length];
            int change = (step % 2 == 0 ? 1 : -1) * (plain ? 1 : Size());
            Array.Copy(sums, changed, sums.Length);
            EquatableArray<int> thresholds = Nudge(output, best.Thresholds, codeword, change);
            if (!plain && random.Next(3) > 0)
            {
                thresholds = Nudge(output, thresholds, random.Next(order.Length), -Math.Sign(change) * Size());
            }

            if (thresholds != best.Thresholds && scorer.Score(output, thresholds, changed) is { } fit
                && fit.Loss < best.Loss)
            {
                best = fit;
                (sums, changed) = (changed, sums);
            }
        }

        return best;
    }

    private int Size() => 1 + (random.Next(2) * random.Next(1 + (scorer.Top / NudgesInRange)));

    private EquatableArray<int> Nudge(int output, EquatableArray<int> thresholds, int codeword, int change)
    {
        int from = thresholds[codeword];
        int to = Math.Min(Math.Max(from + change, 0), scorer.Top);
        if (to == from || !scorer.Allows(output, thresholds, codeword, to))
        {
            return thresholds;
        }

        scorer.AddChange(codeword, from, to, changed);
        return thresholds.With(codeword, to);
    }
}
