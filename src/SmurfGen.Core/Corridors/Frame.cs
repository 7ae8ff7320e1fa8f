using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Corridors;

/// <summary>
/// A corridor as a curve's sum sees it: folded, and in counts from the foot of a window. Its points are in the order of
/// their places, so that every segment is a run of them.
/// </summary>
internal sealed class Frame
{
    // A bit of the count costs about as much as this many bits of the adder that an origin needs.
    private const int HalfAddersPerBit = 4;

    private Frame(Fold fold, Window window, FixedResult port, Point[] points) =>
        (Fold, Window, Port, Points) = (fold, window, port, points);

    public Fold Fold { get; }

    public Window Window { get; }

    public FixedResult Port { get; }

    public Point[] Points { get; }

    /// <summary>Whether any step has a way to keep to. The last value has no step, so two points tell.</summary>
    public bool IsMonotonic => Points[0].Way != Way.Either || Points[1].Way != Way.Either;

    /// <summary>
    /// The frame whose counts are 2^shift codes apart, for a fold whose ramp is in codes. Null if the corridor is too
    /// narrow for that.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static Frame? Of(Corridor corridor, FixedFormat format, Fold fold, int shift)
    {
        bool saturates = corridor.IsOpen;
        if (PortFor(corridor, format, shift) is not var (port, countBits))
        {
            return null;
        }

        (var points, int top) = (new Point[corridor.Count], (1 << countBits) - 1);
        byte[] sides =
            Arrays.Of(4, quarter => (byte)fold.Corrected.Select((side, bit) => side.Has(quarter) ? 1 << bit : 0).Sum());
        for (int value = 0; value < points.Length; value++)
        {
            (int quarter, int place) = fold.Of(corridor.FirstCode + value);
            int low = -((port.Origin - corridor.Low[value]) >> shift),
                high = (corridor.High[value] - port.Origin) >> shift;
            (low, high) = port.Wraps ? (low, high) : (Math.Max(low, 0), Math.Min(high, top));
            double wanted = (corridor.Wanted[value] - port.Origin) / (1 << shift);
            bool inverts = fold.Inverts.Has(quarter);
            points[value] = new Point
            {
                Place = place,
                Value = value,
                Low = inverts ? top - high : low,
                High = inverts ? top - low : high,
                Wanted = inverts ? top - wanted : wanted,
                Inverts = inverts,
                Ramps = fold.Ramps.Has(quarter),
                Sides = sides[quarter],
                Way = corridor.Ways[value],
                IsOpen = saturates
                    && (corridor.Low[value] < corridor.Reach?.Min || corridor.High[value] > corridor.Reach?.Max),
            };
        }

        // The bits in which the least sum that is needed and the greatest differ, and those below.
        (int least, int most) = (points.Min(point => point.High), points.Max(point => point.Low));
        int sumBits =
            port.Wraps || saturates ? countBits : Math.Min(Binary.Width(Math.Min(least, most) ^ most), countBits);
        var window = new Window(countBits, sumBits, sumBits < countBits ? most >> sumBits : 0);
        Array.Sort(Array.ConvertAll(points, point => ((long)point.Place << FixedFormat.MaxBits) + point.Value), points);
        int[] indices = Arrays.Inverse(Array.ConvertAll(points, point => point.Value));
        foreach (ref Point point in points.AsSpan())
        {
            int foot = window.Prefix << sumBits;
            point.Low = port.Wraps ? point.Low : Math.Max(point.Low - foot, 0);
            point.High = port.Wraps ? point.High : Math.Min(point.High - foot, (1 << sumBits) - 1);
            point.Wanted -= foot;
            point.Next = indices[Math.Min(point.Value + 1, points.Length - 1)];
        }

        fold = fold.Ramps == Side.Never ? fold : fold with { RampShift = fold.RampShift - shift };
        return points.All(point => point.Low <= point.High) ? new Frame(fold, window, port, points) : null;
    }

    /// <summary>The count at a point, before it wraps, given the whole part of its sum.</summary>
    public long CountAt(int point, long sum) => Points[point].Inverts
        ? (1 << Window.CountBits) - 1 - (Window.Prefix << Window.SumBits) - sum
        : (Window.Prefix << Window.SumBits) + sum;

    /// <summary>The cheapest port whose counts reach the whole corridor, and the width of those.</summary>
    private static (FixedResult Port, int CountBits)? PortFor(Corridor corridor, FixedFormat format, int shift)
    {
        bool saturates = corridor.IsOpen;
        (int least, int most) =
            saturates ? (corridor.Low.Min(), corridor.High.Max()) : (corridor.High.Min(), corridor.Low.Max());
        int step = 1 << shift, widest = format.Bits - shift + (saturates ? 1 : 0);
        int? constant = ((int[])[step / 2, 0, step - 1]).Cast<int?>().FirstOrDefault(low =>
            Enumerable.Range(0, corridor.Count)
                .All(i => (corridor.High[i] - low) >> shift > (corridor.Low[i] - 1 - low) >> shift));
        if (constant is not { } lowBits || widest < 1)
        {
            return null;
        }

        if (corridor.Reach is not var (min, max))
        {
            return (new FixedResult(format, lowBits, shift) { Wraps = true }, widest);
        }

        // In steps. Unless the port saturates, every count must be within the format.
        return (
            from bits in Enumerable.Range(1, widest)
            let first = Math.Max(
                -((lowBits - most) >> shift) - (1 << bits) + 1, saturates ? int.MinValue : format.MinCode >> shift)
            let last = Math.Min(
                (least - lowBits) >> shift, saturates ? int.MaxValue : (format.MaxCode >> shift) + 1 - (1 << bits))
            where first <= last
            let origin = Binary.Roundest(first, last)
            orderby (HalfAddersPerBit * bits) + (origin == 0 ? 0 : Math.Max(widest - Binary.Width(origin & -origin), 0))
            select ((FixedResult, int)?)(
                new FixedResult(format, (origin << shift) + lowBits, shift)
                {
                    Clamp = saturates && max - min < (1 << format.Bits) - 1 ? ((int)min, (int)max) : null,
                },
                bits)).FirstOrDefault();
    }

    /// <summary>One value of the input.</summary>
    internal struct Point
    {
        /// <summary>
        /// Its place in the fold, its number among the input's values, and the point of the next value.
        /// </summary>
        public int Place, Value, Next;

        /// <summary>The bounds on the whole part of its sum.</summary>
        public int Low, High;

        /// <summary>The function, on that scale.</summary>
        public double Wanted;

        /// <summary>A bit for each of the fold's corrections that it gets.</summary>
        public byte Sides;

        /// <summary>The way that the count may move on to the next value.</summary>
        public Way Way;

        /// <summary>What the fold does here, and whether the port saturates, so that the sum need not follow.</summary>
        public bool Inverts, Ramps, IsOpen;
    }
}
