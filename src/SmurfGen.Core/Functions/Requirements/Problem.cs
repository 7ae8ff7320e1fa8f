namespace SmurfGen.Core.Functions.Requirements;

public enum ProblemKind
{
    InvalidSetting,
    TooManyWeights,

    /// <summary>More inputs than one block takes, under settings that ask for one block.</summary>
    TooManyInputs,

    /// <summary>A function of many inputs cannot be cut into blocks that meet the target.</summary>
    Uncut,

    /// <summary>The function gave NaN or an infinity, or grows without bound.</summary>
    NotFinite,

    /// <summary>A call threw or passed a limit, or sampling the domain would take too long.</summary>
    EvaluationFailed,

    TargetMissed,

    /// <summary>A setting that a saved design does not meet.</summary>
    Contradiction,

    /// <summary>The function's inputs or results are not the saved design's.</summary>
    OtherPorts,

    /// <summary>The function is no longer the one that a saved design was measured against.</summary>
    Drifted,

    /// <summary>A warning: the circuit is far from the function.</summary>
    PoorFit,

    /// <summary>A warning: the circuit is far larger than its ports suggest.</summary>
    Oversized,

    /// <summary>A fault of ours.</summary>
    Crashed,
}

/// <summary>
/// Why there is no design, or a poor one. Its texts hold settings and inputs as values, for each front end's
/// <see cref="Vocabulary"/> to name as its own users know them.
/// </summary>
/// <param name="Kind">What went wrong.</param>
/// <param name="Cause">
/// A clause without a full stop. Unless it is about a setting or a target, the function is its unspoken subject.
/// </param>
/// <param name="Cure">Sentences, without the last full stop.</param>
public sealed record Problem(ProblemKind Kind, FormattableString Cause, FormattableString Cure)
{
    /// <summary>The setting at fault, if one is.</summary>
    public Place? Place { get; init; }

    /// <summary>The instruction of the function that is at fault, if one is.</summary>
    public int? Site { get; init; }

    /// <summary>A value for that setting which would be valid.</summary>
    public int? Replacement { get; init; }

    public bool IsError => Kind is not (ProblemKind.PoorFit or ProblemKind.Oversized);
}

/// <summary>Everything that a user can set.</summary>
public enum Setting
{
    States,
    StreamLength,
    Gate,
    ThresholdBits,
    TargetMeanError,
    TargetMaxError,
    TargetCoreError,
    Minimize,
    MaxClocks,
    Coding,
    Domain,
    InputStates,
    Segments,
    InputFormat,
    OutputRange,
    OutputFormat,
    Exact,
    Rounding,
    Monotonic,
    Wraps,
    Device,
    TargetMhz,
    Memories,
    Multipliers,
    MaxLatency,
    Interface,
    UserBits,
}

/// <summary>One use of a setting.</summary>
/// <param name="Setting">The setting.</param>
/// <param name="Index">The input, the result or the exact point that it belongs to.</param>
/// <param name="Item">Which of several numbers is meant.</param>
public sealed record Place(Setting Setting, int Index = 0, int? Item = null);
