using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// Interpolation by distributed arithmetic. On each clock one low bit of every input, the lowest first, picks an end of
/// that input's segment; the selected threshold is added, and the sum is halved.
/// </summary>
/// <remarks>
/// That way a bit only ever meets the other inputs' bits of its own weight, which misses most of a product of inputs.
/// So the highest bits may be repeated instead, on clocks that do not halve, in an order of each input's own: a bit
/// that is worth four clocks then meets several of another input's.
/// </remarks>
/// <param name="Splits">How each input is read. Bits beyond its low bits count as 0.</param>
/// <param name="Places">The binary places of a segment that the clocks cover.</param>
/// <param name="RepeatedPlaces">How many of those are repeated and not halved.</param>
/// <param name="EntryBits">The width of the table.</param>
/// <param name="FractionBits">The bits that the accumulator keeps below the thresholds' lowest.</param>
/// <param name="Start">The accumulator's first value.</param>
public sealed record SerialDatapath(
    EquatableArray<Split> Splits, int Places, int RepeatedPlaces, int EntryBits, int FractionBits, int Start)
    : PositionalDatapath(Splits, EntryBits)
{
    /// <summary>Clocks at the end on which nothing happens. Only without repeated places.</summary>
    public int SpareClocks { get; init; }

    public override Timebase Timebase => Sequencer;

    public override IReadOnlyList<(int Input, int Radix)> Radices =>
        [.. Splits.Select((split, input) => (input, (1 << split.TopBits) + 1))];

    public override string Summary =>
        $"{Segments}, {Clocks} clocks, binary coding with {EntryBits}-bit thresholds";

    public override string Legend =>
        "The thresholds at the ends of the segments, between which the circuit interpolates.";

    private Sequencer Sequencer => new(ClocksFor(Places, RepeatedPlaces) + SpareClocks);

    private int Halvings => Places - RepeatedPlaces;

    public static int ClocksFor(int places, int repeatedPlaces) => places - repeatedPlaces + (1 << repeatedPlaces) - 1;

    public override (int Min, int Max) CountBounds(EquatableArray<int> entries)
    {
        return (Count(entries.Min()), Count(entries.Max()));

        int Count(long threshold) => (int)((Start + ((threshold << FractionBits) * ((1L << Places) - 1))) >> Halvings);
    }

    /// <summary>The bit of its code that an input gives on a clock; −1 for none.</summary>
    public int BitOn(int clock, int input) =>
        clock < Clocks - SpareClocks && PlaceOn(clock, input) is var place && place <= Splits[input].LowBits
            ? BitOf(input, place)
            : -1;

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        Selection[] digits = [.. codes.Select(Digit)];
        net.Paragraph($"The sum is halved on the first {Words.Count(Halvings, "clock")}.");
        Expression halve = net.Wire(
            "halve", clocking.Control.Busy & Sequencer.During(net, clocking, "early", clock => clock < Halvings));
        return new Elaboration([.. lanes.Select(Output)]) { Digits = [.. digits.Select(digit => digit.Digit)] };

        Selection Digit(Code code, int input)
        {
            int topBits = Splits[input].TopBits;
            int[] bits = Arrays.Of(Clocks, clock => BitOn(clock, input));
            net.Paragraph($"Digit {input}: a segment's lower end, or its upper end if this clock's bit is set.\n"
                + $"The bits of {code.Port}'s code are, in turn: "
                + $"{string.Join(", ", bits.Select(bit => bit < 0 ? "none" : $"{bit}"))}.");
            Expression up = Sequencer.BitOf(net, clocking, $"segment{input}_up", code.Value, clock => bits[clock]);
            Expression top = net.Wire($"segment{input}_top", code.Value.Take(CodeBits - topBits, topBits));
            Expression digit = net.Wire($"segment{input}_digit", top.Resize(topBits + 1) + up.Resize(topBits + 1));
            return new Selection(digit, Radices[input].Radix) { Parts = (top, up) };
        }

        Expression Output(Lane lane)
        {
            net.Paragraph($"The digits select a threshold for {lane.Port}.");
            Expression threshold = Selection.LookUp(
                net, lane.Name + "_threshold", Binary.Width(lane.Entries.Max()), digits, lane.Entries);
            return Accumulate(net, clocking.Control, halve, lane, threshold);
        }
    }

    /// <summary>The place of the bit that an input gives on a clock, counting from 1 for half a segment.</summary>
    private int PlaceOn(int clock, int input)
    {
        if (clock < Halvings)
        {
            return Places - clock;
        }

        // Half of the numbers from 1 have a given bit set, and a quarter have only the next. Inputs take the bits in
        // opposite or rotated orders, which makes their choices as nearly independent as they can be.
        int number = clock - Halvings + 1;
        int place = 0;
        while (((number >> Bit(place)) & 1) == 0)
        {
            place++;
        }

        return place + 1;

        int Bit(int rank) => ((input / 2) + (input % 2 == 0 ? rank : RepeatedPlaces - 1 - rank)) % RepeatedPlaces;
    }

    private Signal Accumulate(NetlistBuilder net, Control control, Expression halve, Lane lane, Expression threshold)
    {
        // While it halves, the accumulator stays within the width of what is added, or of its start.
        int narrow = Math.Max(threshold.Bits + FractionBits, Binary.Width(Start));
        int wide = Math.Max(narrow, Binary.Width(CountBounds(lane.Entries).Max));
        Signal count = net.Declare(lane.Name + "_count_q", wide);

        // Where some clocks add without halving, adding nothing is the cheapest way to hold.
        bool repeats = RepeatedPlaces > 0;
        net.Paragraph(repeats ? "Add, and halve on the first clocks." : "Add and halve.");
        Expression addend = net.Wire(
            lane.Name + "_addend", repeats ? control.Busy.Choose(threshold, threshold.Literal(0)) : threshold);
        int sumBits = Math.Max(wide, narrow + 1);
        Expression sum = net.Wire(
            lane.Name + "_sum", count.Resize(sumBits).RippleAdd(addend.Take(-FractionBits, sumBits)));
        return net.Register(
            count,
            Start,
            resets: true,
            new(control.Start, count.Literal(Start)),
            new(halve, sum.Take(1, narrow).Resize(wide)),
            new(repeats ? Expression.One : Expression.Zero, sum.Resize(wide)));
    }
}
