using System.Numerics;
using System.Numerics.Tensors;
using SmurfGen;

namespace LeNet.Inference.Hartley;

/// <summary>Adds the point-wise product of two spectra to a third.</summary>
internal delegate void Product(ReadOnlySpan<float> map, ReadOnlySpan<float> filter, Span<float> sums);

/// <summary>The two ways to multiply spectra.</summary>
internal static class Products
{
    public const int StreamLength = 128;

    // Every θ-gate restarts its source for each product, so there is one stream per operand and level.
    private static readonly (ulong Early, ulong Late)[] MapStreams = Streams(() => new SobolSource(0));

    // Sobol sources all begin at 0, so two fresh ones would put a one on the first clock of every product, however
    // small. This one is a whole stream ahead, where its numbers are spread as evenly.
    private static readonly (ulong Early, ulong Late)[] FilterStreams =
        Streams(() => new SobolSource(1).Share(0, StreamLength)[0]);

    public static void Exact(ReadOnlySpan<float> map, ReadOnlySpan<float> filter, Span<float> sums) =>
        TensorPrimitives.MultiplyAdd(map, filter, sums, sums);

    /// <summary>
    /// ANDs the streams of the two magnitudes and counts the ones, up or down by the signs. Most of a spectrum is
    /// near zero, where a unipolar stream is quiet and a bipolar one is at its noisiest.
    /// </summary>
    public static void Stochastic(ReadOnlySpan<float> map, ReadOnlySpan<float> filter, Span<float> sums)
    {
        float mapStep = BlockScale.Of(map) / StreamLength;
        float filterStep = BlockScale.Of(filter) / StreamLength;
        float countStep = mapStep * filterStep * StreamLength;
        for (int i = 0; i < sums.Length; i++)
        {
            (ulong Early, ulong Late) x = MapStreams[(int)MathF.Round(Math.Abs(map[i]) / mapStep)];
            (ulong Early, ulong Late) w = FilterStreams[(int)MathF.Round(Math.Abs(filter[i]) / filterStep)];
            int ones = BitOperations.PopCount(x.Early & w.Early) + BitOperations.PopCount(x.Late & w.Late);
            sums[i] += MathF.CopySign(ones * countStep, map[i] * filter[i]);
        }
    }

    private static (ulong, ulong)[] Streams(Func<NumberSource> source) =>
    [
        .. Enumerable.Range(0, StreamLength + 1)
            .Select(level => ThetaGate.Unipolar((double)level / StreamLength, StreamLength, source()))
            .Select(stream => (stream.Words[0], stream.Words[1])),
    ];
}
