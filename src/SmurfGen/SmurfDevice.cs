namespace SmurfGen;

/// <summary>The technology whose prices and delays a search goes by.</summary>
public enum SmurfDevice
{
    /// <summary>Standard cells, sized and timed as those of the OSU 0.18 µm library.</summary>
    Cells,

    /// <summary>A Lattice iCE40 HX8K.</summary>
    Ice40,

    /// <summary>An AMD 7 series FPGA, sized and timed as an Artix-7 XC7A35T of speed grade 1.</summary>
    Xilinx7,
}
