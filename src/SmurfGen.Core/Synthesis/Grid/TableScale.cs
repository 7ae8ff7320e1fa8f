using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>What one output's entries and counts stand for.</summary>
/// <param name="Zero">The value of an entry of 0.</param>
/// <param name="Unit">The value of one step of an entry.</param>
/// <param name="Port">The result port.</param>
internal sealed record TableScale(double Zero, double Unit, ResultPort Port)
{
    // A format's scale may leave this many codes at either end of the function out of reach, if that halves its step.
    private const double Overhang = 0.75;

    /// <summary>The value of one step of the result.</summary>
    public double Step => Port.Step * (1 << Math.Max(Port.Shift, 0));

    /// <summary>The finest scale on which entries of this width cover a range.</summary>
    public static TableScale Covering(
        Layout layout, Interval range, int bits, int start, FixedFormat? format, bool wraps)
    {
        double perCount = (double)layout.Gain / (1 << layout.DroppedBits);
        double top = (1 << bits) - 1;
        if (format is null)
        {
            double unit = range.Width > 0 ? range.Width / top : 1;
            double step = unit / perCount;
            return new TableScale(
                range.Min, unit, new ScaledResult(range.Min - (range.Width > 0 ? step * Lead(0) : 0), step));
        }

        Interval codes = FixedResult.CodesOf(format, wraps);
        double low = codes.Clamp(range.Min / format.Step);
        double high = codes.Clamp(range.Max / format.Step);
        for (int shift = layout.DroppedBits - Limits.MaxSumBits; ; shift++)
        {
            // All in codes. The origin must be a whole number of them.
            double count = Binary.Power(shift);
            double lead = count * Lead(Math.Max(-shift, 0));
            int most = Math.Max((int)Math.Floor(low - lead + Overhang), (int)codes.Min);
            double least = Math.Ceiling(high - lead - Overhang - (count * perCount * top));
            if (least <= most && count * perCount * top >= Math.Max(high - low - (2 * Overhang), 1))
            {
                int origin = Binary.Roundest((int)Math.Max(least, codes.Min), most);
                return new TableScale(
                    (origin + lead) * format.Step,
                    count * perCount * format.Step,
                    new FixedResult(format, origin, shift) { Wraps = wraps });
            }
        }

        // The mean count for a table of zeros: the start, less what dropping bits loses.
        double Lead(int moreDropped) =>
            (start - (((1L << (layout.DroppedBits + moreDropped)) - 1) / 2.0)) / (1 << layout.DroppedBits);
    }
}
