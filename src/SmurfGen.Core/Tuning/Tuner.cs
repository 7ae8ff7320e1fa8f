using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;

namespace SmurfGen.Core.Tuning;

/// <summary>A candidate that did well, and the shape that it had.</summary>
internal sealed record Seed(ChainShape Shape, Candidate Candidate);

/// <summary>
/// A tuned circuit, and what a related shape can start from.
/// </summary>
internal sealed record Tuned(Circuit Circuit, IReadOnlyList<Seed> Seeds);

/// <summary>
/// Finds a good circuit of a given shape. Many candidates are annealed briefly on a few samples, the better half goes
/// on for longer, and the last few are refitted and polished on many more samples.
/// </summary>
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

    // A sketch is a smaller machine that is tuned first, to seed a large one. These bounds keep it quick.
    private const int LongestSketch = 256;
    private const int MostSketchCodewords = 81;

    // The share by which a step may worsen the loss at first. A θ-gate's own noise makes its landscape rougher.
    private const double ThetaHeat = 0.06;
    private const double SigmaDeltaHeat = 0.02;
    private const double FinalHeat = 0.01;

    // A sketch gets this share of the work, and saves the shape itself less, since the two overlap little.
    private const double SketchShare = 0.4;
    private const double ShareAfterSketch = 0.7;

    private readonly Job job;
    private readonly SeededRandom random = new(4);
    private readonly List<Seed> known;

    private Tuner(Job job, IEnumerable<Seed> seeds) =>
        (this.job, known) = (job, [.. seeds]);

    /// <summary>The result follows from the function, the shape, the work and the seeds alone.</summary>
    public static Tuned Tune(Job job, ChainShape shape, double work, IReadOnlyList<Seed> seeds)
    {
        var tuner = new Tuner(job, seeds);
        ChainShape sketch = Sketch(shape);
        if (sketch != shape && !seeds.Any(seed => seed.Shape.States == shape.States))
        {
            tuner.Search(sketch, tuner.Spend(sketch, SketchShare * work));
            work *= ShareAfterSketch;
        }

        Effort effort = tuner.Spend(shape, work);
        (Candidate best, OutputFit[] fits) = tuner.Finish(shape, effort, tuner.Search(shape, effort));
        Goal[] goals = tuner.GoalsFor(shape);
        var block = new FittedBlock(
            job.Sampler.Ports,
            new UnaryDatapath(
                shape.CodeBits, best.Source, best.Digits, shape.Gate, shape.ThresholdBits, best.GateNumber),
            [.. fits.Zip(goals, (fit, goal) => new Output(fit.Thresholds, goal.PortFor(fit.Scale)))]);
        return new Tuned(
            Circuit.Of(ExactMender.Mend(job, block, goals).Within(job.Settings.OutputRange)),
            [.. tuner.known.Skip(seeds.Count), new Seed(shape, best)]);
    }

    /// <summary>
    /// A long stream or a large machine affords few steps, so the broad search is done on a smaller likeness.
    /// </summary>
    private static ChainShape Sketch(ChainShape shape)
    {
        int bits = Math.Min(shape.ThresholdBits, Binary.Log2(LongestSketch));
        ChainShape sketch = shape.StreamLength <= LongestSketch
            ? shape
            : shape with { StreamLength = LongestSketch, ThresholdBits = bits };
        for (int most = Limits.MaxStates; most >= Limits.MinStates && sketch.Codewords > MostSketchCodewords; most--)
        {
            sketch = sketch with { States = [.. shape.States.Select(chains => Cap(chains, most))] };
        }

        return sketch;

        static EquatableArray<int> Cap(EquatableArray<int> chains, int most) =>
            [.. chains.Select(states => Math.Min(states, most))];
    }

    private static List<Trial> Ranked(IEnumerable<Trial> trials) => [.. trials.OrderBy(trial => trial.Loss)];

    private Effort Spend(ChainShape shape, double work)
    {
        var effort = new Effort(shape, job.Ranges.Length, work);
        job.Budget.Spend(effort.Work);
        return effort;
    }

    private List<Trial> Search(ChainShape shape, Effort effort)
    {
        Goal[] goals = GoalsFor(shape);
        var scorer = new Scorer(
            shape, TrainingSet.Of(job, shape.CodeBits, effort.SearchSamples), goals, final: false, job.Cancellation);
        var moves = new Moves(shape, goals, random);
        Candidate[] seeds =
        [
            .. Enumerable.Reverse(known)
                .Where(entry => entry.Shape.States.Zip(shape.States, (a, b) => a.Count == b.Count).All(same => same))
                .OrderBy(entry => entry.Shape.States != shape.States)
                .Select(entry => entry.Candidate)
                .Take(MostSeeds),
        ];
        int population = Math.Max(2, (int)(PopulationPerRoot * Math.Sqrt((double)effort.Steps / shape.Digits.Count)));
        int rounds = Binary.Width(population);
        int stepsPerRound = effort.Steps / (rounds + 1);
        List<Trial> trials = Ranked(Arrays.Of(Math.Max(effort.LeastStarts, stepsPerRound), i =>
        {
            Candidate? seed = seeds.Length > 0 && i % 2 == 0 && i < (2 * MostSeeds) + (stepsPerRound / StartsPerSeeded)
                ? moves.Adapt(seeds[i / 2 % seeds.Length])
                : null;
            return scorer.Fit(
                seed ?? moves.Fresh(independent: i % (i < FirstStarts ? 2 : StartsPerIndependent) == 1), null);
        }));

        double heat = shape.Gate.Compares ? ThetaHeat : SigmaDeltaHeat;
        for (int round = 0; round < rounds; round++)
        {
            int alive = Math.Min(trials.Count, Math.Max(1, population >> round));
            trials = Ranked(trials.Select((trial, i) =>
                i < alive ? Anneal(scorer, moves, trial, stepsPerRound / alive, heat) : trial));
        }

        // Only a counter carries over to a longer stream.
        known.AddRange(
            trials.Where(trial => trial.Candidate.Source.IsCounter).Take(2)
                .Select(trial => new Seed(shape, trial.Candidate)));
        return trials;
    }

    private Trial Finish(ChainShape shape, Effort effort, List<Trial> trials)
    {
        TrainingSet set = TrainingSet.Of(job, shape.CodeBits, effort.FinalSamples);
        Goal[] goals = GoalsFor(shape);
        var scorer = new Scorer(shape, set, goals, final: true, job.Cancellation);
        List<Trial> finalists =
            Ranked(trials.Take(effort.Finalists).Select(trial => scorer.Fit(trial.Candidate, null)));
        if (effort.FinalSteps > 0)
        {
            finalists.Add(Anneal(scorer, new Moves(shape, goals, random), finalists[0], effort.FinalSteps, FinalHeat));
        }

        var polisher = new Polisher(scorer, set.Count, random, job.Cancellation);
        if (finalists.Count == 1)
        {
            return polisher.Polish(finalists[0], effort.PolishTries);
        }

        Trial best =
            Ranked(finalists.Select(trial => polisher.Polish(trial, effort.PolishTries / 2 / finalists.Count)))[0];
        return polisher.Polish(best, effort.PolishTries / 2);
    }

    /// <summary>Accepts any step that worsens the loss by less than a random share, which shrinks to nothing.</summary>
    private Trial Anneal(Scorer scorer, Moves moves, Trial start, int steps, double heat)
    {
        Trial current = start, best = start;
        for (int step = 0; step < steps; step++)
        {
            Trial next = scorer.Fit(moves.Change(current.Candidate), current);
            if (next.Loss <= current.Loss * (1 + (heat * random.NextShare() * (steps - step) / steps)))
            {
                current = next;
                best = next.Loss < best.Loss ? next : best;
            }
        }

        return best;
    }

    private Goal[] GoalsFor(ChainShape shape) => Arrays.Of(job.Ranges.Length, output => new Goal(job, shape, output));
}
