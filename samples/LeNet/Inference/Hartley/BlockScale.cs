using System.Numerics.Tensors;

namespace LeNet.Inference.Hartley;

/// <summary>Fits a whole map or spectrum into [-1, 1] with one shift, as block floating point does.</summary>
internal static class BlockScale
{
    /// <summary>The least power of two that no magnitude exceeds, or 1 if all are zero.</summary>
    public static float Of(ReadOnlySpan<float> values)
    {
        float largest = Math.Abs(TensorPrimitives.MaxMagnitude(values));
        return largest == 0 ? 1 : MathF.ScaleB(1, MathF.ILogB(MathF.BitDecrement(largest)) + 1);
    }
}
