using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Searching;

namespace SmurfGen.Core.Planning;

/// <summary>A block for a part, on arguments that are yet to be given.</summary>
/// <param name="Block">The block.</param>
/// <param name="Raws">Bounds on its raw result.</param>
/// <param name="Error">Bounds on that less the function, in codes.</param>
internal sealed record Fit(Block Block, Interval Raws, Interval Error);

/// <summary>What a fitted block is to give: the offset plus steps, as raw numbers of a format within a reach.</summary>
internal sealed record Scale(FixedFormat Format, double Step, double Offset, Interval Reach);

/// <summary>A function to fit, with its ports and its tolerance. Equal parts are fitted once.</summary>
internal abstract record Part(Scale Scale)
{
    /// <summary>
    /// Errors that fill a tolerance evenly have a mean of half of it, and a fit's are a little more central.
    /// </summary>
    public const double LargestPerMean = 2.3;

    /// <summary>Whether the block may take clocks.</summary>
    public bool IsSerial { get; init; }

    /// <summary>A stand-in. A stochastic one has the fewest clocks that a stream can.</summary>
    public abstract Fit Sketch(Fitter fitter);

    /// <summary>
    /// A real block of up to so many clocks, from a search of so much effort; null if none was found.
    /// </summary>
    public abstract Fit? Search(Fitter fitter, int mostClocks, double effort);

    protected Settings SettingsFor(Fitter fitter, IEnumerable<FixedFormat> inputs, int mostClocks) =>
        new([.. inputs.Select(format => new InputSettings { Format = format })])
        {
            OutputFormats = [Scale.Format],
            MaxClocks = mostClocks,
            Minimize = fitter.IsStochastic ? fitter.Job.Specification.Cost : Objective.Area,
            Coding = fitter.IsStochastic ? Coding.Unary : Coding.Binary,
            Monotonic = fitter.Job.Settings.Monotonic,
        };

    /// <summary>The best circuit of any kind that the settings allow, for a function that gives raw numbers.</summary>
    protected static (FittedBlock Block, Accuracy Accuracy)? Best(
        Fitter fitter, Settings settings, Func<double[], double> raw, double effort)
    {
        Job job = JobFor(fitter, settings, raw);
        var judge = new Judge(job);
        Searching.Search.Run(job.With(job.Specification with { Effort = effort }), judge);
        fitter.Budget.Spend(job.Budget.Spent);
        return judge.Best is { Circuit.Sole: { } block } best
            ? (block, judge.Screened(best).Finding!.Accuracy)
            : null;
    }

    protected static Job JobFor(Fitter fitter, Settings settings, Func<double[], double> raw) =>
        new(new RawOriginal(settings, raw), settings, fitter.Job.Cancellation);

    private sealed record RawOriginal(Settings Settings, Func<double[], double> Raw)
        : Original(Settings.Inputs.Count, 1)
    {
        public override Evaluator NewEvaluator(CancellationToken cancellation)
        {
            double[] raws = new double[Inputs];
            return (inputs, outputs) =>
            {
                for (int input = 0; input < raws.Length; input++)
                {
                    raws[input] = inputs[input] / Settings.Inputs[input].Format!.Step;
                }

                outputs[0] = Raw(raws) * Settings.FormatOf(0)!.Step;
                return 1;
            };
        }
    }
}
