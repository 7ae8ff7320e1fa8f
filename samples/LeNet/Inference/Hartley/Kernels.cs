namespace LeNet.Inference.Hartley;

/// <summary>
/// Computes magnitude · cas(angle) for every pair, ordered by magnitude and then by angle. Magnitudes are in [0, 1]
/// and angles in [-π/4, π/4], where cas = cos + sin rises from 0 to √2.
/// </summary>
internal delegate void Kernel(ReadOnlySpan<float> magnitudes, ReadOnlySpan<float> angles, Span<float> terms);

/// <summary>The three ways to compute the terms of a Hartley transform.</summary>
internal static class Kernels
{
    // CNN/HSC's precisions: 8-bit values, one bit of which is the sign, and 11-bit angles.
    private const int Levels = 127;
    private const int AnglesPerTurn = 1 << 11;

    private static readonly float Root2 = MathF.Sqrt(2);

    // cas / √2 over the quarter turn from -π/4.
    private static readonly byte[] CasTable =
    [
        .. Enumerable.Range(0, (AnglesPerTurn / 4) + 1)
            .Select(step => (byte)Math.Round(Levels * Math.Sin(Math.Tau * step / AnglesPerTurn))),
    ];

    public static void Exact(ReadOnlySpan<float> magnitudes, ReadOnlySpan<float> angles, Span<float> terms)
    {
        for (int a = 0; a < angles.Length; a++)
        {
            float cas = MathF.Cos(angles[a]) + MathF.Sin(angles[a]);
            for (int m = 0; m < magnitudes.Length; m++)
            {
                terms[(m * angles.Length) + a] = magnitudes[m] * cas;
            }
        }
    }

    /// <summary>An integer product of the rounded magnitude and a table entry.</summary>
    public static void Table(ReadOnlySpan<float> magnitudes, ReadOnlySpan<float> angles, Span<float> terms)
    {
        for (int a = 0; a < angles.Length; a++)
        {
            int cas = CasTable[(int)MathF.Round(angles[a] * (AnglesPerTurn / MathF.Tau)) + (AnglesPerTurn / 8)];
            for (int m = 0; m < magnitudes.Length; m++)
            {
                int product = (int)MathF.Round(magnitudes[m] * Levels) * cas;
                terms[(m * angles.Length) + a] = product * (Root2 / (Levels * Levels));
            }
        }
    }

    /// <summary>The paper's circuit for sin x₁ · cas x₂. As x₁ ends at 1, a magnitude is sin x₁ / sin 1.</summary>
    public static void Smurf(ReadOnlySpan<float> magnitudes, ReadOnlySpan<float> angles, Span<float> terms)
    {
        float top = MathF.Sin(1);
        Span<float> x1 = stackalloc float[terms.Length];
        Span<float> x2 = stackalloc float[terms.Length];
        for (int m = 0; m < magnitudes.Length; m++)
        {
            x1.Slice(m * angles.Length, angles.Length).Fill(MathF.Asin(magnitudes[m] * top));
            angles.CopyTo(x2[(m * angles.Length)..]);
        }

        Functions.HartleyTermSmurf.Evaluate(x1, x2, terms);
        foreach (ref float term in terms)
        {
            term /= top;
        }
    }
}
