using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>Finds each result's smallest multipartite tables that are accurate enough.</summary>
internal sealed class MultipartiteSearch(Challenge challenge, int mostAddressBits)
{
    private const int MostSynthesised = 8;

    // In multiplexers. Yosys takes seconds for each thousand.
    private const int SynthesisBudget = 4000;

    public Shortlist Run()
    {
        var outputs = new List<(TableSum Sum, Scale Scale)[]>();
        for (int output = 0; output < challenge.Outputs; output++)
        {
            outputs.Add([.. new DecompositionSearch(challenge, output, mostAddressBits).Run().Take(MostSynthesised)]);
            if (outputs[output].Length == 0)
            {
                return Shortlist.None(
                    $"none that was tried is accurate enough, and --max-address-bits is {mostAddressBits}");
            }
        }

        int affordable = SynthesisBudget / outputs.Sum(sums => sums[0].Sum.Cost);
        int count = Math.Clamp(affordable, 1, outputs.Max(sums => sums.Length));
        return new Shortlist(Arrays.Of(count, rank => challenge.Finish(
            new MultipartiteUnit(challenge, [.. outputs.Select(sums => sums[rank % sums.Length])]).Draft())));
    }
}
