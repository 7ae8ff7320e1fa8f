using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Branches;

/// <summary>
/// Looks for inputs that meet some conditions, however few do. It halves the domain and drops the parts that intervals
/// rule out, so it can also show that there are none. Its work is counted in nodes visited.
/// </summary>
internal sealed class InputSearch
{
    // Narrowing a box takes about this many visits to each node, and so does setting the search up.
    private const int VisitsToNarrow = 4;
    private const int VisitsToStart = 32;

    // The boxes of a first attempt. Each restart gets twice as many, so a bad early choice is soon given up.
    private const int FirstBoxes = 96;

    // An input without a format is told apart down to this many halvings of its domain.
    private const int FinestHalvings = 48;
    private const int HalvingsToAnEdge = 20;

    private const int MostDistanceTerms = 256;

    private readonly Node[] inputs;
    private readonly IReadOnlyList<Condition> conditions;
    private readonly SeededRandom random;
    private readonly CancellationToken cancellation;
    private readonly Propagator propagator;
    private readonly Region region;
    private readonly int[] places;
    private readonly Interval[]? start;

    public InputSearch(
        Node[] inputs, IReadOnlyList<Condition> conditions, SeededRandom random, CancellationToken cancellation)
    {
        this.inputs = inputs;
        this.conditions = conditions;
        this.random = random;
        this.cancellation = cancellation;
        propagator = new Propagator(conditions);
        region = new Region([.. conditions.Select(condition => condition.Node)], inputs);
        places = Array.ConvertAll(inputs, input => Array.IndexOf(propagator.Nodes, input));
        start = propagator.Start();
        IsImpossible = start is null;
        Work = VisitsToStart * Size;
    }

    /// <summary>Whether it has shown that no input meets the conditions.</summary>
    public bool IsImpossible { get; private set; }

    public long Work { get; private set; }

    private int Size => propagator.Nodes.Length + inputs.Length;

    /// <summary>Another input that meets the conditions; null if the work comes to a limit first.</summary>
    public double[]? Find(long limit)
    {
        for (long boxes = FirstBoxes; Work < limit && !IsImpossible; boxes *= 2)
        {
            long before = Work;
            if ((Bisect(boxes, limit) ?? Climb(Math.Min(limit, Work + ((Work - before) / 2)))) is { } point)
            {
                return point;
            }
        }

        return null;
    }

    /// <summary>Two neighbours on the way from an input that meets the conditions to one that does not.</summary>
    public double[][] Edge(double[] inside, double[] outside)
    {
        for (int halving = 0; halving < HalvingsToAnEdge; halving++)
        {
            double[] middle = Arrays.Of(inputs.Length, i => Snap(i, (inside[i] + outside[i]) / 2));
            (inside, outside) = Holds(middle) ? (middle, outside) : (inside, middle);
        }

        return [inside, outside];
    }

    public bool Holds(double[] point)
    {
        Work += Size;
        region.At(point);
        return conditions.All(condition => condition.Limits.Contains(region.ValueOf(condition.Node)));
    }

    /// <summary>
    /// Moves each input in turn to either end or by a power of two while that lowers some measure of the nodes' values.
    /// </summary>
    public double[] Descend(Func<Region, double> measure, long limit)
    {
        double[] point = Draw(start!);
        double least = At(point);
        for (bool moved = true; moved && least > double.NegativeInfinity && Work < limit;)
        {
            cancellation.ThrowIfCancellationRequested();
            moved = false;
            foreach (int input in random.Permutation(inputs.Length).Where(input => places[input] >= 0))
            {
                Interval range = inputs[input].Range;
                double step = inputs[input].Lattice.Step;
                double finest = step > 0 ? step : range.Width * Binary.Power(-HalvingsToAnEdge);
                for (double stride = 2 * Binary.PowerBelow(range.Width); stride >= finest && Work < limit; stride /= 2)
                {
                    moved |= TryMove(input, stride) || TryMove(input, -stride);
                }
            }
        }

        return point;

        double At(double[] trial)
        {
            Work += Size;
            region.At(trial);
            return measure(region) is var value && double.IsNaN(value) ? double.PositiveInfinity : value;
        }

        bool TryMove(int input, double by)
        {
            double from = point[input];
            point[input] = inputs[input].Range.Clamp(from + by);
            double value = point[input] == from ? least : At(point);
            if (value < least)
            {
                least = value;
                return true;
            }

            point[input] = from;
            return false;
        }
    }

    /// <summary>How far a node is from some limits, through its comparisons: Korel's branch distance.</summary>
    private static double Distance(Region values, Node node, Interval limits, ref int terms)
    {
        double value = values.ValueOf(node);
        if (limits.Contains(value) || !node.IsTruth || terms++ > MostDistanceTerms)
        {
            return Gap(node, Math.Abs(limits.Clamp(value) - value));
        }

        Node[] x = node.Operands;
        bool isWanted = limits.Contains(1);
        if (node.IsNot)
        {
            return Distance(values, x[0], Interval.Only(isWanted ? 0 : 1), ref terms);
        }

        if (node.Kind == NodeKind.Less)
        {
            double apart = Math.Abs(values.ValueOf(x[0]) - values.ValueOf(x[1]));
            return Gap(x[0].IsConstant ? x[1] : x[0], apart) + Roundoff.DoubleShare;
        }

        if (node.Kind is not (NodeKind.Min or NodeKind.Max))
        {
            return 1;
        }

        double first = Distance(values, x[0], limits, ref terms);
        double second = Distance(values, x[1], limits, ref terms);
        return isWanted == (node.Kind == NodeKind.Min) ? first + second : Math.Min(first, second);

        static double Gap(Node operand, double gap) =>
            gap == 0 ? 0 : gap / (double.IsInfinity(operand.Range.Width) ? 1 + gap : operand.Range.Width);
    }

    private double[]? Climb(long limit)
    {
        double[]? point = IsImpossible ? null : Descend(Distance, limit);
        return point is not null && Holds(point) ? point : null;

        double Distance(Region values)
        {
            int terms = 0;
            double sum = 0;
            foreach ((Node node, Interval limits) in conditions)
            {
                sum += InputSearch.Distance(values, node, limits, ref terms);
            }

            return sum == 0 ? double.NegativeInfinity : sum;
        }
    }

    /// <summary>A depth-first search of so many boxes, which tries one random input in each.</summary>
    private double[]? Bisect(long boxes, long limit)
    {
        var pending = new Stack<Interval[]>([start!]);
        bool isComplete = true;
        for (; pending.Count > 0 && boxes > 0 && Work < limit; boxes--)
        {
            cancellation.ThrowIfCancellationRequested();
            Interval[] box = pending.Pop();
            if (Draw(box) is var point && Holds(point))
            {
                return point;
            }

            if (Widest(box) is not { } input)
            {
                isComplete &= places.All(place => place < 0 || box[place].Width == 0);
                continue;
            }

            Interval[] sides = Halves(input, box[places[input]]);
            foreach (int side in random.Permutation(2))
            {
                Interval[] half = [.. box];
                half[places[input]] = sides[side];
                Work += VisitsToNarrow * Size;
                if (propagator.Narrow(half))
                {
                    pending.Push(half);
                }
            }
        }

        IsImpossible = isComplete && pending.Count == 0;
        return null;
    }

    private Interval[] Halves(int input, Interval range)
    {
        double step = inputs[input].Lattice.Step;
        double middle = step > 0 ? step * Math.Floor(range.At(0.5) / step) : range.At(0.5);
        return [range with { Max = middle }, range with { Min = middle + step }];
    }

    /// <summary>An input to halve, the likelier the more of its domain is left; null if none can be.</summary>
    private int? Widest(Interval[] box)
    {
        int? widest = null;
        double most = 0;
        for (int input = 0; input < inputs.Length; input++)
        {
            Interval range = places[input] < 0 ? default : box[places[input]];
            double share = range.Width / inputs[input].Range.Width;
            double weight = share * (0.25 + random.NextShare());
            if (weight > most && range.Width > Binary.Power(-FinestHalvings) * inputs[input].Range.Size)
            {
                widest = input;
                most = weight;
            }
        }

        return widest;
    }

    /// <summary>
    /// A random input in a box. A quarter of its values are at an end, where jumps tend to be largest.
    /// </summary>
    private double[] Draw(Interval[] box)
    {
        double[] point = new double[inputs.Length];
        for (int input = 0; input < point.Length; input++)
        {
            Interval range = places[input] < 0 ? inputs[input].Range : box[places[input]];
            point[input] = Snap(input, range.At(random.Next(4) == 0 ? random.Next(2) : random.NextShare()));
        }

        return point;
    }

    private double Snap(int input, double value) => inputs[input].Lattice.Step is > 0 and var step
        ? (step * Math.Floor((value / step) + (random.Next(2) == 0 ? 0.5 : 0.49))) + 0.0
        : value + 0.0;
}
