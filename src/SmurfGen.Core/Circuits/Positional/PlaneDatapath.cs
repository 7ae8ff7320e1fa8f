using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// A plane in each cell, with a slope for each input that has low bits. Each low bit adds its part of the slope: when
/// it is set if the slope rises, and when it is clear if it falls. With no low bits this is a plain table.
/// </summary>
/// <remarks>The thresholds are every cell's base, and then every cell's signed slope for each such input.</remarks>
/// <param name="Splits">How each input is read.</param>
/// <param name="ThresholdBits">The width of a base.</param>
/// <param name="SlopeShift">A slope of 1 rises by 2^SlopeShift across its cell.</param>
/// <param name="DroppedBits">The low bits of the sum that are not in the count.</param>
public sealed record PlaneDatapath(EquatableArray<Split> Splits, int ThresholdBits, int SlopeShift, int DroppedBits)
    : OneClockDatapath(Splits, ThresholdBits, DroppedBits)
{
    public override int TableLength => Codewords * (1 + Sloped.Count);

    /// <summary>The inputs that have a slope.</summary>
    public IReadOnlyList<int> Sloped =>
        [.. Enumerable.Range(0, Splits.Count).Where(input => Splits[input].LowBits > 0)];

    // The entries are the bases, and for each slope what a clear bit adds and what a set bit adds.
    public override TermSum Sum => new(
        [.. Splits.Select(split => split.TopBits)],
        new(Strides()),
        [
            new Term(0, [], 0),
            .. Sloped.SelectMany((input, slope) => Enumerable.Range(1, Splits[input].LowBits).Select(place => new Term(
                (1 + (2 * slope)) * Codewords, [new Tap(input, BitOf(input, place), Codewords)], SlopeShift - place))),
        ],
        0,
        DroppedBits);

    public override string Shape =>
        $"{Segments}, 1 clock, {(Sloped.Count > 0 ? "a plane in each cell" : "a table")} "
        + $"with {ThresholdBits}-bit thresholds";

    /// <summary>What a slope adds for an input's low bits.</summary>
    [MethodImpl(Hot.Loop)]
    public int Rise(int slope, int low, int lowBits)
    {
        int sum = 0, size = Math.Abs(slope), bits = slope < 0 ? ~low : low;
        for (int place = 1; place <= lowBits; place++)
        {
            sum += ((bits >> (lowBits - place)) & 1) * Binary.Shift(size, SlopeShift - place);
        }

        return sum;
    }

    public override int[] Entries(IReadOnlyList<int> thresholds) =>
    [
        .. Column(thresholds, 0),
        .. from slope in Enumerable.Range(1, Sloped.Count)
           from sign in (int[])[-1, 1]
           from entry in Column(thresholds, slope)
           select Math.Max(sign * entry, 0),
    ];

    protected override IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Expression address, Lane lane)
    {
        foreach ((int input, int column) in Sloped.Select((input, slope) => (input, slope + 1)))
        {
            (string name, int[] slopes) = ($"{lane.Name}_slope{input}", [.. Column(lane.Thresholds, column)]);
            net.Paragraph($"Each low bit of {codes[input].Port} adds its part of the cell's slope.");
            Expression size = ByCell(net, name, address, slopes.Select(Math.Abs));

            // A slope of 0 may count as either, so it goes with the rest.
            bool anyRises = slopes.Max() > 0;
            Expression falls = ByCell(net, name + "_falls", address, slopes.Select(s => s < 0 || !anyRises ? 1 : 0));
            for (int place = 1; place <= Splits[input].LowBits && place < size.Bits + SlopeShift; place++)
            {
                Expression part = size.Take(place - SlopeShift, size.Bits + SlopeShift - place);
                Expression adds = codes[input].Value[BitOf(input, place)] ^ falls;
                yield return net.Wire($"{name}_part{place}", adds.Choose(part, part.Literal(0)));
            }
        }
    }

    private IEnumerable<int> Column(IEnumerable<int> thresholds, int column) =>
        thresholds.Skip(column * Codewords).Take(Codewords);

    protected override int LargestSum(EquatableArray<int> thresholds)
    {
        int cells = Codewords;
        int[] lowBits = [.. Sloped.Select(input => Splits[input].LowBits)];
        return Enumerable.Range(0, cells).Max(cell => thresholds[cell]
            + lowBits.Select((bits, slope) => Rise(Math.Abs(thresholds[((slope + 1) * cells) + cell]), -1, bits))
                .Sum());
    }
}
