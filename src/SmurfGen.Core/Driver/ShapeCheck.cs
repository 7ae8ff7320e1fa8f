using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Grid;
using SmurfGen.Core.Synthesis.Stochastic;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Driver.SettingsCheck;

namespace SmurfGen.Core.Driver;

/// <summary>Finds settings that are each valid, but that no circuit can have together.</summary>
internal sealed class ShapeCheck(Settings settings, SearchSpace space)
{
    private bool HasChains => space.Allows(CircuitKinds.AnyChains);

    /// <summary>The first conflict, since the others may follow from it, and every bad exact point.</summary>
    public IEnumerable<Problem> Problems(int outputs)
    {
        IEnumerable<Problem> ofShape = settings.Inputs.Count > Limits.MaxInputs
            ? ManyInputs()
            : Conflicts().Concat(Clocks()).Concat(Sizes());
        return Guarantees(outputs).Concat(ofShape).Take(1).Concat(ExactPoints(outputs));
    }

    private IEnumerable<Problem> ManyInputs()
    {
        if (!space.Composes)
        {
            FormattableString unset =
                settings.ShapeSettings is [_, ..] shape ? $"leave {shape} unset" : (FormattableString)$"";
            FormattableString set = SearchSpace.Of(settings.WithOpenShape()) switch
            {
                { Composes: true } => $"",
                { Searches: true } => $"use {new Assignment(Setting.Minimize, "area")}",
                _ => $"give it {Setting.OutputFormat}, or a target and {new Assignment(Setting.Minimize, "area")}",
            };
            string and = unset.Format.Length > 0 && set.Format.Length > 0 ? " and " : "";
            yield return new Problem(
                ProblemKind.TooManyInputs,
                $"""
                has {settings.Inputs.Count} inputs, but the paper's machine, like any one table, takes 1 to
                {Limits.MaxInputs} inputs
                """,
                $"""
                To have it cut into blocks, which may take {Limits.MaxCircuitInputs},
                {unset}{and}{set}
                """);
        }

        if (settings.TargetCoreError is not null)
        {
            yield return Invalid(
                new Place(Setting.TargetCoreError),
                $"{Setting.TargetCoreError} is set, but over {Limits.MaxInputs} inputs get no stream core",
                $"Leave it unset");
        }

        if (settings is { Coding: Coding.Unary, MaxClocks: < Limits.MinUnaryClocks })
        {
            yield return Clocks().First();
        }
    }

    private IEnumerable<Problem> Guarantees(int outputs)
    {
        if ((settings is { Rounding: not null, IsRoundingDefault: false } || settings.Wraps)
            && Enumerable.Range(0, outputs).Any(output => settings.FormatOf(output) is null))
        {
            Setting setting = settings.Wraps ? Setting.Wraps : Setting.Rounding;
            yield return Invalid(
                new Place(setting),
                $"{setting} is about the codes of the result's format, but there is none",
                $"Give every result a format with {Setting.OutputFormat}");
        }

        if (settings.Wraps && Enumerable.Range(0, outputs).Any(output => settings.RangeOf(output) is not null))
        {
            yield return Invalid(
                new Place(Setting.Wraps),
                $"{Setting.Wraps} wraps the result, and {Setting.OutputRange} saturates it",
                $"Keep one of the two");
        }

        if (settings.Rounding == Rounding.Nearest
            && settings.Inputs.ToList().FindIndex(candidate => candidate.Format is null) is >= 0 and var input)
        {
            yield return Invalid(
                new Place(Setting.Rounding),
                $"{new InputName(input)} has no format, so no result can be the nearest at all of its values",
                $"Give it a format with {Setting.InputFormat}, or use {new Assignment(Setting.Rounding, "faithful")}");
        }

        foreach (int output in Enumerable.Range(0, outputs).Where(output => settings.ReachOf(output)?.Width < 0))
        {
            yield return Invalid(
                new Place(Setting.OutputRange, output),
                $"{Setting.OutputRange} holds no value of {settings.FormatOf(output)}",
                $"Widen it, or give the format more fraction bits");
        }
    }

    private IEnumerable<Problem> Conflicts()
    {
        (Setting, object?)[] guides = [(Setting.Minimize, settings.Minimize), (Setting.MaxClocks, settings.MaxClocks)];
        foreach ((Setting setting, object? value) in guides)
        {
            if (value is not null && !space.Searches)
            {
                yield return Invalid(
                    new Place(setting),
                    $"{setting} guides a search, but there is no target to search for",
                    $"Set {Setting.TargetMeanError} or {Setting.TargetMaxError}");
            }
        }

        if (space.Kinds == CircuitKinds.None)
        {
            yield return Invalid(
                new Place(Setting.Gate),
                $"binary coding has no stream of ones for a {settings.Gate!.Title} to give",
                $"Leave {Setting.Gate} unset, or use {new Assignment(Setting.Coding, "unary")}");
        }

        for (int input = 0; input < settings.Inputs.Count; input++)
        {
            InputSettings given = settings.Inputs[input];
            if (given is { Segments: > 1, States.Count: > 1 } && HasChains)
            {
                yield return Invalid(
                    new Place(Setting.Segments, input),
                    $"{new InputName(input)} has both segments and several chains",
                    $"Give it one chain, and more segments");
            }

            int rungs = Math.Max(ChainSpace.StatesOf(settings, input, Limits.MinStates)[0] - 1, 1);
            if (HasChains && given.Segments * rungs > Limits.MaxRungs)
            {
                int fitting = 1 << Binary.Log2(Limits.MaxRungs / rungs);
                yield return Invalid(
                    new Place(Setting.Segments, input, 0),
                    $"""
                    {new InputName(input)} has {given.Segments} segments, but with these states and this gate it can
                    have {fitting}
                    """,
                    $"Use fewer, or leave {Setting.States} and {Setting.Gate} unset",
                    fitting);
            }

            int bits = Math.Min(given.Port!.UsefulBits, Limits.MaxCodeBits(settings.Inputs.Count));
            int most = Math.Max(1 << (bits - LeastLowBits()), 1);
            if (given.Segments > most)
            {
                yield return Invalid(
                    new Place(Setting.Segments, input, 0),
                    $"{new InputName(input)} has {given.Segments} segments, but too few bits for them",
                    $"Use at most {most}",
                    most);
            }
        }
    }

    /// <summary>The bits that an input needs below those of its segment. Only a plain table needs none.</summary>
    private int LeastLowBits()
    {
        bool mayTakeOneClock = settings.StreamLength == 1 || (settings.StreamLength is null && space.Searches);
        return space.Allows(CircuitKinds.Binary) && mayTakeOneClock ? 0 : 1;
    }

    private IEnumerable<Problem> Clocks()
    {
        bool binary = space.Allows(CircuitKinds.Binary);
        int least = space.Allows(CircuitKinds.Interpolating) ? Limits.MinUnaryClocks : Limits.MinStreamLength;
        if (settings.StreamLength is { } length && !(binary && length is >= 1 and <= Limits.MaxBinaryClocks))
        {
            int nearest = Binary.NearestPowerOfTwo(length, least, Limits.MaxStreamLength);
            if (settings.Coding == Coding.Binary)
            {
                yield return Invalid(
                    new Place(Setting.StreamLength),
                    $"{Setting.StreamLength} is {length}",
                    $"Binary coding takes a clock for each bit, so use 1 to {Limits.MaxBinaryClocks}",
                    Limits.DefaultBinaryClocks);
            }
            else if (nearest != length)
            {
                yield return Invalid(
                    new Place(Setting.StreamLength),
                    $"{Setting.StreamLength} is {length}",
                    $"Use a power of two from {least} to {Limits.MaxStreamLength}, such as {nearest}",
                    nearest);
            }
        }

        int fewest = settings.StreamLength ?? (binary ? 1 : least);
        if (settings.MaxClocks < fewest)
        {
            IEnumerable<Setting> others = settings.LimitingSettings.Except([Setting.MaxClocks]);
            yield return Invalid(
                new Place(Setting.MaxClocks),
                $"{Setting.MaxClocks} is {settings.MaxClocks}, but these settings need at least {fewest} clocks",
                $"Raise it, or leave {others} unset",
                fewest);
        }

        bool compares =
            settings.Gate?.Compares ?? (!space.Searches && !settings.SetsSegments && HasChains);
        int longest = Math.Min(settings.MaxClocks ?? int.MaxValue, Limits.MaxStreamLength);
        int clocks = settings.StreamLength ?? (space.Searches ? longest : Limits.DefaultStreamLength);
        if (compares && Binary.Log2(clocks) is var most && settings.ThresholdBits > most)
        {
            yield return Invalid(
                new Place(Setting.ThresholdBits),
                $"""
                {Setting.ThresholdBits} is {settings.ThresholdBits}, but in {clocks} clocks a θ-gate can use only {most}
                """,
                $"Lower it, raise {Setting.StreamLength} or use {new Assignment(Setting.Gate, Gate.SigmaDelta.Name)}",
                most);
        }
    }

    private IEnumerable<Problem> Sizes()
    {
        // The stream core has the chains that the user set, whatever the circuit is.
        double weights = Weights(settings);
        if (weights > Limits.MaxWeights)
        {
            int? fitting = Enumerable.Range(Limits.MinStates, Limits.MaxStates - 1).Cast<int?>()
                .LastOrDefault(n => Weights(settings with { States = n }) <= Limits.MaxWeights);
            string segments = settings.SetsSegments ? ", or fewer segments" : "";
            yield return new Problem(
                ProblemKind.TooManyWeights,
                $"""
                needs {NumberText.Short(weights, 12)} weights, the product of its chains'
                states{(settings.SetsSegments ? " and segments" : "")}, but the limit is {Limits.MaxWeights}
                """,
                fitting is { } n ? Lower(n) : $"Give fewer or smaller numbers in {Setting.InputStates}{segments}")
            {
                Place = new Place(Setting.States),
                Replacement = fitting,
            };
        }

        double entries =
            settings.Inputs.Aggregate(1.0, (product, i) => product * ((i.Segments ?? 1) + LeastLowBits()));
        if (entries > Limits.MaxEntries)
        {
            yield return new Problem(
                ProblemKind.TooManyWeights,
                $"""
                needs a table of {NumberText.Short(entries, 12)} entries for its segments, but the limit is
                {Limits.MaxEntries}
                """,
                $"Give smaller numbers in {Setting.Segments}")
            {
                Place = new Place(Setting.Segments, settings.Inputs.ToList().FindIndex(input => input.Segments > 1)),
            };
        }

        if (!HasChains && settings.ThresholdBits is { } bits
            && new LayoutSpace(settings, space).MostBits is var most && most < bits)
        {
            yield return Invalid(
                new Place(Setting.ThresholdBits),
                $"""
                {Setting.ThresholdBits} is {bits}, which with these clocks makes a sum of over {Limits.MaxSumBits} bits
                """,
                $"Use at most {most}",
                most);
        }

        static FormattableString Lower(int states) =>
            $"Set {new Assignment(Setting.States, states)}, or give some inputs fewer with {Setting.InputStates}";

        double Weights(Settings s) =>
            HasChains
                ? ChainSpace.FewestCodewords(s)
                : ChainSpace.Codewords(s.Inputs.Select((_, i) => s.StatesOf(i, Limits.MinStates)));
    }

    private IEnumerable<Problem> ExactPoints(int outputs)
    {
        for (int index = 0; index < settings.ExactPoints.Count; index++)
        {
            EquatableArray<double> point = settings.ExactPoints[index];
            var place = new Place(Setting.Exact, index);
            if (point.Count != settings.Inputs.Count)
            {
                yield return Invalid(
                    place,
                    $"""
                    {Setting.Exact} has {Words.Count(point.Count, "value")} for
                    {Words.Count(settings.Inputs.Count, "input")}
                    """,
                    $"Give one value for each input, in order, and not the result");
            }
            else if (Enumerable.Range(0, outputs).Any(output => settings.FormatOf(output) is null))
            {
                yield return Invalid(
                    place,
                    $"{Setting.Exact} asks for a value rounded to the result's format, but there is none",
                    $"Give every result a format with {Setting.OutputFormat}");
            }
            else if (Enumerable.Range(0, point.Count).Where(IsOutside).Cast<int?>().FirstOrDefault() is { } input)
            {
                Interval domain = settings.Inputs[input].Port!.Domain;
                yield return Invalid(
                    place,
                    $"""
                    {Setting.Exact} has {new InputName(input)} at {point[input]}, outside its domain of {domain.Min} to
                    {domain.Max}
                    """,
                    $"Move the point, or widen the domain");
            }

            // A point within a code of a format's end stands for that end, as 1 does in u0.8.
            bool IsOutside(int input) => settings.Inputs[input].Port is { } port
                && !(Math.Abs(port.Domain.Clamp(point[input]) - point[input]) <= (port.Format?.Step ?? 0));
        }
    }
}
