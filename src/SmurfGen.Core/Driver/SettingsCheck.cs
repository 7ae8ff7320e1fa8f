using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;

namespace SmurfGen.Core.Driver;

/// <summary>Checks each setting on its own and then, if all pass, how they go together.</summary>
public sealed class SettingsCheck
{
    private readonly Settings settings;
    private readonly SearchSpace space;
    private readonly List<Problem> problems = [];

    private SettingsCheck(Settings settings)
    {
        this.settings = settings;
        space = SearchSpace.Of(settings);
    }

    /// <param name="settings">The settings.</param>
    /// <param name="outputs">The number of results.</param>
    /// <param name="isFloat">Whether an input is a float, which has fewer values for a domain to span.</param>
    public static IReadOnlyList<Problem> Of(Settings settings, int outputs, Func<int, bool>? isFloat = null)
    {
        var check = new SettingsCheck(settings);
        for (int input = 0; input < settings.Inputs.Count; input++)
        {
            check.CheckInput(input, isFloat?.Invoke(input) ?? false);
        }

        check.CheckValues();
        return check.problems.Count > 0 || settings.Inputs.Count is 0 or > Limits.MaxCircuitInputs
            ? check.problems
            : [.. new ShapeCheck(settings, check.space).Problems(outputs)];
    }

    /// <summary>For a front end that was given text which <see cref="FixedFormat.Parse"/> refuses.</summary>
    public static Problem BadFormat(Place place, string text) => Invalid(
        place,
        $"{place.Setting} has '{text}', which is not a format",
        $"""
        Write u or s, the integer bits with the sign among them, and any fraction bits, up to {FixedFormat.MaxBits} in
        all: u8, s1.7
        """);

    public static Problem Invalid(
        Place place, FormattableString cause, FormattableString cure, int? replacement = null) =>
        new(ProblemKind.InvalidSetting, cause, cure) { Place = place, Replacement = replacement };

    private void CheckInput(int input, bool isFloat)
    {
        InputSettings given = settings.Inputs[input];
        var name = new InputName(input);
        if (CheckInterval(given.Domain, new Place(Setting.Domain, input), $"the domain of {name}", isFloat)
            && given is { Format: { } format, Domain: { } domain }
            && (!format.Holds(domain) || given.Port is null))
        {
            problems.Add(Invalid(
                new Place(Setting.Domain, input),
                $"""
                the domain of {name} is {domain.Min} to {domain.Max}, but {format} has {format.Range.Min} to
                {format.Range.Max} in steps of {format.Step}
                """,
                $"Give a domain that lies within the format and has at least two of its values, or another format"));
        }

        for (int chain = 0; chain < given.States.Count; chain++)
        {
            var place = new Place(Setting.InputStates, input, chain);
            Between(given.States[chain], Limits.MinStates, Limits.MaxStates, place, $"{Setting.InputStates} of {name}");
        }

        if (given.Segments is { } segments && Binary.NearestPowerOfTwo(segments, 1, Limits.MaxSegments) is var nearest
            && nearest != segments)
        {
            problems.Add(Invalid(
                new Place(Setting.Segments, input, 0),
                $"{Setting.Segments} of {name} is {segments}",
                $"Use a power of two from 1 to {Limits.MaxSegments}, such as {nearest}",
                nearest));
        }
    }

    private void CheckValues()
    {
        Between(settings.States, Limits.MinStates, Limits.MaxStates, Setting.States);
        Between(
            settings.ThresholdBits,
            Limits.MinThresholdBits,
            space.Allows(CircuitKinds.Interpolating) ? Limits.MaxEntryBits : Limits.MaxThresholdBits,
            Setting.ThresholdBits);
        Between(settings.MaxClocks, 1, int.MaxValue, Setting.MaxClocks);
        Between(settings.MaxLatency, 1, int.MaxValue, Setting.MaxLatency);
        Between(settings.Memories, 0, int.MaxValue, Setting.Memories);
        Between(settings.Multipliers, 0, int.MaxValue, Setting.Multipliers);
        Between(settings.UserBits, 0, AxiStream.MostUserBits, Setting.UserBits);
        problems.AddRange(TimingCheck.Of(settings));
        CheckInterval(settings.OutputRange, new Place(Setting.OutputRange), $"the output range", settings.FloatResults);
        for (int output = 0; output < settings.ResultRanges.Count; output++)
        {
            var place = new Place(Setting.OutputRange, output);
            CheckInterval(settings.ResultRanges[output], place, $"the output range", settings.FloatResults);
        }

        CheckTolerance(settings.TargetMeanError, Setting.TargetMeanError);
        CheckTolerance(settings.TargetMaxError, Setting.TargetMaxError);
        CheckTolerance(settings.TargetCoreError, Setting.TargetCoreError);
    }

    private void CheckTolerance(Tolerance? tolerance, Setting setting)
    {
        if (tolerance is { Value: not (> 0 and < double.PositiveInfinity) and var value })
        {
            problems.Add(Invalid(
                new Place(setting), $"{setting} is {value}", $"Use a positive error, or leave it unset"));
        }
    }

    private bool CheckInterval(Interval? interval, Place place, FormattableString what, bool isFloat)
    {
        if (interval is not var (min, max))
        {
            return true;
        }

        string? cure = Domains.CureFor(new Interval(min, max), isFloat);
        if (cure is not null)
        {
            problems.Add(Invalid(place, $"{what} is {min} to {max}", $"{cure}"));
        }

        return cure is null;
    }

    private void Between(int? value, int min, int max, Setting setting) =>
        Between(value, min, max, new Place(setting), $"{setting}");

    private void Between(int? value, int min, int max, Place place, FormattableString what)
    {
        if (value is { } given && Binary.Clamp(given, min, max) is var nearest && nearest != given)
        {
            string range = max == int.MaxValue ? $"{min} or more" : $"{min} to {max}";
            problems.Add(Invalid(place, $"{what} is {given}", $"Use {range}", nearest));
        }
    }
}
