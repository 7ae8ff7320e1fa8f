using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Hardware;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Saving;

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
    private const double Rounding = 5e-7;

    /// <summary>The settings under which the function is sampled as it was for this design.</summary>
    public static Settings SettingsOf(Design design, Settings asked) => new(
        [.. design.Circuit.Inputs.Select(port => new InputSettings { Domain = port.Domain, Format = port.Format })])
    {
        // A rounding saturates the function to its format, with no output range.
        OutputRange = asked.OutputRange ?? design.AskedRange
            ?? (design is { Accuracy.Saturates: true, Rounding: null } ? design.OutputRange : null),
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
    };

    /// <summary>
    /// Why a function with these names cannot be the design's, if it cannot. Ports go by their order and may be
    /// renamed, but a name that has moved is taken for a mistake.
    /// </summary>
    public static Problem? Mismatch(ModuleOptions function, ModuleOptions saved)
    {
        return Compare("input", function.InputNames, saved.InputNames)
            ?? Compare("result", Results(function), Results(saved));

        static EquatableArray<string> Results(ModuleOptions own) => own.OutputNames.Count > 0 ? own.OutputNames : [""];

        static Problem? Compare(string noun, EquatableArray<string> own, EquatableArray<string> saved) =>
            own.Count == saved.Count && !own.Where((n, i) => n != "" && n != saved[i] && saved.Contains(n)).Any()
                ? null
                : new Problem(
                    ProblemKind.OtherPorts,
                    $"has {List(noun, own)}, but the saved design has {List(noun, saved)}",
                    $"Give it the design's {noun}s in their order, or name another design");

        static string List(string noun, EquatableArray<string> names) =>
            Words.Count(names.Count, noun) + (names.Contains("") ? "" : $" ({string.Join(", ", names)})");
    }

    /// <summary>
    /// The same circuit and stream core, with errors measured again if there is a function, or else as they were saved.
    /// The settings and the function must have the design's numbers of inputs and results.
    /// </summary>
    public static Outcome Adopt(Design saved, Original? original, Settings asked, CancellationToken cancellation)
    {
        Settings settings = SettingsOf(saved, asked);
        Problem[] problems = [.. Contradictions.OfShape(asked, saved)];
        problems = problems.Length > 0 ? problems :
        [
            .. SettingsCheck.Of(settings, saved.Circuit.Results.Count)
                .Where(own => own.Kind != ProblemKind.TooManyInputs),
        ];
        if (problems.Length > 0)
        {
            return Outcome.Failure(problems);
        }

        try
        {
            Design design = original is not null ? Measure(saved, new Job(original, settings, cancellation))
                : Unchecked(saved, asked) is not { } setting ? saved
                : throw new ProblemException(Contradictions.Of(
                    new Place(setting), $"{setting} cannot be checked without the function"));
            problems = [.. Contradictions.OfTargets(asked, design)];
            return problems.Length > 0 ? Outcome.Failure(problems) : new Outcome(design, []);
        }
        catch (ProblemException exception)
        {
            return Outcome.Failure(exception.Problem);
        }
    }

    /// <summary>A guarantee that is asked for, and that the design does not state.</summary>
    private static Setting? Unchecked(Design saved, Settings asked) => asked.ExactPoints.Count > 0 ? Setting.Exact
        : asked.Rounding is { } rounding && !(rounding <= saved.Rounding) ? Setting.Rounding
        : asked.Monotonic && !saved.IsMonotonic
        && !saved.Accuracy.Outputs.All(own => own.Reversals is { Count: 0 }) ? Setting.Monotonic
        : null;

    private static Design Measure(Design saved, Job job)
    {
        Model model = saved.Circuit.NewModel();
        Finding finding = job.Verifier.Verify(saved, model);
        Accuracy accuracy = finding.Accuracy with { Shares = saved.Accuracy.Shares };
        RequireNoDrift(saved, accuracy, job, model);

        // A rounding saturates the function, which would hide that it has since outgrown its format.
        if (saved is { Rounding: not null, Accuracy: { Saturates: false, IsUnverified: false } }
            && Advice.Overflows(job).FirstOrDefault() is { } overflow)
        {
            throw new ProblemException(overflow);
        }

        accuracy = Confirms(accuracy, saved) ? AsSaved(accuracy, saved.Accuracy) : accuracy;
        Errors[] unrounded = [.. finding.Largest.Select(largest => new Errors(0, largest))];
        if (job.Constraints.FirstOrDefault(rule => rule.Breach(saved.Circuit, model) is not null
            || (rule.Setting == Setting.Rounding && rule.Miss(unrounded) > 1)) is { Setting: var broken })
        {
            throw new ProblemException(Contradictions.Of(
                new Place(broken),
                broken == Setting.Exact
                    ? $"the saved design is not exact at every point of {broken}"
                    : (FormattableString)$"the saved design does not keep to {broken} for this function"));
        }

        SteadyState? core = saved.SteadyState;
        core = core is null ? null : core with
        {
            Errors = CoreMeter.Measure(job, core.States, core.Range, core.Weights, core.Thresholds, core.RandomBits),
        };
        return Design.Of(saved.Circuit, core, job.Verifier.WithReversals(accuracy, saved.Circuit, model), job.Settings);
    }

    /// <summary>Whether trying every input bears out an earlier release's search of every code.</summary>
    private static bool Confirms(Accuracy now, Design saved) =>
        now.Coverage == Coverage.Values && saved.Accuracy.Coverage == Coverage.Codes
        && now.Outputs.Zip(saved.Accuracy.Outputs, BearsOut).All(holds => holds);

    private static bool BearsOut(OutputError now, OutputError was) =>
        now.Max <= was.Max && was.Max <= SameFigure * now.Max
        && Math.Abs(now.Mean - was.Mean) <= (SameFigure - 1) * now.Mean;

    /// <summary>Figures that are borne out stay as they were saved, since programs and documents quote them.</summary>
    private static Accuracy AsSaved(Accuracy now, Accuracy saved) => now with
    {
        Coverage = saved.Coverage,
        Outputs =
        [
            .. now.Outputs.Zip(saved.Outputs, (error, was) =>
                error with { Mean = was.Mean, Max = was.Max, WorstInput = was.WorstInput }),
        ],
    };

    private static void RequireNoDrift(Design saved, Accuracy accuracy, Job job, Model model)
    {
        // A table's rows say nothing of the places between them, and an earlier release's samples missed rare branches.
        bool isUnverified = saved.Accuracy.IsUnverified;
        double? maxSlack = saved.Accuracy.Coverage switch
        {
            Coverage.Values or Coverage.Codes or Coverage.Bounded => Slack,
            Coverage.Sampled when !isUnverified || saved.Rounding is not null => SampledMaxSlack,
            _ => null,
        };
        Errors[] comparable = isUnverified ? job.Meter.OnPoints(saved.Circuit, model) : Errors.Of(accuracy);
        for (int output = 0; output < comparable.Length; output++)
        {
            (OutputError was, OutputError now) = (saved.Accuracy.Outputs[output], accuracy.Outputs[output]);
            double floor = Rounding * was.FunctionRange.Size;
            floor = job.Settings.FloatResults ? floor : Math.Min(floor, Rounding * (was.FunctionRange.Width + floor));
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
