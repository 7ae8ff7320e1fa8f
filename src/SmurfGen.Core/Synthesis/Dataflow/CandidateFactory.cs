using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A candidate with its parameters, its cost and its clocks.</summary>
internal sealed record PricedCandidate(ParameterSet Parameters, DataflowCandidate Candidate, double Cost, int Clocks)
{
    /// <summary>The worst ratio of its errors to the tolerances, once that has been asked.</summary>
    public double? ErrorRatio { get; set; }

    /// <summary>The interval analysis behind that, if there was one.</summary>
    public Bound? Bound { get; set; }
}

/// <summary>Builds and prices the candidates of one plan.</summary>
internal sealed class CandidateFactory(Plan plan, PartFitter fitter, CandidateEvaluator evaluator)
{
    // What a block costs to build and to price, in nanoseconds.
    private const double WorkPerBlock = 50_000;
    private const double WorkPerArgument = 20_000;

    // The clocks that a fitted block may take beyond its surrogate's.
    private int spareClocks;

    /// <summary>The share of a whole search that each fitted block gets. At 0 there are surrogates instead.</summary>
    public double Effort { get; set; }

    public bool UsesSurrogates => Effort == 0;

    /// <summary>What last kept a candidate from being built or from meeting the tolerances.</summary>
    public Obstacle? Obstacle { get; set; }

    public int MostClocks => Math.Min(fitter.Spec.Settings.MostClocks, Limits.MaxClocks);

    public bool KeepsToClocks(PricedCandidate candidate) => candidate.Clocks <= MostClocks;

    /// <summary>The candidate, unless it takes too many clocks.</summary>
    public PricedCandidate? WithinClocks(PricedCandidate? candidate) =>
        candidate is not null && KeepsToClocks(candidate) ? candidate : null;

    /// <summary>Null if it cannot be built, or takes too many clocks.</summary>
    public PricedCandidate? Build(ParameterSet parameters) => WithinClocks(BuildOfAnyClocks(parameters));

    /// <summary>Null if it cannot be built.</summary>
    public PricedCandidate? BuildOfAnyClocks(ParameterSet parameters)
    {
        fitter.Cancellation.ThrowIfCancellationRequested();
        try
        {
            DataflowCandidate candidate = new CandidateBuilder(plan, parameters, fitter, Effort, spareClocks).Run();
            Circuit circuit = candidate.Circuit;
            fitter.Work.Spend(circuit.Blocks.Sum(block => WorkPerBlock + (WorkPerArgument * block.Arguments.Count)));

            // Staging takes long, and no other change could make up for a serial block in a circuit of one clock.
            bool isHopeless = MostClocks == 1 && circuit.Clocks > 1 && !fitter.Spec.Module.IsPlain;
            if (circuit.Blocks.Count > Limits.MaxBlocks || isHopeless)
            {
                return null;
            }

            Price price = fitter.Spec.Module.PriceOf(circuit);
            fitter.Work.Spend(price.Work);
            double cost = evaluator.Cost(price.Area + circuit.Blocks.Sum(GuessedArea), circuit.Clocks);

            // Only a circuit that takes clocks of its own can give some up for its stages.
            return new PricedCandidate(parameters, candidate, cost, circuit.Clocks > 1 ? price.Clocks : 1);
        }
        catch (Obstacle obstacle)
        {
            Obstacle = obstacle;
            return null;
        }
    }

    /// <summary>
    /// Lets each fitted block take the clocks that the surrogates left, or fewer if they then come to too many
    /// together. Later candidates keep that allowance.
    /// </summary>
    public PricedCandidate? BuildWithSpareClocks(ParameterSet parameters, int surrogateClocks)
    {
        spareClocks = MostClocks - surrogateClocks;
        PricedCandidate? candidate = BuildOfAnyClocks(parameters);
        while (candidate?.Clocks > MostClocks && spareClocks > 0)
        {
            spareClocks /= 2;
            candidate = BuildOfAnyClocks(parameters);
        }

        return WithinClocks(candidate);
    }

    private static double GuessedArea(Block block) => block switch
    {
        Surrogate surrogate => surrogate.Area,
        Series series => GuessedArea(series.Term),
        _ => 0,
    };
}
