using System.Globalization;
using System.Text.RegularExpressions;

namespace SmurfGen.Core.Numerics;

/// <summary>A fixed-point format, such as u8 or s1.7. The sign is one of the integer bits.</summary>
public sealed record FixedFormat(bool IsSigned, int IntegerBits, int FractionBits)
{
    /// <summary>The widest format of a port.</summary>
    public const int MaxBits = 24;

    public int Bits => IntegerBits + FractionBits;

    /// <summary>The least raw number.</summary>
    public long MinRaw => IsSigned ? -(1L << (Bits - 1)) : 0;

    public long MaxRaw => MinRaw + (1L << Bits) - 1;

    /// <summary>The least raw number of a format that fits an int, as those of ports and tables do.</summary>
    public int MinCode => checked((int)MinRaw);

    public int MaxCode => checked((int)MaxRaw);

    /// <summary>What one code is worth.</summary>
    public double Step => 1.0 / (1L << FractionBits);

    public Interval Range => new(MinRaw * Step, MaxRaw * Step);

    /// <summary>
    /// The values for which saturating costs at most a code. That lets u0.8 hold [0, 1], as anyone who chooses it
    /// expects.
    /// </summary>
    public Interval RangeWithinACode => Range.Widened(1.001 * Step);

    public static FixedFormat Unsigned(int bits) => new(false, bits, 0);

    /// <summary>
    /// Null unless the text is a format of at least 1 bit, and at most as many as a port's or as given.
    /// </summary>
    public static FixedFormat? Parse(string text, int mostBits = MaxBits)
    {
        Match match = Regex.Match(text.Trim(), @"\A([usUS])([0-9]{1,2})(?:\.([0-9]{1,2}))?\z");
        var format = new FixedFormat(match.Groups[1].Value is "s" or "S", Number(2), Number(3));
        return format.Bits >= 1 && format.Bits <= mostBits && (format.IntegerBits > 0 || !format.IsSigned)
            ? format
            : null;

        int Number(int group) => int.Parse("0" + match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The format of this width with the most fraction bits that holds a range, or does to within a code.
    /// </summary>
    public static FixedFormat? Holding(Interval range, int bits, bool exactly) =>
        Enumerable.Range(range.Min < 0 ? 1 : 0, MaxBits)
            .Select(integer => new FixedFormat(range.Min < 0, integer, Math.Max(bits - integer, 0)))
            .FirstOrDefault(format => exactly ? format.Range.Contains(range) : format.Holds(range));

    public bool Holds(Interval range) => RangeWithinACode.Contains(range);

    /// <summary>The nearest raw number, ties to even, saturating.</summary>
    public long RawOf(double value) => Math.Min((long)Math.Round(Range.Clamp(value) / Step), MaxRaw);

    /// <summary>The same for a format that fits an int.</summary>
    public int CodeOf(double value) => (int)RawOf(value);

    /// <summary>From the first of its values in a range to the last. The ends cross if the range holds none.</summary>
    public Interval Within(Interval range) =>
        new(Math.Ceiling(Range.Clamp(range.Min) / Step) * Step, Math.Floor(Range.Clamp(range.Max) / Step) * Step);

    /// <summary>The code that a whole number comes to, if the format wraps at its ends.</summary>
    public int Wrap(int number) => ((number - MinCode) & ((1 << Bits) - 1)) + MinCode;

    /// <summary>
    /// The whole turns nearest to a difference of two angles, of which the format's span is one turn.
    /// </summary>
    public double Turns(double difference) => Math.Round(difference / (1 << IntegerBits)) * (1 << IntegerBits);

    public override string ToString() =>
        $"{(IsSigned ? 's' : 'u')}{IntegerBits}{(FractionBits > 0 ? $".{FractionBits}" : "")}";
}
