using SmurfGen;

namespace Pipeline;

/// <summary>Two stages of a video pipeline, each of which becomes an AXI4-Stream module from bytes to a byte.</summary>
internal static partial class Stages
{
    /// <summary>The luma of BT.709.</summary>
    [SmurfApprox(Verilog = true, Interface = SmurfInterface.AxiStream, TargetMaxError = 1, MaxClocks = 8)]
    [SmurfExact(0, 0, 0), SmurfExact(255, 255, 255)]
    [return: SmurfFormat("u8")]
    public static double Luma(
        [SmurfFormat("u8")] double red, [SmurfFormat("u8")] double green, [SmurfFormat("u8")] double blue) =>
        0.2126 * red + 0.7152 * green + 0.0722 * blue;

    [SmurfApprox(Verilog = true, Interface = SmurfInterface.AxiStream, TargetMaxError = 2, MaxClocks = 1)]
    [SmurfExact(0), SmurfExact(255)]
    [return: SmurfFormat("u8")]
    public static double Gamma([SmurfFormat("u8")] double luma) => 255 * Math.Pow(luma / 255, 0.45);
}
