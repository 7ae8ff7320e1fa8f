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

        // a − b is the inverse of (the inverse of a) + b, whose carry says that b is the greater. That is the smaller
        // in gates, but a carry chain would need the remainder both ways up.
        bool subtracts = net.Medium == Medium.Operators;
        Expression taken = trial.Resize(bits).Resize(bits + 1);
        Expression sum = net.Wire(
            "trial" + ending,
            subtracts ? remainder.Resize(bits + 1) - taken : (~remainder).Resize(bits + 1).RippleAdd(taken));
        Expression fits = net.Wire("fits" + ending, isNarrow & ~sum[bits]);
        Expression less = subtracts ? sum.Resize(bits) : ~sum.Resize(bits);
        return new TrialSubtraction(fits, net.Wire("rest" + ending, fits.Choose(less, remainder)));
    }
}
