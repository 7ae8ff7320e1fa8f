using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>The values that a link is to stand for: the offset plus whole steps.</summary>
/// <param name="Step">What one raw number is worth.</param>
/// <param name="Offset">Null for whichever takes no adder.</param>
internal sealed record Ruler(double Step, double? Offset)
{
    /// <summary>The raw numbers at which it saturates.</summary>
    public Interval Limits { get; init; } = Interval.Everything;

    /// <summary>The top bits that it goes without, and saturates instead.</summary>
    public int Clipped { get; init; }

    /// <summary>The link's format, if that is given. A raw number within the limits wraps into it.</summary>
    public FixedFormat? Format { get; init; }
}

/// <summary>Turns an amount into one link, by a weighted sum with no more precision than is chosen for it.</summary>
internal sealed class Rounder(BlockList blocks, Estimates estimates, Panel panel, bool isSound)
{
    /// <summary>The widest value that a plan asks for. A product of two still fits a long.</summary>
    public const int MostBits = 24;

    private const int MostClipped = 4;

    // Weights are exact multiples of their common step if none is more than this many. Up to the second number they are
    // so cheap that they are usually kept.
    private const double MostMultiple = 1 << 12, CheapMultiple = 16;

    // Weights with no such step are given one this many halvings below the largest.
    private const int FineBits = 20;

    // A weight's bits below the sum's last usually follow the level, from this one up.
    private const int LevelOfWholeWeights = 6, MostWeightBits = 18;

    public Settled Settle(Amount amount, Spot spot, double? offset, double gain = 1, int mostBits = MostBits) =>
        Fix(amount, spot, RulerFor([amount], spot, offset, gain, mostBits));

    /// <summary>
    /// One ruler for some amounts. Its step is their terms' own where that is chosen, or else one that the gain, which
    /// is the factor that the value will meet later, makes a power of two.
    /// </summary>
    public Ruler RulerFor(Amount[] amounts, Spot spot, double? offset, double gain, int mostBits = MostBits)
    {
        double[] weights = [.. amounts.SelectMany(own => own.Form.Terms).Select(term => Math.Abs(term.Weight))];
        double[] constants = [.. amounts.Select(own => Math.Abs(own.Form.Constant - (offset ?? own.Form.Constant)))];
        double largest = weights.DefaultIfEmpty(constants.Append(double.Epsilon).Max()).Max();
        double unit = Common(weights.Concat(constants)) ?? Binary.Power(-FineBits) * (Common(weights) ?? largest);
        // A quotient is exact only if its dividend takes the gain.
        bool isCheap = largest / Common(weights) <= CheapMultiple && panel.Level < MostBits;
        if ((weights.Length > 1 || spot is { Node.Kind: NodeKind.Quotient, Operand: 0 }) && weights.Length > 0
            && !IsPower(unit * gain) && panel.Is(spot, Trait.Aligned, usual: !isCheap))
        {
            unit = Binary.PowerBelow(largest * Math.Abs(gain)) / Math.Abs(gain) * Binary.Power(-FineBits);
        }

        Interval range = amounts.Select(own => own.Form.Range).Aggregate((a, b) => a.Hull(b));
        range = offset is null && amounts is [{ Form: var form }]
            ? range + -(form.Terms.Length > 1 ? Origin(form.Terms) + form.Constant : form.Constant)
            : range + -offset!.Value;
        int exact = BlockList.WidthOf(new Interval(Math.Round(range.Min / unit), Math.Round(range.Max / unit)));
        int clipped = -panel.Get(spot, Trait.Reach, -Binary.Clamp(exact - 2, 0, MostClipped), 0, 0);
        int bits =
            panel.Get(spot, Trait.Bits, Math.Min(exact, clipped + 2), Math.Min(exact, mostBits + clipped), panel.Level);
        return new Ruler(unit * Math.Pow(2, exact - bits), offset) { Clipped = clipped };

        double? Common(IEnumerable<double> sizes) =>
            sizes.Where(size => size > Lattice.Hair * Lattice.Hair * largest)
                .Aggregate(largest, Lattice.CommonStep) is var step
            && (largest <= MostMultiple * step || (step > 0 && IsPower(largest / step)))
                ? step
                : null;
    }

    public Settled Fix(Amount amount, Spot spot, Ruler ruler)
    {
        (Form form, double step) = (Factored(amount.Form, spot, ruler.Step), ruler.Step);
        (Tap Tap, double Weight)[] wanted = [.. form.Terms.Select(term => (term.Tap, Tidy(term.Weight / step)))];
        bool isPlain = wanted is [] || (wanted is [var only] && IsPower(only.Weight));
        bool serial = !isPlain && panel.Is(spot, Trait.Serial);
        int weightBits = wanted.All(term => IsPower(term.Weight))
            ? MostWeightBits
            : panel.Get(spot, Trait.WeightBits, -2, MostWeightBits, panel.Level - LevelOfWholeWeights);
        double least = wanted.Select(term => Math.Abs(term.Weight)).DefaultIfEmpty().Max() * Binary.Power(-MostBits);
        (Tap Tap, double Weight)[] terms = Array.ConvertAll(wanted, term => (
            term.Tap,
            Cheaper(term.Weight, Math.Max(Binary.Power(-weightBits) / (term.Tap.Raws.Width + 1), least), serial)));
        (Tap Tap, double Weight)[] changes =
            [.. terms.Zip(wanted, (term, was) => (term.Tap, term.Weight - was.Weight))];
        Interval drift = new Form(changes, 0).Range;
        terms = [.. terms.Where(term => term.Weight != 0)];

        // The sum has no bits below its finest weight's last, so rounding it down takes less than a whole step.
        double finest = terms.Select(term => Binary.LowestBit(term.Weight)).Append(1).Min();
        double constant = ruler.Offset is { } given
            ? Constant(((form.Constant - given) / step) - drift.At(0.5), amount.Bias / step, finest, spot)
            : isPlain && terms.All(term => term.Weight > 0) ? 0 : -Origin(terms);
        double offset = ruler.Offset ?? form.Constant - (constant * step);
        double moved = Tidy(constant - ((form.Constant - offset) / step), absolute: true);
        var noise = new Noise(step * new Interval(moved + finest - 1, moved))
        {
            Sum = form.Range,
            Drift = (step * drift, step * DriftAt(least: true), step * DriftAt(least: false)),
            Shares = Interval.Spanning(changes.Zip(wanted, (change, was) => change.Weight / was.Weight)),
        };

        Interval total = new Form(terms, constant).Range, raws = new(Math.Floor(total.Min), Math.Floor(total.Max));
        // Terms that depend on one another cannot all be at their ends together, which the analysis may know.
        Interval held = amount.Held + noise.At(Interval.Everything) + -offset;
        raws = isSound && Lattice.Whole.Within(1 / step * held) is { Width: >= 0 } known ? raws.Within(known) : raws;
        (Tap tap, Interval limits) = Emit(terms, constant, raws, serial, ruler);
        Estimate estimate = Noisy(amount.Estimate, noise, (step * limits) + offset, tap, new Lattice(step, offset));
        double bias = estimate.IsExact ? 0 : amount.Bias + noise.Rounding.At(0.5) + noise.Drift.All.At(0.5);
        return new Settled(tap, step, offset, estimate, bias) { Noise = noise };

        double DriftAt(bool least) => changes.Zip(wanted, (change, was) =>
            change.Weight * (was.Weight > 0 == least ? was.Tap.Raws.Min : was.Tap.Raws.Max)).Sum();
    }

    /// <summary>An estimate with a block's noise, given the values that its link can stand for.</summary>
    public Estimate Noisy(Estimate before, Noise noise, Interval limits, Tap tap, Lattice held)
    {
        double common = before.Node.Lattice.Union(held).Step;
        return estimates.Add(new Estimate(before.Node, [before])
        {
            Noise = noise,
            Limits = limits,
            Link = tap.Link,
            Step = double.IsInfinity(common) ? 0 : common,
        });
    }

    private static bool IsPower(double weight) => Math.Abs(Tidy(weight)) is var size && Binary.PowerBelow(size) == size;

    /// <summary>A number without the last bits that arithmetic on scales has disturbed.</summary>
    private static double Tidy(double value, bool absolute = false)
    {
        double grain = Binary.Power(-30) * (absolute ? 1 : Binary.PowerBelow(Math.Abs(value)));
        return grain == 0 ? 0 : Math.Round(value / grain) * grain;
    }

    /// <summary>The least that the formats allow a sum to be. Its hardware counts up from there.</summary>
    private static double Origin((Tap Tap, double Weight)[] terms) =>
        terms.Sum(
            term => term.Weight * (term.Weight < 0 ? term.Tap.Link.Format.MaxCode : term.Tap.Link.Format.MinCode));

    /// <summary>
    /// A weight within a tolerance. A serial sum's tables pay for every binary place, and adders for every signed
    /// digit.
    /// </summary>
    private static double Cheaper(double weight, double tolerance, bool serial)
    {
        double grain = Binary.PowerBelow(2 * tolerance), sum = 0;
        while (!serial && Math.Abs(weight - sum) is var rest && rest > grain / 2)
        {
            sum += Math.Sign(weight - sum) * Binary.PowerBelow(rest / 0.75);
        }

        return serial ? Math.Round(weight / grain) * grain : sum;
    }

    /// <summary>
    /// A sum's constant, in steps. With care it also makes up for the bias so far and for rounding down, as nearly as
    /// the sum's finest bit can. Of two that are as near it is the lower, which is often 0.
    /// </summary>
    private double Constant(double exact, double bias, double finest, Spot spot) =>
        finest == 1 || panel.Is(spot, Trait.Care, usual: true)
            ? finest * Math.Ceiling(((exact - bias + ((1 - finest) / 2)) / finest) - 0.5 - Lattice.Hair)
            : Math.Round(exact);

    private (Tap Tap, Interval Limits) Emit(
        (Tap Tap, double Weight)[] terms, double constant, Interval raws, bool serial, Ruler ruler)
    {
        Interval limits = ruler.Clipped == 0 ? ruler.Limits : BlockList.RawsOf(
            new FixedFormat(
                raws.Min < 0, Binary.Clamp(BlockList.WidthOf(raws) - ruler.Clipped, 1, Limits.MaxLinkBits), 0));
        bool saturates = limits.Hull(raws) != limits;
        FixedFormat format = ruler.Format is { } given ? saturates ? BlockList.Holding(raws, given.FractionBits) : given
            : terms is [(var only, 1)] && constant == 0 ? only.Link.Format
            : BlockList.Natural(raws, ruler.Step);
        Tap tap = blocks.Sum(terms, constant, format, raws, serial);
        tap = saturates ? blocks.Clamp(tap, limits, ruler.Format) : tap;
        return (ruler.Format is null ? tap : blocks.As(tap, ruler.Format), limits);
    }

    /// <summary>
    /// Terms with small whole ratios may be added exactly first, so that only one value is multiplied.
    /// </summary>
    private Form Factored(Form form, Spot spot, double step)
    {
        double[] sizes = Array.ConvertAll(form.Terms, term => Math.Abs(term.Weight));
        double unit = sizes.Aggregate(double.PositiveInfinity, Lattice.CommonStep);
        if (sizes.Length < 2 || !(sizes.Max() <= CheapMultiple * unit) || IsPower(unit / step) || spot.Operand >= 0
            || !panel.Is(spot, Trait.Other, usual: true))
        {
            return form;
        }

        (Tap Tap, double Weight)[] whole =
            Array.ConvertAll(form.Terms, term => (term.Tap, Math.Round(term.Weight / unit)));
        Interval raws = new Form(whole, -Origin(whole)).Range;
        Tap sum = blocks.Sum(
            whole,
            -Origin(whole),
            BlockList.Natural(raws, unit),
            raws,
            panel.Is(spot with { Operand = Spot.Inner }, Trait.Serial));
        return Form.Of(sum, unit, form.Constant + (unit * Origin(whole)));
    }
}
