namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// One way through a routine: where it is, the branches that led there, and the memory beyond the statics.
/// </summary>
internal sealed class Route(Cell?[] cells, int top)
{
    private Cell?[] cells = cells;

    /// <summary>The next instruction.</summary>
    public int Next { get; set; }

    /// <summary>
    /// Routes take their turns in the order of this, so that one waits where another can still arrive.
    /// </summary>
    public int Turn { get; set; }

    /// <summary>The truths that hold on this route and tell it from the others, the outermost first.</summary>
    public List<Node> Guard { get; set; } = [];

    /// <summary>The first free cell.</summary>
    public int Top { get; set; } = top;

    public Cell this[long index]
    {
        get => (index < cells.Length ? cells[index] : null) ?? Cell.Zero;
        set => cells[index] = value;
    }

    /// <summary>Takes cells that hold zero.</summary>
    public int Take(int count)
    {
        Array.Resize(ref cells, Top + count > cells.Length ? 2 * (Top + count) : cells.Length);
        Array.Clear(cells, Top, count);
        Top += count;
        return Top - count;
    }

    public Route Copy() => new(cells.AsSpan(0, Top).ToArray(), Top) { Next = Next, Turn = Turn, Guard = [.. Guard] };

    /// <summary>Takes in another route that has come to the same place.</summary>
    public void Join(Route other, Graph graph, IReadOnlyList<Route> rest)
    {
        int shared = Shared(other);
        Node ours = All(Guard);
        Node others = All(other.Guard);
        Node truth = Guard.Count <= other.Guard.Count && Guard.Count > shared ? ours : graph.Not(others);
        Take(Math.Max(other.Top - Top, 0));
        for (int index = 0; index < other.Top; index++)
        {
            this[index] = Cell.Choose(truth, this[index], other[index]);
        }

        // The joined route needs only as many truths as rule the rest out.
        int needed = rest.Select(route => TruthsToRuleOut(route, graph)).DefaultIfEmpty().Max();
        Guard = needed <= shared || ours == graph.Not(others)
            ? [.. Guard.Take(Math.Min(needed, shared))]
            : [.. Guard.Take(shared), graph.Of(NodeKind.Max, ours, others)];

        Node All(List<Node> truths) =>
            truths.Skip(shared).Aggregate(graph.Constant(1), (all, one) => graph.Of(NodeKind.Min, all, one));
    }

    /// <summary>How many of this route's truths tell it from another. That is all unless two contradict.</summary>
    private int TruthsToRuleOut(Route other, Graph graph)
    {
        int at = Shared(other);
        bool contradicts = at < Math.Min(Guard.Count, other.Guard.Count) && Guard[at] == graph.Not(other.Guard[at]);
        return contradicts ? at + 1 : int.MaxValue;
    }

    private int Shared(Route other) => Guard.Zip(other.Guard, (a, b) => a == b).TakeWhile(same => same).Count();
}
