using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// Some of a fold's four quarters: those whose number has an odd count of ones under a mask, or the rest.
/// </summary>
public readonly record struct Side(int Mask, bool IsEven = false)
{
    public static Side Never => default;

    public static Side Always => new(0, IsEven: true);

    public static Side operator !(Side side) => side with { IsEven = !side.IsEven };

    public bool Has(int quarter) => ((quarter & Mask) is 1 or 2) != IsEven;

    public Expression Has(Expression quarter)
    {
        Expression parity =
            ((Mask & 1) == 0 ? Expression.Zero : quarter[0]) ^ (Mask < 2 ? Expression.Zero : quarter[1]);
        return IsEven ? ~parity : parity;
    }
}

/// <summary>
/// Lets one stretch of a table serve a function's symmetric parts. The low bits of the code plus an offset are a place
/// in that stretch, and the two bits above them are its quarter. Higher bits are periods, and go unread.
/// </summary>
/// <remarks>
/// To mirror a place or a result is only to invert its bits. That is a step short of negating it, and the function's
/// centre need not lie on a code, so each of <see cref="Corrected"/> has a small column of the table to make up for
/// both.
/// </remarks>
public sealed record Fold(int Offset, int PlaceBits)
{
    /// <summary>Where the place runs backwards.</summary>
    public Side Mirrors { get; init; }

    /// <summary>Where the result is upside down.</summary>
    public Side Inverts { get; init; }

    /// <summary>Where a line was taken out of the function, so that the place itself is added to the result.</summary>
    public Side Ramps { get; init; }

    /// <summary>That line rises by 2^RampShift counts from one place to the next.</summary>
    public int RampShift { get; init; }

    /// <summary>The sides that have a correction.</summary>
    public Side[] Corrected => Inverts.Mask == 0 || Inverts.Mask == Mirrors.Mask
        ? Mirrors.Mask == 0 ? [] : [Mirrors]
        : Mirrors.Mask == 0 ? [Inverts] : [Mirrors, Inverts];

    /// <summary>What it makes use of, in a few words that follow a comma; empty if nothing.</summary>
    public string Summary => (Corrected.Length switch { 0 => "", 1 => ", folded", _ => ", folded twice" })
        + (Ramps == Side.Never ? "" : Ramps == Side.Always ? ", a line taken out" : ", a ReLU taken out");

    public (int Quarter, int Place) Of(int code)
    {
        int quarter = ((code + Offset) >> PlaceBits) & 3;
        return (quarter, ((code + Offset) ^ (Mirrors.Has(quarter) ? -1 : 0)) & ((1 << PlaceBits) - 1));
    }

    /// <summary>The code's quarter, and its place before that is mirrored.</summary>
    public (Expression Quarter, Expression Straight) Elaborate(NetlistBuilder net, Code code)
    {
        net.Paragraph(Corrected.Length == 0
            ? $"The place of {code.Port} in the table."
            : $"The fold: which part of the function {code.Port} is in, and its place in that part.");
        int bits = PlaceBits + Math.Min(Mirrors.Mask | Inverts.Mask | Ramps.Mask, 2);
        Expression moved = net.Wire("moved", code.Value.Resize(bits) + new Constant(bits, 0).Literal(Offset));
        return (moved.Take(PlaceBits, 2), moved.Resize(PlaceBits));
    }
}
