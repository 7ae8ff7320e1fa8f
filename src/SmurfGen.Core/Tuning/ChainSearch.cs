using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;
using States = SmurfGen.Core.EquatableArray<SmurfGen.Core.EquatableArray<int>>;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// Sizes a circuit with chains. It first secures the tolerances, by a way that they hardly steer: at the
/// default length it grows the chains for as long as that helps, lengthens the stream likewise, and tunes the default
/// and the closest shapes as they would be tuned without a target. So the error that a refusal names can be asked for.
/// It next halves the stream for as long as some chains still meet the tolerances. Last, it tries every shape that
/// could be cheaper, and narrows the thresholds of those that do. There a shape is tuned briefly, and again with more
/// work only if that could close its miss.
/// </summary>
internal sealed class ChainSearch(Job job, Judge judge, Budget.Allowance allowance)
{
    // A search that has yet to meet the tolerances may take this many times its allowance.
    private const double UnmetShare = 2.2 / 1.5;

    // Of that, this share goes to brief tunings at ever longer streams, and the rest to full tunings of the best
    // shapes.
    private const double LengtheningShare = 0.7;

    // Long tuning is seen to halve the error of large chains. A refusal is worse than a wait, so a search that has come
    // that near may overrun by this factor.
    private const double MissWorthOvertime = 2.2;
    private const double Overtime = 1.8;

    // Once the tolerances are met, this share of the work is kept from shorter streams for smaller chains and
    // thresholds.
    private const double ShrinkingShare = 1.0 / 3;

    // A brief tuning takes this many steps, within these bounds of work in nanoseconds.
    private const int BriefSteps = 200;
    private const double LeastBriefWork = 2e7;
    private const double MostBriefWork = 1e8;

    // A near miss is tuned on with this many times the work, and then afresh in full. Each of those two seldom lowers
    // its error by more than this factor.
    private const int RetuningWork = 4;
    private const int Retunings = 2;
    private const double GainPerRetuning = 1.2;

    // A stream four times as long halves the noise. If it gains less than this, the error is the fit's.
    private const int Lengthening = 4;
    private const double LeastGainOfLengthening = 1.1;

    // Tuning is noisy, so chains stop growing only after this many rungs that brought nothing.
    private const int MostFruitlessRungs = 3;

    // At each shorter stream, this many of the closest misses are tuned again.
    private const int RetunedMisses = 3;

    private readonly ChainSpace space = new(job.Settings, job.Specification.Kinds);
    private readonly Dictionary<ChainShape, Attempt> attempts = [];
    private readonly Dictionary<ChainShape, double> costs = [];

    private double Spent => allowance.Spent;

    private int Outputs => job.Ranges.Length;

    /// <summary>The circuit of settings without a target.</summary>
    public static Tuned Plain(Job job, ChainShape shape) =>
        Tuner.Tune(job, shape, Effort.FullWork(shape, job.Ranges.Length), []);

    /// <summary>Searches for circuits cheaper than the judge's best.</summary>
    public void Run()
    {
        int[] open = [.. space.StreamLengths.Where(length => Shapes(length).Any())];
        int[] lengths = [.. open.Where(length => !IsBelowFloor(Shapes(length).First()))];
        if (open.Length == 0 || (lengths.Length == 0 && judge.Closest is not null))
        {
            return;
        }

        Attempt? best = judge.Best is null ? Secure(open, UnmetShare) : Secure(lengths, 1);
        double limit = Math.Max(Math.Min(Spent + 1, UnmetShare), Spent + ShrinkingShare);
        foreach (int length in Enumerable.Reverse(lengths).Where(length => length < (best?.Shape.StreamLength ?? 0))
            .ToArray())
        {
            if (Reach(length, limit - ((limit - Spent) * ShrinkingShare), RetunedMisses) is not { Met: true } shorter)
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

    // Math.Pow may differ between platforms in its last bit.
    private static double Power(double factor, int times) =>
        Enumerable.Repeat(factor, times).Aggregate(1.0, (product, next) => product * next);

    /// <summary>The first attempt that meets the tolerances, whatever it costs.</summary>
    private Attempt? Secure(int[] lengths, double limit)
    {
        Attempt? closest = Lengthen(lengths, limit);
        if (closest is { Met: true })
        {
            return closest;
        }

        // The default shape and the closest ones get full tunings. A longer stream must pay for itself.
        limit *= closest?.Miss < MissWorthOvertime && judge.Best is null ? Overtime : 1;
        return attempts.Values.Where(attempt => attempt.Level < Retunings)
            .OrderBy(attempt => attempt.Miss * Power(LeastGainOfLengthening, attempt.Shape.SourceBits / 2))
            .Select(attempt => attempt.Shape)
            .Prepend(space.Default).Where(shape => lengths.Contains(shape.StreamLength) && IsOpen(shape)).Distinct()
            .ToArray().Select(shape => Ordinary(shape, limit)).FirstOrDefault(attempt => attempt is { Met: true });
    }

    /// <summary>The closest attempt from the default length on, for as long as a longer stream helps.</summary>
    private Attempt? Lengthen(int[] lengths, double limit)
    {
        int last = lengths[lengths.Length - 1];
        int first = Math.Max(lengths.LastOrDefault(length => length <= Limits.DefaultStreamLength), lengths[0]);
        Attempt? closest = null;
        for (int length = first; ; length = Math.Min(Lengthening * length, last))
        {
            Attempt? before = closest;
            double left = (LengtheningShare * limit) - Spent;
            closest = Closer(closest, Reach(length, Spent + (length == last ? left : left / 2), nearMisses: 0));

            // Large chains get too few steps in a brief tuning, and a longer stream would only get them fewer.
            if (closest is { Met: false, CouldMeet: true }
                && BriefSteps * Effort.StepWork(closest.Shape, Outputs) > MostBriefWork)
            {
                ChainShape smallest = attempts.Values.Where(attempt => attempt.CouldMeet)
                    .Select(attempt => attempt.Shape).OrderBy(Cost).First();
                closest = Closer(closest, Ordinary(smallest, judge.Best is null ? limit * Overtime : limit));
            }

            if (closest is { Met: true } || length == last || before?.Miss < LeastGainOfLengthening * closest?.Miss)
            {
                return closest;
            }
        }
    }

    private Attempt? Ordinary(ChainShape shape, double limit) =>
        Affords(Effort.FullWork(shape, Outputs), limit) ? Record(shape, Plain(job, shape), Retunings) : null;

    /// <summary>
    /// The first attempt at this length that meets the tolerances, or else the closest. Some near misses get more work.
    /// </summary>
    private Attempt? Reach(int length, double limit, int nearMisses)
    {
        var tried = new List<Attempt>();
        Attempt? closest = null;
        int fruitless = 0;

        // The chains that did best at another length are the likeliest, so they have their turn whatever the patience.
        States? known = attempts.Values.OrderBy(attempt => attempt.Miss).FirstOrDefault()?.Shape.States;

        // On the way to longer streams the ladder is not climbed again, but on the way back smaller chains may do.
        foreach (ChainShape shape in known is null ? Shapes(length)
            : attempts.Values.Any(attempt => attempt.Met) ? Shapes(length).Where(shape => !IsRuledOut(shape))
            : [])
        {
            if (closest is { Met: true } || fruitless == MostFruitlessRungs)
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
            ChainShape start = closest!.Shape;
            foreach (States larger in space.Neighbours(start.States, 1))
            {
                Try(start with { States = larger });
            }
        }

        foreach (Attempt attempt in tried.OrderBy(attempt => attempt.Miss).Take(nearMisses))
        {
            closest = closest is { Met: true } ? closest : Closer(closest, Insist(attempt, limit));
        }

        return closest;

        bool Try(ChainShape shape)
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
        var tried =
            new HashSet<ChainShape> { space.Make(first.Shape.States, first.Shape.StreamLength, first.Shape.Gate) };
        while (Spent < limit)
        {
            States[] met =
                [.. attempts.Values.Where(attempt => attempt.Met).Select(attempt => attempt.Shape.States).Distinct()];
            ChainShape? next = (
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
            ChainShape widest =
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
                && Insist(brief, limit, levels: 1) is { Met: true } met)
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
    private IEnumerable<ChainShape> Shapes(int length) =>
        from states in space.Uniform()
        let shape = space.Gates.Select(gate => space.Make(states, length, gate)).FirstOrDefault(IsOpen)
        where shape is not null
        select shape;

    /// <summary>Whether a shape is allowed and, with its narrowest thresholds, could be the cheapest yet.</summary>
    private bool IsOpen(ChainShape shape) =>
        ChainSpace.IsValid(shape) && (judge.Best is null || LeastCost(shape) < judge.Ceiling);

    private bool IsBelowFloor(ChainShape shape) => job.Miss(job.Meter.RoundingFloor(
        shape.CodeBits,
        shape.StreamLength << space.Gates[0].FractionBits(shape.ThresholdBits))) > Math.Sqrt(GainPerRetuning);

    /// <summary>
    /// Whether the same chains and the most accurate gate missed by more than tuning and more clocks could make up.
    /// </summary>
    private bool IsRuledOut(ChainShape shape) => attempts.Values.Any(attempt =>
        attempt.Shape == space.Make(shape.States, attempt.Shape.StreamLength, space.Gates[0])
        && attempt.Miss > Power(GainPerRetuning, Retunings + 1) * Math.Sqrt(
            Math.Max((double)shape.StreamLength / attempt.Shape.StreamLength, 1)));

    private double LeastCost(ChainShape shape) => Cost(space.WithThresholdBits(shape, Limits.MinThresholdBits));

    private double Cost(ChainShape shape) => costs.TryGetValue(shape, out double cost)
        ? cost
        : costs[shape] = judge.Cost(AreaModel.Estimate(ChainSpace.Likeness(job, shape)), shape.StreamLength);

    private bool Affords(double work, double limit)
    {
        bool affords = Spent + allowance.ShareOf(work) <= limit || judge.Closest is null;
        job.Budget.RanOut |= !affords;
        return affords;
    }

    private Attempt? Brief(ChainShape shape, double limit) =>
        attempts.TryGetValue(shape, out Attempt? attempt) ? attempt : Tune(shape, level: 0, limit);

    /// <summary>Tunes a near miss on from its seeds, and then afresh, as it would be tuned without a target.</summary>
    private Attempt Insist(Attempt attempt, double limit, int levels = Retunings) =>
        !attempt.Met && attempt.CouldMeet && attempt.Level < levels
        && (attempt.Level == 0 ? Tune(attempt.Shape, level: 1, limit) : Ordinary(attempt.Shape, limit)) is { } again
            ? Insist(again, limit, levels)
            : attempt;

    private Attempt? Tune(ChainShape shape, int level, double limit)
    {
        double work = new Interval(LeastBriefWork, MostBriefWork).Clamp(BriefSteps * Effort.StepWork(shape, Outputs));
        work *= level == 0 ? 1 : RetuningWork;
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
        return Record(shape, Tuner.Tune(job, shape, work, seeds), level);
    }

    private Attempt Record(ChainShape shape, Tuned tuned, int level)
    {
        Verdict verdict = judge.Hear(tuned.Circuit);
        double miss = verdict.Breach is null ? verdict.Miss : Math.Max(verdict.Miss, 1) * GainPerRetuning;
        var attempt = new Attempt(shape, tuned.Seeds, miss, level);
        return attempts[shape] = attempts.TryGetValue(shape, out Attempt? earlier) && earlier.Miss < attempt.Miss
            ? earlier with { Level = level }
            : attempt;
    }

    /// <summary>The best tuning of a shape so far, and how often its work has been raised.</summary>
    private sealed record Attempt(ChainShape Shape, IReadOnlyList<Seed> Seeds, double Miss, int Level)
    {
        public bool Met => Miss <= 1;

        public bool CouldMeet => Miss <= Power(GainPerRetuning, Retunings - Level);
    }
}
