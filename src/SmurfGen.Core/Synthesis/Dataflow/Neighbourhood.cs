using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Some parameters, and whether they step up (1) or down (−1).</summary>
internal sealed record Move(EquatableArray<DesignParameter> Parameters, int Direction)
{
    public ParameterKind Kind => Parameters[0].Kind;

    public bool Includes(Move other) => other.Direction == Direction && other.Parameters.All(Parameters.Contains);
}

/// <summary>The candidates of one plan that are a move away from another.</summary>
internal sealed class Neighbourhood(Plan plan, CandidateFactory factory)
{
    /// <summary>
    /// The moves that widen a candidate's words, or that narrow them, and those that only rearrange a block. Moves that
    /// need no new fit come first, in case a budget runs out.
    /// </summary>
    public IEnumerable<Move> MovesOf(PricedCandidate start, bool widens) =>
        from parameters in GroupsOf(start)
        let first = parameters[0]
        from direction in first.IsOrdered ? [widens ? 1 : -1] : (int[])[1, -1]
        let move = new Move(parameters, direction)
        where Changes(start, move, 1).Any()
        orderby first.Position.Node.Kind == NodeKind.Opaque, first.Kind != ParameterKind.Serial
        select move;

    /// <summary>The candidate after some steps of a move; null if there is none, or it takes too many clocks.</summary>
    public PricedCandidate? After(PricedCandidate start, Move move, int steps = 1) =>
        factory.WithinClocks(AfterWithAnyClocks(start, move, steps));

    public PricedCandidate? AfterWithAnyClocks(PricedCandidate start, Move move, int steps = 1) =>
        Changes(start, move, steps).ToArray() is [_, ..] changed
            ? factory.BuildOfAnyClocks(start.Parameters.With(changed))
            : null;

    /// <summary>The new value of each parameter of a move that can go so many steps.</summary>
    private static IEnumerable<ParameterValue> Changes(PricedCandidate start, Move move, int steps) =>
        start.Candidate.Parameters
            .Where(value => move.Parameters.Contains(value.Parameter))
            .Select(value => value with { Value = value.Value + (steps * move.Direction) })
            .Where(value => value.Value >= value.Least && value.Value <= value.Most);

    /// <summary>
    /// The parameters that move together: those that play one part at several places, all that make blocks serial, and
    /// then each by itself.
    /// </summary>
    private IEnumerable<EquatableArray<DesignParameter>> GroupsOf(PricedCandidate start)
    {
        DesignParameter[] all = [.. start.Candidate.Parameters.Select(value => value.Parameter)];
        IEnumerable<DesignParameter[]> alike = all
            .GroupBy(one => (one.Kind, one.Position.Operand, one.Position.Node.Kind, plan.DepthOf(one.Position.Node)))
            .Select(group => group.ToArray());
        return alike.Append(Array.FindAll(all, parameter => parameter.Kind == ParameterKind.Serial))
            .Where(group => group.Length > 1)
            .Concat(all.Select(parameter => (DesignParameter[])[parameter]))
            .Select(group => new EquatableArray<DesignParameter>(group));
    }
}
