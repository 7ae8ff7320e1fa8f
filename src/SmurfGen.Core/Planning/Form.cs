using SmurfGen.Core.Circuits;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>A link, and bounds on its raw number.</summary>
internal sealed record Tap(Link Link, Interval Raws);

/// <summary>
/// A value as a constant plus weights times raw numbers. It costs nothing until something needs it as one link, so
/// scales, offsets and sums of sums all end up in one block.
/// </summary>
internal sealed record Form((Tap Tap, double Weight)[] Terms, double Constant)
{
    // A weight that cancels to this share of its parts is none.
    private const double Hair = 1e-12;

    public Interval Range =>
        Terms.Aggregate(Interval.Only(Constant), (sum, term) => sum + (term.Weight * term.Tap.Raws));

    public static Form operator +(Form a, Form b) => new(
        [
            .. from term in a.Terms.Concat(b.Terms)
               group term.Weight by term.Tap into same
               where Math.Abs(same.Sum()) > Hair * same.Max(Math.Abs)
               select (same.Key, same.Sum()),
        ],
        a.Constant + b.Constant);

    public static Form operator *(double factor, Form form) => new(
        factor == 0 ? [] : Array.ConvertAll(form.Terms, term => (term.Tap, factor * term.Weight)),
        factor * form.Constant);

    public static Form Of(double constant) => new([], constant);

    public static Form Of(Tap tap, double step, double offset = 0) => new([(tap, step)], offset);
}

/// <summary>What the hardware has for a node.</summary>
/// <param name="Form">Its value.</param>
/// <param name="Estimate">How far that can be from the node's.</param>
/// <param name="Bias">How far it is on average, for the next rounding to make up.</param>
internal record Amount(Form Form, Estimate Estimate, double Bias = 0)
{
    /// <summary>
    /// Bounds on its value. They stay when an estimate takes in a clamp that the next block will apply.
    /// </summary>
    public Interval Held { get; } = Estimate.Whole.Held;
}

/// <summary>An amount that is one link: the offset plus the step times the raw number.</summary>
internal sealed record Settled(Tap Tap, double Step, double Offset, Estimate Estimate, double Bias)
    : Amount(Form.Of(Tap, Step, Offset), Estimate, Bias)
{
    /// <summary>What settling added.</summary>
    public Noise Noise { get; init; }
}
