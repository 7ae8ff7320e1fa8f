using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// An envelope as a curve's sum sees it: folded, and in counts from the foot of a window. Its points are in the order
/// of their places, so that every segment is a run of them.
/// </summary>
internal sealed class FoldedEnvelope
{
    // A bit of the count costs about as much as this many bits of the adder that an origin needs.
    private const int HalfAddersPerBit = 4;

    private FoldedEnvelope(Fold fold, Window window, FixedResult port, Point[] points)
    {
        Fold = fold;
        Window = window;
        Port = port;
        Points = points;
    }

    public Fold Fold { get; }

    public Window Window { get; }

    public FixedResult Port { get; }

    public Point[] Points { get; }

    /// <summary>Whether any step has a way to keep to. The last value has no step, so two points tell.</summary>
    public bool IsMonotonic => Points[0].Way != Way.Either || Points[1].Way != Way.Either;

    /// <summary>
    /// The folded envelope whose counts are 2^shift codes apart, for a fold whose ramp is in codes. Null if the
    /// envelope is too narrow for that.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static FoldedEnvelope? Of(ErrorEnvelope envelope, FixedFormat format, Fold fold, int shift)
    {
        bool saturates = envelope.IsOpen;
        if (PortFor(envelope, format, shift) is not var (port, countBits))
        {
            return null;
        }

        var points = new Point[envelope.Count];
        int top = (1 << countBits) - 1;
        byte[] sides =
            Arrays.Of(4, quarter => (byte)fold.Corrected.Select((side, bit) => side.Has(quarter) ? 1 << bit : 0).Sum());
        for (int value = 0; value < points.Length; value++)
        {
            (int quarter, int place) = fold.Of(envelope.FirstCode + value);
            int low = -((port.Origin - envelope.Low[value]) >> shift);
            int high = (envelope.High[value] - port.Origin) >> shift;
            (low, high) = port.Wraps ? (low, high) : (Math.Max(low, 0), Math.Min(high, top));
            double wanted = (envelope.Wanted[value] - port.Origin) / (1 << shift);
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
                Way = envelope.Ways[value],
                IsOpen = saturates
                    && (envelope.Low[value] < envelope.Reach?.Min || envelope.High[value] > envelope.Reach?.Max),
            };
        }

        // The bits in which the least sum that is needed and the greatest differ, and those below.
        int least = points.Min(point => point.High);
        int most = points.Max(point => point.Low);
        int sumBits =
            port.Wraps || saturates ? countBits : Math.Min(Binary.Width(Math.Min(least, most) ^ most), countBits);
        var window = new Window(countBits, sumBits, sumBits < countBits ? most >> sumBits : 0);
        Array.Sort(Array.ConvertAll(points, point => ((long)point.Place * points.Length) + point.Value), points);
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
        return points.All(point => point.Low <= point.High) ? new FoldedEnvelope(fold, window, port, points) : null;
    }

    /// <summary>The count at a point, before it wraps, given the whole part of its sum.</summary>
    public long CountAt(int point, long sum) => Points[point].Inverts
        ? (1 << Window.CountBits) - 1 - (Window.Prefix << Window.SumBits) - sum
        : (Window.Prefix << Window.SumBits) + sum;

    /// <summary>The cheapest port whose counts reach the whole envelope, and the width of those.</summary>
    private static (FixedResult Port, int CountBits)? PortFor(ErrorEnvelope envelope, FixedFormat format, int shift)
    {
        bool saturates = envelope.IsOpen;
        int widest = format.Bits - shift + (saturates ? 1 : 0);
        if (LowBitsFor(envelope, shift) is not { } lowBits || widest < 1)
        {
            return null;
        }

        if (envelope.Reach is not var (min, max))
        {
            return (new FixedResult(format, lowBits, shift) { Wraps = true }, widest);
        }

        // The counts must reach down to the first of these, and up to the second.
        int least = saturates ? envelope.Low.Min() : envelope.High.Min();
        int most = saturates ? envelope.High.Max() : envelope.Low.Max();
        bool needsClamp = saturates && max - min < (1 << format.Bits) - 1;
        (FixedResult, int)? cheapest = null;
        int leastCost = int.MaxValue;
        for (int bits = 1; bits <= widest; bits++)
        {
            // The origins that would do, in counts. Unless the port saturates, every count must be within the format.
            int first = -((lowBits - most) >> shift) - (1 << bits) + 1;
            int last = (least - lowBits) >> shift;
            if (!saturates)
            {
                first = Math.Max(first, format.MinCode >> shift);
                last = Math.Min(last, (format.MaxCode >> shift) + 1 - (1 << bits));
            }

            if (first > last)
            {
                continue;
            }

            int origin = Binary.Roundest(first, last);
            int adderBits = origin == 0 ? 0 : Math.Max(widest - Binary.Width(origin & -origin), 0);
            int cost = (HalfAddersPerBit * bits) + adderBits;
            if (cost < leastCost)
            {
                var port = new FixedResult(format, (origin << shift) + lowBits, shift)
                {
                    Clamp = needsClamp ? ((int)min, (int)max) : null,
                };
                cheapest = (port, bits);
                leastCost = cost;
            }
        }

        return cheapest;
    }

    /// <summary>Constant bits below a count's with which every value has a result in the envelope, if any do.</summary>
    private static int? LowBitsFor(ErrorEnvelope envelope, int shift)
    {
        int step = 1 << shift;
        foreach (int low in (int[])[step / 2, 0, step - 1])
        {
            if (Enumerable.Range(0, envelope.Count).All(HasResult))
            {
                return low;
            }

            bool HasResult(int at) => (envelope.High[at] - low) >> shift > (envelope.Low[at] - 1 - low) >> shift;
        }

        return null;
    }

    /// <summary>One value of the input.</summary>
    internal struct Point
    {
        /// <summary>Its place in the fold.</summary>
        public int Place;

        /// <summary>Its number among the input's values.</summary>
        public int Value;

        /// <summary>The point of the next value.</summary>
        public int Next;

        /// <summary>The least that the whole part of its sum may be.</summary>
        public int Low;

        /// <summary>The most.</summary>
        public int High;

        /// <summary>The function, on that scale.</summary>
        public double Wanted;

        /// <summary>A bit for each of the fold's corrections that it gets.</summary>
        public byte Sides;

        /// <summary>The way that the count may move on to the next value.</summary>
        public Way Way;

        /// <summary>Whether the fold inverts the count here.</summary>
        public bool Inverts;

        /// <summary>Whether the fold adds its ramp here.</summary>
        public bool Ramps;

        /// <summary>Whether the port saturates here, so that the sum need not follow the function.</summary>
        public bool IsOpen;
    }
}
