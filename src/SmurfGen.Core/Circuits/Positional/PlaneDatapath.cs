using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// A plane in each cell, with a slope for each input that has low bits. Each low bit adds its part of the slope: when
/// it is set if the slope rises, and when it is clear if it falls. With no low bits this is a plain table.
/// </summary>
/// <remarks>The table has every cell's base, and then every cell's signed slope for each such input.</remarks>
/// <param name="Splits">How each input is read.</param>
/// <param name="EntryBits">The width of a base.</param>
/// <param name="SlopeShift">A slope of 1 rises by 2^SlopeShift across its cell.</param>
/// <param name="DroppedBits">The low bits of the sum that are not in the count.</param>
public sealed record PlaneDatapath(EquatableArray<Split> Splits, int EntryBits, int SlopeShift, int DroppedBits)
    : OneClockDatapath(Splits, EntryBits, DroppedBits)
{
    public override IReadOnlyList<TablePart> Parts => Sloped.Count == 0
        ? base.Parts
        : [CellPart("base"), .. Sloped.Select(input => CellPart("slope") with { Input = input, IsSigned = true })];

    /// <summary>The inputs that have a slope.</summary>
    public IReadOnlyList<int> Sloped =>
        [.. Enumerable.Range(0, Splits.Count).Where(input => Splits[input].LowBits > 0)];

    public override string Summary =>
        $"{Segments}, 1 clock, {(Sloped.Count > 0 ? "a plane in each cell" : "a table")} "
        + $"with {EntryBits}-bit thresholds";

    public override string Legend => Sloped.Count == 0
        ? "The inputs' top bits choose one threshold, which is the result."
        : "The inputs' top bits choose a cell, with a base and signed slopes. "
            + $"A slope of 1 rises by {1 << SlopeShift} of the base's steps across it.";

    /// <summary>What a slope adds for an input's low bits.</summary>
    public int Rise(int slope, int low, int lowBits) => TruncatedProduct.Of(slope, SlopeShift, low, lowBits);

    protected override IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Cell cell, Lane lane) => Sloped.SelectMany((input, column) =>
    {
        string name = $"{lane.Name}_slope{input}";
        int lowBits = Splits[input].LowBits;
        net.Paragraph($"Each low bit of {codes[input].Port} adds its part of the cell's slope.");
        int[] slopes = [.. lane.Entries.Skip((column + 1) * Codewords).Take(Codewords)];
        return TruncatedProduct.Rows(
            net,
            name,
            TruncatedProduct.SignAndSize(net, name, slopes, cell.LookUp),
            SlopeShift,
            codes[input].Value.Take(BitOf(input, lowBits), lowBits));
    });

    protected override (int Min, int Max) SumBounds(EquatableArray<int> entries)
    {
        int cells = Codewords;
        int[] lowBits = [.. Sloped.Select(input => Splits[input].LowBits)];
        return (entries.Take(cells).Min(), Enumerable.Range(0, cells).Max(cell => entries[cell]
            + lowBits.Select((bits, slope) => Rise(Math.Abs(entries[((slope + 1) * cells) + cell]), -1, bits)).Sum()));
    }
}
