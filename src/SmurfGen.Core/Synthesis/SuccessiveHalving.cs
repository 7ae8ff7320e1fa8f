using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// Successive halving (Karnin, Koren and Somekh, 2013). Each round shares the same work among half as many candidates
/// as the round before, so most of the work goes to those that have done best.
/// </summary>
internal static class SuccessiveHalving
{
    /// <summary>The rounds that bring so many starters down to one.</summary>
    public static int RoundsFor(int starters) => Binary.Width(starters);

    /// <summary>Returns every candidate as it was last left, the cheapest first.</summary>
    /// <param name="candidates">The candidates.</param>
    /// <param name="starters">How many of the cheapest take part in the first round.</param>
    /// <param name="costOf">What is made least.</param>
    /// <param name="improve">Works on a candidate, given how many share the round, and returns the result.</param>
    public static List<T> Run<T>(
        IEnumerable<T> candidates, int starters, Func<T, double> costOf, Func<T, int, T> improve)
    {
        List<(T Candidate, double Cost)> ranked =
            [.. candidates.Select(candidate => (candidate, Cost: costOf(candidate))).OrderBy(entry => entry.Cost)];
        for (int round = 0; round < RoundsFor(starters); round++)
        {
            int survivors = Math.Min(starters >> round, ranked.Count);
            for (int place = 0; place < survivors; place++)
            {
                T improved = improve(ranked[place].Candidate, survivors);
                ranked[place] = (improved, costOf(improved));
            }

            ranked = [.. ranked.OrderBy(entry => entry.Cost)];
        }

        return [.. ranked.Select(entry => entry.Candidate)];
    }
}
