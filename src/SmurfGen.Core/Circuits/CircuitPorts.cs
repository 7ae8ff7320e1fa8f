using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>One input of a whole circuit.</summary>
/// <param name="Port">How a value becomes a raw number.</param>
/// <param name="CodeBits">
/// The circuit gives one result for all inputs that have the same code of this width. A port that has no format carries
/// that very code.
/// </param>
public sealed record CircuitInput(InputPort Port, int CodeBits)
{
    /// <summary>An input of which every bit may count.</summary>
    public CircuitInput(InputPort port)
        : this(port, port.UsefulBits)
    {
    }

    public Interval Domain => Port.Domain;

    public FixedFormat? Format => Port.Format;

    /// <summary>The format of the raw number at the port.</summary>
    public FixedFormat Carrier => Port.Carrier(CodeBits);

    public int Bits => Carrier.Bits;

    public int MaxCode => (1 << CodeBits) - 1;

    public Encoding Encoding => Port.Encoding(CodeBits);

    /// <summary>The raw number for a share of the domain.</summary>
    public int RawOf(double share) => Port.RawOf(share, CodeBits);

    public int CodeOf(double share) => Port.CodeOf(share, CodeBits);

    /// <summary>A share of the domain that stands for a code.</summary>
    public double ShareOf(int code) => Port.ShareOf(code, CodeBits);

    /// <summary>The shares of the domain that give a code; those of a neighbour if none does.</summary>
    public Interval Cell(int code) => Port.Cell(code, CodeBits);
}

/// <summary>One result of a whole circuit: a link whose raw number stands for Offset + raw × Step.</summary>
public sealed record CircuitResult(Link Link, double Offset, double Step)
{
    /// <summary>A result in the link's own format.</summary>
    public CircuitResult(Link link)
        : this(link, 0, link.Format.Step) => HasFormat = true;

    /// <summary>False for an unsigned count on a scale that the fit chose.</summary>
    public bool HasFormat { get; init; }

    /// <summary>Whether it is an angle, of which its format's span is one turn.</summary>
    public bool Wraps { get; init; }

    public FixedFormat? Format => HasFormat ? Link.Format : null;

    public int Bits => Link.Format.Bits;

    public double Decode(int raw) => Offset + (raw * Step);

    /// <summary>How far one value is above another; for an angle, by the shorter way around the circle.</summary>
    public double Difference(double value, double other) =>
        value - other - (Wraps ? Link.Format.Turns(value - other) : 0);

    /// <summary>The same for two raw numbers.</summary>
    public int CodesAbove(int raw, int other) => Wraps ? (int)Binary.Signed(raw - other, Bits) : raw - other;

    /// <summary>An error in codes, to follow the same in the function's units; nothing if there is no format.</summary>
    public string InCodes(double error)
    {
        string codes = NumberText.Short(error / Step, 4);
        return HasFormat ? $" = {codes} code{(codes == "1" ? "" : "s")}" : "";
    }
}
