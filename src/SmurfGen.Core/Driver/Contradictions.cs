using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>Finds settings that a saved design does not meet. A setting that is unset agrees with any design.</summary>
internal static class Contradictions
{
    public static IEnumerable<Problem> OfShape(Settings asked, Design design)
    {
        Circuit circuit = design.Circuit;
        Datapath? datapath = design.Circuit.Sole?.Datapath;
        IEnumerable<Problem?> all =
        [
            .. asked.Inputs.SelectMany((_, input) => OfInput(asked, input, design)),
            Differs(new(Setting.StreamLength), asked.StreamLength, circuit.Clocks),
            Differs(new(Setting.Gate), asked.Gate?.Name, datapath?.GateName),
            Differs(new(Setting.ThresholdBits), asked.ThresholdBits, datapath?.EntryBits),
            Differs(
                new(Setting.Coding),
                asked.Coding?.ToString().ToLowerInvariant(),
                circuit.IsStochastic || (asked.Coding == Coding.Unary && !circuit.Fitted.Any()) ? "unary" : "binary"),
            asked.MaxClocks < circuit.Clocks ? Differs(new(Setting.MaxClocks), asked.MaxClocks, circuit.Clocks) : null,
            asked.Wraps && !circuit.Results.All(result => result.Wraps)
                ? Of(new(Setting.Wraps), $"{Setting.Wraps} is set, but the saved design saturates")
                : null,
            Differs(new(Setting.OutputRange), Show(asked.OutputRange), Show(design.OutputRange)),
            circuit.Results
                .Select((result, output) => Differs(new(Setting.OutputFormat), asked.FormatOf(output), result.Format))
                .FirstOrDefault(problem => problem is not null),
        ];
        return all.OfType<Problem>();
    }

    public static IEnumerable<Problem> OfTargets(Settings asked, Design design)
    {
        EquatableArray<OutputError> outputs = design.Accuracy.Outputs;
        Problem?[] all =
        [
            Missed(Setting.TargetMeanError, asked.TargetMeanError, output => outputs[output].Mean),
            Missed(Setting.TargetMaxError, asked.TargetMaxError, output => outputs[output].Max),
            MissedByCore(),
        ];
        return all.OfType<Problem>();

        Problem? MissedByCore()
        {
            const Setting Target = Setting.TargetCoreError;
            if (design.SteadyState is { } core)
            {
                return Missed(Target, asked.TargetCoreError, output => core.Errors[output].Thresholds);
            }

            return asked.TargetCoreError is null
                ? null
                : Of(new Place(Target), $"{Target} is set, but the saved design has no stream core");
        }

        Problem? Missed(Setting setting, Tolerance? tolerance, Func<int, double> errorOf)
        {
            for (int output = 0; output < outputs.Count; output++)
            {
                double most = tolerance?.For(outputs[output].FunctionRange) ?? double.PositiveInfinity;
                double error = errorOf(output);
                if (error > most)
                {
                    return Of(
                        new Place(setting),
                        $"{setting} allows {Figures.Round(most)}, but the saved design's error is {error}");
                }
            }

            return null;
        }
    }

    public static Problem Of(Place place, FormattableString cause) =>
        new(ProblemKind.Contradiction, cause, $"Remove the setting, or tune with it and save a new design")
        {
            Place = place,
        };

    private static IEnumerable<Problem?> OfInput(Settings asked, int input, Design design)
    {
        InputSettings wanted = asked.Inputs[input];
        InputPort port = design.Circuit.Inputs[input].Port;
        Datapath? datapath = design.Circuit.Sole?.Datapath;
        var name = new InputName(input);
        yield return Differs(new(Setting.InputFormat, input), wanted.Format, port.Format, name);
        yield return Differs(new(Setting.Segments, input), wanted.Segments, datapath?.SegmentsOf(input), name);
        if (wanted.Domain is not null && (wanted with { Format = port.Format }).Port != port)
        {
            yield return Differs(new(Setting.Domain, input), Show(wanted.Domain), Show(port.Domain), name);
        }

        // Binary coding has no chains, so there the states are the stream core's, unless a target chose those.
        if ((wanted.States.Count > 0 || asked.States is not null)
            && (datapath is { IsStochastic: true } || asked.TargetCoreError is null))
        {
            yield return Differs(
                wanted.States.Count > 0 ? new(Setting.InputStates, input) : new(Setting.States),
                Show(asked.StatesOf(input, 0)),
                Show(datapath is { IsStochastic: true }
                    ? datapath.StatesOf(input)
                    : design.SteadyState?.States[input] ?? []),
                name);
        }
    }

    private static Problem? Differs(Place place, object? asked, object? saved, InputName? input = null)
    {
        if (asked is null || asked.Equals(saved))
        {
            return null;
        }

        return input is null
            ? Of(place, $"{place.Setting} is {asked}, but the saved design has {saved ?? "none"}")
            : Of(place, $"{place.Setting} for {input} is {asked}, but the saved design has {saved ?? "none"}");
    }

    private static string? Show(Interval? interval) =>
        interval is var (min, max) ? $"{NumberText.Exact(min)} to {NumberText.Exact(max)}" : null;

    private static string? Show(EquatableArray<int> states) => states.Count > 0 ? string.Join(" × ", states) : null;
}
