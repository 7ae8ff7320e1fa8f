using SmurfGen.Core.Circuits;

namespace SmurfGen.Core;

/// <summary>
/// A design, or the reason why there is none. A point holds one value per input, in the function's units.
/// </summary>
public abstract record Outcome
{
    private Outcome()
    {
    }

    public sealed record Success(Design Design) : Outcome;

    /// <summary>The function gave NaN or an infinity, and has no limit there that could stand in.</summary>
    public sealed record NotFinite(EquatableArray<double> Point, double Value) : Outcome;

    /// <summary>The function grows without bound towards a point.</summary>
    public sealed record Pole(EquatableArray<double> Point, double Value) : Outcome;

    /// <summary>One call threw or passed a limit of the interpreter; the reason names the cause and the cure.</summary>
    public sealed record Failed(EquatableArray<double> Point, string Reason) : Outcome;

    /// <summary>No single call was too long, but sampling the domain would be.</summary>
    public sealed record TooSlow(long StepsPerCall) : Outcome;

    /// <summary>A fault of ours, caught so that it cannot take the compiler down.</summary>
    public sealed record Crashed(string Message) : Outcome;

    /// <summary>No circuit that the settings allow met the target; this one came closest.</summary>
    public sealed record TargetMissed(Circuit Best, Accuracy Accuracy) : Outcome;
}
