using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Reading;

/// <summary>
/// An enum's port can carry numbers that are no member's. The circuit gives what the method does for those, unless the
/// method throws for one, as a switch often does. That one then counts as a member.
/// </summary>
internal static class EnumGaps
{
    // A gap of up to this many numbers is tried at each, since flags may be combined in some ways and not in others.
    private const int MostTriedApart = 64;

    /// <summary>Sample inputs, with a member for each enum.</summary>
    public static IEnumerable<double[]> MemberPoints(EquatableArray<Scalar> inputs, IReadOnlyList<InputPort> ports) =>
        Samples.PointsOf(ports).Select(point => point.Select((x, i) => inputs[i].Enum?.MemberFor(x) ?? x).ToArray());

    /// <summary>The runs of numbers that are no member's, and for which a function throws at some sample.</summary>
    public static EquatableArray<EnumGap> Throwing(
        Function function,
        EquatableArray<Scalar> inputs,
        IReadOnlyList<InputPort> ports,
        CancellationToken cancellation)
    {
        var gaps = new List<EnumGap>();
        for (int input = 0; input < inputs.Count && ports.Count == inputs.Count; input++)
        {
            foreach (EnumGap gap in GapsOf(input, inputs[input], ports[input].Domain).Where(Throws))
            {
                if (gaps.LastOrDefault() is { } before && before.Input == input && before.Last + 1 == gap.First)
                {
                    gaps[gaps.Count - 1] = before with { Last = gap.Last };
                }
                else
                {
                    gaps.Add(gap);
                }
            }
        }

        return [.. gaps];

        bool Throws(EnumGap gap)
        {
            double[][] points = [.. MemberPoints(inputs, ports)];
            for (int point = 0; point < points.Length; point++)
            {
                points[point][gap.Input] = gap.First + ((gap.Last - gap.First) * point / (points.Length - 1));
            }

            return Samples.AnyFails(function, points, cancellation);
        }
    }

    private static IEnumerable<EnumGap> GapsOf(int input, Scalar scalar, Interval domain)
    {
        foreach ((long first, long last) in scalar.Enum?.Gaps ?? [])
        {
            long low = Math.Max(first, (long)domain.Min);
            long high = Math.Min(last, (long)domain.Max);
            long length = high - low < MostTriedApart ? 1 : high - low + 1;
            for (long start = low; start <= high; start += length)
            {
                yield return new EnumGap(input, start, start + length - 1);
            }
        }
    }
}
