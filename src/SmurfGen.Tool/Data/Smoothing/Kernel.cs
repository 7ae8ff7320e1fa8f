using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>How smooth a kernel's functions are: Gaussian, Matérn 5/2 and Matérn 3/2.</summary>
internal enum Smoothness
{
    Analytic,
    Twice,
    Once,
}

/// <summary>How alike a function's values are at two points of the unit cube.</summary>
/// <param name="Smoothness">The kernel's family.</param>
/// <param name="Rates">For each input, the logarithm of how fast the function varies along it.</param>
/// <param name="Warps">For each input, the logarithm of how much faster that is at 0 than at 1.</param>
internal sealed record Kernel(Smoothness Smoothness, double[] Rates, double[] Warps)
{
    public static int Lanes => Vector256<double>.Count;

    /// <summary>A point in the space where the kernel depends on distance alone.</summary>
    public double[] Place(ReadOnlySpan<double> point)
    {
        double[] place = new double[point.Length];
        for (int input = 0; input < place.Length; input++)
        {
            double share = point[input];
            double warp = Warps[input];
            place[input] =
                Math.Exp(Rates[input]) * (warp == 0 ? share : Math.Log(1 + ((Math.Exp(warp) - 1) * share)) / warp);
        }

        return place;
    }

    /// <summary>Places as one array for each input, padded to whole vectors.</summary>
    public double[][] Pack(IReadOnlyList<double[]> places) =>
    [
        .. Rates.Select((_, input) =>
            places.Select(place => place[input]).Concat(new double[-places.Count & (Lanes - 1)]).ToArray()),
    ];

    /// <summary>The kernel between a place and each of some packed ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Row(double[] place, double[][] packed, Span<double> row)
    {
        for (int at = 0; at < packed[0].Length; at += Lanes)
        {
            Vector256<double> squares = Vector256<double>.Zero;
            Vector256<double> one = Vector256<double>.One;
            for (int input = 0; input < place.Length; input++)
            {
                Vector256<double> apart = Vector256.Create(packed[input], at) - Vector256.Create(place[input]);
                squares += apart * apart;
            }

            Vector256<double> r = Smoothness == Smoothness.Analytic ? squares : Vector256.Sqrt(squares);
            Vector256<double> factor = Smoothness switch
            {
                Smoothness.Analytic => one,
                Smoothness.Twice => one + r + (squares * (1.0 / 3)),
                _ => one + r,
            };

            // Beyond this the kernel is nothing, and numbers near underflow are slow.
            (factor * Vector256.Exp(-Vector256.Min(r, Vector256.Create(100.0)))).CopyTo(row[at..]);
        }
    }
}
