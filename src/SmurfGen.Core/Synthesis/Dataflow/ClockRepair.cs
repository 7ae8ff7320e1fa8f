namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Makes a block serial where that saves much area but takes a few clocks too many. A serial block takes a clock for
/// each bit, so this drops bits until the clocks fit, and then widens other words until the errors fit again. A descent
/// cannot get there, since every candidate on the way breaks a constraint.
/// </summary>
internal sealed class ClockRepair(CandidateFactory factory, Neighbourhood neighbourhood, ErrorChecker checker)
{
    // It is tried for a move that saves this share of the cost, and takes no more than so many steps of either kind.
    private const double LeastSaving = 0.1;
    private const int MostSteps = 6;

    /// <summary>A cheaper candidate that meets the tolerances, if one is found.</summary>
    public PricedCandidate? Improve(PricedCandidate best, Budget budget)
    {
        PricedCandidate? serial = neighbourhood.MovesOf(best, widens: false)
            .Where(move => move is { Kind: ParameterKind.Serial, Direction: 1, Parameters.Count: 1 })
            .Select(move => neighbourhood.AfterWithAnyClocks(best, move))
            .OfType<PricedCandidate>()
            .Where(candidate => !factory.KeepsToClocks(candidate) && candidate.Cost < (1 - LeastSaving) * best.Cost)
            .Where(candidate => candidate.Clocks - factory.MostClocks <= MostSteps)
            .OrderBy(candidate => candidate.Cost)
            .FirstOrDefault();
        PricedCandidate? shortened = Repair(serial, factory.KeepsToClocks, Shorter, budget);
        return Repair(
            shortened, candidate => checker.Passes(candidate), start => MoreAccurate(start, best.Cost), budget);
    }

    /// <summary>
    /// Steps to the most accurate of a candidate's successors until it is sound; null if it never is.
    /// </summary>
    private PricedCandidate? Repair(
        PricedCandidate? candidate,
        Func<PricedCandidate, bool> isSound,
        Func<PricedCandidate, IEnumerable<PricedCandidate>> successors,
        Budget budget)
    {
        for (int step = 0; candidate is not null && !isSound(candidate); step++)
        {
            if (step == MostSteps)
            {
                return null;
            }

            candidate = successors(candidate).TakeWhile(_ => !budget.IsSpent)
                .OrderBy(successor => checker.ErrorRatio(successor))
                .FirstOrDefault();
        }

        return candidate;
    }

    private IEnumerable<PricedCandidate> Shorter(PricedCandidate start) => neighbourhood
        .MovesOf(start, widens: false)
        .Where(move => move.Kind != ParameterKind.Serial)
        .Select(move => neighbourhood.AfterWithAnyClocks(start, move))
        .OfType<PricedCandidate>()
        .Where(candidate => candidate.Clocks < start.Clocks);

    private IEnumerable<PricedCandidate> MoreAccurate(PricedCandidate start, double mostCost) => neighbourhood
        .MovesOf(start, widens: true)
        .Where(move => move.Kind != ParameterKind.Serial)
        .Select(move => neighbourhood.After(start, move))
        .OfType<PricedCandidate>()
        .Where(candidate => candidate.Cost < mostCost && checker.ErrorRatio(candidate) < checker.ErrorRatio(start));
}
