using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Ports;

/// <summary>
/// A fixed-point input that saturates outside the raw numbers <paramref name="Low"/> to <paramref name="High"/>. Codes
/// are the top bits of a window around those, a power of two wide, so that no multiplier is needed.
/// </summary>
public sealed record FixedInput(FixedFormat Fixed, int Low, int High)
    : InputPort(new Interval(Low * Fixed.Step, High * Fixed.Step))
{
    public override FixedFormat Format => Fixed;

    public override int UsefulBits { get; } = Binary.Width(High - Low);

    public override int Values => High - Low + 1;

    public override int Origin { get; } = Binary.Roundest(
        Math.Max(High - (1 << Binary.Width(High - Low)) + 1, Fixed.MinCode), Low);

    /// <summary>The format's own values within a domain; null if there are fewer than two.</summary>
    public static FixedInput? Within(FixedFormat format, Interval domain)
    {
        (double low, double high) = format.Within(domain);
        return low < high ? new FixedInput(format, format.CodeOf(low), format.CodeOf(high)) : null;
    }

    public override Encoding Encoding(int codeBits) => new(0, 1 / Fixed.Step, Low, High);

    public override int RawOf(double share, int codeBits) => Low + (int)Math.Round(share * (High - Low));

    public override int Shift(int codeBits) => codeBits - UsefulBits;

    public override double Draw(double share) => Math.Min(Math.Floor(share * Values), High - Low) / (High - Low);

    public override double Snap(double share) => Math.Round(share * (High - Low)) / (High - Low);

    public override double ShareOf(int code, int codeBits) => Snap(Cell(code, codeBits).At(0.5));

    public override Interval Cell(int code, int codeBits)
    {
        int first = Binary.Shift(code, -Shift(codeBits));
        int count = 1 << Math.Max(-Shift(codeBits), 0);
        return new Interval(Share(first), Share(first + count - 1));

        double Share(int place) => Interval.Unit.Clamp((double)(Origin + place - Low) / (High - Low));
    }

    public override Expression Elaborate(NetlistBuilder net, Operand port, int codeBits, string name)
    {
        net.Paragraph(Values < 1 << Fixed.Bits
            ? $"The {Fixed} input saturates outside {Low} to {High}. Codes begin at {Origin}."
            : $"The {Fixed} input as an unsigned code.");

        Expression ordered = net.Wire(name + "_ordered", port.Ordered);
        Expression place = net.Wire(
            name + "_place", ordered.Resize(UsefulBits) - new Constant(UsefulBits, 0).Literal(Origin - Fixed.MinCode));
        Expression above = High < Fixed.MaxCode
            ? ordered.Literal(High - Fixed.MinCode).IsBelow(ordered)
            : Expression.Zero;
        Expression below = ordered.IsBelow(ordered.Literal(Low - Fixed.MinCode));
        return net.Wire(
            name + "_code",
            below.Choose(
                Code(place.Literal(Low - Origin)), above.Choose(Code(place.Literal(High - Origin)), Code(place))));

        Expression Code(Expression word) => word.Take(-Shift(codeBits), codeBits);
    }
}
