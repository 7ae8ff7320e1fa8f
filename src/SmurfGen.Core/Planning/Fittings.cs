using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>
/// What a circuit's result asks of a fitted block that gives it: a scale, and a tolerance in its codes.
/// </summary>
internal sealed record Ending(Node Node, Scale Scale, double Tolerance);

/// <summary>Gives the opaque nodes of a draft their fitted blocks.</summary>
internal sealed class Fittings(Drafter drafter)
{
    // Fewer terms than this save less than their multiplexer costs.
    private const int FewestInSeries = 3;

    // In eighths of a code. A stream or a surface cannot be made to keep to less than the second.
    private const int MostRoom = 24, LeastRoomOfSearch = 4;

    // Below this level, a fit that is the only source of error takes all of the tolerance.
    private const int TightLevel = 16;

    private Plan Plan => drafter.Plan;

    private Panel Panel => drafter.Panel;

    public Amount Of(Node node, double gain, Ending? ending)
    {
        if (Plan.Curves.TryGetValue(node, out Profile? profile))
        {
            (Settled argument, Estimate before, Cells cells) = Argument(node, node, FixedFormat.MaxBits);
            bool isSerial = !drafter.Fitter.IsStochastic && Panel.Is(new Spot(node), Trait.Serial);
            Part curve = CurveOf(node, cells, gain, ending, before.IsExact) with { IsSerial = isSerial };
            return Place(node, curve, [argument], [before], profile);
        }

        int most = Limits.MaxCodeBits(node.Operands.Length);
        Settled[] x =
            [.. node.Operands.Select((operand, i) => Narrow(drafter.Lower(operand, 1), new Spot(node, i), null, most))];
        var surface = new SurfacePart(
            node,
            [.. x.Select(own => new Axis(own.Tap.Link.Format, own.Tap.Raws, new(own.Step, own.Offset - own.Bias)))],
            ending?.Scale ?? ScaleOf(node, gain),
            RoomOf(node, ending, x.All(own => own.Estimate.IsExact), LeastRoomOfSearch));
        return Place(
            node,
            surface with { IsSerial = Panel.Is(new Spot(node), Trait.Serial) },
            x,
            [.. x.Select(own => own.Estimate)],
            null);
    }

    /// <summary>
    /// The like terms of a sum that take turns at one table, each set with the one that others read last.
    /// </summary>
    public IEnumerable<Node[]> SeriesIn(Node sum) =>
        from term in sum.Operands.Zip(sum.Weights, (node, weight) => (node, weight))
        where !drafter.Fitter.IsStochastic && Plan.Curves.ContainsKey(term.node)
        group term.node by (Plan.Curves[term.node], term.weight) into like
        let terms = like.OrderBy(Plan.IsShared).Take(like.Count(node => !Plan.IsShared(node)) + 1).ToArray()
        where terms.Length is >= FewestInSeries and <= Limits.MaxCircuitInputs
            && !Node.Feeding(terms.SelectMany(node => node.Operands)).Intersect(terms).Any()
            && Panel.Is(new Spot(terms[0], 1), Trait.Serial)
        select terms;

    /// <summary>
    /// The terms of a series. The whole total is put down to the first, and nothing to the others, which only their sum
    /// reads. The last is given again on its own.
    /// </summary>
    public (Amount[] Terms, Amount Last) Series(Node[] terms, double gain)
    {
        (Settled Argument, Estimate Before, Cells Cells)[] x =
            Array.ConvertAll(terms, term => Argument(term, terms[0], Circuits.Series.MostTabulatedBits));
        if (x.Any(own => own.Cells != x[0].Cells))
        {
            throw new Obstacle(terms[0].Site, "these terms have different formats");
        }

        Part part = CurveOf(terms[0], x[0].Cells, gain, null, isExact: true);
        (Fit fit, Scale scale) = (FitOf(terms[0], part), part.Scale);
        Interval totals = terms.Length * fit.Raws;
        Link[] links = drafter.Blocks.AddAll(new Series(
            [.. x.Select(own => own.Argument.Tap.Link)],
            fit.Block,
            BlockList.Holding(totals, scale.Format.FractionBits),
            Plan.IsShared(terms[terms.Length - 1])));
        var total = new Tap(links[0], totals);
        Amount[] all = [.. terms.Select((term, i) => new Amount(
            i == 0 ? Form.Of(total, scale.Step, scale.Offset) : Form.Of(scale.Offset),
            EstimateOf(term, fit, scale, total, [x[i].Before], x[0].Cells.Profile)))];
        var last = new Tap(links[links.Length - 1], fit.Raws);
        return (all, all[all.Length - 1] with { Form = Form.Of(last, scale.Step, scale.Offset) });
    }

    private Settled Narrow(Amount amount, Spot spot, double? offset, int mostBits)
    {
        Ruler ruler = drafter.Rounder.RulerFor([amount], spot, offset, 1, mostBits);
        Settled settled = drafter.Rounder.Fix(amount, spot, ruler);
        Tap tap = settled.Tap;
        FixedFormat format = BlockList.Natural(tap.Raws, settled.Step);
        return format.Bits > mostBits ? drafter.Rounder.Fix(amount, spot, ruler with { Step = 2 * ruler.Step })
            : tap.Raws.Width == 0 ? throw new Obstacle(spot.Node.Site, "this has an argument that does not vary")
            : settled with { Tap = tap.Link.Format.Bits > format.Bits ? drafter.Blocks.As(tap, format) : tap };
    }

    /// <summary>A curve's argument, the estimate before the rounding that its cells cover, and those cells.</summary>
    private (Settled Argument, Estimate Before, Cells Cells) Argument(Node curve, Node owner, int mostBits)
    {
        (Profile profile, Amount amount, var spot) =
            (Plan.Curves[curve], drafter.Lower(curve.Operands[0], 1), new Spot(owner, 0));

        // Counting from the curve's middle lets it saturate at both ends, and puts a fold on the sign bit.
        bool isCentred = amount.Form.Terms.Length > 1
            && Panel.Is(spot, Trait.Other, profile.Domain.ShareOf(profile.Middle) is > 0.25 and < 0.75);
        Settled argument = Narrow(amount, spot, isCentred ? profile.Middle : null, mostBits);

        // A quotient rounds its own result, and the cells can cover that too.
        (Estimate before, Noise noise) = (amount.Estimate, argument.Noise);
        if (before is { Node.Kind: NodeKind.Quotient, Noise: { Drift.All.Width: 0 } earlier }
            && noise.Drift.All == default)
        {
            (before, noise) = (before.Operands[0], noise with { Rounding = noise.Rounding + earlier.Rounding });
        }

        Lattice values = before.IsExact && profile.IsComplete ? curve.Operands[0].Lattice : default;
        return (argument, before, new Cells(
            profile,
            argument.Tap.Link.Format,
            argument.Tap.Raws,
            new Lattice(argument.Step, argument.Offset),
            noise,
            values));
    }

    private CurvePart CurveOf(Node node, Cells cells, double gain, Ending? ending, bool isExact) => new(
        cells,
        ending?.Scale ?? ScaleOf(node, gain),
        RoomOf(node, ending, isExact, drafter.Fitter.IsStochastic ? LeastRoomOfSearch : 0))
    {
        Pins = drafter.ExactValues(node.Operands[0]),
    };

    private Room RoomOf(Node node, Ending? ending, bool isExact, int least)
    {
        // A mean leaves the largest error open, so it may take more than the whole way to its guess of that.
        int most =
            ending is null ? MostRoom : drafter.Fitter.Job.Settings.LimitsLargestError ? Room.Whole : 2 * Room.Whole;
        int usual = ending is not null && isExact && most == Room.Whole && Panel.Level < TightLevel
            ? most
            : Math.Min((Rounder.MostBits - Panel.Level) / 4, Room.Whole / 2);
        return new Room(-Panel.Get(new Spot(node), Trait.Leeway, -most, -least, -usual), ending?.Tolerance);
    }

    /// <summary>
    /// A step that the gain makes a power of two, unless the function's values have one of their own.
    /// </summary>
    private Scale ScaleOf(Node node, double gain)
    {
        // An offset would cost a product an adder, so it is used only where the range is far from 0.
        double offset = node.Range.Sizes.Min > node.Range.Width * 4 ? node.Range.Min : 0;
        (Interval range, double own) = (node.Range + -offset, node.Lattice.Step);
        own = own == 1 || Binary.PowerBelow(Math.Abs(gain)) == Math.Abs(gain) ? own : 0;
        int exact = own > 0 ? Math.Min(BlockList.WidthOf(1 / own * range), FixedFormat.MaxBits) : FixedFormat.MaxBits;
        int bits = Panel.Get(new Spot(node), Trait.Bits, 2, exact, Panel.Level);

        // A function may miss the end of its format by a hair, as 1 does in a fraction.
        double unit = own > 0 ? own : 1 / Math.Abs(gain), top = range.Size / unit * (own > 0 ? 1 : 1 - Lattice.Hair);
        double step = Math.Max(2 * unit * Binary.PowerBelow(top) / (1 << (bits - (range.Min < 0 ? 1 : 0))), own);
        var reach = BlockList.RawsOf(new FixedFormat(range.Min < 0, bits, 0));
        return new Scale(BlockList.Natural(reach, step), step, offset, reach);
    }

    private Fit FitOf(Node node, Part part) => drafter.Fitter.Fit(part, drafter.Effort, drafter.SpareClocks)
        ?? throw new Obstacle(node.Site, "no table that was tried fits this closely enough");

    private Amount Place(Node node, Part part, Settled[] arguments, Estimate[] before, Profile? profile)
    {
        Fit fit = FitOf(node, part);
        Tap tap =
            drafter.Blocks.Add(fit.Block with { Arguments = [.. arguments.Select(own => own.Tap.Link)] }, fit.Raws);
        return new Amount(
            Form.Of(tap, part.Scale.Step, part.Scale.Offset), EstimateOf(node, fit, part.Scale, tap, before, profile));
    }

    private Estimate EstimateOf(Node node, Fit fit, Scale scale, Tap tap, Estimate[] before, Profile? profile) =>
        drafter.Rounder.Noisy(
            drafter.Estimates.Add(new Estimate(node, before) { Profile = profile }),
            new Noise(scale.Step * fit.Error),
            Interval.Everything,
            tap,
            new Lattice(scale.Step, scale.Offset));
}
