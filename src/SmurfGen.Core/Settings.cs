using SmurfGen.Core.Circuits;

namespace SmurfGen.Core;

/// <summary>One input's domain and, unless empty, the states of each of its chains.</summary>
public sealed record InputSettings(Interval Domain, EquatableArray<int> States = default);

/// <summary>
/// What the user asked for; null means left unset. With the function, this is the whole key of a fit, so it holds
/// no names. The front end checks every value against <see cref="Limits"/>.
/// </summary>
public sealed record Settings(EquatableArray<InputSettings> Inputs)
{
    public int? States { get; init; }

    public int? StreamLength { get; init; }

    public Gate? Gate { get; init; }

    public int? ThresholdBits { get; init; }

    public double? TargetMeanError { get; init; }

    public double? TargetMaxError { get; init; }

    public Interval? OutputRange { get; init; }

    /// <summary>Whether any result is a float, whose rounding the error figures must then cover.</summary>
    public bool FloatResults { get; init; }

    public bool HasTarget => TargetMeanError is not null || TargetMaxError is not null;

    /// <summary>The states of an input's chains, taking <paramref name="unset"/> where the user gave none.</summary>
    public EquatableArray<int> StatesOf(int input, int unset) =>
        Inputs[input].States.Count > 0 ? Inputs[input].States : [States ?? unset];
}
