using SmurfGen.Core.Tuning;
using States = SmurfGen.Core.EquatableArray<SmurfGen.Core.EquatableArray<int>>;

namespace SmurfGen.Core.Sizing;

/// <summary>
/// Sizes a circuit with chains. It first secures the tolerances: at the default length it grows the chains for as long
/// as that helps, and then it lengthens the stream. It next halves the stream for as long as some chains still meet
/// them. Last, it tries every shape that could be cheaper, and narrows the thresholds of those that do. A shape is
/// first tuned briefly, and again with more work only if that could close its miss. Before giving up, the search tunes
/// the most likely settings exactly as they would be tuned without a target.
/// </summary>
internal sealed class ChainSearch(Job job, Judge judge)
{
    // In Effort's units, for up to three inputs. A search that has met the tolerances stops at the first; one that has
    // not may use the second.
    private const double Budget = 2.0e9;
    private const double LastBudget = 3.6e9;

    // A brief tuning takes this many steps, within these bounds of work.
    private const int BriefSteps = 200;
    private const double LeastWork = 2e7;
    private const double MostBriefWork = 1e8;

    // Each further tuning has this many times the work, and is seldom seen to lower the error by more than this factor.
    private const int MoreWork = 4;
    private const double Gain = 1.2;
    private const int Retunings = 2;

    // Chains stop growing after this many rungs that brought nothing.
    private const int Patience = 3;

    private readonly ShapeSpace space = new(job.Settings);
    private readonly TrainingSets sets = new(job);
    private readonly Dictionary<Shape, Attempt> attempts = [];
    private readonly Dictionary<Shape, double> costs = [];
    private readonly double size = Math.Max(job.Sampler.Inputs / 2.0, 1.5) / 1.5;
    private readonly double earlierWork = judge.Work;
    private double tuning;

    private double Spent => (tuning + judge.Work - earlierWork) / size;

    private int Outputs => job.Ranges.Length;

    /// <summary>The circuit of settings without a target.</summary>
    public static Tuned Plain(Job job, Shape shape, TrainingSets? sets = null) =>
        Tuner.Tune(job, sets ?? new TrainingSets(job), shape, Effort.FullWork(shape, job.Ranges.Length), []);

    /// <summary>Searches within a share of the usual budget, for circuits cheaper than the judge's best.</summary>
    public void Run(double share = 1)
    {
        int[] open = [.. space.StreamLengths.Where(length => Shapes(length).Any())];
        int[] lengths = [.. open.Where(length => !IsBelowFloor(Shapes(length).First()))];
        bool mustAnswer = judge.Closest is null;
        if (lengths.Length == 0)
        {
            // Rounding alone rules out every length, so one circuit is enough to say how near they come.
            if (mustAnswer && open.Length > 0)
            {
                Reach(open[open.Length - 1], Budget / 4);
            }

            return;
        }

        Attempt? best = Secure(lengths, (judge.Best is null ? LastBudget : Budget) * share);
        double limit = Math.Min(Spent + (Budget * share), LastBudget * share);
        foreach (int length in Enumerable.Reverse(lengths).Where(length => length < (best?.Shape.StreamLength ?? 0))
            .ToArray())
        {
            // A third of what is left is kept for shrinking.
            if (Reach(length, Spent + ((limit - Spent) * 2 / 3)) is not { Met: true } shorter)
            {
                break;
            }

            best = shorter;
        }

        if (best is not null)
        {
            Shrink(best, lengths, limit);
        }
    }

    private static Attempt? Closer(Attempt? a, Attempt? b) => a is null || b?.Miss < a.Miss ? b : a;

    private Attempt? Secure(int[] lengths, double limit)
    {
        // Error falls about with the root of the length, so the stream grows fourfold at a time.
        int first =
            lengths.LastOrDefault(length => length <= Limits.DefaultStreamLength), last = lengths[lengths.Length - 1];
        Attempt? closest = null;
        for (int length = Math.Max(first, lengths[0]); ; length = Math.Min(4 * length, last))
        {
            Attempt? before = closest;
            closest = Closer(closest, Reach(length, Spent + (((0.7 * limit) - Spent) / (length == last ? 1 : 2))));
            if (closest is { Met: true })
            {
                return closest;
            }

            if (length == last || (before is not null && closest == before))
            {
                break;
            }
        }

        IEnumerable<Shape> ordinary = attempts.Values.OrderBy(attempt => attempt.Miss).Select(attempt => attempt.Shape)
            .Prepend(space.Default).Where(shape => lengths.Contains(shape.StreamLength) && IsOpen(shape));
        foreach (Shape shape in ordinary.Distinct().ToArray().Where(s => Affords(Effort.FullWork(s, Outputs), limit)))
        {
            if (Record(shape, Plain(job, shape, sets), Retunings) is { Met: true } met)
            {
                return met;
            }
        }

        return null;
    }

    /// <summary>The first attempt at this length that meets the tolerances, or else the closest.</summary>
    private Attempt? Reach(int length, double limit)
    {
        var tried = new List<Attempt>();
        Attempt? closest = null;
        int fruitless = 0;

        // The chains that did best at another length are the likeliest, so they have their turn whatever the patience.
        States? known = attempts.Values.OrderBy(attempt => attempt.Miss).FirstOrDefault()?.Shape.States;

        // On the way to longer streams the ladder is not climbed again, but on the way back smaller chains may do.
        foreach (Shape shape in known is null || attempts.Values.Any(attempt => attempt.Met) ? Shapes(length) : [])
        {
            if (closest is { Met: true } || fruitless == Patience)
            {
                break;
            }

            fruitless = Try(shape) ? 0 : fruitless + 1;
        }

        if (known is { } states)
        {
            Try(space.Make(states, length, space.Gates[0]));
        }

        for (Attempt? before = null; closest != before;)
        {
            before = closest;
            Shape start = closest!.Shape;
            space.Neighbours(start.States, 1).Select(larger => start with { States = larger })
                .Concat(space.Gates.Select(gate => space.Make(start.States, length, gate))).ToList()
                .ForEach(s => Try(s));
        }

        foreach (Attempt attempt in tried.OrderBy(attempt => attempt.Miss).Take(Patience))
        {
            closest = closest is { Met: true } ? closest : Closer(closest, Insist(attempt, limit));
        }

        return closest;

        bool Try(Shape shape)
        {
            Attempt? before = closest;
            if (closest is not { Met: true } && IsOpen(shape) && Brief(shape, limit) is { } attempt
                && !tried.Contains(attempt))
            {
                tried.Add(attempt);
                closest = Closer(closest, attempt);
            }

            return closest != before;
        }
    }

    private void Shrink(Attempt first, int[] lengths, double limit)
    {
        Narrow(first, limit);
        var tried = new HashSet<Shape> { space.Make(first.Shape.States, first.Shape.StreamLength, first.Shape.Gate) };
        while (Spent < limit)
        {
            States[] met =
                [.. attempts.Values.Where(attempt => attempt.Met).Select(attempt => attempt.Shape.States).Distinct()];
            Shape? next = (
                from length in lengths
                where length >= first.Shape.StreamLength
                from states in space.Uniform().Concat(met).Concat(met.SelectMany(s => space.Neighbours(s, -1)))
                    .Distinct()
                from gate in space.Gates
                let shape = space.Make(states, length, gate)
                where !tried.Contains(shape) && IsOpen(shape) && !IsRuledOut(shape)
                orderby LeastCost(shape)
                select shape).FirstOrDefault();
            if (next is null)
            {
                return;
            }

            // The widest thresholds with which it would be the cheapest yet.
            tried.Add(next);
            Shape widest =
                Enumerable.Range(0, next.ThresholdBits + 1).Select(bits => space.WithThresholdBits(next, bits))
                .Last(shape => Cost(shape) < judge.Ceiling);
            if (Brief(widest, limit) is { } attempt && Insist(attempt, limit) is { Met: true } smaller)
            {
                Narrow(smaller, limit);
            }
        }
    }

    /// <summary>Finds the narrowest thresholds that meet the tolerances, by halving.</summary>
    private void Narrow(Attempt best, double limit)
    {
        int tooFew = (job.Settings.ThresholdBits ?? Limits.MinThresholdBits) - 1;
        while (best.Shape.ThresholdBits - tooFew > 1)
        {
            int bits = (tooFew + best.Shape.ThresholdBits) / 2;
            if (Brief(space.WithThresholdBits(best.Shape, bits), limit) is { } brief
                && Insist(brief, limit) is { Met: true } met)
            {
                best = met;
            }
            else
            {
                tooFew = bits;
            }
        }
    }

    /// <summary>The open shapes of a length with every input on one rung, smallest first.</summary>
    private IEnumerable<Shape> Shapes(int length) =>
        from states in space.Uniform()
        let shape = space.Gates.Select(gate => space.Make(states, length, gate)).FirstOrDefault(IsOpen)
        where shape is not null
        select shape;

    /// <summary>Whether a shape is allowed and, with its narrowest thresholds, could be the cheapest yet.</summary>
    private bool IsOpen(Shape shape) =>
        ShapeSpace.IsValid(shape) && (judge.Best is null || LeastCost(shape) < judge.Ceiling);

    private bool IsBelowFloor(Shape shape) => job.Miss(job.Meter.RoundingFloor(
        shape.CodeBits, shape.StreamLength << space.Gates[0].FractionBits(shape.ThresholdBits))) > Math.Sqrt(Gain);

    /// <summary>Whether the same chains are out of reach even with as many clocks and the most accurate gate.</summary>
    private bool IsRuledOut(Shape shape) => attempts.Values.Any(attempt => !attempt.CouldMeet
        && attempt.Shape == space.Make(
            shape.States, Math.Max(attempt.Shape.StreamLength, shape.StreamLength), space.Gates[0])
        && attempt.Miss > Gain * Gain * Gain);

    private double LeastCost(Shape shape) => Cost(space.WithThresholdBits(shape, Limits.MinThresholdBits));

    private double Cost(Shape shape) => costs.TryGetValue(shape, out double cost)
        ? cost
        : costs[shape] = judge.Cost(AreaModel.Estimate(ShapeSpace.Likeness(job, shape)), shape.StreamLength);

    private bool Affords(double work, double limit)
    {
        bool affords = Spent + (work / size) <= limit || judge.Closest is null;
        judge.RanOut |= !affords;
        return affords;
    }

    private Attempt? Brief(Shape shape, double limit) =>
        attempts.TryGetValue(shape, out Attempt? attempt) ? attempt : Tune(shape, 0, limit);

    private Attempt Insist(Attempt attempt, double limit) =>
        !attempt.Met && attempt.CouldMeet && Tune(attempt.Shape, attempt.Level + 1, limit) is { } again
            ? Insist(again, limit)
            : attempt;

    private Attempt? Tune(Shape shape, int level, double limit)
    {
        double work = new Interval(LeastWork, MostBriefWork).Clamp(BriefSteps * Effort.StepWork(shape, Outputs));
        work *= Enumerable.Repeat(MoreWork, level).Aggregate(1, (a, b) => a * b);
        if (!Affords(new Effort(shape, Outputs, work).Work, limit))
        {
            return null;
        }

        // The tuner takes its starts from the end of the list, and cannot carry one to a shorter stream.
        Seed[] seeds =
        [
            .. attempts.Values.Where(attempt => attempt.Shape.StreamLength <= shape.StreamLength)
                .OrderByDescending(attempt => attempt.Miss).SelectMany(attempt => attempt.Seeds),
        ];
        return Record(shape, Tuner.Tune(job, sets, shape, work, seeds), level);
    }

    private Attempt Record(Shape shape, Tuned tuned, int level)
    {
        tuning += tuned.Work;
        Verdict verdict = judge.Hear(tuned.Circuit);
        var attempt =
            new Attempt(shape, tuned.Seeds, verdict.IsExact ? verdict.Miss : Math.Max(verdict.Miss, 1) * Gain, level);
        return attempts[shape] = attempts.TryGetValue(shape, out Attempt? earlier) && earlier.Miss < attempt.Miss
            ? earlier with { Level = level }
            : attempt;
    }

    /// <summary>The best tuning of a shape so far, and how often its work has been raised.</summary>
    private sealed record Attempt(Shape Shape, IReadOnlyList<Seed> Seeds, double Miss, int Level)
    {
        public bool Met => Miss <= 1;

        public bool CouldMeet => Miss <= Enumerable.Repeat(Gain, Retunings - Level).Aggregate(1.0, (a, b) => a * b);
    }
}
