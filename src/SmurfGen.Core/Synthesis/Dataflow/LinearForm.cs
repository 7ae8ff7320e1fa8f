using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A link, and bounds on its raw number.</summary>
internal sealed record BoundedLink(Link Link, Interval Raws);

/// <summary>A weight times a link's raw number.</summary>
internal readonly record struct Term(BoundedLink Word, double Weight);

/// <summary>
/// A value as a constant plus weights times raw numbers. It costs nothing until something needs it as one link, so
/// scales, offsets and sums of sums all end up in one block.
/// </summary>
internal sealed record LinearForm(Term[] Terms, double Constant)
{
    // A weight that cancels to this share of its parts is none.
    private const double Epsilon = 1e-12;

    public Interval Range =>
        Terms.Aggregate(Interval.Only(Constant), (sum, term) => sum + (term.Weight * term.Word.Raws));

    public static LinearForm operator +(LinearForm a, LinearForm b) => new(
        [
            .. from term in a.Terms.Concat(b.Terms)
               group term.Weight by term.Word into same
               where Math.Abs(same.Sum()) > Epsilon * same.Max(Math.Abs)
               select new Term(same.Key, same.Sum()),
        ],
        a.Constant + b.Constant);

    public static LinearForm operator *(double factor, LinearForm form) => new(
        factor == 0 ? [] : Array.ConvertAll(form.Terms, term => term with { Weight = factor * term.Weight }),
        factor * form.Constant);

    public static LinearForm Of(double constant) => new([], constant);

    public static LinearForm Of(BoundedLink word, double step, double offset = 0) =>
        new([new Term(word, step)], offset);
}

/// <summary>What the hardware has for a node.</summary>
/// <param name="Form">Its value.</param>
/// <param name="Estimate">How far that can be from the node's.</param>
/// <param name="Bias">How far it is on average, for the next rounding to make up.</param>
internal record Quantity(LinearForm Form, Estimate Estimate, double Bias = 0)
{
    /// <summary>
    /// Bounds on its value. They stay when an estimate takes in a clamp that the next block will apply.
    /// </summary>
    public Interval Held { get; } = Estimate.Whole.Held;
}

/// <summary>A quantity that is one link: the offset plus the step times the raw number.</summary>
internal sealed record QuantisedValue(BoundedLink Word, double Step, double Offset, Estimate Estimate, double Bias)
    : Quantity(LinearForm.Of(Word, Step, Offset), Estimate, Bias)
{
    /// <summary>The error that quantising added.</summary>
    public Noise Noise { get; init; }
}
