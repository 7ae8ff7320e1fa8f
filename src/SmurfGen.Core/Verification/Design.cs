using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>Everything that the back ends write out. They read it and decide nothing.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="SteadyState">Null for a design without a stream core, such as one of too many inputs for that.</param>
/// <param name="Accuracy">The circuit's errors.</param>
public sealed record Design(Circuit Circuit, SteadyState? SteadyState, Accuracy Accuracy)
{
    /// <summary>The rounding of the results with a format, on the inputs that the largest error covers.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Whether it was held to have no reversals.</summary>
    public bool IsMonotonic { get; init; }

    /// <summary>The user's output range; null if there was none, or the design was saved without it.</summary>
    public Interval? AskedRange { get; init; }

    /// <summary>The target and the ports that it was made for, and the latency that it has there.</summary>
    public ModuleSpec ModuleSpec { get; init; } = ModuleSpec.Plain;

    /// <summary>What stands behind the largest error, whatever an earlier release said of it.</summary>
    public Coverage Evidence => Accuracy.IsUnverified
        && (Accuracy.Coverage == Coverage.Bounded
            || (Accuracy.Coverage == Coverage.Codes && Circuit.Inputs.Any(input => input.Format is not null)))
            ? Coverage.Sampled
            : Accuracy.Coverage;

    public bool MaxIsExhaustive => Evidence is Coverage.Codes or Coverage.Values;

    /// <summary>The user's output range if there was one, as far as the results came to its ends.</summary>
    public Interval OutputRange => AskedRange ?? SteadyState?.Range ?? new Interval(
        Accuracy.Outputs.Min(output => output.FunctionRange.Min),
        Accuracy.Outputs.Max(output => output.FunctionRange.Max));

    /// <summary>A design whose circuit keeps to some settings.</summary>
    public static Design Of(Circuit circuit, SteadyState? core, Accuracy accuracy, Settings settings) =>
        new(circuit, core, accuracy)
        {
            Rounding = settings.OneCodeOff.Count > 0 ? null : settings.Rounding,
            IsMonotonic = settings.Monotonic,
            AskedRange = settings.OutputRange,
        };

    /// <summary>Its main module, behind some ports.</summary>
    public Module ModuleFor(Protocol protocol, PortNames names) => ModuleSpec.Behind(protocol).Build(Circuit, names);

    /// <summary>The stream core, for a caller that knows that there is one.</summary>
    public SteadyState RequireCore() => SteadyState ?? throw new InvalidOperationException("It has no stream core.");
}
