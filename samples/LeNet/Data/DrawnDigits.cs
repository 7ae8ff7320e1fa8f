using System.Numerics;

namespace LeNet.Data;

/// <summary>Shaky seven-segment digits: a stand-in for MNIST that needs no download and is learnt in seconds.</summary>
internal static class DrawnDigits
{
    // Joints are numbered row by row, two to a row, and each pair of characters is a stroke between two of them.
    private static readonly string[] Strokes =
    [
        "01 15 54 40", "15", "01 13 32 24 45", "01 15 54 23", "02 23 15",
        "10 02 23 35 54", "10 04 45 53 32", "01 15", "01 15 54 40 23", "32 20 01 15 54",
    ];

    public static Digits Draw(int count, int seed)
    {
        var random = new Random(seed);
        var digits = new Digits(new byte[count * Digits.Area], new byte[count]);
        for (int index = 0; index < count; index++)
        {
            digits.Labels[index] = (byte)random.Next(Digits.Classes);
            Draw(Strokes[digits.Labels[index]], digits.Pixels.AsSpan(index * Digits.Area, Digits.Area), random);
        }

        return digits;
    }

    private static void Draw(string strokes, Span<byte> image, Random random)
    {
        Vector2 corner = new Vector2(9, 6) + random.Offset(2);
        Vector2[] joints =
            [.. Enumerable.Range(0, 6).Select(j => corner + new Vector2(j % 2 * 9, j / 2 * 8) + random.Offset(1))];
        float radius = 1.5f + random.NextSingle();
        foreach (string stroke in strokes.Split(' '))
        {
            Vector2 start = joints[stroke[0] - '0'];
            Vector2 along = joints[stroke[1] - '0'] - start;
            for (int pixel = 0; pixel < image.Length; pixel++)
            {
                Vector2 offset = new Vector2(pixel % Digits.Side, pixel / Digits.Side) - start;
                Vector2 nearest = along * Math.Clamp(Vector2.Dot(offset, along) / along.LengthSquared(), 0, 1);
                float ink = Math.Clamp(radius - Vector2.Distance(offset, nearest), 0, 1);
                image[pixel] = Math.Max(image[pixel], (byte)(ink * byte.MaxValue));
            }
        }
    }
}
