using System.Numerics;
using LeNet.Data;

namespace LeNet.Training;

/// <summary>Shows the network a slightly different digit each time, so that it cannot learn the set by heart.</summary>
internal static class Distortion
{
    private const float Warp = 0.17f;
    private const float ShiftPixels = 1.8f;

    /// <summary>Fills a padded input map with the image under a random affine map.</summary>
    public static void Apply(ReadOnlySpan<byte> image, Span<float> map, Random random)
    {
        Vector2 across = Vector2.UnitX + random.Offset(Warp);
        Vector2 down = Vector2.UnitY + random.Offset(Warp);
        Vector2 centre = new Vector2((Digits.Side - 1) / 2f) + random.Offset(ShiftPixels);
        Vector2 origin = centre - ((Model.InputSide - 1) / 2f * (across + down));
        for (int pixel = 0; pixel < map.Length; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, Model.InputSide);
            map[pixel] = Bilinear(image, origin + (row * down) + (column * across)) / byte.MaxValue;
        }
    }

    private static float Bilinear(ReadOnlySpan<byte> image, Vector2 point)
    {
        int x = (int)MathF.Floor(point.X);
        int y = (int)MathF.Floor(point.Y);
        float above = float.Lerp(Ink(image, x, y), Ink(image, x + 1, y), point.X - x);
        float below = float.Lerp(Ink(image, x, y + 1), Ink(image, x + 1, y + 1), point.X - x);
        return float.Lerp(above, below, point.Y - y);
    }

    private static int Ink(ReadOnlySpan<byte> image, int x, int y) =>
        (uint)x < Digits.Side && (uint)y < Digits.Side ? image[(y * Digits.Side) + x] : 0;
}
