using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Proposes a table on a grid of the inputs' top bits, between whose entries the low bits interpolate.
/// </summary>
internal sealed class GridSynthesiser : ISynthesiser
{
    private const double Seconds = 1.8;

    // Under a limit on the largest error a grid seldom beats a curve or several blocks. Where one of those has met the
    // constraints, it gets this share of the work.
    private const double RunnerUpShare = 0.2;

    /// <summary>The one circuit of settings without a target.</summary>
    public static Circuit Plain(Specification spec, SearchState search)
    {
        Layout layout = new LayoutSpace(spec.Settings, spec.Space).Plain;
        var samples = FitPoints.For(spec, search, layout, moreBits: 1);
        RealFit[] real = TableFit.Solve(spec, search, layout, TableFit.InfluenceOf(search, layout, samples), samples);

        // Entries whose step is below the error that the segments leave add next to nothing to it.
        double levels = real.Zip(spec.Ranges, (fit, range) => Figures.Ratio(range.Width, fit.Mean)).Max();
        int ample = Binary.Width((int)new Interval(2, 1 << Limits.MaxEntryBits).Clamp(levels)) + 1;
        var size = new SizedLayout(layout, spec.Settings.ThresholdBits ?? Math.Min(ample, layout.MostBits));
        var table = new TableFit(spec, search, size, samples, real);
        table.Start(seed: 0, rounds: 0, output => new Errors(real[output].Mean, double.PositiveInfinity));
        return table.Circuit;
    }

    public bool Suits(Specification spec, SearchState search) =>
        spec.Inputs <= Limits.MaxInputs && spec.Space.Allows(CircuitKinds.Interpolating);

    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        bool isRunnerUp = evaluator.Best is not null && spec.Settings.LimitsLargestError;
        double share = spec.Space.Effort * (isRunnerUp ? RunnerUpShare : 1);
        new LayoutSearch(spec, search, evaluator).Run(search.Work.Allow(share * Seconds));
    }
}
