namespace SmurfGen.Tool.Loading;

/// <summary>A value that a flag gives to one input or, without a name, to all.</summary>
public sealed record PerInput<T>(string? Input, T Value);

/// <summary>The functions to compile, and the settings that the command line puts before their attributes'.</summary>
/// <param name="Sources">One formula, or the paths of C# files.</param>
public sealed record Request(params IReadOnlyList<string> Sources)
{
    public IReadOnlyList<string> Methods { get; init; } = [];

    public IReadOnlyList<string> Defines { get; init; } = [];

    public IReadOnlyList<PerInput<(double Min, double Max)>> Ranges { get; init; } = [];

    public IReadOnlyList<PerInput<int[]>> States { get; init; } = [];

    public (double Min, double Max)? OutputRange { get; init; }

    public int? StreamLength { get; init; }

    public SmurfGate? Gate { get; init; }

    public int? ThresholdBits { get; init; }

    public double? TargetMeanError { get; init; }

    public double? TargetMaxError { get; init; }

    public bool? AsyncReset { get; init; }

    public string? Name { get; init; }

    /// <summary>The flags that shape the circuit, as typed, for the command in the Verilog's header.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];
}
