using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Ports;

/// <summary>
/// How the datapath's count leaves the circuit as a raw number, which stands for Offset + raw × Step.
/// </summary>
public abstract record ResultPort(double Offset, double Step)
{
    private const int MostTurnBits = 8;
    private const int MostUnwrappedBits = 28;

    // A scale that was laid on a range may miss its end by this share of a step, from rounding alone.
    private const double Epsilon = 1e-6;

    /// <summary>The fixed-point format, if the port has one.</summary>
    public virtual FixedFormat? Format => null;

    /// <summary>The raw number is this plus the shifted count, saturated or wrapped.</summary>
    public virtual int Origin => 0;

    /// <summary>How far the count is shifted left; it may be negative.</summary>
    public virtual int Shift => 0;

    /// <summary>Whether it wraps at the ends of its format.</summary>
    public bool Wraps { get; init; }

    /// <summary>The raw numbers at which an output range saturates it, if a count can pass them.</summary>
    public (int Min, int Max)? Clamp { get; init; }

    /// <summary>The least and the greatest raw number.</summary>
    public (int Min, int Max) Bounds => Clamp ?? (Format?.MinCode ?? 0, Format?.MaxCode ?? int.MaxValue);

    /// <summary>
    /// The most turns of a result that wraps, either way from 0. Its unwrapped codes are held in an int.
    /// </summary>
    public static int MaxTurns(FixedFormat format) => 1 << Math.Min(MostTurnBits, MostUnwrappedBits - format.Bits);

    public int RawOf(int count) =>
        Wraps ? Format!.Wrap(Unsaturated(count)) : Binary.Clamp(Unsaturated(count), Bounds.Min, Bounds.Max);

    public double Decode(int raw) => Offset + (raw * Step);

    /// <summary>The same port, with no result outside a range for any count within these bounds.</summary>
    public ResultPort Within(Interval? range, (int Min, int Max) counts)
    {
        if (range is not var (min, max) || Step <= 0)
        {
            return this;
        }

        // A port without a format is only as wide as its counts.
        int least = RawOf(counts.Min);
        int most = RawOf(counts.Max);
        var raws = new Interval(Format?.MinCode ?? least, Format?.MaxCode ?? most);
        int low = (int)raws.Clamp(Math.Ceiling(((min - Offset) / Step) - Epsilon));
        int high = Math.Max((int)raws.Clamp(Math.Floor(((max - Offset) / Step) + Epsilon)), low);
        return least >= low && most <= high ? this : this with { Clamp = (low, high) };
    }

    /// <summary>The port, given the count, its bounds and the port's width.</summary>
    public Expression Elaborate(NetlistBuilder net, Expression count, (int Min, int Max) counts, int bits, string name)
    {
        (int min, int max) = Bounds;
        bool overflows = !Wraps && Unsaturated(counts.Max) > max;
        bool underflows = !Wraps && Unsaturated(counts.Min) < min;
        if (Format is null && Clamp is null)
        {
            return count.Resize(bits);
        }

        string limits = Clamp is null ? "" : $" outside {min} to {max}";
        string saturated = overflows || underflows ? ", saturated" : "";
        net.Paragraph($"The count{(Format is null ? "" : $" as {Format}")}{saturated}{limits}.");
        Expression scaled = net.Wire(name + "_scaled", count.Take(-Shift, Math.Max(count.Bits + Shift, 1)));
        Expression word = scaled.Resize(bits);
        return net.Wire(
            name + "_fixed",
            (underflows ? IsBelow(min) : Expression.Zero).Choose(
                word.Literal(min),
                (overflows ? ~IsBelow(max + 1) : Expression.Zero)
                    .Choose(word.Literal(max), word + word.Literal(Origin))));

        Expression IsBelow(int raw) =>
            raw - Origin > scaled.Mask ? Expression.One : scaled.IsBelow(scaled.Literal(Math.Max(raw - Origin, 0)));
    }

    private int Unsaturated(int count) => Origin + Binary.Shift(count, Shift);
}

/// <summary>The count itself, on a scale that the fit chose.</summary>
public sealed record ScaledResult(double Offset, double Step) : ResultPort(Offset, Step);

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
    public static FixedResult Covering(FixedFormat format, bool wraps, Interval range, int countBits)
    {
        Interval codes = CodesOf(format, wraps);
        int low = Nearest(range.Min);
        int high = Nearest(range.Max);
        int bits = Binary.Width(Math.Max(high - low - 1, 1));
        return new FixedResult(
            format, Binary.Roundest(Math.Max(high - (1 << bits), (int)codes.Min), low), bits - countBits)
        {
            Wraps = wraps,
        };

        int Nearest(double value) => (int)Math.Round(codes.Clamp(value / format.Step));
    }

    /// <summary>The codes that a count is of use for: the format's, or those of many turns if it wraps.</summary>
    public static Interval CodesOf(FixedFormat format, bool wraps) => wraps
        ? new Interval(-MaxTurns(format) << format.Bits, MaxTurns(format) << format.Bits)
        : new Interval(format.MinCode, format.MaxCode);

    /// <summary>What counts 0 and 2^countBits stand for, on average over the bits that a shift drops.</summary>
    public Interval Span(int countBits)
    {
        double origin = Origin - (Shift < 0 ? 0.5 - (0.5 / (1 << -Shift)) : 0);
        return new Interval(origin * Step, (origin + (1 << (countBits + Shift))) * Step);
    }
}
