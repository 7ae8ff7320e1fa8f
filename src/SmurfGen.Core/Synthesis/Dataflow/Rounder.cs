using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>The values that a link is to stand for: the offset plus whole steps.</summary>
/// <param name="Step">What one raw number is worth.</param>
/// <param name="Offset">Null for whichever takes no adder.</param>
internal sealed record Quantiser(double Step, double? Offset)
{
    /// <summary>The raw numbers at which it saturates.</summary>
    public Interval Limits { get; init; } = Interval.Everything;

    /// <summary>The top bits that are dropped. A value that needs them saturates.</summary>
    public int Clipped { get; init; }

    /// <summary>The link's format, if that is given. A raw number within the limits wraps into it.</summary>
    public FixedFormat? Format { get; init; }
}

/// <summary>Turns a quantity into one link, by a weighted sum with the precision that is chosen for it.</summary>
internal sealed class Rounder(BlockList blocks, Estimates estimates, ParameterReader parameters, bool isSound)
{
    /// <summary>The widest value that a plan asks for, unless no level up to this will do.</summary>
    public const int UsualMostBits = 24;

    private const int MostClipped = 4;

    // Weights count as whole multiples of a common step if none is more than this many.
    private const double MostMultiple = 1 << 12;

    // Multiples up to this take so few adders that they are usually kept exact.
    private const double CheapMultiple = 16;

    // Weights with no such step are given one this many halvings below the largest.
    private const int FineBits = 20;

    // A weight usually has one bit below the sum's last for each level above this one.
    private const int LevelOfWholeWeights = 6;

    // With this many such bits, a weight is as good as exact.
    private const int MostWeightBits = 18;

    /// <summary>The widest value that this candidate may have.</summary>
    public int MostBits => Math.Max(UsualMostBits, parameters.Level);

    public QuantisedValue Quantise(Quantity quantity, Position position, double? offset, double gain = 1) =>
        Apply(quantity, position, QuantiserFor([quantity], position, offset, gain));

    /// <summary>One quantiser for some quantities, with as many bits as the parameters at a position give.</summary>
    /// <param name="quantities">The quantities.</param>
    /// <param name="position">Where they are read.</param>
    /// <param name="offset">What raw 0 is to stand for. For one quantity, null is whichever takes no adder.</param>
    /// <param name="gain">The factor by which they are multiplied on the way to a result.</param>
    /// <param name="mostBits">The most bits that the link may have, if it must be narrow.</param>
    public Quantiser QuantiserFor(
        Quantity[] quantities, Position position, double? offset, double gain, int? mostBits = null)
    {
        LinearForm[] forms = Array.ConvertAll(quantities, quantity => quantity.Form);
        double unit = FinestStep(forms, position, offset, gain);
        double origin = offset ?? FreeOffset(forms.Single());
        Interval range = forms.Select(form => form.Range).Aggregate((a, b) => a.Hull(b)) + -origin;
        int exactBits = BlockList.WidthOf(new Interval(Math.Round(range.Min / unit), Math.Round(range.Max / unit)));
        int mostClipped = Binary.Clamp(exactBits - 2, 0, MostClipped);
        int clipped = -parameters.Get(position, ParameterKind.TopBits, -mostClipped, 0, 0);
        int least = Math.Min(exactBits, clipped + 2);
        int most = Math.Min(exactBits, clipped + (mostBits ?? MostBits));
        int bits = parameters.Get(position, ParameterKind.Bits, least, most, parameters.Level);
        return new Quantiser(unit * Math.Pow(2, exactBits - bits), offset) { Clipped = clipped };

        static double FreeOffset(LinearForm form) =>
            form.Terms.Length > 1 ? Origin(form.Terms) + form.Constant : form.Constant;
    }

    /// <summary>Builds the sum that rounds a quantity down to a quantiser's steps, and estimates its error.</summary>
    public QuantisedValue Apply(Quantity quantity, Position position, Quantiser quantiser)
    {
        double step = quantiser.Step;
        LinearForm form = Factored(quantity.Form, position, step);
        Term[] exact = [.. form.Terms.Select(term => term with { Weight = Snapped(term.Weight / step) })];
        bool isShift = exact is [] || (exact is [var only] && IsPower(only.Weight));
        bool isSerial = !isShift && parameters.Is(position, ParameterKind.Serial);
        Term[] rounded = RoundWeights(exact, position, isSerial);
        Term[] changes = [.. rounded.Zip(exact, (term, was) => term with { Weight = term.Weight - was.Weight })];
        Interval drift = new LinearForm(changes, 0).Range;
        Term[] terms = Array.FindAll(rounded, term => term.Weight != 0);

        // The sum has no bits below its finest weight's last, so rounding it down takes less than a whole step.
        double finest = terms.Select(term => Binary.LowestBit(term.Weight)).Append(1).Min();
        double constant = 0;
        if (quantiser.Offset is { } given)
        {
            double wanted = ((form.Constant - given) / step) - drift.At(0.5);
            constant = Constant(wanted, quantity.Bias / step, finest, position);
        }
        else if (!isShift || terms.Any(term => term.Weight < 0))
        {
            constant = -Origin(terms);
        }

        double offset = quantiser.Offset ?? form.Constant - (constant * step);
        double added = Snapped(constant - ((form.Constant - offset) / step), absolute: true);
        var noise = new Noise(step * new Interval(added + finest - 1, added))
        {
            Sum = form.Range,
            Drift = (step * drift, step * DriftAtEnd(isLeast: true), step * DriftAtEnd(isLeast: false)),
            Shares = Interval.Spanning(changes.Zip(exact, (change, was) => change.Weight / was.Weight)),
        };

        // Terms that depend on one another cannot all be at their ends together, which the analysis may know.
        Interval total = new LinearForm(terms, constant).Range;
        var raws = new Interval(Math.Floor(total.Min), Math.Floor(total.Max));
        Interval held = quantity.Held + noise.At(Interval.Everything) + -offset;
        if (isSound && Lattice.Whole.Within(1 / step * held) is { Width: >= 0 } known)
        {
            raws = raws.Within(known);
        }

        (BoundedLink word, Interval limits) = AddBlocks(terms, constant, raws, isSerial, quantiser);
        Estimate estimate = Noisy(quantity.Estimate, noise, (step * limits) + offset, word, new Lattice(step, offset));
        double bias = estimate.IsExact ? 0 : quantity.Bias + noise.Rounding.At(0.5) + noise.Drift.All.At(0.5);
        return new QuantisedValue(word, step, offset, estimate, bias) { Noise = noise };

        // What the rounded weights add where the exact sum is least, or greatest.
        double DriftAtEnd(bool isLeast) => changes
            .Zip(exact, (change, was) => change.Weight * RawAtEnd(was, isLeast))
            .Sum();

        static double RawAtEnd(Term term, bool isLeast) =>
            (term.Weight > 0) == isLeast ? term.Word.Raws.Min : term.Word.Raws.Max;
    }

    /// <summary>An estimate with a block's noise, given the values that its link can stand for.</summary>
    public Estimate Noisy(Estimate before, Noise noise, Interval limits, BoundedLink word, Lattice held)
    {
        double common = before.Node.Lattice.Union(held).Step;
        return estimates.Add(new Estimate(before.Node, [before])
        {
            Noise = noise,
            Limits = limits,
            Link = word.Link,
            Step = double.IsInfinity(common) ? 0 : common,
        });
    }

    private static bool IsPower(double weight)
    {
        double size = Math.Abs(Snapped(weight));
        return Binary.PowerBelow(size) == size;
    }

    /// <summary>A number without the last bits that arithmetic on scales has disturbed.</summary>
    private static double Snapped(double value, bool absolute = false)
    {
        double grain = Binary.Power(-30) * (absolute ? 1 : Binary.PowerBelow(Math.Abs(value)));
        return grain == 0 ? 0 : Math.Round(value / grain) * grain;
    }

    /// <summary>The least that the formats allow a sum to be. Its hardware counts up from there.</summary>
    private static double Origin(Term[] terms) =>
        terms.Sum(
            term => term.Weight * (term.Weight < 0 ? term.Word.Link.Format.MaxRaw : term.Word.Link.Format.MinRaw));

    /// <summary>
    /// A weight within a tolerance that is cheap to multiply by. A serial sum's tables pay for every binary place, and
    /// adders pay for every signed digit.
    /// </summary>
    private static double Cheaper(double weight, double tolerance, bool isSerial)
    {
        double grain = Binary.PowerBelow(2 * tolerance);
        if (isSerial)
        {
            return Math.Round(weight / grain) * grain;
        }

        // Each digit is the power of two that is nearest to what is left.
        double sum = 0;
        while (Math.Abs(weight - sum) > grain / 2)
        {
            double rest = weight - sum;
            sum += Math.Sign(rest) * Binary.PowerNearest(Math.Abs(rest));
        }

        return sum;
    }

    /// <summary>The step of which some sizes are all whole multiples; null if that is too fine to be of use.</summary>
    private static double? CommonStep(IEnumerable<double> sizes, double largest)
    {
        double negligible = Lattice.Epsilon * Lattice.Epsilon * largest;
        double step = sizes.Where(size => size > negligible).Aggregate(largest, Lattice.CommonStep);
        bool isOfUse = largest <= MostMultiple * step || (step > 0 && IsPower(largest / step));
        return isOfUse ? step : null;
    }

    /// <summary>
    /// The step that a quantiser has if it drops no bits. That is the terms' common step or, if the parameters say so,
    /// one that the gain makes a power of two.
    /// </summary>
    private double FinestStep(LinearForm[] forms, Position position, double? offset, double gain)
    {
        double[] weights = [.. forms.SelectMany(form => form.Terms).Select(term => Math.Abs(term.Weight))];
        double[] constants = [.. forms.Select(form => Math.Abs(form.Constant - (offset ?? form.Constant)))];
        double largest = weights.Length > 0 ? weights.Max() : constants.Append(double.Epsilon).Max();
        double? ofWeights = CommonStep(weights, largest);
        double step =
            CommonStep(weights.Concat(constants), largest) ?? Binary.Power(-FineBits) * (ofWeights ?? largest);

        // A sum can take in the gain with its weights. So can a dividend, and only then is its quotient exact.
        bool isDividend = position is { Node.Kind: NodeKind.Quotient, Operand: 0 };
        bool canTakeGain = weights.Length > 1 || (isDividend && weights.Length > 0);
        bool areWeightsCheap = largest / ofWeights <= CheapMultiple && parameters.Level < UsualMostBits;
        if (canTakeGain && !IsPower(step * gain) && parameters.Is(position, ParameterKind.Aligned, !areWeightsCheap))
        {
            return Binary.PowerBelow(largest * Math.Abs(gain)) / Math.Abs(gain) * Binary.Power(-FineBits);
        }

        return step;
    }

    /// <summary>
    /// The terms with cheaper weights, each of which moves the sum by less than the parameters allow.
    /// </summary>
    private Term[] RoundWeights(Term[] exact, Position position, bool isSerial)
    {
        int bits = MostWeightBits;
        if (!exact.All(term => IsPower(term.Weight)))
        {
            int usual = parameters.Level - LevelOfWholeWeights;
            bits = parameters.Get(position, ParameterKind.WeightBits, -2, MostWeightBits, usual);
        }

        double least = exact.Select(term => Math.Abs(term.Weight)).DefaultIfEmpty().Max() * Binary.Power(-MostBits);
        return Array.ConvertAll(exact, term =>
        {
            double tolerance = Math.Max(Binary.Power(-bits) / (term.Word.Raws.Width + 1), least);
            return term with { Weight = Cheaper(term.Weight, tolerance, isSerial) };
        });
    }

    /// <summary>
    /// A sum's constant, in steps. An unbiased one also cancels the bias so far and that of rounding down, as nearly as
    /// the sum's finest bit can.
    /// </summary>
    private double Constant(double exact, double bias, double finest, Position position)
    {
        if (finest != 1 && !parameters.Is(position, ParameterKind.Unbiased, usual: true))
        {
            return Math.Round(exact);
        }

        // A tie goes to the lower value, which is often 0 and then takes no adder.
        double unbiased = exact - bias + ((1 - finest) / 2);
        return finest * Math.Ceiling((unbiased / finest) - 0.5 - Lattice.Epsilon);
    }

    /// <summary>Adds a sum, and a clamp if it needs one. Also returns the raw numbers at which it saturates.</summary>
    private (BoundedLink Word, Interval Limits) AddBlocks(
        Term[] terms, double constant, Interval raws, bool isSerial, Quantiser quantiser)
    {
        Interval limits = quantiser.Limits;
        if (quantiser.Clipped != 0)
        {
            int bits = Binary.Clamp(BlockList.WidthOf(raws) - quantiser.Clipped, 1, Limits.MaxLinkBits);
            limits = BlockList.RawsOf(new FixedFormat(raws.Min < 0, bits, 0));
        }

        bool saturates = limits.Hull(raws) != limits;
        FixedFormat format = quantiser.Format switch
        {
            { } given when saturates => BlockList.Holding(raws, given.FractionBits),
            { } given => given,
            _ when terms is [(var only, 1)] && constant == 0 => only.Link.Format,
            _ => BlockList.Natural(raws, quantiser.Step),
        };
        BoundedLink word = blocks.Sum(terms, constant, format, raws, isSerial);
        if (saturates)
        {
            word = blocks.Clamp(word, limits, quantiser.Format);
        }

        return (quantiser.Format is null ? word : blocks.As(word, quantiser.Format), limits);
    }

    /// <summary>
    /// Terms with small whole ratios may be added exactly first, so that only one value is multiplied.
    /// </summary>
    private LinearForm Factored(LinearForm form, Position position, double step)
    {
        if (form.Terms.Length < 2 || position.Operand >= 0)
        {
            return form;
        }

        double[] sizes = Array.ConvertAll(form.Terms, term => Math.Abs(term.Weight));
        double unit = sizes.Aggregate(double.PositiveInfinity, Lattice.CommonStep);
        bool canSave = sizes.Max() <= CheapMultiple * unit && !IsPower(unit / step);
        if (!canSave || !parameters.Is(position, ParameterKind.Rearranged, usual: true))
        {
            return form;
        }

        Term[] whole = Array.ConvertAll(form.Terms, term => term with { Weight = Math.Round(term.Weight / unit) });
        double origin = Origin(whole);
        Interval raws = new LinearForm(whole, -origin).Range;
        bool isSerial = parameters.Is(position with { Operand = Position.Inner }, ParameterKind.Serial);
        BoundedLink sum = blocks.Sum(whole, -origin, BlockList.Natural(raws, unit), raws, isSerial);
        return LinearForm.Of(sum, unit, form.Constant + (unit * origin));
    }
}
