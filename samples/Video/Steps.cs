using SmurfGen;

namespace Video;

/// <summary>
/// Three steps of video processing. Each becomes an AXI4-Stream module from bytes to a byte, which takes a pixel on
/// every clock and passes on one bit of tuser.
/// </summary>
internal static partial class Steps
{
    /// <summary>The pixel clock of 1080p at 60 frames a second.</summary>
    public const double PixelMhz = 148.5;

    /// <summary>The luma of BT.709.</summary>
    [SmurfApprox(
        TargetMaxError = 1, Verilog = true, Interface = SmurfInterface.AxiStream, UserBits = 1,
        Device = SmurfDevice.Ice40, TargetMhz = PixelMhz, MaxClocks = 1)]
    [SmurfExact(0, 0, 0), SmurfExact(255, 255, 255)]
    [return: SmurfFormat("u8")]
    public static double Luma(
        [SmurfFormat("u8")] double red, [SmurfFormat("u8")] double green, [SmurfFormat("u8")] double blue) =>
        0.2126 * red + 0.7152 * green + 0.0722 * blue;

    [SmurfApprox(
        TargetMaxError = 2, Verilog = true, Interface = SmurfInterface.AxiStream, UserBits = 1,
        Device = SmurfDevice.Ice40, TargetMhz = PixelMhz, MaxClocks = 1)]
    [SmurfExact(0), SmurfExact(255)]
    [return: SmurfFormat("u8")]
    public static double Gamma([SmurfFormat("u8")] double luma) => 255 * Math.Pow(luma / 255, 0.45);

    /// <summary>The strength of the edge in a window of 3 × 3 pixels, given row by row.</summary>
    [SmurfApprox(
        TargetMaxError = 4, Verilog = true, Interface = SmurfInterface.AxiStream, UserBits = 1,
        Device = SmurfDevice.Ice40, TargetMhz = PixelMhz, MaxClocks = 1)]
    public static byte Sobel([SmurfLength(9)] ReadOnlySpan<byte> window)
    {
        ReadOnlySpan<int> weights = [1, 2, 1];
        int across = 0;
        int down = 0;
        for (int i = 0; i < 3; i++)
        {
            across += weights[i] * (window[3 * i + 2] - window[3 * i]);
            down += weights[i] * (window[6 + i] - window[i]);
        }

        return (byte)Math.Min(Math.Round(Math.Sqrt(across * across + down * down)), 255);
    }
}
