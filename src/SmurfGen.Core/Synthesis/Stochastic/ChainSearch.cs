using SmurfGen.Core.Circuits;
using States = SmurfGen.Core.Numerics.EquatableArray<SmurfGen.Core.Numerics.EquatableArray<int>>;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// Chooses the shape of a circuit with chains, in four phases:
/// <list type="number">
/// <item>Grow the chains and lengthen the stream until a brief tuning meets the tolerances.</item>
/// <item>If none does, and no other kind of circuit has, tune the default shape and the closest ones in full.</item>
/// <item>Halve the stream for as long as some chains still meet the tolerances.</item>
/// <item>Try every shape that could be cheaper, and narrow the thresholds of those that meet them.</item>
/// </list>
/// </summary>
internal sealed class ChainSearch(Specification spec, SearchState search, CandidateEvaluator evaluator)
{
    // The first phase's share of the budget. The last two get the rest, of which the third takes this share.
    private const double GrowingShare = 0.77;
    private const double ShorteningShare = 2.0 / 3;

    // The second phase is all that stands before a refusal, so it has a budget of its own, as a share of the whole.
    private const double FullTuningShare = 1.2;

    // A full tuning of large chains is seen to lower a brief one's error by up to this factor.
    private const double MostGainOfFullTuning = 2.2;

    // A stream four times as long halves the noise. If it gains less than this factor, the error is the fit's.
    private const int Lengthening = 4;
    private const double LeastGainOfLengthening = 1.1;

    // Tuning is noisy, so chains stop growing only after this many sizes in a row that were no better.
    private const int MostFruitlessSizes = 3;

    private readonly ChainSpace space = new(spec.Settings, spec.Space.Kinds);
    private readonly ChainAttempts attempts = new(spec, search, evaluator);
    private readonly Dictionary<ChainShape, double> costs = [];

    public void Run(Budget budget)
    {
        int[] open = [.. space.StreamLengths.Where(length => Ladder(length).Any())];
        int[] lengths = [.. open.Where(length => !IsTooCoarse(Ladder(length).First()))];
        if (open.Length == 0 || (lengths.Length == 0 && evaluator.Closest is not null))
        {
            return;
        }

        // With no circuit yet, even a stream that is too short shows how near chains can come.
        Attempt? best = Grow(evaluator.Best is null ? open : lengths, budget.NextPhase(GrowingShare));
        if (evaluator.Best is null)
        {
            best = TuneInFull(open, budget.Extra(FullTuningShare));
        }

        if (best is { Met: true } && !evaluator.IsSatisfied)
        {
            Budget rest = budget.NextPhase(1 - GrowingShare);
            best = Shorten(best, lengths, rest.NextPhase(ShorteningShare));
            Shrink(best, lengths, rest.NextPhase(1 - ShorteningShare));
        }
    }

    private static Attempt? Closest(IEnumerable<Attempt?> some) =>
        some.OfType<Attempt>().OrderBy(attempt => attempt.ErrorRatio).FirstOrDefault();

    /// <summary>The closest attempt from the default length on, for as long as a longer stream helps.</summary>
    private Attempt? Grow(int[] lengths, Budget budget)
    {
        int longest = lengths[lengths.Length - 1];
        int length = Math.Max(lengths.LastOrDefault(known => known <= Limits.DefaultStreamLength), lengths[0]);
        Attempt? closest = null;
        while (true)
        {
            Attempt? before = closest;
            closest = Closest([closest, .. TryLength(length, budget.Part(length == longest ? 1 : 0.5))]);

            // Large chains get too few steps in a brief tuning, and a longer stream would only get them fewer.
            if (closest is { Met: false, CouldMeet: true } && attempts.IsLarge(closest.Shape))
            {
                break;
            }

            bool gainsLittle = before?.ErrorRatio < LeastGainOfLengthening * closest?.ErrorRatio;
            if (closest is { Met: true } || length == longest || gainsLittle)
            {
                break;
            }

            length = Math.Min(Lengthening * length, longest);
        }

        return closest;
    }

    /// <summary>The first full tuning that meets the tolerances, if one does.</summary>
    private Attempt? TuneInFull(int[] lengths, Budget budget)
    {
        IEnumerable<ChainShape> promising = attempts.All
            .Where(attempt => attempt.CouldMeet).Select(attempt => attempt.Shape).OrderBy(Cost).Take(1);
        IEnumerable<ChainShape> closest = attempts.All
            .Where(attempt => attempt.ErrorRatio < MostGainOfFullTuning)
            .OrderBy(RankOf)
            .Select(attempt => attempt.Shape);
        ChainShape[] shapes =
        [
            .. promising.Append(space.Default).Concat(closest).Distinct()
                .Where(shape => lengths.Contains(shape.StreamLength) && IsOpen(shape)),
        ];
        return shapes.Select(shape => attempts.Tune(shape, TuningDepth.Full, budget))
            .FirstOrDefault(attempt => attempt is { Met: true });

        // A longer stream must pay for itself. Math.Pow may differ between platforms in its last bit.
        static double RankOf(Attempt attempt) => Enumerable.Range(0, attempt.Shape.SourceBits / 2)
            .Aggregate(attempt.ErrorRatio, (ratio, _) => ratio * LeastGainOfLengthening);
    }

    /// <summary>The attempt with the shortest stream that meets the tolerances.</summary>
    private Attempt Shorten(Attempt best, int[] lengths, Budget budget)
    {
        int first = best.Shape.StreamLength;
        foreach (int length in lengths.Where(length => length < first).Reverse())
        {
            Attempt? closest = Closest(TryLength(length, budget));
            if (closest is null || attempts.Deepen(closest, budget) is not { Met: true } shorter)
            {
                break;
            }

            best = shorter;
        }

        return best;
    }

    /// <summary>Tunes ever larger chains briefly at one stream length, until some meet the tolerances.</summary>
    private List<Attempt> TryLength(int length, Budget budget)
    {
        var tried = new List<Attempt>();
        Attempt? earlier = Closest(attempts.All);

        // Once the ladder has been climbed, only the way back to shorter streams can find that smaller chains will do.
        if (earlier is null || earlier.Met)
        {
            int fruitless = 0;
            foreach (ChainShape shape in Ladder(length).Where(shape => !IsRuledOut(shape)))
            {
                fruitless = Improves(shape) ? 0 : fruitless + 1;
                if (fruitless == MostFruitlessSizes)
                {
                    break;
                }
            }
        }

        // The chains that did best at another length are the likeliest.
        if (earlier is not null)
        {
            Improves(space.Make(earlier.Shape.States, length, space.Gates[0]));
        }

        // Then each input's chains grow by themselves, for as long as that helps.
        for (bool improved = tried.Count > 0; improved;)
        {
            ChainShape start = Closest(tried)!.Shape;
            improved = false;
            foreach (States larger in space.Neighbours(start.States, 1))
            {
                improved |= Improves(start with { States = larger });
            }
        }

        return tried;

        bool Improves(ChainShape shape)
        {
            Attempt? before = Closest(tried);
            if (before is { Met: true } || !IsOpen(shape) || attempts.Brief(shape, budget) is not { } attempt)
            {
                return false;
            }

            if (!tried.Contains(attempt))
            {
                tried.Add(attempt);
            }

            return before is null || attempt.ErrorRatio < before.ErrorRatio;
        }
    }

    private void Shrink(Attempt first, int[] lengths, Budget budget)
    {
        Narrow(first, budget);
        int[] longer = [.. lengths.Where(length => length >= first.Shape.StreamLength)];
        HashSet<ChainShape> tried = [space.Make(first.Shape.States, first.Shape.StreamLength, first.Shape.Gate)];
        while (!budget.IsSpent && CheapestUntried(longer, tried) is { } next)
        {
            tried.Add(next);

            // The widest thresholds with which it would be the cheapest yet.
            ChainShape widest = Enumerable.Range(0, next.ThresholdBits + 1)
                .Select(bits => space.WithThresholdBits(next, bits))
                .Last(shape => Cost(shape) < evaluator.CostToBeat);
            if (attempts.Brief(widest, budget) is { } brief && attempts.Deepen(brief, budget) is { Met: true } smaller)
            {
                Narrow(smaller, budget);
            }
        }
    }

    /// <summary>Of the ladder, the chains that have met the tolerances, and those one size below them.</summary>
    private ChainShape? CheapestUntried(int[] lengths, HashSet<ChainShape> tried)
    {
        States[] met = [.. attempts.All.Where(attempt => attempt.Met).Select(attempt => attempt.Shape.States)];
        States[] chains =
            [.. space.Uniform().Concat(met).Concat(met.SelectMany(states => space.Neighbours(states, -1))).Distinct()];
        return (
            from length in lengths
            from states in chains
            from gate in space.Gates
            let shape = space.Make(states, length, gate)
            where !tried.Contains(shape) && IsOpen(shape) && !IsRuledOut(shape)
            orderby LeastCost(shape)
            select shape).FirstOrDefault();
    }

    /// <summary>Finds the narrowest thresholds that meet the tolerances, by bisection.</summary>
    private void Narrow(Attempt best, Budget budget)
    {
        int tooFew = (spec.Settings.ThresholdBits ?? Limits.MinThresholdBits) - 1;
        while (best.Shape.ThresholdBits - tooFew > 1)
        {
            int bits = (tooFew + best.Shape.ThresholdBits) / 2;
            Attempt? brief = attempts.Brief(space.WithThresholdBits(best.Shape, bits), budget);
            if (brief is not null && attempts.Deepen(brief, budget, TuningDepth.Longer) is { Met: true } narrower)
            {
                best = narrower;
            }
            else
            {
                tooFew = bits;
            }
        }
    }

    /// <summary>The open shapes of a stream length whose inputs all have the same chains, smallest first.</summary>
    private IEnumerable<ChainShape> Ladder(int length) =>
        from states in space.Uniform()
        let shape = space.Gates.Select(gate => space.Make(states, length, gate)).FirstOrDefault(IsOpen)
        where shape is not null
        select shape;

    /// <summary>Whether a shape is allowed and, with its narrowest thresholds, could be the cheapest yet.</summary>
    private bool IsOpen(ChainShape shape) =>
        ChainSpace.IsValid(shape) && (evaluator.Best is null || LeastCost(shape) < evaluator.CostToBeat);

    /// <summary>Whether the rounding of its inputs and its count alone is beyond the tolerances.</summary>
    private bool IsTooCoarse(ChainShape shape)
    {
        int levels = shape.StreamLength << space.Gates[0].FractionBits(shape.ThresholdBits);
        return spec.ErrorRatio(search.Meter.RoundingFloor(shape.CodeBits, levels)) > Math.Sqrt(Attempt.GainPerDepth);
    }

    /// <summary>
    /// Whether the same chains, with the most accurate gate, were further off than tuning and more clocks could make
    /// up.
    /// </summary>
    private bool IsRuledOut(ChainShape shape) => attempts.All.Any(attempt =>
    {
        const double GainOfTuning = Attempt.GainPerDepth * Attempt.GainPerDepth * Attempt.GainPerDepth;
        int length = attempt.Shape.StreamLength;
        double gainOfClocks = Math.Sqrt(Math.Max((double)shape.StreamLength / length, 1));
        return attempt.ErrorRatio > GainOfTuning * gainOfClocks
            && attempt.Shape == space.Make(shape.States, length, space.Gates[0]);
    });

    private double LeastCost(ChainShape shape) => Cost(space.WithThresholdBits(shape, Limits.MinThresholdBits));

    private double Cost(ChainShape shape)
    {
        if (!costs.TryGetValue(shape, out double cost))
        {
            cost = evaluator.Cost(spec.Module.AreaOf(ChainSpace.Surrogate(spec, shape)), shape.StreamLength);
            costs[shape] = cost;
        }

        return cost;
    }
}
