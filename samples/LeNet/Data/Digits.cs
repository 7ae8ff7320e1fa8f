namespace LeNet.Data;

/// <summary>Labelled grey images, row by row, with 0 for paper and 255 for ink.</summary>
internal sealed record Digits(byte[] Pixels, byte[] Labels)
{
    public const int Side = 28;
    public const int Area = Side * Side;
    public const int Classes = 10;

    public int Count => Labels.Length;

    public ReadOnlySpan<byte> Image(int index) => Pixels.AsSpan(index * Area, Area);

    public Digits Slice(int start, int count) =>
        new(Pixels[(start * Area)..((start + count) * Area)], Labels[start..(start + count)]);
}
