using StbImageSharp;
using Writing = StbImageWriteSharp;

namespace Video;

/// <summary>Rows of pixels, each a grey byte or a red, a green and a blue one.</summary>
internal sealed record Picture(int Width, int Height, byte[] Bytes)
{
    public int Pixels => Width * Height;

    public int BytesPerPixel => Bytes.Length / Pixels;

    public static Picture Read(string path)
    {
        ImageResult image = ImageResult.FromMemory(File.ReadAllBytes(path), ColorComponents.RedGreenBlue);
        return new Picture(image.Width, image.Height, image.Data);
    }

    /// <summary>Three lit balls above a grey ramp, in linear light. Smooth shading shows any banding.</summary>
    public static Picture Draw()
    {
        const int Width = 256;
        const int Height = 56;
        const int RampHeight = 8;
        const int Radius = 22;
        (int X, double[] Colour)[] balls = [(48, [1, 0.2, 0.1]), (128, [0.2, 1, 0.3]), (208, [0.15, 0.3, 1])];
        return new Picture(Width, Height,
        [
            .. from y in Enumerable.Range(0, Height)
               from x in Enumerable.Range(0, Width)
               from channel in Enumerable.Range(0, 3)
               select (byte)Math.Round(y >= Height - RampHeight ? x : 255 * Math.Min(Light(x, y, channel), 1)),
        ]);

        double Light(int x, int y, int channel)
        {
            (int centre, double[] colour) = balls.MinBy(ball => Math.Abs(ball.X - x));
            double across = (double)(x - centre) / Radius;
            double down = (y - (Height - RampHeight) / 2.0) / Radius;
            double depth = 1 - across * across - down * down;
            if (depth < 0)
            {
                return 0.001 * y * (channel + 1);
            }

            double facing = Math.Max(0.8 * Math.Sqrt(depth) - 0.36 * across - 0.48 * down, 0);
            return colour[channel] * (0.02 + 0.7 * facing * facing) + 0.8 * Math.Pow(facing, 60);
        }
    }

    /// <summary>A value for each pixel of a picture in colour.</summary>
    public T[] Map<T>(Func<byte, byte, byte, T> pixel) =>
        [.. Bytes.Chunk(3).Select(rgb => pixel(rgb[0], rgb[1], rgb[2]))];

    /// <summary>The 3 × 3 window around each pixel of a grey picture, one after another. The border repeats.</summary>
    public byte[] Windows() =>
    [
        .. from y in Enumerable.Range(0, Height)
           from x in Enumerable.Range(0, Width)
           from row in Enumerable.Range(y - 1, 3)
           from column in Enumerable.Range(x - 1, 3)
           select Bytes[Math.Clamp(row, 0, Height - 1) * Width + Math.Clamp(column, 0, Width - 1)],
    ];

    public void Write(string path)
    {
        using FileStream file = File.Create(path);
        var kind = BytesPerPixel == 1 ? Writing.ColorComponents.Grey : Writing.ColorComponents.RedGreenBlue;
        new Writing.ImageWriter().WritePng(Bytes, Width, Height, kind, file);
    }
}
