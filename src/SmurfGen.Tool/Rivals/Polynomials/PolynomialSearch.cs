using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>Shrinks the lowest degrees that are accurate enough, and keeps the smallest results.</summary>
internal sealed class PolynomialSearch(Challenge challenge)
{
    private const int HighestDegree = 15;
    private const int MostTerms = 84;
    private const int FewTerms = 21;
    private const int DegreesTried = 3;
    private const int Annealed = 4;
    private const int Synthesised = 8;

    private static readonly (double Gain, int Stages)[] Starts = [(1, 4), (1.19, 1), (1.41, 4), (1.68, 1)];

    public Shortlist Run()
    {
        int highest = Enumerable.Range(1, HighestDegree).Last(degree => TermCount(degree) <= MostTerms);

        // Sums tend to be largest in the corners, which random points miss.
        Samples samples = challenge.Sample([.. challenge.Training.Points, .. Corners.Of(challenge.Inputs)]);
        var outputs = new List<Trial[]>();
        for (int output = 0; output < challenge.Outputs; output++)
        {
            outputs.Add(Search(new RecipeShrinker(challenge, samples, output), highest));
            if (outputs[output].Length == 0)
            {
                return Shortlist.None($"none up to degree {highest} is accurate enough");
            }
        }

        return new Shortlist(Arrays.Of(outputs.Max(trials => trials.Length), rank => challenge.Finish(
            new PolynomialUnit(
                challenge, outputs.Select(trials => trials[rank % trials.Length].Horner), pipelined: false)
                .Build())));
    }

    private int TermCount(int degree) =>
        (int)MathNet.Numerics.SpecialFunctions.Binomial(degree + challenge.Inputs, degree);

    private Trial[] Search(RecipeShrinker shrinker, int highest)
    {
        // A large polynomial is slow to shrink, and will not win anyway once a smaller degree has done.
        var found = new List<Trial>();
        for (int degree = 1, tried = 0;
            degree <= highest && tried < DegreesTried && (tried == 0 || TermCount(degree) <= 2 * FewTerms);
            degree++)
        {
            found.AddRange(Starts.Take(TermCount(degree) <= FewTerms ? Starts.Length : 1)
                .Select(start => shrinker.Descend(degree, start.Gain, start.Stages)).OfType<Trial>());
            tried += found.Count > 0 ? 1 : 0;
        }

        IEnumerable<Trial> annealed = found.OrderBy(trial => trial.Cost).Take(Annealed)
            .SelectMany(trial => shrinker.Anneal(trial).TakeLast(Synthesised / Annealed));
        return [.. annealed.Concat(found).OrderBy(trial => trial.Cost).Take(Synthesised)];
    }
}
