namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A candidate with surrogates that was once the best, as far as it is needed to build it again.</summary>
internal sealed record Waypoint(ParameterSet Parameters, double Cost, int Clocks);

/// <summary>
/// Chooses one plan's precision and timing by greedy descent. Each round makes the moves that save most for the error
/// that they add. When no move saves anything, it tries pairs that trade one parameter for another.
/// </summary>
internal sealed class WordLengthOptimiser(Plan plan, CandidateFactory factory, ErrorChecker checker)
{
    // A move that adds less error than this share of the tolerance counts as adding this much.
    private const double LeastAdded = 0.005;

    // A round makes the moves that are at least this share as good as its best.
    private const double GoodShare = 0.25;

    // A saving of less than this share of the cost is none.
    private const double LeastSaving = 1e-4;

    // The path begins this many bits above the first level that passed, in case real blocks need more than that.
    private const int SpareLevels = 2;

    private readonly List<Waypoint> path = [];
    private readonly Neighbourhood neighbourhood = new(plan, factory);
    private PricedCandidate? best;

    /// <summary>The best so far. It meets the tolerances, as far as the checker can tell.</summary>
    public PricedCandidate Best => best ?? throw new InvalidOperationException("It has not been started.");

    /// <summary>The way that the descent took while it had surrogates, from the widest to the best.</summary>
    public IReadOnlyList<Waypoint> Path => path;

    public void Start(PricedCandidate first)
    {
        ParameterSet wider = first.Parameters with { Level = first.Parameters.Level + SpareLevels };
        path.Add(new Waypoint(wider, first.Cost, Clocks: 1));
        Keep(first);
    }

    /// <summary>Makes a candidate the best.</summary>
    public void Keep(PricedCandidate candidate)
    {
        best = candidate;
        checker.Keep(candidate);
        if (factory.UsesSurrogates)
        {
            path.Add(new Waypoint(candidate.Parameters, candidate.Cost, candidate.Clocks));
        }
    }

    /// <summary>Makes the circuit cheaper until no move and no trade does, or the budget is spent.</summary>
    public void DescendAndTrade(Budget budget)
    {
        Descend(budget);
        while (!budget.IsSpent && (Trade(budget) || Serialise(budget)))
        {
            Descend(budget);
        }
    }

    /// <summary>Makes the circuit cheaper until no move does, or the budget is spent.</summary>
    public void Descend(Budget budget)
    {
        // A move that has failed would fail again, since the other moves only give up precision.
        var failed = new HashSet<Move>();
        while (!budget.IsSpent && RateMoves(failed, budget) is [_, ..] rated)
        {
            // With the budget spent there is no later round, so every move that passed is tried now.
            double leastWorth = budget.IsSpent ? 0 : GoodShare * rated.Max(move => move.Worth);
            PricedCandidate start = Best;
            foreach (RatedMove next in rated.Where(move => move.Worth >= leastWorth).OrderBy(move => -move.Worth))
            {
                PricedCandidate? candidate = Best == start ? next.Result : Saving(next.Move);
                if (candidate is null)
                {
                    continue;
                }

                if (checker.Passes(candidate))
                {
                    Keep(candidate);
                }
                else
                {
                    failed.Add(next.Move);
                }
            }
        }
    }

    private static bool Saves(PricedCandidate candidate, PricedCandidate other) =>
        candidate.Cost < (1 - LeastSaving) * other.Cost;

    /// <summary>
    /// Each move that saves something and passes a quick check, with its saving for the error it adds.
    /// </summary>
    private List<RatedMove> RateMoves(HashSet<Move> failed, Budget budget)
    {
        var rated = new List<RatedMove>();
        Move[] moves = [.. neighbourhood.MovesOf(Best, widens: false).Except(failed)];
        foreach (Move move in moves.TakeWhile(_ => !budget.IsSpent))
        {
            // A single parameter waits for as long as a group that it is in can move.
            if (rated.Exists(other => other.Move.Includes(move)) || Saving(move) is not { } candidate)
            {
                continue;
            }

            if (checker.ErrorRatio(candidate) <= 1)
            {
                double added = Math.Max(checker.ErrorRatio(candidate) - checker.ErrorRatio(Best), LeastAdded);
                rated.Add(new RatedMove(move, candidate, (Best.Cost - candidate.Cost) / added));
            }
            else
            {
                failed.Add(move);
            }
        }

        return rated;
    }

    /// <summary>The best after a move, if that saves anything.</summary>
    private PricedCandidate? Saving(Move move)
    {
        // Areas are not smooth, so a step that saves nothing is followed by a second.
        for (int steps = 1; steps <= 2; steps++)
        {
            if (neighbourhood.After(Best, move, steps) is { } candidate && Saves(candidate, Best))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>
    /// Makes the first pair of moves, one that widens and one that narrows, which saves something and meets the
    /// tolerances. Returns whether there was one.
    /// </summary>
    private bool Trade(Budget budget)
    {
        (Move Move, double Change)[] narrowing = [.. PriceMoves(widens: false, budget).Where(move => move.Change < 0)];
        IEnumerable<(Move Up, Move Down)> pairs =
            from up in PriceMoves(widens: true, budget)
            from down in narrowing
            where up.Change + down.Change < 0 && !up.Move.Parameters.Intersect(down.Move.Parameters).Any()
            orderby up.Change + down.Change
            select (up.Move, down.Move);
        foreach ((Move up, Move down) in pairs.TakeWhile(_ => !budget.IsSpent))
        {
            PricedCandidate? both = neighbourhood.After(Best, up) is { } half ? neighbourhood.After(half, down) : null;
            if (both is not null && Saves(both, Best) && checker.Passes(both))
            {
                Keep(both);
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes a block serial though that takes other changes too. Returns whether it could.</summary>
    private bool Serialise(Budget budget)
    {
        if (new ClockRepair(factory, neighbourhood, checker).Improve(Best, budget) is not { } repaired)
        {
            return false;
        }

        Keep(repaired);
        return true;
    }

    /// <summary>What each move would add to the cost, whatever its error and its clocks.</summary>
    private IEnumerable<(Move Move, double Change)> PriceMoves(bool widens, Budget budget) =>
        from move in neighbourhood.MovesOf(Best, widens).TakeWhile(_ => !budget.IsSpent)
        let candidate = neighbourhood.AfterWithAnyClocks(Best, move)
        where candidate is not null
        select (move, candidate.Cost - Best.Cost);

    private sealed record RatedMove(Move Move, PricedCandidate Result, double Worth);
}
