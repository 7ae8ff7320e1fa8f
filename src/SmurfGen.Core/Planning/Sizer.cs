using SmurfGen.Core.Circuits;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>
/// A draft, what it costs, and the factor by which it exceeds the tolerances, once that has been asked.
/// </summary>
internal sealed record Trial(Choices Choices, Draft Draft, double Cost)
{
    public double? Miss { get; set; }

    public Bound? Bound { get; set; }
}

/// <summary>
/// Chooses one plan's precision and timing, by greedy descent from the least ample level that meets the tolerances:
/// each round makes the changes that save most area for the error that they add. Then it trades one knob for another.
/// </summary>
internal sealed class Sizer(Plan plan, Fitter fitter, Examiner examiner, Judge judge)
{
    // The share of a whole search that each fitted block gets while choices are still tried, and at the end.
    private const double BriefEffort = 0.04, FinalEffort = 0.6, StochasticEffort = 0.4;

    // What a block costs to draft and to price, in nanoseconds.
    private const double WorkPerBlock = 50_000, WorkPerArgument = 20_000;

    // A change that adds less error than this share of the tolerance counts as adding this much.
    private const double LeastAdded = 0.005;

    // A round makes the changes that are at least this share as good as its best.
    private const double GoodShare = 0.25;

    private const double LeastSaving = 1e-4;

    // While no real circuit meets the tolerances, fits may overrun their allowance this far. One that does still has a
    // share of it in which to shrink.
    private const double MostSpent = 3, LeastShare = 0.3;

    // Enough for most sums of 16-bit values to be exact.
    private const int AmpleLevel = 20;

    private static readonly int[] Levels = [8, 10, 12, 14, 16, 20, 24];

    private readonly List<(Choices Choices, double Cost, int Clocks)> trail = [];
    private double effort;
    private int spareClocks;

    /// <summary>The best so far. It meets the tolerances, as far as the examiner can tell.</summary>
    public Trial? Best { get; private set; }

    /// <summary>Whether its largest error will be known, and not only sampled, if that is limited.</summary>
    public bool IsCertain =>
        (examiner.Bounds && plan.Drifts is not null) || examiner.TriesAll || !Job.Settings.LimitsLargestError;

    /// <summary>The least cost with sketches.</summary>
    public double Sketched => trail[trail.Count - 1].Cost;

    /// <summary>What last kept a draft from being built or from meeting the tolerances.</summary>
    public Obstacle? Obstacle { get; private set; }

    private Job Job => fitter.Job;

    private int MostClocks => Math.Min(Job.Settings.MaxClocks ?? int.MaxValue, Limits.MaxClocks);

    /// <summary>Finds a level that meets the tolerances: by a bound if it can, or else on samples.</summary>
    public bool Start()
    {
        foreach (bool bounds in examiner.Ways)
        {
            examiner.Bounds = bounds;
            foreach (Trial trial in Levels.Select(level => Try(new Choices(level))).OfType<Trial>())
            {
                if (examiner.Passes(trial, first: true))
                {
                    trail.Add((trial.Choices with { Level = trial.Choices.Level + 2 }, trial.Cost, 1));
                    return Keep(trial);
                }

                Refuted(trial);
            }
        }

        return false;
    }

    /// <summary>Makes the circuit smaller until no change does, or the allowance is gone.</summary>
    public void Shrink(Budget.Allowance allowance, bool trades = true)
    {
        Descend(allowance);
        while (trades && allowance.Spent < 1 && Trade(allowance))
        {
            Descend(allowance);
        }
    }

    /// <summary>
    /// Fits the blocks and lets the judge hear the result. It goes back over the descent as far as real blocks need,
    /// but not to sketches that cost more than a limit.
    /// </summary>
    public void Finish(double seconds, double mostCost)
    {
        Budget.Allowance allowance = fitter.Budget.Allow(seconds);
        bool hasFits = plan.Nodes.Any(node => node.Kind == NodeKind.Opaque);
        int fits = Math.Max(plan.Curves.Keys.Intersect(plan.Nodes).Count() + plan.Surfaces, 1);
        bool isSlow = plan.Surfaces > 0 || fitter.IsStochastic;
        effort = isSlow ? StochasticEffort / Math.Sqrt(fits) : BriefEffort;
        for (int back = 0; ; back = (2 * back) + 1)
        {
            (Choices choices, double cost, int clocks) = trail[Math.Max(trail.Count - 1 - back, 0)];
            if (cost > mostCost)
            {
                return;
            }

            if (Fitted(choices, clocks) is { } trial && examiner.Passes(trial) && Keep(trial))
            {
                if (!isSlow && (hasFits || back > 0) && !judge.StopsAtFirst)
                {
                    Shrink(fitter.Budget.Allow(seconds * Math.Max(1 - allowance.Spent, LeastShare)));
                    effort = FinalEffort / fits;
                    _ = Try(Best!.Choices) is { } finer && finer.Cost < Best.Cost && examiner.Passes(finer)
                        && Keep(finer);
                    effort = BriefEffort;
                }

                if (examiner.Submit(Best!, judge)
                    || (trial != Best && examiner.Passes(trial) && examiner.Submit(trial, judge)))
                {
                    return;
                }

                Refuted(trial);
            }

            if (back >= trail.Count - 1 || allowance.Spent > MostSpent)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Lets the judge hear an ample level, for when it has refused all else. Samples may have passed a coarse level
    /// by luck, and the descent then never held a draft that is right.
    /// </summary>
    public void FinishAmply()
    {
        examiner.DropCaution();
        if (Fitted(new Choices(AmpleLevel), 1) is { } trial && examiner.Passes(trial))
        {
            examiner.Submit(trial, judge);
        }
    }

    private static IEnumerable<Dial> Turned(IEnumerable<Dial> dials, int by) =>
        dials.Select(dial => dial with { Value = dial.Value + by })
            .Where(dial => dial.Value >= dial.Least && dial.Value <= dial.Most);

    /// <summary>
    /// Each block may take the clocks that the sketches left, unless they then come to too many together.
    /// </summary>
    private Trial? Fitted(Choices choices, int clocks)
    {
        for (spareClocks = MostClocks - clocks; ; spareClocks /= 2)
        {
            if (Try(choices, anyClocks: true) is var trial
                && (spareClocks == 0 || !(trial?.Draft.Circuit.Clocks > MostClocks)))
            {
                return trial?.Draft.Circuit.Clocks <= MostClocks ? trial : null;
            }
        }
    }

    /// <summary>Notes what was in a draft's way. A tie stays so, whatever else a later draft gets wrong.</summary>
    private void Refuted(Trial trial) => Obstacle = Obstacle is { IsTie: true }
        ? Obstacle
        : Blame.For(
            trial.Draft, plan, examiner.WorstInput(trial), examiner.InexactJump(trial), Job.MaxTolerances.Min() < 1);

    private bool Keep(Trial trial)
    {
        Best = trial;
        trail.AddRange(effort == 0 ? [(trial.Choices, trial.Cost, trial.Draft.Circuit.Clocks)] : []);
        examiner.Keep(trial);
        return true;
    }

    private Trial? Try(Choices choices, bool anyClocks = false)
    {
        Job.Cancellation.ThrowIfCancellationRequested();
        try
        {
            Draft draft = new Drafter(plan, choices, fitter, effort, spareClocks).Run();
            (Circuit circuit, int clocks) = (draft.Circuit, draft.Circuit.Clocks);
            fitter.Budget.Spend(circuit.Blocks.Sum(block => WorkPerBlock + (WorkPerArgument * block.Arguments.Count)));
            double sketched = circuit.Blocks.Sum(block => (((block as Series)?.Term ?? block) as Sketch)?.Area ?? 0);
            return (clocks > MostClocks && !anyClocks) || circuit.Blocks.Count > Limits.MaxBlocks
                ? null
                : new Trial(choices, draft, judge.Cost(AreaModel.Estimate(circuit) + sketched, clocks));
        }
        catch (Obstacle obstacle)
        {
            Obstacle = obstacle;
            return null;
        }
    }

    /// <summary>
    /// Each knob, and before them each set that plays one part at several places, with a way to turn it.
    /// </summary>
    private IEnumerable<Move> Moves(bool dearer)
    {
        IReadOnlyList<Dial> dials = Best!.Draft.Dials;
        IEnumerable<Knob[]> sets = dials
            .Select(dial => dial.Knob)
            .GroupBy(knob => (knob.Trait, knob.Spot.Operand, knob.Spot.Node.Kind, plan.DepthOf(knob.Spot.Node)))
            .Concat<IEnumerable<Knob>>(
                dials.Where(dial => dial.Knob.Trait == Trait.Serial).GroupBy(_ => 0, dial => dial.Knob))
            .Select(same => same.ToArray()).Where(same => same.Length > 1);
        return
            from knobs in sets.Concat(dials.Select(dial => (Knob[])[dial.Knob]))
            from way in knobs[0].Trait > Trait.Leeway ? (int[])[1, -1] : [dearer ? 1 : -1]
            where Turned(dials.Where(dial => knobs.Contains(dial.Knob)), way).Any()
            // What needs no new fit comes first, in case the work runs out.
            orderby knobs[0].Spot.Node.Kind == NodeKind.Opaque, knobs[0].Trait != Trait.Serial
            select new Move([.. knobs], way);
    }

    private Trial? Try(Trial from, Move move, int steps = 1, bool anyClocks = false) =>
        Turned(from.Draft.Dials.Where(dial => move.Knobs.Contains(dial.Knob)), steps * move.Way)
            .ToArray() is [_, ..] turned
            ? Try(from.Choices.With(turned), anyClocks)
            : null;

    /// <summary>
    /// A move that saves something. Areas are not smooth, so one step that does not is followed by a second.
    /// More room for a fit is worth having even where its sketch does not show that.
    /// </summary>
    private Trial? Saving(Move move) => Enumerable.Range(1, 2).Select(steps => Try(Best!, move, steps))
        .FirstOrDefault(trial => trial?.Cost < (1 - LeastSaving) * Best!.Cost
            || (effort == 0 && move.Knobs[0].Trait == Trait.Leeway && trial?.Cost <= Best!.Cost));

    private void Descend(Budget.Allowance allowance)
    {
        // What has failed once stays so while other knobs only give up precision.
        var failed = new HashSet<Move>();
        for (bool moved = true; moved && allowance.Spent < 1;)
        {
            var good = new List<(Move Move, Trial Trial, double Worth)>();
            foreach (Move move in Moves(dearer: false).Except(failed).ToArray().TakeWhile(_ => allowance.Spent < 1))
            {
                // Single knobs wait for as long as a set that they are in can move.
                if (good.Exists(own => own.Move.Way == move.Way && move.Knobs.All(own.Move.Knobs.Contains))
                    || Saving(move) is not { } trial)
                {
                    continue;
                }

                if (examiner.Miss(trial) <= 1)
                {
                    double added = Math.Max(examiner.Miss(trial) - examiner.Miss(Best!), LeastAdded);
                    good.Add((move, trial, (Best!.Cost - trial.Cost) / added));
                }
                else
                {
                    failed.Add(move);
                }
            }

            (Trial before, moved) = (Best!, good.Count > 0);
            double least = moved && allowance.Spent < 1 ? GoodShare * good.Max(own => own.Worth) : 0;
            foreach ((Move move, Trial known, _) in good.Where(own => own.Worth >= least).OrderBy(own => -own.Worth))
            {
                if ((Best == before ? known : Saving(move)) is { } trial && !(examiner.Passes(trial) && Keep(trial)))
                {
                    failed.Add(move);
                }
            }
        }
    }

    /// <summary>
    /// Makes the first pair of moves, one dearer and one cheaper, that saves something and meets the tolerances.
    /// </summary>
    private bool Trade(Budget.Allowance allowance)
    {
        Trial start = Best!;
        (Move Move, double Change)[] Priced(bool dearer) =>
        [
            .. from move in Moves(dearer).TakeWhile(_ => allowance.Spent < 1)
               let trial = Try(start, move, anyClocks: true)
               where trial is not null
               select (move, trial.Cost - start.Cost),
        ];
        (Move Move, double Change)[] cheaper = [.. Priced(dearer: false).Where(own => own.Change < 0)];
        foreach ((Move first, Move second) in
            from up in Priced(dearer: true)
            from down in cheaper
            where !up.Move.Knobs.Intersect(down.Move.Knobs).Any() && up.Change + down.Change < 0
            orderby up.Change + down.Change
            select (up.Move, down.Move))
        {
            if (allowance.Spent >= 1)
            {
                break;
            }

            if (Try(start, first) is { } half && Try(half, second) is { } both
                && both.Cost < (1 - LeastSaving) * start.Cost && examiner.Passes(both))
            {
                return Keep(both);
            }
        }

        return false;
    }

    private sealed record Move(EquatableArray<Knob> Knobs, int Way);
}
