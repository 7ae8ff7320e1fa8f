using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// Checks a fold that a search guessed from samples. It holds if it is a known identity of an angle or a length, or is
/// confirmed on every code of its two arguments.
/// </summary>
/// <param name="node">A function of two values, in the trace.</param>
/// <param name="sources">Those two.</param>
/// <param name="folded">What a plan would have for the function.</param>
/// <param name="arguments">What it has for the two.</param>
/// <param name="drifts">The trace's drifts.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class FoldCheck(
    Node node, Node[] sources, Node folded, Node[] arguments, Drifts drifts, CancellationToken cancellation)
{
    private const int MostPairs = 1 << 20;

    // Rounding explains a difference of up to this share of the function's size. Beyond it the fold is wrong.
    private const double Wrong = 1e-4;

    // A library's function rounds about as much as this many operations.
    private const int RoundingsOfACall = 4;

    private readonly Region function = new([node], sources);
    private readonly Region plan = new([folded], arguments);

    /// <summary>The drift that the fold leaves; null if it may not be used.</summary>
    public Drift? Run()
    {
        if (Identity() is { } inherited)
        {
            // In each octant the two differ by a constant, and so they do on each axis and each diagonal.
            double share = function.Inner.Any(part => part.IsFloat) ? Roundoff.FloatShare : Roundoff.DoubleShare;
            double rounding = share * (function.Inner.Length + RoundingsOfACall) * folded.Range.Size;
            return Difference(TestValues(0), TestValues(1)) is { } most ? new Drift(most + rounding + inherited) : null;
        }

        if (arguments[0].Count * arguments[1].Count <= MostPairs && function.IsLiteral
            && sources.All(source => drifts[source] == default))
        {
            return Difference(Codes(arguments[0]), Codes(arguments[1])) is { } most ? new Drift(most) : null;
        }

        // A branch that the samples never took would be folded away, so it stays outside.
        bool branches = function.Inner.Any(part =>
            part.Rounds || part.Kind is NodeKind.Less or NodeKind.Select or NodeKind.Min or NodeKind.Max);
        return branches ? null : Drift.Unknown;
    }

    private static double[] Codes(Node argument) =>
        Arrays.Of((int)argument.Count, index => argument.Range.Min + (index * argument.Lattice.Step));

    /// <summary>Values that give points in every octant, on every axis and diagonal, and at the origin.</summary>
    private double[] TestValues(int side)
    {
        double[] sizes =
        [
            0,
            .. arguments.SelectMany(x => (double[])[x.Range.Min, x.Range.Max, x.Lattice.Step, x.Range.Size / 1024]),
        ];
        IEnumerable<double> signed = sizes.SelectMany(size => (double[])[size, 0 - size]);
        return [.. signed.Where(arguments[side].Range.Contains).Distinct()];
    }

    private double? Difference(double[] firsts, double[] seconds)
    {
        double most = 0;
        double[] point = new double[2];
        foreach (double first in firsts)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (double second in seconds)
            {
                point[0] = first;
                point[1] = second;
                double wanted = function.At(point);
                if (!double.IsNaN(wanted))
                {
                    most = Math.Max(most, Math.Abs(plan.At(point) - wanted));
                }
            }
        }

        return most <= Wrong * folded.Range.Size ? most : null;
    }

    /// <summary>
    /// If the function is a scaled angle or length of the two values: what their own drifts add to it.
    /// </summary>
    private double? Identity()
    {
        (Node inner, double gain) = Unscaled(node, allowsOffset: true);
        if (inner.Method is "Atan2" or "Atan2Pi" && ScaleOfBoth(inner.Operands, Unscaled) is not null)
        {
            // An angle is near only if each value is, as a share of itself.
            return sources.Any(source => drifts[source].Absolute > 0)
                ? double.PositiveInfinity
                : Math.Abs(gain) * sources.Sum(source => drifts[source].Relative);
        }

        return Math.Abs(gain) * ScaleOfLength(inner) * sources.Sum(drifts.Total);
    }

    /// <summary>How many times the length of the two values a node is; null if it is no such length.</summary>
    private double? ScaleOfLength(Node inner)
    {
        if (inner.Method is "Hypot" or "Hypotenuse")
        {
            return ScaleOfBoth(inner.Operands, Unscaled);
        }

        if (inner.Method != "Sqrt")
        {
            return null;
        }

        (Node sum, double outer) = Unscaled(inner.Operands[0]);
        return sum is { Constant: 0, Weights: [var a, var b] } && a == b
            && ScaleOfBoth(sum.Operands, Unsquared) is { } squared
                ? Math.Sqrt(Math.Abs(outer * a * squared))
                : null;
    }

    /// <summary>The one size of scale by which two nodes come from the two values; null if they do not.</summary>
    private double? ScaleOfBoth(Node[] both, Func<Node, (Node Inner, double Gain)> strip) =>
        both.Select(strip).ToArray() is [var first, var second] && !sources.Except([first.Inner, second.Inner]).Any()
        && Math.Abs(first.Gain) == Math.Abs(second.Gain)
            ? Math.Abs(first.Gain)
            : null;

    private (Node Inner, double Gain) Unsquared(Node square)
    {
        (Node inner, double gain) = Unscaled(square);
        bool isSquare = !sources.Contains(inner) && (inner.Kind == NodeKind.Product || inner.Method == "Square");
        if (!isSquare)
        {
            return (node, 0);
        }

        (Node first, double a) = Unscaled(inner.Operands[0]);
        (Node second, double b) = Unscaled(inner.Operands.Last());
        return first == second && gain * a * b > 0 ? (first, gain * a * b) : (node, 0);
    }

    private static (Node Inner, double Gain) Unscaled(Node scaled) => Unscaled(scaled, allowsOffset: false);

    private static (Node Inner, double Gain) Unscaled(Node scaled, bool allowsOffset)
    {
        double gain = 1;
        while (scaled is { Kind: NodeKind.Sum, Operands: [var only], Slack: 0 }
            && (allowsOffset || scaled.Constant == 0))
        {
            gain *= scaled.Weights[0];
            scaled = only;
        }

        return (scaled, gain);
    }
}
