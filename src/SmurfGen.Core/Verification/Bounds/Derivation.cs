using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// The proof for a circuit that has errors, as a search proposes it. The method's trace was rewritten as a
/// graph in real numbers, and each block adds some noise to a node of that. A bound is the error that interval
/// arithmetic carries to each result, plus how far the method may be from that graph.
/// </summary>
/// <param name="Drifts">The second of those for each result, as <see cref="SideConditions"/> found it.</param>
/// <param name="Estimates">Each operation and each block's noise, in order.</param>
/// <param name="Results">The last of them for each result.</param>
/// <param name="Cases">A split of the domain to begin with. Any will do, and a good one saves time.</param>
internal sealed record Derivation(double[] Drifts, Estimates Estimates, Estimate[] Results, Partition Cases)
    : Proof
{
    private const int Halvings = 400;

    // Halving stops at an error that is this share of a result's range.
    private const double Negligible = 1e-6;

    public override double[] Bounds(Interval[] ranges)
    {
        double[] units = Array.ConvertAll(ranges, range => Negligible * range.Width);
        double[] given = Cases.Bound(Estimates, Results, units, halvings: 0).Errors;
        double[] finer = Cases.Bound(Estimates, Results, units, Halvings).Errors;
        return Arrays.Of(ranges.Length, output => Math.Min(given[output], finer[output]) + Drifts[output]);
    }
}
