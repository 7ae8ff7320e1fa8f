using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Ports;

/// <summary>
/// How a value becomes the raw number at a port: round((value − Low) × Scale), held within Min to Max.
/// </summary>
public readonly record struct Encoding(double Low, double Scale, int Min, int Max);

/// <summary>
/// How an input reaches the datapath. The port carries a raw number, from which the datapath's code follows. Members
/// take the code's width, so that one port serves every circuit that a search tries.
/// </summary>
public abstract record InputPort(Interval Domain)
{
    /// <summary>The fixed-point format, if the port has one.</summary>
    public virtual FixedFormat? Format => null;

    /// <summary>The most code bits that can tell inputs apart.</summary>
    public abstract int UsefulBits { get; }

    /// <summary>How many values the input can have; 0 if it is continuous.</summary>
    public virtual int Values => 0;

    /// <summary>How many raw numbers it has: its values or, if it is continuous, the codes of this width.</summary>
    public int RawCount(int codeBits) => Values > 0 ? Values : 1 << codeBits;

    /// <summary>The raw number at which codes begin.</summary>
    public virtual int Origin => 0;

    /// <summary>The format of the raw number at the port.</summary>
    public FixedFormat Carrier(int codeBits) => Format ?? FixedFormat.Unsigned(codeBits);

    public abstract Encoding Encoding(int codeBits);

    /// <summary>The raw number for a share of the domain.</summary>
    public abstract int RawOf(double share, int codeBits);

    /// <summary>
    /// The code is the saturated raw number, less the origin, shifted left by this; it may be negative.
    /// </summary>
    public virtual int Shift(int codeBits) => 0;

    public virtual int CodeOfRaw(int raw, int codeBits)
    {
        Encoding encoding = Encoding(codeBits);
        return Binary.Shift(Binary.Clamp(raw, encoding.Min, encoding.Max) - Origin, Shift(codeBits));
    }

    public int CodeOf(double share, int codeBits) => CodeOfRaw(RawOf(share, codeBits), codeBits);

    /// <summary>Takes a uniform random share of the domain to one that the input can really have, uniformly.</summary>
    public virtual double Draw(double share) => share;

    /// <summary>The nearest share of the domain that the input can really have.</summary>
    public virtual double Snap(double share) => share;

    /// <summary>A share of the domain that stands for a code.</summary>
    public abstract double ShareOf(int code, int codeBits);

    /// <summary>Whether any input gives this code.</summary>
    public bool Reaches(int code, int codeBits) => CodeOf(ShareOf(code, codeBits), codeBits) == code;

    /// <summary>The shares of the domain that give a code; those of a neighbour if none does.</summary>
    public abstract Interval Cell(int code, int codeBits);

    /// <summary>The datapath's code, given the port.</summary>
    public abstract Expression Elaborate(NetlistBuilder net, Operand port, int codeBits, string name);
}

/// <summary>An unsigned code whose least and greatest values stand for the ends of the domain.</summary>
public sealed record ScaledInput(Interval Domain) : InputPort(Domain)
{
    /// <summary>The widest code.</summary>
    public const int MostBits = 16;

    public override int UsefulBits => MostBits;

    public override Encoding Encoding(int codeBits) =>
        new(Domain.Min, Top(codeBits) / Domain.Width, 0, Top(codeBits));

    public override int RawOf(double share, int codeBits) => (int)Math.Round(share * Top(codeBits));

    public override int CodeOfRaw(int raw, int codeBits) => raw;

    public override double ShareOf(int code, int codeBits) => (double)code / Top(codeBits);

    public override Interval Cell(int code, int codeBits) =>
        new(Interval.Unit.Clamp((code - 0.5) / Top(codeBits)), Interval.Unit.Clamp((code + 0.5) / Top(codeBits)));

    public override Expression Elaborate(NetlistBuilder net, Operand port, int codeBits, string name) => port.Word;

    private static int Top(int codeBits) => (1 << codeBits) - 1;
}
