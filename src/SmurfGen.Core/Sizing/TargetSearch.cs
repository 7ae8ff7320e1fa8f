using SmurfGen.Core.Circuits;
using SmurfGen.Core.Measuring;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core.Sizing;

/// <summary>
/// Looks for the least area × clocks that meets the error targets. Doubling the clocks adds only about a seventh to
/// the area, so it first finds the shortest stream that can meet them at all, and then shrinks the circuit.
/// </summary>
internal sealed class TargetSearch(Settings settings, int outputs, Tuner tuner, Meter meter)
{
    // In Effort's units. Past it the search only does what it must to reach an answer.
    private const double Budget = 1.3e9;

    // The mean is measured on a sample, and a user's own measurement should pass too.
    private const double MeanMargin = 0.985;

    // Machines with more codewords afford too few steps to tune well, so they are reached only one input at a time.
    private const int MostUniform = 81;

    private readonly ShapeSpace space = new(settings);
    private readonly Dictionary<Shape, Attempt> attempts = [];
    private double measuring;

    private double Spent => tuner.Work + measuring;

    /// <summary>The cheapest circuit that met the targets or, failing that, the one that came closest.</summary>
    public (Circuit Circuit, Accuracy Accuracy, bool Met) Run()
    {
        Attempt best = Grow();
        if (!best.Met && (best.Miss < 1.2 * Reach(best.Shape) || Spent < Budget / 2))
        {
            best = Tune(best.Shape, Math.Min(Effort.FullWork(best.Shape, outputs), Budget / 4));
        }

        best = best.Met ? Shrink(Shorten(best)) : best;
        Accuracy accuracy = best.Accuracy ?? meter.Measure(best.Circuit);
        return (best.Circuit, accuracy, Miss(accuracy.MeanError * MeanMargin, accuracy.MaxError) <= 1);
    }

    private Attempt Grow()
    {
        int[] lengths = [.. space.StreamLengths];
        Attempt? closest = null;
        foreach (int length in lengths)
        {
            Shape[] shapes = [.. space.Uniform().Select(states => space.Make(states, length, space.Gates[0]))
                .Where(ShapeSpace.IsValid)];
            bool last = length == lengths[lengths.Length - 1];
            if (shapes.Length == 0 || (!last && IsBelowFloor(shapes[0])))
            {
                continue;
            }

            if (closest is not null && !last && !MayClose(closest, length))
            {
                continue;
            }

            Attempt best = GrowAt(shapes, closest);
            if (best.Met)
            {
                return best;
            }

            // With the budget spent, a length that gained nothing shows that clocks are not what is lacking.
            if (Spent > Budget && best.Miss > 0.97 * closest?.Miss)
            {
                return Closer(closest!, best);
            }

            closest = closest is null ? best : Closer(closest, best);
        }

        return closest!;
    }

    /// <summary>
    /// Whether a longer stream is worth trying. Error falls at best with the length and more often with its root, which
    /// is what counts once the budget is spent.
    /// </summary>
    private bool MayClose(Attempt closest, int length) =>
        (Spent > Budget ? closest.Miss * closest.Miss : closest.Miss / 2.5) * closest.Shape.StreamLength <= length;

    private Attempt GrowAt(Shape[] uniform, Attempt? shorter)
    {
        // Each length may use half of what is left.
        double limit = (Spent + Budget) / 2;

        // Chains smaller than the best at a shorter length will do no better, except that a small machine gains most
        // from more work. It is given that first.
        Shape? small = uniform.LastOrDefault(IsSmall);
        Shape first = shorter is null ? small ?? uniform[0] : uniform[0] with { States = shorter.Shape.States };
        Attempt best = small is not null && Spent < Budget ? Insist(Try(small)) : Try(first);
        best = best.Met ? best : Closer(best, Try(first));
        foreach (Shape shape in uniform.Where(s => s.Codewords > first.Codewords && s.Codewords <= MostUniform))
        {
            best = best.Met || Spent > limit ? best : Closer(best, Try(shape));
        }

        for (Attempt? before = null; best != before;)
        {
            before = best;
            IEnumerable<Shape> larger = space.Neighbours(best.Shape.States, 1).Select(s => first with { States = s });
            foreach (Shape shape in larger.Where(ShapeSpace.IsValid))
            {
                best = best.Met || Spent > limit ? best : Closer(best, Try(shape));
            }
        }

        return Insist(best);
    }

    /// <summary>Goes back to lengths that were passed over, or tried before the chains had grown.</summary>
    private Attempt Shorten(Attempt best)
    {
        foreach (int length in space.StreamLengths.Where(length => length < best.Shape.StreamLength).Reverse())
        {
            Shape shape = space.Make(best.Shape.States, length, best.Shape.Gate);
            if (!ShapeSpace.IsValid(shape) || IsBelowFloor(shape) || Insist(Try(shape)) is not { Met: true } shorter)
            {
                break;
            }

            best = shorter;
        }

        return best;
    }

    private bool IsBelowFloor(Shape shape) => Miss(meter.RoundingFloor(shape.InputBits, shape.StreamLength)) > 1.1;

    private Attempt Shrink(Attempt best)
    {
        int length = best.Shape.StreamLength;
        double limit = Math.Max(Budget, Spent + (Budget / 5));
        var tried = new HashSet<Shape>();

        // Narrowing a large machine takes long, and is wasted if a smaller one turns out to do.
        best = IsSmall(best.Shape) ? Narrow(best, limit) : best;
        while (Spent < limit)
        {
            // Cheapest first, each with thresholds as narrow as the best so far has.
            Shape? next = (
                from streamLength in space.StreamLengths
                where streamLength == length || streamLength == 2 * length
                from states in space.Uniform().Append(best.Shape.States).Concat(space.Neighbours(best.Shape.States, -1))
                from gate in space.Gates
                let ample = space.Make(states, streamLength, gate)
                let shape = space.WithThresholdBits(ample, Math.Min(ample.ThresholdBits, best.Shape.ThresholdBits + 1))
                where ShapeSpace.IsValid(shape) && !tried.Contains(shape) && !IsHopeless(shape)
                where Cost(space.WithThresholdBits(shape, shape.ThresholdBits - 2)) < Cost(best.Shape)
                orderby Cost(shape)
                select shape).FirstOrDefault();
            if (next is null)
            {
                break;
            }

            tried.Add(next);
            Attempt attempt = Insist(Try(next));
            attempt = attempt.Met ? Narrow(attempt, limit) : attempt;
            best = attempt.Met && Cost(attempt.Shape) < Cost(best.Shape) ? attempt : best;
        }

        return Narrow(best, limit + (Budget / 5));
    }

    /// <summary>Narrows the thresholds for as long as the targets are met.</summary>
    private Attempt Narrow(Attempt best, double limit)
    {
        while (Spent < limit)
        {
            int bits = Math.Min(best.Shape.ThresholdBits - 1, best.Shape.SourceBits);
            Shape shape = space.WithThresholdBits(best.Shape, bits);
            if (shape == best.Shape || Insist(Try(shape)) is not { Met: true } narrower)
            {
                break;
            }

            best = narrower;
        }

        return best;
    }

    /// <summary>
    /// Whether the same chains have already missed by far, with a gate and thresholds at least as good.
    /// </summary>
    private bool IsHopeless(Shape shape) => attempts.Values.Any(attempt =>
        attempt.Miss > Reach(attempt.Shape) && attempt.Shape.States == shape.States
            && attempt.Shape.StreamLength >= shape.StreamLength
        && attempt.Shape.Gate >= shape.Gate && attempt.Shape.ThresholdBits >= shape.ThresholdBits);

    private Attempt Try(Shape shape) =>
        attempts.TryGetValue(shape, out Attempt? attempt) ? attempt : Tune(shape, QuickWork(shape));

    private Attempt Insist(Attempt attempt) =>
        attempt.Met || attempt.Miss > Reach(attempt.Shape) || attempt.Work > QuickWork(attempt.Shape) || Spent > Budget
            ? attempt
            : Tune(attempt.Shape, Math.Min(7 * attempt.Work, Budget / 6));

    private double QuickWork(Shape shape) =>
        new Interval(2e7, Budget / 14).Clamp(200 * Effort.StepWork(shape, outputs));

    private Attempt Tune(Shape shape, double work)
    {
        Circuit circuit = tuner.Tune(shape, work);
        double miss = Miss(meter.Estimate(circuit));
        Accuracy? accuracy = null;
        if (miss <= 1)
        {
            accuracy = meter.Measure(circuit);
            miss = Miss(accuracy.MeanError, accuracy.MaxError);
        }

        measuring += Meter.Work(circuit, full: accuracy is not null);
        var attempt = new Attempt(shape, circuit, accuracy, miss, work);
        return attempts[shape] = attempts.TryGetValue(shape, out Attempt? earlier)
            ? Closer(earlier with { Work = work }, attempt)
            : attempt;
    }

    /// <summary>
    /// A quick tuning that misses by less than this factor may well succeed with more work. A longer stream has more
    /// wirings to find, and only a small machine affords the steps to find them.
    /// </summary>
    private static double Reach(Shape shape) => IsSmall(shape) ? Math.Max(1.2, 0.7 + (0.1 * shape.SourceBits)) : 1.2;

    private static bool IsSmall(Shape shape) =>
        shape.Codewords <= 16 && shape.States.All(chains => chains is [<= Limits.DefaultStates]);

    private static Attempt Closer(Attempt a, Attempt b) => b.Miss < a.Miss ? b : a;

    private double Cost(Shape shape) => AreaModel.Estimate(shape, outputs) * shape.StreamLength;

    private double Miss((double Mean, double Max) error) => Miss(error.Mean, error.Max);

    /// <summary>The factor by which errors exceed the targets; 1 or less meets them.</summary>
    private double Miss(double mean, double max) =>
        Math.Max(mean / MeanMargin / settings.TargetMeanError ?? 0, max / settings.TargetMaxError ?? 0);

    /// <summary>A tuned shape. It has an accuracy only if a first look found it worth measuring in full.</summary>
    private sealed record Attempt(Shape Shape, Circuit Circuit, Accuracy? Accuracy, double Miss, double Work)
    {
        public bool Met => Miss <= 1;
    }
}
