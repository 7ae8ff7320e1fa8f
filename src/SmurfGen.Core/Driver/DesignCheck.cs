using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Stochastic;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>Takes a saved design in place of a search, if the settings and the function still agree with it.</summary>
public static class DesignCheck
{
    // Another release may measure on other points. That moves a sampled mean by about 1%, and a largest error hardly
    // at all unless it too is sampled.
    private const double Slack = 1.05;
    private const double SampledMaxSlack = 1.5;

    // A figure within this factor of the exact one differs only by how it was sampled and rounded.
    private const double SameFigure = 1.01;

    // For a circuit that is all but exact: what a float result or another math library changes, as a share of the
    // value.
    private const double RelativeNoise = 5e-7;

    /// <summary>The settings under which the function is sampled as it was for this design.</summary>
    public static Settings SettingsOf(Design design, Settings asked) => new(
        [.. design.Circuit.Inputs.Select(port => new InputSettings { Domain = port.Domain, Format = port.Format })])
    {
        // A rounding saturates the function to its format, with no output range.
        OutputRange = asked.OutputRange ?? design.AskedRange
            ?? (design is { Accuracy.Saturates: true, Rounding: null } && asked.ResultRanges is []
                ? design.OutputRange
                : null),
        ResultRanges = asked.ResultRanges,
        OutputFormats = [.. design.Circuit.Results.Select(result => result.Format)],
        TargetMeanError = asked.TargetMeanError,
        TargetMaxError = asked.TargetMaxError,
        TargetCoreError = asked.TargetCoreError,
        Rounding = asked.Rounding ?? design.Rounding,
        IsRoundingDefault = asked.Rounding is null,
        Monotonic = asked.Monotonic || design.IsMonotonic,
        Wraps = design.Circuit.Results.All(result => result.Wraps),
        ExactPoints = asked.ExactPoints,
        WholeResults = asked.WholeResults,
        FloatResults = asked.FloatResults,
        Device = asked.Device ?? design.ModuleSpec.Target.Device,
        TargetMhz = asked.TargetMhz ?? design.ModuleSpec.Target.Mhz,
        Memories = asked.Memories ?? OnTheSameDevice(design, asked)?.Memories,
        Multipliers = asked.Multipliers ?? OnTheSameDevice(design, asked)?.Multipliers,
        Protocol = asked.Protocol,
        UserBits = asked.UserBits ?? (design.ModuleSpec.Behind(asked.Protocol).Protocol as AxiStream)?.UserBits,
    };

    /// <summary>
    /// Why a function with these names cannot be the design's, if it cannot. Ports go by their order and may be
    /// renamed, but a name that has moved is taken for a mistake.
    /// </summary>
    public static Problem? Mismatch(ModuleOptions function, ModuleOptions saved)
    {
        return Mismatch("input", function.InputNames, saved.InputNames)
            ?? Mismatch("result", ResultNames(function), ResultNames(saved));

        static EquatableArray<string> ResultNames(ModuleOptions options) =>
            options.OutputNames.Count > 0 ? options.OutputNames : [""];
    }

    /// <summary>
    /// The same circuit and stream core, with errors measured again if there is a function, or else as they were saved.
    /// The settings and the function must have the design's numbers of inputs and results.
    /// </summary>
    public static Outcome Adopt(
        Design saved, ReferenceFunction? reference, Settings asked, CancellationToken cancellation)
    {
        if (Contradictions.OfShape(asked, saved).ToArray() is [_, ..] contradictions)
        {
            return Outcome.Failure(contradictions);
        }

        Settings settings = SettingsOf(saved, asked);
        IEnumerable<Problem> invalid = SettingsCheck
            .Of(settings with { MaxLatency = asked.MaxLatency }, saved.Circuit.Results.Count)
            .Where(problem => problem.Kind != ProblemKind.TooManyInputs);
        if (invalid.Any())
        {
            return Outcome.Failure(invalid);
        }

        if (reference is null && UnstatedGuarantee(saved, asked) is { } setting)
        {
            return Outcome.Failure(
                Contradictions.Of(new Place(setting), $"{setting} cannot be checked without the function"));
        }

        ModuleSpec module = settings.ModuleSpec with { MaxClocks = asked.MaxClocks, MaxLatency = asked.MaxLatency };
        if (KeepsTiming(saved, module))
        {
            module = module with { Latency = saved.ModuleSpec.Latency };
        }
        else if (!module.PriceOf(saved.Circuit).IsInTime)
        {
            return Outcome.Failure(new TimingRefusal(saved.Circuit, module).Explain());
        }

        try
        {
            Design design =
                reference is null ? saved : Measure(saved, new SearchState(reference, settings, cancellation));
            design = design with { ModuleSpec = module.PinnedFor(saved.Circuit) };
            Problem[] missed = [.. Contradictions.OfTargets(asked, design)];
            return missed.Length > 0 ? Outcome.Failure(missed) : new Outcome(design, []);
        }
        catch (ProblemException exception)
        {
            return Outcome.Failure(exception.Problem);
        }
    }

    private static Target? OnTheSameDevice(Design design, Settings asked) =>
        design.ModuleSpec.Target is var saved && (asked.Device ?? saved.Device) == saved.Device ? saved : null;

    /// <summary>
    /// Whether a design was saved with its latency for this target and these ports, and within these limits.
    /// </summary>
    private static bool KeepsTiming(Design saved, ModuleSpec asked)
    {
        if (saved.ModuleSpec.Behind(asked.Protocol) is not { Latency: { } latency } kept || kept.Target != asked.Target)
        {
            return false;
        }

        ModuleTiming timing =
            asked.Protocol.TimingOf(saved.Circuit, latency - asked.Protocol.TimingOf(saved.Circuit, 0).Latency);
        return !(latency > asked.MaxLatency) && !(asked.ClocksOf(timing) > asked.MaxClocks);
    }

    private static Problem? Mismatch(string noun, EquatableArray<string> given, EquatableArray<string> saved)
    {
        if (given.Count == saved.Count && !given.Where(HasMoved).Any())
        {
            return null;
        }

        return new Problem(
            ProblemKind.OtherPorts,
            $"has {List(given)}, but the saved design has {List(saved)}",
            $"Give it the design's {noun}s in their order, or name another design");

        bool HasMoved(string name, int index) => name != "" && name != saved[index] && saved.Contains(name);

        string List(EquatableArray<string> names) =>
            Words.Count(names.Count, noun) + (names.Contains("") ? "" : $" ({string.Join(", ", names)})");
    }

    /// <summary>A guarantee that is asked for, and that the design does not state.</summary>
    private static Setting? UnstatedGuarantee(Design saved, Settings asked)
    {
        if (asked.ExactPoints.Count > 0)
        {
            return Setting.Exact;
        }

        if (asked.Rounding is not null && (saved.Rounding is null || asked.Rounding > saved.Rounding))
        {
            return Setting.Rounding;
        }

        bool isMonotonic = saved.IsMonotonic || saved.Accuracy.Outputs.All(error => error.Reversals is { Count: 0 });
        return asked.Monotonic && !isMonotonic ? Setting.Monotonic : null;
    }

    private static Design Measure(Design saved, SearchState search)
    {
        var spec = new Specification(search);
        Model model = saved.Circuit.NewModel();
        Finding finding = search.Verifier.Verify(saved, model);
        Accuracy accuracy = finding.Accuracy with { Shares = saved.Accuracy.Shares };
        RequireNoDrift(saved, accuracy, spec, search, model);

        // A rounding saturates the function, which would hide that it has since outgrown its format.
        if (saved is { Rounding: not null, Accuracy: { Saturates: false, IsUnverified: false } }
            && Advice.Overflows(spec, search).FirstOrDefault() is { } overflow)
        {
            throw new ProblemException(overflow);
        }

        if (Confirms(accuracy, saved))
        {
            accuracy = AsSaved(accuracy, saved.Accuracy);
        }

        RequireGuarantees(saved.Circuit, model, finding, spec, search);
        SteadyState? core = saved.SteadyState;
        if (core is not null)
        {
            core = core with
            {
                Errors =
                    CoreMeter.Measure(search, core.States, core.Range, core.Weights, core.Thresholds, core.RandomBits),
            };
        }

        accuracy = search.Verifier.WithReversals(accuracy, saved.Circuit, model);
        return Design.Of(saved.Circuit, core, accuracy, spec.Settings);
    }

    private static void RequireGuarantees(
        Circuit circuit, Model model, Finding finding, Specification spec, SearchState search)
    {
        Errors[] largest = [.. finding.Largest.Select(error => new Errors(0, error))];
        foreach (Constraint constraint in spec.Constraints)
        {
            Setting setting = constraint.Setting;
            bool isBroken = constraint.Violation(circuit, model, search) is not null
                || (setting == Setting.Rounding && constraint.ErrorRatio(largest) > 1);
            if (isBroken)
            {
                FormattableString cause = setting == Setting.Exact
                    ? $"the saved design is not exact at every point of {setting}"
                    : (FormattableString)$"the saved design does not keep to {setting} for this function";
                throw new ProblemException(Contradictions.Of(new Place(setting), cause));
            }
        }
    }

    /// <summary>Whether figures that were measured on every input agree with saved ones from every code.</summary>
    private static bool Confirms(Accuracy now, Design saved) =>
        now.Coverage == Coverage.Values && saved.Accuracy.Coverage == Coverage.Codes
        && now.Outputs.Zip(saved.Accuracy.Outputs, Agrees).All(holds => holds);

    private static bool Agrees(OutputError now, OutputError was) =>
        now.Max <= was.Max && was.Max <= SameFigure * now.Max
        && Math.Abs(now.Mean - was.Mean) <= (SameFigure - 1) * now.Mean;

    /// <summary>Figures that agree stay as they were saved, since programs and documents quote them.</summary>
    private static Accuracy AsSaved(Accuracy now, Accuracy saved) => now with
    {
        Coverage = saved.Coverage,
        Outputs =
        [
            .. now.Outputs.Zip(saved.Outputs, (error, was) =>
                error with { Mean = was.Mean, Max = was.Max, WorstInput = was.WorstInput }),
        ],
    };

    private static void RequireNoDrift(
        Design saved, Accuracy accuracy, Specification spec, SearchState search, Model model)
    {
        // A saved largest error is compared only if it covered the whole domain. One from a table's rows did not, and
        // neither did one from the samples of a release without a verifier.
        bool isUnverified = saved.Accuracy.IsUnverified;
        double? maxSlack = saved.Accuracy.Coverage switch
        {
            Coverage.Values or Coverage.Codes or Coverage.Bounded => Slack,
            Coverage.Sampled when !isUnverified || saved.Rounding is not null => SampledMaxSlack,
            _ => null,
        };
        Errors[] comparable = isUnverified ? search.Meter.OnPoints(saved.Circuit, model) : Errors.Of(accuracy);
        for (int output = 0; output < comparable.Length; output++)
        {
            OutputError was = saved.Accuracy.Outputs[output];
            OutputError now = accuracy.Outputs[output];
            double floor = RelativeNoise * was.FunctionRange.Size;
            if (!spec.Settings.FloatResults)
            {
                floor = Math.Min(floor, RelativeNoise * (was.FunctionRange.Width + floor));
            }

            bool hasMeanGrown = comparable[output].Mean > (Slack * was.Mean) + floor;
            if (hasMeanGrown || now.Max > (maxSlack * was.Max) + floor)
            {
                throw new ProblemException(new Problem(
                    ProblemKind.Drifted,
                    $"""
                    has drifted from the saved design: the circuit's mean error was {was.Mean} and is now {now.Mean},
                    and its largest was {was.Max} and is now {now.Max}, at {new Point(now.WorstInput)}
                    """,
                    isUnverified && !hasMeanGrown
                        ? (FormattableString)$"""
                            If the function is as it was, the release that saved the design overlooked that input. Tune
                            it again and save a new design
                            """
                        : $"Restore the function, or tune it again and save a new design"));
            }
        }
    }
}
