using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A block for a part, on arguments that are yet to be given.</summary>
/// <param name="Block">The block.</param>
/// <param name="Raws">Bounds on its raw result.</param>
/// <param name="Error">Bounds on that less the function, in codes.</param>
internal sealed record PartFit(Block Block, Interval Raws, Interval Error);

/// <summary>What a fitted block is to give: the offset plus steps, as raw numbers of a format within a reach.</summary>
internal sealed record PartScale(FixedFormat Format, double Step, double Offset, Interval Reach);

/// <summary>A function to fit, with its ports and its tolerance. Equal parts are fitted once.</summary>
internal abstract record Part(PartScale Scale)
{
    /// <summary>Whether the block may take clocks.</summary>
    public bool IsSerial { get; init; }

    /// <summary>A stand-in that is quick to make.</summary>
    public abstract PartFit NewSurrogate(PartFitter fitter);

    /// <summary>
    /// A real block of up to so many clocks, from a search of so much effort; null if none was found.
    /// </summary>
    public abstract PartFit? Search(PartFitter fitter, int mostClocks, double effort);

    /// <summary>A surrogate's clocks, given those of a serial one. A stream has the fewest that it can.</summary>
    protected int ClocksOfSurrogate(PartFitter fitter, int ifSerial)
    {
        if (fitter.IsStochastic)
        {
            return Limits.MinUnaryClocks;
        }

        return IsSerial ? ifSerial : 0;
    }
}
