namespace SmurfGen.Core.Functions.Tracing;

/// <summary>A function's results as an expression graph of its inputs.</summary>
internal sealed record Trace(Graph Graph, Node[] Inputs, Node[] Results)
{
    /// <summary>For each result, the truth that it is NaN or infinite.</summary>
    public Node[] NotFinite { get; init; } = [];

    /// <summary>Each branch on an input: the truths that lead to it, and last the one that it tests.</summary>
    public IReadOnlyList<Node[]> Branches { get; init; } = [];

    /// <summary>The nodes at which the method rounds a float or a double to a whole number.</summary>
    public IReadOnlyCollection<Node> RealRoundings { get; init; } = [];

    /// <summary>What stopped the first call that was not followed, if there was one.</summary>
    public Obstacle? Passed { get; init; }

    /// <summary>The first operation whose node may mean something else than the method does, if there is one.</summary>
    public Obstacle? Doubt { get; init; }

    /// <summary>
    /// That or the first whole number that a double cannot hold: why evaluating the graph may go wrong.
    /// </summary>
    public Obstacle? Unfaithful { get; init; }

    /// <summary>Each way to divide by zero or to pass an array's end, as conditions that must hold together.</summary>
    public IReadOnlyList<Condition[]> Failures { get; init; } = [];

    /// <summary>False if the ranges show that the method throws in no other way.</summary>
    public bool MayFail { get; init; } = true;
}
