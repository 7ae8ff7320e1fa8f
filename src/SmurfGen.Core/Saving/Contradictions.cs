using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Problems;

namespace SmurfGen.Core.Saving;

/// <summary>Finds settings that a saved design does not meet. What is unset is the design's to say.</summary>
internal static class Contradictions
{
    public static IEnumerable<Problem> OfShape(Settings asked, Design design)
    {
        (Circuit circuit, Datapath? datapath) = (design.Circuit, design.Circuit.Sole?.Datapath);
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
                .Select((own, output) => Differs(new(Setting.OutputFormat), asked.FormatOf(output), own.Format))
                .FirstOrDefault(problem => problem is not null),
        ];
        return all.OfType<Problem>();
    }

    public static IEnumerable<Problem> OfTargets(Settings asked, Design design)
    {
        EquatableArray<OutputError> outputs = design.Accuracy.Outputs;
        return ((Problem?[])
        [
            Missed(Setting.TargetMeanError, asked.TargetMeanError, output => outputs[output].Mean),
            Missed(Setting.TargetMaxError, asked.TargetMaxError, output => outputs[output].Max),
            Missed(Setting.TargetCoreError, asked.TargetCoreError, o => design.SteadyState?.Errors[o].Thresholds ?? 0),
            design.SteadyState is null && asked.TargetCoreError is not null
                ? Of(
                    new(Setting.TargetCoreError),
                    $"{Setting.TargetCoreError} is set, but the saved design has no stream core")
                : null,
        ]).OfType<Problem>();

        Problem? Missed(Setting setting, Tolerance? tolerance, Func<int, double> error) => (
            from output in Enumerable.Range(0, outputs.Count)
            let most = tolerance?.For(outputs[output].FunctionRange) ?? double.PositiveInfinity
            where error(output) > most
            select Of(
                new Place(setting),
                $"{setting} allows {Figures.Round(most)}, but the saved design's error is {error(output)}"))
            .FirstOrDefault();
    }

    public static Problem Of(Place place, FormattableString cause) =>
        new(ProblemKind.Contradiction, cause, $"Remove the setting, or tune with it and save a new design")
        {
            Place = place,
        };

    private static IEnumerable<Problem?> OfInput(Settings asked, int input, Design design)
    {
        (InputSettings own, InputPort port) = (asked.Inputs[input], design.Circuit.Inputs[input].Port);
        (Datapath? datapath, var name) = (design.Circuit.Sole?.Datapath, new InputName(input));
        yield return Differs(new(Setting.InputFormat, input), own.Format, port.Format, name);
        yield return Differs(new(Setting.Segments, input), own.Segments, datapath?.SegmentsOf(input), name);
        if (own.Domain is not null && (own with { Format = port.Format }).Port != port)
        {
            yield return Differs(new(Setting.Domain, input), Show(own.Domain), Show(port.Domain), name);
        }

        // Binary coding has no chains, so there the states are the stream core's, unless a target chose those.
        if ((own.States.Count > 0 || asked.States is not null)
            && (datapath is { IsStochastic: true } || asked.TargetCoreError is null))
        {
            yield return Differs(
                own.States.Count > 0 ? new(Setting.InputStates, input) : new(Setting.States),
                Show(asked.StatesOf(input, 0)),
                Show(datapath is { IsStochastic: true }
                    ? datapath.StatesOf(input)
                    : design.SteadyState?.States[input] ?? []),
                name);
        }
    }

    private static Problem? Differs(Place place, object? asked, object? saved, InputName? input = null) =>
        asked is null || asked.Equals(saved) ? null
        : input is null ? Of(place, $"{place.Setting} is {asked}, but the saved design has {saved ?? "none"}")
        : Of(place, $"{place.Setting} for {input} is {asked}, but the saved design has {saved ?? "none"}");

    private static string? Show(Interval? interval) =>
        interval is var (min, max) ? $"{CodeWriter.Exact(min)} to {CodeWriter.Exact(max)}" : null;

    private static string? Show(EquatableArray<int> states) => states.Count > 0 ? string.Join(" × ", states) : null;
}
