using System.Numerics;

namespace LeNet.Inference.Hartley;

/// <summary>
/// The paper's transform of a Q × Q map, H(k, l) = 1/Q Σ f[m, n] cas(2π (km + ln) / Q), which is its own inverse.
/// Every term comes from the kernel; signs, sums and scaling by powers of two stay binary.
/// </summary>
internal sealed class HartleyTransform
{
    private const int MinSide = 16;

    private readonly Kernel kernel;
    private readonly float[] angles;
    private readonly (int Angle, int Sign)[] folds;

    /// <summary>Prepares a transform that is at least as large as asked.</summary>
    public HartleyTransform(int leastSide, Kernel kernel)
    {
        // A power of two turns "mod Q" into a mask, and from 16 up it is a whole number of vectors and of octants.
        int q = Side = Math.Max(MinSide, (int)BitOperations.RoundUpToPowerOf2((uint)leastSide));
        this.kernel = kernel;
        angles = [.. Enumerable.Range(-q / 8, (q / 4) + 1).Select(step => MathF.Tau * step / q)];

        // cas θ = √2 sin(θ + π/4), so the symmetries of the sine fold a whole turn onto the kernel's quarter.
        folds =
        [
            .. from step in Enumerable.Range(0, q)
               let phase = (step + (q / 8)) % q
               let half = phase % (q / 2)
               select (Math.Min(half, (q / 2) - half), phase < q / 2 ? 1 : -1),
        ];
    }

    public int Side { get; }

    public float[] Apply(ReadOnlySpan<float> map)
    {
        int q = Side;
        float scale = BlockScale.Of(map);
        float[] spectrum = new float[q * q];
        Span<float> terms = stackalloc float[q * 2 * q];
        Span<float> sums = stackalloc float[q];
        for (int m = 0; m < q; m++)
        {
            RowTerms(map.Slice(m * q, q), scale, terms);
            for (int l = 0; l < q; l++)
            {
                SumRow(terms, l, sums);
                for (int k = 0; k < q; k++)
                {
                    spectrum[(k * q) + l] += sums[(k * m) & (q - 1)] * (scale / q);
                }
            }
        }

        return spectrum;
    }

    // The Q² terms of one value meet only Q angles, and a kernel is a pure function, so each is computed once. They
    // are stored for two turns, which makes any rotation of them one contiguous run.
    private void RowTerms(ReadOnlySpan<float> row, float scale, Span<float> terms)
    {
        int q = Side;
        Span<float> magnitudes = stackalloc float[q];
        Span<float> folded = stackalloc float[q * angles.Length];
        for (int n = 0; n < q; n++)
        {
            magnitudes[n] = Math.Abs(row[n]) / scale;
        }

        kernel(magnitudes, angles, folded);
        for (int n = 0; n < q; n++)
        {
            int sign = Math.Sign(row[n]);
            Span<float> turns = terms.Slice(n * 2 * q, 2 * q);
            for (int step = 0; step < q; step++)
            {
                (int angle, int casSign) = folds[step];
                turns[step] = turns[step + q] = sign * casSign * folded[(n * angles.Length) + angle];
            }
        }
    }

    // sums[a] = Σ_n f[m, n] cas(2π (a + ln) / Q), which row m adds to H(k, l) wherever km = a (mod Q).
    private void SumRow(ReadOnlySpan<float> terms, int l, Span<float> sums)
    {
        int q = Side;
        for (int a = 0; a < q; a += Vector<float>.Count)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (int n = 0; n < q; n++)
            {
                sum += new Vector<float>(terms[((n * 2 * q) + ((l * n) & (q - 1)) + a)..]);
            }

            sum.CopyTo(sums[a..]);
        }
    }
}
