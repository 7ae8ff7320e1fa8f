using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// What a circuit's result asks of a fitted block that gives it: a scale, and a tolerance in its codes.
/// </summary>
internal sealed record ResultRequest(Node Node, PartScale Scale, double Tolerance);

/// <summary>Builds the fitted blocks for a plan's curves and surfaces.</summary>
internal sealed class FittedBlocks(CandidateBuilder builder)
{
    // Fewer terms than this save less than their multiplexer costs.
    private const int FewestInSeries = 3;

    // The most error that a fit may be allowed beyond rounding, in eighths of a code.
    private const int MostLeeway = 24;

    // A stream or a surface cannot be made to keep to less than this.
    private const int LeastLeewayOfSearch = 4;

    // Below this level, a fit that is the only source of error takes all of the tolerance.
    private const int TightLevel = 16;

    private Plan Plan => builder.Plan;

    private ParameterReader Parameters => builder.Parameters;

    /// <param name="node">A curve or a surface.</param>
    /// <param name="gain">The factor by which its value is multiplied on the way to a result.</param>
    /// <param name="request">What a result asks of it, if it gives one.</param>
    public Quantity Of(Node node, double gain, ResultRequest? request) =>
        Plan.Curves.ContainsKey(node) ? Curve(node, gain, request) : Surface(node, gain, request);

    /// <summary>
    /// Each set of a sum's terms that take turns at one table: the same curve with the same weight. One term of a set
    /// may have other readers too, and it comes last.
    /// </summary>
    public IEnumerable<Node[]> SeriesIn(Node sum)
    {
        if (builder.Fitter.IsStochastic)
        {
            yield break;
        }

        IEnumerable<IEnumerable<Node>> sets = sum.Operands.Zip(sum.Weights, (node, weight) => (node, weight))
            .Where(term => Plan.Curves.ContainsKey(term.node))
            .GroupBy(term => (Plan.Curves[term.node], term.weight), term => term.node);
        foreach (IEnumerable<Node> alike in sets)
        {
            Node[] terms = [.. alike.Where(node => !Plan.IsShared(node)), .. alike.Where(Plan.IsShared).Take(1)];
            if (terms.Length is >= FewestInSeries and <= Limits.MaxCircuitInputs
                && !Node.Feeding(terms.SelectMany(node => node.Operands)).Intersect(terms).Any()
                && Parameters.Is(new Position(terms[0], 1), ParameterKind.Serial))
            {
                yield return terms;
            }
        }
    }

    /// <summary>
    /// Builds a series. Its sum gets the whole total as the first term, and nothing as the others. Any other reader
    /// gets the last term alone.
    /// </summary>
    public (Quantity[] Terms, Quantity Last) Series(Node[] terms, double gain)
    {
        Node first = terms[0];
        CurveArgument[] x = Array.ConvertAll(terms, term => Argument(term, first, Circuits.Series.MostTabulatedBits));
        ArgumentCells cells = x[0].Cells;
        if (x.Any(argument => argument.Cells != cells))
        {
            throw new Obstacle(first.Site, "these terms have different formats");
        }

        Part part = CurveOf(first, cells, gain, null, isExact: true);
        PartFit fit = FitOf(first, part);
        PartScale scale = part.Scale;
        Interval totals = terms.Length * fit.Raws;
        Link[] links = builder.Blocks.AddAll(new Series(
            [.. x.Select(argument => argument.Value.Word.Link)],
            fit.Block,
            BlockList.Holding(totals, scale.Format.FractionBits),
            Plan.IsShared(terms[terms.Length - 1])));

        var total = new BoundedLink(links[0], totals);
        Quantity[] all = Arrays.Of(terms.Length, index => new Quantity(
            index == 0 ? LinearForm.Of(total, scale.Step, scale.Offset) : LinearForm.Of(scale.Offset),
            EstimateOf(terms[index], fit, scale, total, [x[index].Before], cells.Profile)));
        var last = new BoundedLink(links[links.Length - 1], fit.Raws);
        return (all, all[all.Length - 1] with { Form = LinearForm.Of(last, scale.Step, scale.Offset) });
    }

    private Quantity Curve(Node node, double gain, ResultRequest? request)
    {
        CurveArgument x = Argument(node, node, Limits.MaxArgumentBits(Plan.Curves[node].ChoiceBits));
        bool isSerial = !builder.Fitter.IsStochastic && Parameters.Is(new Position(node), ParameterKind.Serial);
        Part curve = CurveOf(node, x.Cells, gain, request, x.Before.IsExact) with { IsSerial = isSerial };
        return Place(node, curve, [x.Value], [x.Before], Plan.Curves[node]);
    }

    private Quantity Surface(Node node, double gain, ResultRequest? request)
    {
        int mostBits = Limits.MaxCodeBits(node.Operands.Length);
        QuantisedValue[] x = Arrays.Of(
            node.Operands.Length,
            index => Narrow(builder.Lower(node.Operands[index], 1), new Position(node, index), null, mostBits));
        bool isExact = x.All(argument => argument.Estimate.IsExact);
        PartScale scale = request?.Scale ?? ScaleOf(node, gain);
        Allowance allowance = AllowanceOf(node, request, isExact, LeastLeewayOfSearch);
        var surface = new SurfacePart(node, [.. x.Select(AxisOf)], scale, allowance)
        {
            IsSerial = Parameters.Is(new Position(node), ParameterKind.Serial),
        };
        return Place(node, surface, x, [.. x.Select(argument => argument.Estimate)], null);

        static Axis AxisOf(QuantisedValue argument) => new(
            argument.Word.Link.Format, argument.Word.Raws, new Lattice(argument.Step, argument.Offset - argument.Bias));
    }

    /// <summary>Quantises a table's argument to at most so many bits, in the narrowest format that holds it.</summary>
    private QuantisedValue Narrow(Quantity quantity, Position position, double? offset, int mostBits)
    {
        Quantiser quantiser = builder.Rounder.QuantiserFor([quantity], position, offset, 1, mostBits);
        QuantisedValue quantised = builder.Rounder.Apply(quantity, position, quantiser);
        BoundedLink word = quantised.Word;
        FixedFormat format = BlockList.Natural(word.Raws, quantised.Step);
        if (format.Bits > mostBits)
        {
            return builder.Rounder.Apply(quantity, position, quantiser with { Step = 2 * quantiser.Step });
        }

        if (word.Raws.Width == 0)
        {
            throw new Obstacle(position.Node.Site, "this has an argument that does not vary");
        }

        bool isTooWide = word.Link.Format.Bits > format.Bits;
        return isTooWide ? quantised with { Word = builder.Blocks.As(word, format) } : quantised;
    }

    /// <summary>Quantises a curve's argument, with the parameters of its owner: itself, or a series' first.</summary>
    private CurveArgument Argument(Node curve, Node owner, int mostBits)
    {
        Profile profile = Plan.Curves[curve];
        Quantity quantity = builder.Lower(curve.Operands[0], 1);
        var position = new Position(owner, 0);

        // Counting from the curve's middle lets it saturate at both ends, and puts a fold on the sign bit.
        bool isMiddleInside = profile.Domain.ShareOf(profile.Middle) is > 0.25 and < 0.75;
        bool isCentred = quantity.Form.Terms.Length > 1
            && profile.ChoiceBits == 0
            && Parameters.Is(position, ParameterKind.Rearranged, usual: isMiddleInside);
        QuantisedValue x = Narrow(quantity, position, isCentred ? profile.Middle : null, mostBits);

        // A quotient rounds its own result, and the cells can cover that too.
        Estimate before = quantity.Estimate;
        Noise noise = x.Noise;
        if (before is { Node.Kind: NodeKind.Quotient, Noise: { Drift.All.Width: 0 } earlier }
            && noise.Drift.All == default)
        {
            before = before.Operands[0];
            noise = noise with { Rounding = noise.Rounding + earlier.Rounding };
        }

        Lattice values = before.IsExact && profile.IsComplete ? curve.Operands[0].Lattice : default;
        var lattice = new Lattice(x.Step, x.Offset);
        var cells = new ArgumentCells(profile, x.Word.Link.Format, x.Word.Raws, lattice, noise, values);
        return new CurveArgument(x, before, cells);
    }

    private CurvePart CurveOf(Node node, ArgumentCells cells, double gain, ResultRequest? request, bool isExact) => new(
        cells,
        request?.Scale ?? ScaleOf(node, gain),
        AllowanceOf(node, request, isExact, builder.Fitter.IsStochastic ? LeastLeewayOfSearch : 0))
    {
        ExactArguments = builder.ExactValues(node.Operands[0]),
    };

    private Allowance AllowanceOf(Node node, ResultRequest? request, bool isExact, int least)
    {
        int most = MostLeeway;
        int usual = Binary.Clamp((Rounder.UsualMostBits - Parameters.Level) / 4, 0, Allowance.Whole / 2);
        if (request is not null)
        {
            // With only a mean to meet, the request's tolerance is a guess at the largest error, and may be passed.
            bool limitsLargest = builder.Fitter.Spec.Settings.LimitsLargestError;
            most = limitsLargest ? Allowance.Whole : 2 * Allowance.Whole;
            if (limitsLargest && isExact && Parameters.Level < TightLevel)
            {
                usual = most;
            }
        }

        int eighths = -Parameters.Get(new Position(node), ParameterKind.Leeway, -most, -least, -usual);
        return new Allowance(eighths, request?.Tolerance);
    }

    /// <summary>
    /// The scale of a fit's result. Its step follows that of the function's values if they have one. Otherwise the step
    /// times the gain is a power of two, so that the next block only shifts.
    /// </summary>
    private PartScale ScaleOf(Node node, double gain)
    {
        // An offset would cost a product an adder, so it is used only where the range is far from 0.
        double offset = node.Range.Sizes.Min > node.Range.Width * 4 ? node.Range.Min : 0;
        Interval range = node.Range + -offset;
        bool isSigned = range.Min < 0;

        bool isGainAShift = Binary.PowerBelow(Math.Abs(gain)) == Math.Abs(gain);
        double leastStep = node.Lattice.Step == 1 || isGainAShift ? node.Lattice.Step : 0;
        double unit = leastStep > 0 ? leastStep : 1 / Math.Abs(gain);
        double size = range.Size / unit;
        int mostBits = Parameters.Level > Rounder.UsualMostBits ? FixedFormat.MaxBits : builder.Fitter.MostResultBits;
        if (leastStep > 0)
        {
            mostBits = Math.Min(BlockList.WidthOf(1 / leastStep * range), mostBits);
        }
        else
        {
            // A function that just reaches a power of two saturates there, as 1 does in a fraction.
            size *= 1 - Lattice.Epsilon;
        }

        int bits = Parameters.Get(new Position(node), ParameterKind.Bits, 2, mostBits, Parameters.Level);
        int magnitudeBits = isSigned ? bits - 1 : bits;
        double step = Math.Max(2 * unit * Binary.PowerBelow(size) / (1 << magnitudeBits), leastStep);
        Interval reach = BlockList.RawsOf(new FixedFormat(isSigned, bits, 0));
        return new PartScale(BlockList.Natural(reach, step), step, offset, reach);
    }

    private PartFit FitOf(Node node, Part part) => builder.Fitter.Fit(part, builder.Effort, builder.SpareClocks)
        ?? throw new Obstacle(node.Site, "no table that was tried fits this closely enough");

    private Quantity Place(Node node, Part part, QuantisedValue[] arguments, Estimate[] before, Profile? profile)
    {
        PartFit fit = FitOf(node, part);
        Block block = fit.Block with { Arguments = [.. arguments.Select(argument => argument.Word.Link)] };
        BoundedLink word = builder.Blocks.Add(block, fit.Raws);
        return new Quantity(
            LinearForm.Of(word, part.Scale.Step, part.Scale.Offset),
            EstimateOf(node, fit, part.Scale, word, before, profile));
    }

    private Estimate EstimateOf(
        Node node, PartFit fit, PartScale scale, BoundedLink word, Estimate[] before, Profile? profile)
    {
        Estimate exact = builder.Estimates.Add(new Estimate(node, before) { Profile = profile });
        var noise = new Noise(scale.Step * fit.Error);
        return builder.Rounder.Noisy(exact, noise, Interval.Everything, word, new Lattice(scale.Step, scale.Offset));
    }

    /// <param name="Value">What the curve's block reads.</param>
    /// <param name="Before">Its estimate before the rounding that the cells cover.</param>
    /// <param name="Cells">The true arguments that each raw one stands for.</param>
    private sealed record CurveArgument(QuantisedValue Value, Estimate Before, ArgumentCells Cells);
}
