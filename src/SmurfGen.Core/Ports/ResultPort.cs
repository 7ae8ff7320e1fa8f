using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Ports;

/// <summary>
/// How the datapath's count leaves the circuit as a raw number, which stands for Offset + raw × Step.
/// </summary>
public abstract record ResultPort(double Offset, double Step)
{
    /// <summary>The fixed-point format, if the port has one.</summary>
    public virtual FixedFormat? Format => null;

    /// <summary>The raw number is this plus the shifted count, saturated.</summary>
    public virtual int Origin => 0;

    /// <summary>How far the count is shifted left; it may be negative.</summary>
    public virtual int Shift => 0;

    public virtual int RawOf(int count) => count;

    public double Decode(int raw) => Offset + (raw * Step);

    /// <summary>The port, given the count, its bounds and the width of a port that has no format.</summary>
    public abstract Expression Elaborate(
        NetlistBuilder net, Expression count, (int Min, int Max) counts, int bits, string name);
}

/// <summary>The count itself, on a scale that the fit chose.</summary>
public sealed record ScaledResult(double Offset, double Step) : ResultPort(Offset, Step)
{
    public override Expression Elaborate(
        NetlistBuilder net, Expression count, (int Min, int Max) counts, int bits, string name) => count.Resize(bits);
}

/// <summary>
/// A fixed-point result. The count's step is a power of two of the format's, so it needs no multiplier.
/// </summary>
public sealed record FixedResult(FixedFormat Fixed, int Origin, int Shift) : ResultPort(0, Fixed.Step)
{
    public override FixedFormat Format => Fixed;

    public override int Origin { get; } = Origin;

    public override int Shift { get; } = Shift;

    /// <summary>
    /// The finest port whose counts 0 to 2^countBits cover a range, from an origin that is cheap to add.
    /// </summary>
    public static FixedResult Covering(FixedFormat format, Interval range, int countBits)
    {
        int low = format.CodeOf(range.Min), high = format.CodeOf(range.Max);
        int bits = Binary.Width(Math.Max(high - low - 1, 1));
        return new FixedResult(
            format, Binary.Roundest(Math.Max(high - (1 << bits), format.MinCode), low), bits - countBits);
    }

    /// <summary>What counts 0 and 2^countBits stand for, on average over the bits that a shift drops.</summary>
    public Interval Span(int countBits)
    {
        double origin = Origin - (Shift < 0 ? 0.5 - (0.5 / (1 << -Shift)) : 0);
        return new Interval(origin * Step, (origin + (1 << (countBits + Shift))) * Step);
    }

    public override int RawOf(int count) => Binary.Clamp(Unsaturated(count), Fixed.MinCode, Fixed.MaxCode);

    public override Expression Elaborate(
        NetlistBuilder net, Expression count, (int Min, int Max) counts, int bits, string name)
    {
        bool overflows = Unsaturated(counts.Max) > Fixed.MaxCode, underflows = Unsaturated(counts.Min) < Fixed.MinCode;
        net.Paragraph($"The count as {Fixed}{(overflows || underflows ? ", saturated" : "")}.");
        Expression scaled = net.Wire(name + "_scaled", count.Take(-Shift, Math.Max(count.Bits + Shift, 1)));
        Expression word = scaled.Resize(Fixed.Bits);
        return net.Wire(
            name + "_fixed",
            (underflows ? IsBelow(Fixed.MinCode) : Expression.Zero).Choose(
                word.Literal(Fixed.MinCode),
                (overflows ? ~IsBelow(Fixed.MaxCode + 1) : Expression.Zero).Choose(
                    word.Literal(Fixed.MaxCode), word + word.Literal(Origin))));

        Expression IsBelow(int raw) =>
            raw - Origin > scaled.Mask ? Expression.One : scaled.IsBelow(scaled.Literal(Math.Max(raw - Origin, 0)));
    }

    private int Unsaturated(int count) => Origin + Binary.Shift(count, Shift);
}
