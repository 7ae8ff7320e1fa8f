using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Tool.Data;

namespace SmurfGen.Tool.Loading;

/// <summary>A value that a flag gives to one input or result or, without a name, to all.</summary>
public sealed record Named<T>(string? Name, T Value);

/// <summary>The functions to compile, and the settings that the command line puts before their attributes'.</summary>
/// <param name="Sources">One formula, the path of one table, or the paths of C# files.</param>
public sealed record Request(params IReadOnlyList<string> Sources)
{
    public IReadOnlyList<string> Methods { get; init; } = [];

    public IReadOnlyList<string> Defines { get; init; } = [];

    public IReadOnlyList<Named<Interval>> Ranges { get; init; } = [];

    public IReadOnlyList<Named<int[]>> States { get; init; } = [];

    public IReadOnlyList<Named<int>> Segments { get; init; } = [];

    public IReadOnlyList<Named<FixedFormat>> Formats { get; init; } = [];

    public IReadOnlyList<Named<FixedFormat>> OutputFormats { get; init; } = [];

    /// <summary>Each point as a value for each input, by name or in order.</summary>
    public IReadOnlyList<IReadOnlyList<Named<double>>> ExactPoints { get; init; } = [];

    public Interval? OutputRange { get; init; }

    public int? StreamLength { get; init; }

    public Gate? Gate { get; init; }

    public int? ThresholdBits { get; init; }

    public Tolerance? TargetMeanError { get; init; }

    public Tolerance? TargetMaxError { get; init; }

    public Tolerance? TargetCoreError { get; init; }

    public Rounding? Rounding { get; init; }

    public bool? Monotonic { get; init; }

    public bool? Wraps { get; init; }

    public Objective? Minimize { get; init; }

    public int? MaxClocks { get; init; }

    public int? MaxLatency { get; init; }

    public double? TargetMhz { get; init; }

    public Device? Device { get; init; }

    public int? Memories { get; init; }

    public int? Multipliers { get; init; }

    public int? UserBits { get; init; }

    public Coding? Coding { get; init; }

    public bool? AsyncReset { get; init; }

    public bool? ActiveHighReset { get; init; }

    public Protocol? Protocol { get; init; }

    public string? Name { get; init; }

    /// <summary>Whether to read the formula that a saved design holds, and measure the circuit against it.</summary>
    public bool NeedsFunction { get; init; }

    /// <summary>The flags that shape the files, as typed, for the command in their headers.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>The name of the files' encoding; null for UTF-8, or that of a byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>How to read a table; null if no flag says.</summary>
    internal DataRequest? Data { get; init; }
}
