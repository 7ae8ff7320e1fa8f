using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Verification;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis;

/// <summary>What comes with a circuit of several blocks.</summary>
/// <param name="Proof">The steps from the method to the circuit, unless they rest on samples.</param>
/// <param name="Shares">Each block's share of the error.</param>
internal sealed record Analysis(Proof? Proof, double[] Shares);

/// <summary>A circuit that was measured.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="Model">Its model.</param>
/// <param name="Errors">Each output's errors, as far as they were measured.</param>
/// <param name="ErrorRatio">The worst ratio of those to their limits.</param>
internal sealed record Evaluation(Circuit Circuit, Model Model, Errors[] Errors, double ErrorRatio)
{
    /// <summary>Why it breaks a constraint that is no limit on an error, if it does.</summary>
    public Problem? Violation { get; init; }

    /// <summary>What the verifier found, if it has been asked.</summary>
    public Finding? Finding { get; init; }

    /// <summary>Whether the verifier did all that it can, and did not only screen the circuit.</summary>
    public bool IsVerified { get; init; }

    /// <summary>Null for a circuit that was fitted whole.</summary>
    public Analysis? Analysis { get; init; }

    /// <summary>Whether its module misses the clock or a limit on its timing.</summary>
    public bool IsLate { get; init; }

    public bool Met => ErrorRatio <= 1 && Violation is null && !IsLate;

    /// <summary>A circuit with no violation is closer than any that has one. After that the errors decide.</summary>
    public bool IsCloserThan(Evaluation other) => (Violation is null) == (other.Violation is null)
        ? ErrorRatio < other.ErrorRatio
        : Violation is null;
}
