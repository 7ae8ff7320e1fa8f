using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Comparing;

/// <summary>How designs are costed.</summary>
/// <param name="Liberty">The path of a cell library; without one, area is a count of transistors.</param>
public sealed record Flow(string? Liberty)
{
    /// <summary>Where Debian's qflow-tech-osu018 puts the OSU 0.18 µm cells.</summary>
    public const string DebianLiberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

    public const double DefaultClockMhz = 100;
    public const int DefaultMaxAddressBits = 14;

    /// <summary>Whether to give speed and power, which takes a cell library and OpenSTA.</summary>
    public bool Timed { get; init; } = Liberty is not null;

    public double ClockMhz { get; init; } = DefaultClockMhz;

    public bool Ice40 { get; init; }

    public int MaxAddressBits { get; init; } = DefaultMaxAddressBits;

    public string AreaUnit => Liberty is null ? "transistors" : "µm²";

    public IEnumerable<OutsideProgram> Programs =>
    [
        OutsideProgram.Icarus, OutsideProgram.IcarusRuntime, OutsideProgram.Yosys,
        .. Timed ? [OutsideProgram.OpenSta] : Array.Empty<OutsideProgram>(),
        .. Ice40 ? [OutsideProgram.NextPnr] : Array.Empty<OutsideProgram>(),
    ];
}
