using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// Narrows the values that nodes can have while some conditions hold, by interval arithmetic forwards and backwards
/// through the graph: Benhamou's HC4. It drops no input that meets them. A box has an interval for each node.
/// </summary>
internal sealed class Propagator
{
    // Further passes seldom narrow a box by enough to pay for themselves.
    private const int Passes = 3;

    private readonly IReadOnlyList<Condition> conditions;
    private readonly Dictionary<Node, int> places;
    private readonly int[][] operands;
    private readonly Interval[][] scratch;
    private readonly bool[] areOnLattices;
    private Interval[] box = [];
    private bool isEmpty;
    private bool hasChanged;

    public Propagator(IReadOnlyList<Condition> conditions)
    {
        this.conditions = conditions;
        Nodes = Node.Feeding(conditions.Select(condition => condition.Node));
        places = Nodes.Select((node, place) => (node, place)).ToDictionary(entry => entry.node, entry => entry.place);
        operands = Array.ConvertAll(Nodes, node => Array.ConvertAll(node.Operands, operand => places[operand]));
        scratch = Array.ConvertAll(operands, list => new Interval[list.Length]);
        areOnLattices = Array.ConvertAll(Nodes, node => !double.IsInfinity(node.Count));
    }

    /// <summary>All that the conditions depend on, in the order of a box.</summary>
    public Node[] Nodes { get; }

    /// <summary>The box of the whole domain, narrowed; null if no input meets the conditions.</summary>
    public Interval[]? Start()
    {
        Interval[] whole = Array.ConvertAll(Nodes, node => node.Range);
        foreach ((Node node, Interval limits) in conditions)
        {
            whole[places[node]] = whole[places[node]].Intersect(limits);
        }

        return Array.TrueForAll(whole, range => !(range.Min > range.Max)) && Narrow(whole) ? whole : null;
    }

    /// <summary>Narrows a box in place. False if no input in it meets the conditions.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Narrow(Interval[] given)
    {
        box = given;
        isEmpty = false;
        hasChanged = true;
        for (int pass = 0; pass < Passes && hasChanged && !isEmpty; pass++)
        {
            for (int place = 0; place < Nodes.Length && !isEmpty; place++)
            {
                if (operands[place].Length > 0)
                {
                    Limit(place, Nodes[place].Enclose(OperandsOf(place)));
                }
            }

            hasChanged = false;
            for (int place = Nodes.Length - 1; place >= 0 && !isEmpty; place--)
            {
                Backward(place);
            }
        }

        return !isEmpty;
    }

    private static Interval AtLeast(double min) => Interval.Everything with { Min = min };

    private static Interval AtMost(double max) => Interval.Everything with { Max = max };

    /// <summary>The values whose sizes lie within some limits, as far as one interval can say that.</summary>
    private static Interval WithSizes(Interval x, Interval sizes) =>
        new(x.Min > -sizes.Min ? sizes.Min : -sizes.Max, x.Max < sizes.Min ? -sizes.Min : sizes.Max);

    private Interval[] OperandsOf(int place)
    {
        int[] slots = operands[place];
        Interval[] x = scratch[place];
        for (int operand = 0; operand < slots.Length; operand++)
        {
            x[operand] = box[slots[operand]];
        }

        return x;
    }

    private void Limit(int place, Interval limits)
    {
        Interval narrower = box[place].Intersect(limits);
        if (narrower.Min == box[place].Min && narrower.Max == box[place].Max)
        {
            return;
        }

        if (areOnLattices[place])
        {
            narrower = Nodes[place].Lattice.Within(narrower);
        }

        isEmpty |= narrower.Min > narrower.Max;
        hasChanged = true;
        box[place] = narrower;
    }

    /// <summary>Narrows a node's operands to those that can give its values.</summary>
    private void Backward(int place)
    {
        Node node = Nodes[place];
        int[] slots = operands[place];
        Interval[] x = OperandsOf(place);
        double rounding = node.RoundingShare > 0 ? 2 * node.RoundingShare * box[place].Size : 0;
        Interval value = box[place].Widened(node.Slack + rounding);
        switch (node.Kind)
        {
            case NodeKind.Sum:
                BackwardSum(node, slots, x, value);
                break;
            case NodeKind.Product when slots[0] == slots[1]:
                Interval roots = new(Math.Sqrt(Math.Max(value.Min, 0)), Math.Sqrt(value.Max));
                Limit(slots[0], WithSizes(x[0], roots.Widened(Roundoff.DoubleShare * roots.Size).Sizes));
                break;
            case NodeKind.Product:
                for (int side = 0; side < 2; side++)
                {
                    Interval factor = x[1 - side].Contains(0) ? Interval.Everything : value / x[1 - side];
                    Limit(slots[side], factor.Widened(Roundoff.DoubleShare * factor.Size));
                }

                break;
            case NodeKind.Abs:
                Limit(slots[0], WithSizes(x[0], value));
                break;
            case NodeKind.Min:
                Limit(slots[0], x[1].Min > value.Max ? value : AtLeast(value.Min));
                Limit(slots[1], x[0].Min > value.Max ? value : AtLeast(value.Min));
                break;
            case NodeKind.Max:
                Limit(slots[0], x[1].Max < value.Min ? value : AtMost(value.Max));
                Limit(slots[1], x[0].Max < value.Min ? value : AtMost(value.Max));
                break;
            case NodeKind.Less when value.Width == 0:
                double gap = value.Min == 1 ? Math.Min(node.Operands[0].Grain, node.Operands[1].Grain) : 0;
                int low = value.Min == 1 ? 0 : 1;
                Limit(slots[low], AtMost(x[1 - low].Max - gap));
                Limit(slots[1 - low], AtLeast(x[low].Min + gap));
                break;
            case NodeKind.Select:
                BackwardSelect(slots, x, value);
                break;
            case NodeKind.Floor:
                Limit(slots[0], value with { Max = value.Max + 1 - Math.Min(node.Operands[0].Grain, 1) });
                break;
            case NodeKind.Truncate or NodeKind.Round:
                Limit(slots[0], value.Widened(node.Kind == NodeKind.Round ? 0.5 : 1));
                break;
            case NodeKind.Wrap when x[0].Size <= Roundoff.LargestWhole:
                Limit(slots[0], Unwrapped(node, x[0], value));
                break;
        }
    }

    private void BackwardSum(Node node, int[] slots, Interval[] x, Interval value)
    {
        for (int term = 0; term < slots.Length; term++)
        {
            Interval rest = value + -node.Constant;
            double size = value.Size + Math.Abs(node.Constant);
            for (int other = 0; other < slots.Length; other++)
            {
                if (other != term)
                {
                    rest -= node.Weights[other] * x[other];
                    size += Math.Abs(node.Weights[other]) * x[other].Size;
                }
            }

            // An exact sum's terms lie on a lattice, which takes any rounding here off again.
            bool isPlain = node.RoundingShare == 0 && Math.Abs(node.Weights[term]) == 1 && node.Constant == 0
                && slots.Length == 1;
            Limit(slots[term], 1 / node.Weights[term] * rest.Widened(isPlain ? 0 : Roundoff.DoubleShare * size));
        }
    }

    private void BackwardSelect(int[] slots, Interval[] x, Interval value)
    {
        bool canBeThen = !(value.Intersect(x[1]).Width < 0);
        bool canBeOtherwise = !(value.Intersect(x[2]).Width < 0);
        Limit(slots[0], new Interval(canBeOtherwise ? 0 : 1, canBeThen ? 1 : 0));
        if (box[slots[0]].Width == 0)
        {
            Limit(slots[box[slots[0]].Min == 1 ? 1 : 2], value);
        }
    }

    /// <summary>From the first of some values that wraps to within some limits, to the last.</summary>
    private static Interval Unwrapped(Node wrap, Interval x, Interval limits)
    {
        double first = wrap.Turns(x.Min);
        double last = wrap.Turns(x.Max);
        double period = wrap.Weights[0] - wrap.Constant + 1;
        return new Interval(
            first + limits.Min + (x.Min > first + limits.Max ? period : 0),
            last + limits.Max - (x.Max < last + limits.Min ? period : 0));
    }
}
