using Microsoft.CodeAnalysis;
using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Generator.Declarations;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Generator.Diagnostics;

/// <summary>Puts the outcome of a fit into the user's terms.</summary>
public static class OutcomeDiagnostics
{
    public static void Report(
        Reporter reporter, Location location, Declaration declaration, Settings settings, Outcome outcome)
    {
        switch (outcome)
        {
            case Outcome.Success { Design.Accuracy: { IsPoor: true } accuracy } when !settings.HasTarget:
                reporter.Report(Descriptors.PoorFit, location, Short(100 * accuracy.RelativeMeanError, 3));
                break;
            case Outcome.NotFinite(var point, var value):
                string guard =
                    string.Join(" && ", point.Select((x, i) => $"{declaration.Parameters[i].Name} == {Exact(x)}"));
                reporter.Report(
                    Descriptors.NotFinite,
                    location,
                    $"is {(double.IsNaN(value) ? "NaN" : value > 0 ? "infinity" : "-infinity")} at {At(point, Exact)}",
                    double.IsNaN(value)
                        ? "Narrow the domain with [SmurfRange] or, if only this point is undefined, "
                            + $"guard it: {guard} ? value : ..."
                        : "Narrow the domain with [SmurfRange], or bound the result with Math.Min and Math.Max");
                break;
            case Outcome.Pole(var point, var value):
                reporter.Report(
                    Descriptors.NotFinite,
                    location,
                    $"grows without bound near {At(point, x => Short(x))}, where it reaches {Short(value, 3)}",
                    "Narrow the domain with [SmurfRange] to leave out the pole, "
                        + "or bound the result with Math.Min and Math.Max");
                break;
            case Outcome.Failed(var point, var reason):
                reporter.Report(Descriptors.EvaluationFailed, location, $"at {At(point, Exact)}", reason.TrimEnd('.'));
                break;
            case Outcome.TooSlow(var steps):
                reporter.Report(
                    Descriptors.EvaluationFailed,
                    location,
                    $"over its whole domain in time, at about {steps} steps a call",
                    "Use fewer iterations, or a formula that is cheaper; "
                        + "a circuit needs only three or four correct digits");
                break;
            case Outcome.TargetMissed(var best, var accuracy):
                reporter.Report(
                    Descriptors.TargetMissed,
                    location,
                    Describe(best),
                    Short(accuracy.MeanError),
                    Short(accuracy.MaxError),
                    Advice(settings));
                break;
            case Outcome.Crashed(var message):
                reporter.Report(Descriptors.InternalError, location, message.TrimEnd('.'));
                break;
        }

        string At(EquatableArray<double> point, Func<double, string> format) =>
            string.Join(", ", point.Select((x, i) => $"{declaration.Parameters[i].Name} = {format(x)}"));
    }

    private static string Describe(Circuit circuit) =>
        $"{string.Join(" x ", circuit.Chains.Select(chain => chain.States))} states, "
        + $"{circuit.StreamLength} clocks and the {circuit.Gate} gate";

    private static string Advice(Settings settings)
    {
        (bool IsSet, string Name)[] fixedSettings =
        [
            (settings.States is not null, "States"),
            (settings.Inputs.Any(input => input.States.Count > 0), "[SmurfStates]"),
            (settings.StreamLength < Limits.MaxStreamLength, "StreamLength"),
            (settings.Gate == Gate.Theta, "Gate"),
            (settings.ThresholdBits is not null, "ThresholdBits"),
            (settings.OutputRange is not null, "[return: SmurfRange]"),
        ];
        string names = string.Join(", ", fixedSettings.Where(setting => setting.IsSet).Select(setting => setting.Name));
        return names.Length > 0
            ? $"Raise the target, or leave these to the compiler: {names}"
            : "Raise the target, narrow the domain, or try larger chains with [SmurfStates]";
    }
}
