using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>One step of long division or of a square root by digits.</summary>
/// <param name="Fits">Whether the trial value is at most the remainder. That is the next digit.</param>
/// <param name="Remainder">The remainder less the trial value if that fits, and otherwise as it was.</param>
internal sealed record TrialSubtraction(Expression Fits, Expression Remainder)
{
    /// <summary>The step for two named words. The new remainder is as wide as the old.</summary>
    public static TrialSubtraction Of(NetlistBuilder net, string ending, Expression remainder, Expression trial)
    {
        int bits = remainder.Bits;
        Expression isNarrow = trial.Take(bits, Math.Max(trial.Bits - bits, 1)).Is(0);

        // a − b is the inverse of (the inverse of a) + b, whose carry says that b is the greater.
        Expression sum = net.Wire(
            "trial" + ending, (~remainder).Resize(bits + 1).RippleAdd(trial.Resize(bits).Resize(bits + 1)));
        Expression fits = net.Wire("fits" + ending, isNarrow & ~sum[bits]);
        return new TrialSubtraction(fits, net.Wire("rest" + ending, fits.Choose(~sum.Resize(bits), remainder)));
    }
}
