using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// The bits of a count, of which the lowest are a sum and the rest are a constant until it is inverted.
/// </summary>
public readonly record struct Window(int CountBits, int SumBits, int Prefix);

/// <summary>What does not change with the precision of a curve.</summary>
/// <param name="CodeBits">The width of the input's code.</param>
/// <param name="Fold">How that becomes a place.</param>
/// <param name="Octaves">How the place is spread over the segments.</param>
/// <param name="SegmentBits">The low bits of that, which lie within a segment.</param>
/// <param name="Window">The count.</param>
public sealed record Outline(int CodeBits, Fold Fold, Octaves Octaves, int SegmentBits, Window Window)
{
    public int Segments => Octaves.Count(Fold.PlaceBits) >> SegmentBits;
}

/// <summary>
/// A polynomial in each segment of one folded input. Its sum wraps, and has guard bits below the count's lowest.
/// </summary>
/// <remarks>
/// The table has a column for each coefficient, the base first, and then one for each of the fold's corrections.
/// </remarks>
/// <param name="Outline">Its segments and its count.</param>
/// <param name="GuardBits">The low bits of the sum that are not in the count.</param>
/// <param name="ReadBits">How many of the bits within a segment are read, from the top.</param>
/// <param name="SlopeShift">A slope of 1 rises by 2^SlopeShift across its segment.</param>
public abstract record CurveDatapath(Outline Outline, int GuardBits, int ReadBits, int SlopeShift)
    : Datapath(Outline.CodeBits, Outline.Window.SumBits + GuardBits)
{
    /// <summary>What each correction adds off its side, so that no entry of its column is negative.</summary>
    public EquatableArray<int> Rests { get; init; } = [.. Outline.Fold.Corrected.Select(_ => 0)];

    /// <summary>The degree of the polynomial.</summary>
    public abstract int Degree { get; }

    public override bool IsStochastic => false;

    public override string GateName => "sum";

    public override IReadOnlyList<(int Input, int Radix)> Radices => [(0, Outline.Segments)];

    public override IReadOnlyList<TablePart> Parts =>
    [
        .. ((string[])["base", "slope", "curvature"]).Take(Degree + 1)
            .Select(name => new TablePart(name, [Outline.Segments]) { IsSigned = name != "base" }),
        .. Rests.Select((_, index) =>
            new TablePart(index == 0 ? "correction" : "second correction", [Outline.Segments])),
    ];

    public override string Summary => Words.Count(Outline.Segments, "segment")
        + (Outline.Octaves.Stages > 0 ? " that shrink towards one end" : "") + Outline.Fold.Summary
        + $", {Words.Count(Clocks, "clock")}, "
        + (Degree == 0 ? "a table" : Degree == 1 ? "a line in each" : "a parabola in each")
        + $" with {EntryBits}-bit thresholds";

    public override string Legend => "The input's place chooses a segment, with "
        + (Degree == 0 ? "a base" : Degree == 1 ? "a base and a slope" : "a base, a slope and a curvature")
        + $". The sum wraps at {EntryBits} bits, of which {GuardBits} are below the count."
        + (Rests.Count > 0 ? " A correction is added on the far side of each fold." : "");

    public override int SegmentsOf(int input) => Outline.Segments;

    public override (int Min, int Max) CountBounds(EquatableArray<int> entries) =>
        (0, (1 << Outline.Window.CountBits) - 1);

    /// <summary>What the slope and the curvature add to the sum, for the bits that are read within a segment.</summary>
    public abstract int Rise(int slope, int curvature, int within);

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        (_, Fold fold, Octaves octaves, int lowBits, Window window) = Outline;
        (Expression quarter, Expression straight) = fold.Elaborate(net, codes[0]);
        Expression mirrors = net.Wire("mirrors", fold.Mirrors.Has(quarter));
        bool spreads = octaves.Stages > 0;
        Expression spread = spreads ? octaves.Elaborate(net, Mirrored("place", straight, mirrors)) : straight;
        net.Paragraph("The segment, and the place within it.");
        Expression flips = spreads ? Expression.Zero : mirrors;
        Expression segment = Mirrored("segment", spread.Take(lowBits, spread.Bits - lowBits), flips);
        var within = new Within(net.Wire("in_segment", spread.Take(lowBits - ReadBits, ReadBits)), flips);
        return new Elaboration([.. lanes.Select(lane => net.Within(lane.Name, () => Count(lane)))])
        {
            Digits = [segment.Resize(Math.Max(segment.Bits, 1))],
        };

        Expression Mirrored(string name, Expression word, Expression when) =>
            net.Wire(name, word ^ when.Repeat(word.Bits));

        Expression Count(Lane lane)
        {
            var table = new Columns(net, segment, Outline.Segments, lane.Entries);
            net.Paragraph(
                $"The segment's base for {lane.Port}{(Rests.Count > 0 ? ", and the fold's correction" : "")}.");
            List<Expression> addends = [table.Unsigned("base", 0)];
            foreach ((Side side, int index) in fold.Corrected.Select((side, index) => (side, index)))
            {
                Expression entry = table.Unsigned($"correction{index}", Degree + 1 + index);
                int bits = Math.Max(entry.Bits, Binary.Width(Rests[index]));
                addends.Add(net.Wire(
                    $"corrected{index}",
                    side.Has(quarter).Choose(entry.Resize(bits), new Constant(bits, Rests[index]))));
            }

            if (fold.Ramps != Side.Never)
            {
                net.Paragraph("The line that was taken out of the function.");
                int shift = fold.RampShift + GuardBits;

                // Where the line is added on one side of a mirror only, that side's way round is known.
                bool isKnown = fold.Ramps.Mask == fold.Mirrors.Mask;
                Expression place = Mirrored(
                    "ramp_place",
                    straight,
                    !isKnown ? mirrors : fold.Ramps == fold.Mirrors ? Expression.One : Expression.Zero);
                Expression ramp = place.Take(-shift, Binary.Clamp(place.Bits + shift, 1, EntryBits));
                addends.Add(net.Wire("ramp", fold.Ramps.Has(quarter).Choose(ramp, ramp.Literal(0))));
            }

            (Expression sum, Expression inverts) =
                Sum(net, clocking, table, within, addends, fold.Inverts.Has(quarter));
            net.Paragraph(
                $"The count{(fold.Inverts == Side.Never ? "" : ", inverted where the function is upside down")}.");
            Expression count = Expression.Join(
                new Constant(window.CountBits - window.SumBits, window.Prefix), sum.Take(GuardBits, window.SumBits));
            return net.Wire("count", count ^ inverts.Repeat(count.Bits));
        }
    }

    /// <summary>The rise plus some addends, and a bit that is to last as long as that sum does.</summary>
    protected abstract (Expression Sum, Expression Kept) Sum(
        NetlistBuilder net, Clocking clocking, Columns table, Within within, List<Expression> addends, Expression bit);

    /// <summary>The bits that are read within a segment, and whether they are yet to be inverted.</summary>
    protected sealed record Within(Expression Bits, Expression Flips);

    /// <summary>One output's table while it is elaborated.</summary>
    protected sealed record Columns(NetlistBuilder Net, Expression Segment, int Segments, EquatableArray<int> Entries)
    {
        public int[] this[int column] => Entries.Span.Slice(column * Segments, Segments).ToArray();

        public Expression LookUp(string name, int[] entries, int bits) =>
            Net.Table(name, bits, [(Segment, Segments)], entries);

        public Expression Unsigned(string name, int column) =>
            LookUp(name, this[column], Binary.Width(this[column].Max()));
    }
}
