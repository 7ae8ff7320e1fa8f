using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// Finds a good circuit of a given shape. Many candidates are annealed briefly on a few samples, the better half goes
/// on for longer, and the last few are refitted and polished on many more samples. What it found for one shape is
/// among the starts for the next with as many chains.
/// </summary>
internal sealed class Tuner(Sampler sampler, Settings settings, Interval[] ranges, CancellationToken cancellation)
{
    private const int LongestSketch = 256;
    private const int MostSketchCodewords = 81;

    // The share by which a step may worsen the loss at first. A θ-gate's own noise makes its landscape rougher.
    private const double ThetaHeat = 0.06;
    private const double SigmaDeltaHeat = 0.02;
    private const double FinalHeat = 0.01;

    private readonly Goal[] goals =
        Array.ConvertAll(ranges, range => new Goal(settings, range, ranges.Max(other => other.Width)));
    private readonly SeededRandom random = new(4);
    private readonly Dictionary<(int InputBits, int Count), TrainingSet> sets = [];
    private readonly List<(Shape Shape, Candidate Candidate)> known = [];

    /// <summary>The work done so far, in <see cref="Effort"/>'s units.</summary>
    public double Work { get; private set; }

    /// <summary>Tunes a shape with an amount of work in <see cref="Effort"/>'s units.</summary>
    public Circuit Tune(Shape shape, double work)
    {
        Shape sketch = Sketch(shape);
        if (sketch != shape && !known.Exists(entry => entry.Shape.States == shape.States))
        {
            Search(sketch, Plan(sketch, 0.4 * work));
            work *= 0.7;
        }

        Effort effort = Plan(shape, work);
        Trial best = Finish(shape, effort, Search(shape, effort));
        known.Add((shape, best.Candidate));
        return new Circuit(
            [.. settings.Inputs.Select(input => input.Domain)],
            shape.InputBits,
            best.Candidate.Source,
            best.Candidate.Chains,
            shape.Gate,
            shape.ThresholdBits,
            best.Candidate.GateNumber,
            [.. best.Outputs.Select((fit, output) => new Output(fit.Thresholds, goals[output].ToValues(fit.Scale)))]);
    }

    /// <summary>
    /// A long stream or a large machine affords few steps, so the broad search is done on a smaller likeness.
    /// </summary>
    private static Shape Sketch(Shape shape)
    {
        int bits = Math.Min(shape.ThresholdBits, Binary.Log2(LongestSketch));
        Shape sketch = shape.StreamLength <= LongestSketch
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

    private Effort Plan(Shape shape, double work)
    {
        var effort = new Effort(shape, goals.Length, work);
        Work += effort.Work;
        return effort;
    }

    private List<Trial> Search(Shape shape, Effort effort)
    {
        var bench = new Bench(shape, SetOf(shape, effort.SearchSamples), goals, final: false, cancellation);
        var moves = new Moves(shape, goals, random);
        Candidate[] seeds =
        [
            .. Enumerable.Reverse(known)
                .Where(entry => entry.Shape.States.Zip(shape.States, (a, b) => a.Count == b.Count).All(same => same))
                .OrderBy(entry => entry.Shape.States != shape.States)
                .Select(entry => entry.Candidate)
                .Take(4),
        ];
        int population = Math.Max(2, (int)(0.4 * Math.Sqrt((double)effort.Steps / shape.Chains.Count())));
        int rounds = Binary.Width(population);
        int stepsPerRound = effort.Steps / (rounds + 1);
        List<Trial> trials = Ranked(Arrays.Of(Math.Max(effort.LeastStarts, stepsPerRound), i =>
        {
            Candidate? seed = seeds.Length > 0 && i % 2 == 0 && i < 8 + (stepsPerRound / 4)
                ? moves.Adapt(seeds[i / 2 % seeds.Length])
                : null;
            return bench.Fit(seed ?? moves.Fresh(independent: i % (i < 24 ? 2 : 8) == 1), null);
        }));

        double heat = shape.Gate == Gate.Theta ? ThetaHeat : SigmaDeltaHeat;
        for (int round = 0; round < rounds; round++)
        {
            int alive = Math.Min(trials.Count, Math.Max(1, population >> round));
            trials = Ranked(trials.Select((trial, i) =>
                i < alive ? Anneal(bench, moves, trial, stepsPerRound / alive, heat) : trial));
        }

        // Only a counter carries over to a longer stream.
        known.AddRange(
            trials.Where(trial => trial.Candidate.Source.IsCounter).Take(2).Select(trial => (shape, trial.Candidate)));
        return trials;
    }

    private Trial Finish(Shape shape, Effort effort, List<Trial> trials)
    {
        TrainingSet set = SetOf(shape, effort.FinalSamples);
        var bench = new Bench(shape, set, goals, final: true, cancellation);
        List<Trial> finalists = Ranked(trials.Take(effort.Finalists).Select(trial => bench.Fit(trial.Candidate, null)));
        if (effort.FinalSteps > 0)
        {
            finalists.Add(Anneal(bench, new Moves(shape, goals, random), finalists[0], effort.FinalSteps, FinalHeat));
        }

        var polisher = new Polisher(bench, set.Count, random, cancellation);
        if (finalists.Count == 1)
        {
            return polisher.Polish(finalists[0], effort.PolishTries);
        }

        Trial best =
            Ranked(finalists.Select(trial => polisher.Polish(trial, effort.PolishTries / 2 / finalists.Count)))[0];
        return polisher.Polish(best, effort.PolishTries / 2);
    }

    /// <summary>Accepts any step that worsens the loss by less than a random share, which shrinks to nothing.</summary>
    private Trial Anneal(Bench bench, Moves moves, Trial start, int steps, double heat)
    {
        Trial current = start, best = start;
        for (int step = 0; step < steps; step++)
        {
            Trial next = bench.Fit(moves.Change(current.Candidate), current);
            if (next.Loss <= current.Loss * (1 + (heat * random.NextShare() * (steps - step) / steps)))
            {
                current = next;
                best = next.Loss < best.Loss ? next : best;
            }
        }

        return best;
    }

    private TrainingSet SetOf(Shape shape, int count)
    {
        if (!sets.TryGetValue((shape.InputBits, count), out TrainingSet? set))
        {
            set = TrainingSet.Sample(sampler, [.. goals.Select(goal => goal.Quantiser)], shape.InputBits, count);
            sets[(shape.InputBits, count)] = set;
        }

        return set;
    }
}
