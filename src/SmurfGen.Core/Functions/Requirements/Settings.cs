using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Functions.Requirements;

/// <summary>What a search makes least. The values match the public <c>SmurfCost</c>.</summary>
public enum Objective
{
    AreaClocks,
    Area,
}

/// <summary>How an input's low bits become a stream. The values match the public <c>SmurfCoding</c>.</summary>
public enum Coding
{
    Unary,
    Binary,
}

/// <summary>How near a result with a format must be. The values match the public <c>SmurfRounding</c>.</summary>
public enum Rounding
{
    Faithful,
    Nearest,
}

/// <summary>
/// An error to stay within: in the function's units or, if relative, as a share of each result's range.
/// </summary>
public readonly record struct Tolerance(double Value, bool IsRelative = false)
{
    public double For(Interval range) => IsRelative ? Value * range.Width : Value;
}

/// <summary>What the user asked of one input.</summary>
public sealed record InputSettings
{
    public Interval? Domain { get; init; }

    /// <summary>The states of each of its chains; empty if unset.</summary>
    public EquatableArray<int> States { get; init; }

    public int? Segments { get; init; }

    public FixedFormat? Format { get; init; }

    /// <summary>Null if the format has fewer than two values in the domain.</summary>
    public InputPort? Port => Format is null
        ? new ScaledInput(Domain ?? Interval.Unit)
        : FixedInput.Within(Format, Domain ?? Format.Range);
}

/// <summary>
/// What the user asked for; null means left unset. With the function, this is the whole key of a fit, so it holds no
/// names.
/// </summary>
public sealed record Settings(EquatableArray<InputSettings> Inputs)
{
    public Device? Device { get; init; }

    public double? TargetMhz { get; init; }

    public int? Memories { get; init; }

    public int? Multipliers { get; init; }

    public int? MaxLatency { get; init; }

    /// <summary>The main module's ports, without their user bits.</summary>
    public Protocol Protocol { get; init; } = Protocol.Handshake;

    public int? UserBits { get; init; }

    public int? States { get; init; }

    public int? StreamLength { get; init; }

    public Gate? Gate { get; init; }

    public int? ThresholdBits { get; init; }

    public Tolerance? TargetMeanError { get; init; }

    public Tolerance? TargetMaxError { get; init; }

    public Tolerance? TargetCoreError { get; init; }

    public Rounding? Rounding { get; init; }

    public bool Monotonic { get; init; }

    /// <summary>Whether the results are angles, which wrap at the ends of their formats.</summary>
    public bool Wraps { get; init; }

    public Objective? Minimize { get; init; }

    public int? MaxClocks { get; init; }

    public Coding? Coding { get; init; }

    /// <summary>The range of all the results.</summary>
    public Interval? OutputRange { get; init; }

    /// <summary>Each result's range, where they are given apart; otherwise empty.</summary>
    public EquatableArray<Interval?> ResultRanges { get; init; }

    /// <summary>Each result's format, if it has one; empty if none has.</summary>
    public EquatableArray<FixedFormat?> OutputFormats { get; init; }

    /// <summary>Inputs at which every result must be the exact value, rounded to its format.</summary>
    public EquatableArray<EquatableArray<double>> ExactPoints { get; init; }

    /// <summary>Whether any result is a float, whose rounding the error figures must then cover.</summary>
    public bool FloatResults { get; init; }

    /// <summary>Whether each result has a whole-number type; empty if none has.</summary>
    public EquatableArray<bool> WholeResults { get; init; }

    /// <summary>Whether the rounding was not asked for, and so is about only the results that have a format.</summary>
    public bool IsRoundingDefault { get; init; }

    /// <summary>Whether each result may be a whole code off in spite of that; empty if none may.</summary>
    public EquatableArray<bool> OneCodeOff { get; init; }

    /// <summary>The technology whose prices a search goes by.</summary>
    public Target Target =>
        new(Device ?? Device.Cells) { Mhz = TargetMhz, Memories = Memories, Multipliers = Multipliers };

    public ModuleSpec ModuleSpec =>
        new(Target, Protocol is AxiStream stream ? stream with { UserBits = UserBits ?? 0 } : Protocol)
        {
            MaxClocks = MaxClocks,
            MaxLatency = MaxLatency,
        };

    /// <summary>
    /// Whether a search is for a pipeline that no setting lets take more than a clock for each input.
    /// </summary>
    public bool IsOnePerClock => Protocol is Pipeline && MaxClocks is null && ShapeSettings.Count == 0
        && Coding != Requirements.Coding.Unary
        && (TargetMeanError is not null || LimitsLargestError || OutputFormats.Any(format => format is not null));

    /// <summary>The most clocks that a circuit may take before any stage is added.</summary>
    public int MostClocks => IsOnePerClock ? 1 : Math.Min(MaxClocks ?? int.MaxValue, MaxLatency ?? int.MaxValue);

    public bool LimitsLargestError => TargetMaxError is not null || Rounding is not null;

    public bool SetsSegments => Inputs.Any(input => input.Segments is not null);

    /// <summary>The settings in use that fix some of the shape, apart from the coding.</summary>
    public IReadOnlyList<Setting> ShapeSettings =>
    [
        .. new Setting?[]
        {
            States is null ? null : Setting.States,
            Inputs.Any(input => input.States.Count > 0) ? Setting.InputStates : null,
            SetsSegments ? Setting.Segments : null,
            StreamLength is null ? null : Setting.StreamLength,
            Gate is null ? null : Setting.Gate,
            ThresholdBits is null ? null : Setting.ThresholdBits,
        }.OfType<Setting>(),
    ];

    /// <summary>Those, the coding and the limits on clocks: all that <see cref="WithOpenShape"/> takes away.</summary>
    public Setting[] LimitingSettings =>
    [
        .. ShapeSettings,
        .. MaxClocks is null ? [] : (Setting[])[Setting.MaxClocks],
        .. MaxLatency is null ? [] : (Setting[])[Setting.MaxLatency],
        .. Coding is null ? [] : (Setting[])[Setting.Coding],
    ];

    /// <summary>Whether a circuit may take this many clocks.</summary>
    public bool AllowsClocks(int clocks) => (StreamLength ?? clocks) == clocks && clocks <= MostClocks;

    public bool IsWhole(int output) => WholeResults.ElementAtOrDefault(output);

    public FixedFormat? FormatOf(int output) => OutputFormats.Count > 0 ? OutputFormats[output] : null;

    /// <summary>The range that a result is held to, if the user gave one.</summary>
    public Interval? RangeOf(int output) => OutputRange ?? ResultRanges.ElementAtOrDefault(output);

    /// <summary>
    /// The values of a result's format that lie within the output range. Null if it has no format, or wraps.
    /// </summary>
    public Interval? ReachOf(int output) =>
        !Wraps && FormatOf(output) is { } format ? format.Within(RangeOf(output) ?? format.Range) : null;

    /// <summary>What the function is saturated to before a result is compared with it.</summary>
    public Interval? SaturationOf(int output) =>
        Rounding is null ? RangeOf(output) : ReachOf(output) ?? RangeOf(output);

    /// <summary>
    /// What a result with a format must keep to, unless the user has it saturate or wrap. That is the format, and a
    /// code beyond either end if the result is not to be an exact whole number.
    /// </summary>
    public Interval? ResultLimitsOf(int output)
    {
        if (Wraps || FormatOf(output) is not { } format || (Rounding is not null && !IsRoundingDefault))
        {
            return null;
        }

        Interval limits = IsRoundingDefault && IsWhole(output) ? format.Range : format.RangeWithinACode;
        return RangeOf(output) is { } range && limits.Contains(range) ? null : limits;
    }

    /// <summary>The states of an input's chains, taking <paramref name="unset"/> where the user gave none.</summary>
    public EquatableArray<int> StatesOf(int input, int unset) =>
        Inputs[input].States.Count > 0 ? Inputs[input].States : [States ?? unset];

    /// <summary>The same with the whole shape left to a search.</summary>
    public Settings WithOpenShape() => this with
    {
        Inputs = [.. Inputs.Select(input => input with { States = [], Segments = null })],
        States = null,
        StreamLength = null,
        Gate = null,
        ThresholdBits = null,
        MaxClocks = null,
        MaxLatency = null,
        Coding = null,
    };
}
