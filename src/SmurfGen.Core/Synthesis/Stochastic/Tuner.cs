using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>A candidate that did well, and the shape that it had.</summary>
internal sealed record Seed(ChainShape Shape, ChainCandidate Candidate);

/// <summary>A tuned circuit, and what a related shape can start from.</summary>
internal sealed record Tuned(Circuit Circuit, IReadOnlyList<Seed> Seeds);

/// <summary>
/// Finds a good circuit of a given shape. Many candidates are annealed on a few samples, by successive halving, and the
/// last few are refitted and polished on many more.
/// </summary>
/// <remarks>
/// The paper's machine without a target keeps its bits in every release. So no constant here or in what this calls may
/// change, and neither may the order in which random numbers are drawn.
/// </remarks>
internal sealed class Tuner
{
    // The population grows with the root of the steps per chain, which balances breadth against depth.
    private const double PopulationPerRoot = 0.4;

    // Seeds take every other start among the first few, and among a share of the rest, so that fresh ones still
    // compete.
    private const int MostSeeds = 4;
    private const int StartsPerSeeded = 4;

    // Chains on independent wirings are half of the first starts. They seldom win, so later they are one in so many.
    private const int FirstStarts = 24;
    private const int StartsPerIndependent = 8;

    // A large machine is seeded from a smaller surrogate, which is tuned first. These bounds keep that quick.
    private const int LongestSurrogate = 256;
    private const int MostSurrogateCodewords = 81;

    // The surrogate gets this share of the work. It saves the shape itself less, since the two overlap little.
    private const double SurrogateShare = 0.4;
    private const double ShareAfterSurrogate = 0.7;

    // The share by which a step may worsen the loss at first. A θ-gate's noise makes its landscape rougher.
    private const double ThetaTemperature = 0.06;
    private const double SigmaDeltaTemperature = 0.02;
    private const double FinalTemperature = 0.01;

    private readonly Specification spec;
    private readonly SearchState search;
    private readonly List<Seed> known;
    private readonly SeededRandom random = new(4);

    private Tuner(Specification spec, SearchState search, IEnumerable<Seed> seeds)
    {
        this.spec = spec;
        this.search = search;
        known = [.. seeds];
    }

    /// <summary>Tunes a shape as it is tuned when there is no target.</summary>
    public static Tuned TuneInFull(Specification spec, SearchState search, ChainShape shape) =>
        Tune(spec, search, shape, TuningEffort.FullWork(shape, spec.Outputs), []);

    /// <summary>The result follows from the function, the shape, the work and the seeds alone.</summary>
    public static Tuned Tune(
        Specification spec, SearchState search, ChainShape shape, double work, IReadOnlyList<Seed> seeds)
    {
        var tuner = new Tuner(spec, search, seeds);
        ChainShape surrogate = SurrogateOf(shape);
        if (surrogate != shape && !seeds.Any(seed => seed.Shape.States == shape.States))
        {
            tuner.Explore(surrogate, tuner.Spend(surrogate, SurrogateShare * work));
            work *= ShareAfterSurrogate;
        }

        TuningEffort effort = tuner.Spend(shape, work);
        ScoredCandidate best = tuner.Finish(shape, effort, tuner.Explore(shape, effort));
        return new Tuned(
            tuner.CircuitOf(shape, best), [.. tuner.known.Skip(seeds.Count), new Seed(shape, best.Candidate)]);
    }

    /// <summary>A long stream or a large machine affords few steps, so the broad search is on a smaller one.</summary>
    private static ChainShape SurrogateOf(ChainShape shape)
    {
        ChainShape surrogate = shape;
        if (shape.StreamLength > LongestSurrogate)
        {
            int bits = Math.Min(shape.ThresholdBits, Binary.Log2(LongestSurrogate));
            surrogate = shape with { StreamLength = LongestSurrogate, ThresholdBits = bits };
        }

        for (int most = Limits.MaxStates; most >= Limits.MinStates; most--)
        {
            if (surrogate.Codewords > MostSurrogateCodewords)
            {
                surrogate = surrogate with { States = [.. shape.States.Select(chains => Cap(chains, most))] };
            }
        }

        return surrogate;

        static EquatableArray<int> Cap(EquatableArray<int> chains, int most) =>
            [.. chains.Select(states => Math.Min(states, most))];
    }

    private static List<ScoredCandidate> Ranked(IEnumerable<ScoredCandidate> candidates) =>
        [.. candidates.OrderBy(candidate => candidate.Loss)];

    private TuningEffort Spend(ChainShape shape, double work)
    {
        var effort = new TuningEffort(shape, spec.Outputs, work);
        search.Work.Spend(effort.Work);
        return effort;
    }

    /// <summary>Anneals a population on a few samples. Returns all its candidates, the best first.</summary>
    private List<ScoredCandidate> Explore(ChainShape shape, TuningEffort effort)
    {
        LossFunction[] losses = LossesFor(shape);
        var set = TrainingSet.Of(spec, search, shape.CodeBits, effort.SearchSamples);
        var scorer = new Scorer(shape, set, losses, final: false, search.Cancellation);
        var moves = new Moves(shape, losses, random);
        int population = Math.Max(2, (int)(PopulationPerRoot * Math.Sqrt((double)effort.Steps / shape.Digits.Count)));

        // Scoring the starts takes the work of one round.
        int stepsPerRound = effort.Steps / (SuccessiveHalving.RoundsFor(population) + 1);
        ChainCandidate[] seeds = SeedsFor(shape);
        ScoredCandidate[] starts =
            Arrays.Of(Math.Max(effort.LeastStarts, stepsPerRound), index => scorer.Fit(Start(index), null));
        double temperature = shape.Gate.Compares ? ThetaTemperature : SigmaDeltaTemperature;
        List<ScoredCandidate> ranked = SuccessiveHalving.Run(
            starts,
            population,
            candidate => candidate.Loss,
            (candidate, survivors) => Anneal(scorer, moves, candidate, stepsPerRound / survivors, temperature));

        // Only a counter carries over to a longer stream.
        known.AddRange(ranked
            .Where(scored => scored.Candidate.Source.IsCounter)
            .Take(2)
            .Select(scored => new Seed(shape, scored.Candidate)));
        return ranked;

        ChainCandidate Start(int index)
        {
            bool isSeeded =
                seeds.Length > 0 && index % 2 == 0 && index < (2 * MostSeeds) + (stepsPerRound / StartsPerSeeded);
            if (isSeeded && moves.Adapt(seeds[index / 2 % seeds.Length]) is { } adapted)
            {
                return adapted;
            }

            return moves.Fresh(independent: index % (index < FirstStarts ? 2 : StartsPerIndependent) == 1);
        }
    }

    /// <summary>The latest candidates with as many chains on each input, those with the same states first.</summary>
    private ChainCandidate[] SeedsFor(ChainShape shape) =>
    [
        .. Enumerable.Reverse(known)
            .Where(seed => seed.Shape.States.Zip(shape.States, (a, b) => a.Count == b.Count).All(same => same))
            .OrderBy(seed => seed.Shape.States != shape.States)
            .Select(seed => seed.Candidate)
            .Take(MostSeeds),
    ];

    /// <summary>Refits the best few on many samples, anneals the best of those, and polishes them all.</summary>
    private ScoredCandidate Finish(ChainShape shape, TuningEffort effort, List<ScoredCandidate> ranked)
    {
        var set = TrainingSet.Of(spec, search, shape.CodeBits, effort.FinalSamples);
        LossFunction[] losses = LossesFor(shape);
        var scorer = new Scorer(shape, set, losses, final: true, search.Cancellation);
        List<ScoredCandidate> finalists =
            Ranked(ranked.Take(effort.Finalists).Select(scored => scorer.Fit(scored.Candidate, null)));
        if (effort.FinalSteps > 0)
        {
            var moves = new Moves(shape, losses, random);
            finalists.Add(Anneal(scorer, moves, finalists[0], effort.FinalSteps, FinalTemperature));
        }

        var polisher = new Polisher(scorer, set.Count, random, search.Cancellation);
        if (finalists.Count == 1)
        {
            return polisher.Polish(finalists[0], effort.PolishTries);
        }

        int triesEach = effort.PolishTries / 2 / finalists.Count;
        ScoredCandidate best = Ranked(finalists.Select(finalist => polisher.Polish(finalist, triesEach)))[0];
        return polisher.Polish(best, effort.PolishTries / 2);
    }

    private ScoredCandidate Anneal(Scorer scorer, Moves moves, ScoredCandidate start, int steps, double temperature)
    {
        var problem = new WiringProblem(scorer, moves, start);
        Annealer.Run(problem, steps, temperature, random, search.Cancellation);
        return problem.Best;
    }

    private Circuit CircuitOf(ChainShape shape, ScoredCandidate best)
    {
        LossFunction[] losses = LossesFor(shape);
        ChainCandidate wiring = best.Candidate;
        var datapath = new UnaryDatapath(
            shape.CodeBits, wiring.Source, wiring.Digits, shape.Gate, shape.ThresholdBits, wiring.GateNumber);
        var block = new FittedBlock(
            spec.Ports,
            datapath,
            [.. best.Outputs.Zip(losses, (fit, loss) => new Output(fit.Thresholds, loss.PortFor(fit.Scale)))]);
        block = ExactPointRepair.Apply(spec, block, losses, search.Cancellation);
        return Circuit.Of(block.Within(spec.Settings.RangeOf));
    }

    private LossFunction[] LossesFor(ChainShape shape) =>
        Arrays.Of(spec.Outputs, output => new LossFunction(spec, search, shape, output));

    /// <summary>A candidate's wiring as it is annealed. A threshold is a share of the present loss.</summary>
    private sealed class WiringProblem(Scorer scorer, Moves moves, ScoredCandidate start) : IAnnealingProblem
    {
        private ScoredCandidate current = start;
        private ScoredCandidate proposed = start;

        public ScoredCandidate Best { get; private set; } = start;

        public int MovesPerRound => 1;

        public bool Propose()
        {
            proposed = scorer.Fit(moves.Change(current.Candidate), current);
            return true;
        }

        public void Decide(double threshold)
        {
            if (proposed.Loss <= current.Loss * (1 + threshold))
            {
                current = proposed;
            }
        }

        public void EndRound()
        {
            if (current.Loss < Best.Loss)
            {
                Best = current;
            }
        }
    }
}
