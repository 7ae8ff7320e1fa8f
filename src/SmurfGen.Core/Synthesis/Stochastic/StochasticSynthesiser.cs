using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Proposes the paper's machine: chains of states whose codeword selects a threshold.</summary>
internal sealed class StochasticSynthesiser : ISynthesiser
{
    private const double Seconds = 2;

    // Chains seldom beat another kind of circuit, so where one has met the constraints they get this share of the work.
    private const double RunnerUpShare = 0.3;

    // The tuner finds its own way to a scale that is within this factor of the one that it starts from.
    private const double InflatedRange = 1.25;

    // A machine of up to this many codewords needs the headroom of a wide range to make steep slopes.
    private const int SmallMachine = 64;

    /// <summary>The one circuit of settings without a target.</summary>
    public static Circuit Plain(Specification spec, SearchState search)
    {
        ChainShape shape = new ChainSpace(spec.Settings, spec.Space.Kinds).Default;
        bool isInflated = search.Sampler.Spread is not null
            && spec.Ranges.Where((range, output) => range.Width > InflatedRange * spec.Spans[output].Width).Any();
        if (!isInflated)
        {
            return Tune(spec);
        }

        // Uneven rows may span far less than the function that was fitted to them, and their span gives finer counts.
        Circuit narrow = Tune(spec with { Ranges = spec.Spans });
        if (shape.Codewords > SmallMachine)
        {
            return narrow;
        }

        Circuit wide = Tune(spec);
        return ErrorOf(narrow) <= ErrorOf(wide) ? narrow : wide;

        Circuit Tune(Specification scaled) => Tuner.TuneInFull(scaled, search, shape).Circuit;

        double ErrorOf(Circuit circuit) => search.Meter.Estimate(circuit, circuit.NewModel())
            .Zip(spec.Ranges, (errors, range) => Figures.Ratio(errors.Mean, range.Width))
            .Sum();
    }

    // Chains are monotonic only for a function that goes one way along each input.
    public bool Suits(Specification spec, SearchState search) => spec.Inputs <= Limits.MaxInputs
        && spec.Space.Allows(CircuitKinds.AnyChains)
        && !(spec.Settings.Monotonic && search.TurningInput is not null);

    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        double share = spec.Space.Effort * (evaluator.Best is null ? 1 : RunnerUpShare);
        new ChainSearch(spec, search, evaluator).Run(search.Work.Allow(share * Seconds));
    }
}
