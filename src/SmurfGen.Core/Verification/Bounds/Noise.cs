using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>What one block can add to a value.</summary>
/// <param name="Rounding">The part that is the same at every value.</param>
internal readonly record struct Noise(Interval Rounding)
{
    /// <summary>The range of a sum whose weights were rounded.</summary>
    public Interval Sum { get; init; }

    /// <summary>What that rounding adds at most; and what it adds at the least value and at the greatest.</summary>
    public (Interval All, double AtLeast, double AtGreatest) Drift { get; init; }

    /// <summary>
    /// The shares by which the weights changed. Near either end of its range, a sum drifts by no more.
    /// </summary>
    public Interval Shares { get; init; }

    /// <summary>The shares of a value that it can add, beside all that.</summary>
    public Interval Relative { get; init; }

    public Interval At(Interval value) =>
        Relative == default ? Absolute(value) : Absolute(value) + (Relative * value);

    private Interval Absolute(Interval value) => Drift.All == default ? Rounding : Rounding + Drift.All
        .Within((Shares * (Sum.Within(value) + -Sum.Min)) + Drift.AtLeast)
        .Within((Shares * (Sum.Within(value) + -Sum.Max)) + Drift.AtGreatest);
}
