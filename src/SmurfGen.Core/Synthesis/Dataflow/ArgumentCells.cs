using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// A curve as its block sees it. Each raw argument stands for a cell of true ones, since it was rounded, and the two at
/// the ends for all beyond them.
/// </summary>
/// <param name="Profile">The function.</param>
/// <param name="Format">The argument's format.</param>
/// <param name="Raws">Its raw numbers.</param>
/// <param name="Lattice">What they stand for: the anchor is raw 0.</param>
/// <param name="Noise">What rounding added to the true argument.</param>
/// <param name="Values">The values that a true argument can have.</param>
internal sealed record ArgumentCells(
    Profile Profile, FixedFormat Format, Interval Raws, Lattice Lattice, Noise Noise, Lattice Values)
{
    // What one cell costs to work out, in nanoseconds.
    private const double Work = 150;

    public int Count => (int)Raws.Width + 1;

    /// <summary>The true arguments of a cell.</summary>
    public Interval ArgumentsOf(int cell)
    {
        Interval held = Interval.Only(Lattice.Anchor + (Lattice.Step * (Raws.Min + cell)));
        Interval all = held - Noise.At(held - Noise.At(Interval.Everything));
        all = new Interval(
            cell == 0 ? Math.Min(Profile.Domain.Min, all.Min) : all.Min,
            cell == Count - 1 ? Math.Max(Profile.Domain.Max, all.Max) : all.Max);
        return Values.Within(all) is { Width: >= 0 } some ? some : Interval.Only(all.At(0.5));
    }

    /// <summary>The function's values in each cell.</summary>
    public Interval[] Spans(PartFitter fitter) => fitter.Cache.Get(this, () =>
    {
        fitter.Work.Spend(Work * Count);
        return Arrays.Of(Count, cell => Profile.Over(ArgumentsOf(cell)));
    });
}
