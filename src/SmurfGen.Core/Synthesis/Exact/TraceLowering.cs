using System.Numerics;
using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis.Logic;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Lowers a trace to logic, operation for operation. A node's number is its value in units of its last place, or of 1
/// if it is whole. Floating-point code that ends in a whole number becomes a table, if it depends on few enough bits.
/// </summary>
/// <param name="logic">The graph to add to.</param>
/// <param name="inputs">The raw number at each port.</param>
/// <param name="sites">Where the trace may have tables.</param>
/// <param name="guards">What its nodes may assume.</param>
/// <param name="exclusive">Which of them may share a block.</param>
/// <param name="tabulator">Makes the tables.</param>
internal sealed class TraceLowering(
    LogicGraph logic,
    BitVector[] inputs,
    TableSites sites,
    Guards guards,
    ExclusiveOperations exclusive,
    Tabulator tabulator)
{
    // Below this, a double's square root never rounds up to a whole number or to a half that the true one is below.
    private const int MostRootBits = 48;

    private readonly Dictionary<Node, BitVector?> lowered = [];
    private readonly HashSet<Node> sharing = [];

    /// <summary>Whether some floating-point code became a table.</summary>
    public bool HasRealTables { get; private set; }

    /// <summary>False if a table was made from nodes that may differ from the method in their last bits.</summary>
    public bool IsLiteral { get; private set; } = true;

    /// <summary>A node's value with so many binary places; null unless that is exact.</summary>
    public BitVector? At(Node node, int places) => WithPlaces(Lower(node), PlacesOf(node) - places);

    /// <summary>A number without so many low bits, which must be zeros, or with more of those.</summary>
    private static BitVector? WithPlaces(BitVector? number, int dropped)
    {
        if (number is null || number.Take(0, Math.Max(dropped, 0)).Any(bit => bit != Bit.Zero))
        {
            return null;
        }

        return dropped > 0 ? number >> dropped : number << -dropped;
    }

    /// <summary>The binary places of a node's number.</summary>
    private static int PlacesOf(Node? node) => node?.Grain is > 0 and < 1 ? -Binary.Exponent(node.Grain) : 0;

    private static BigInteger Scaled(double value, int places) => new(value * Math.Pow(2, places));

    /// <summary>The binary digits of a number, from its highest 1 to its lowest.</summary>
    private static int Digits(double number) =>
        number == 0 ? 0 : Binary.Exponent(Math.Abs(number) / Binary.LowestBit(number)) + 1;

    /// <summary>If a node is whether two values differ, those two.</summary>
    private static Node[]? Unequal(Node node) =>
        node is { Kind: NodeKind.Max, Operands: [{ Kind: NodeKind.Less } one, { Kind: NodeKind.Less } other] }
        && one.Operands.SequenceEqual(Enumerable.Reverse(other.Operands))
            ? one.Operands
            : null;

    private BitVector? Lower(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!lowered.TryGetValue(node, out BitVector? number))
        {
            number = node.Grain > 0 ? ChosenTable(node) ?? Shared(node) ?? Direct(node) ?? RealTable(node) : null;
            lowered[node] = number;
        }

        return number;
    }

    /// <summary>A node's number, as far as it matters to one that reads it.</summary>
    private BitVector? Read(Node node, Node reader)
    {
        (double min, double max) = guards.LimitsOf(node, reader);
        BitVector? number = Lower(node);
        return number?.Within(
            double.IsInfinity(min) ? number.Min : (BigInteger)min,
            double.IsInfinity(max) ? number.Max : (BigInteger)max);
    }

    /// <summary>Some nodes' values with the same binary places; null if any is not exact.</summary>
    private BitVector[]? Operands(Node origin, IEnumerable<Node> nodes, int places)
    {
        BitVector?[] all = [.. nodes.Select(node => WithPlaces(Read(node, origin), PlacesOf(node) - places))];
        logic.Origin = origin;
        return all.Contains(null) ? null : [.. all.OfType<BitVector>()];
    }

    private bool IsShared(Node node) => exclusive.SetOf(node) is { } set && logic.Takes(Option.Shared, set.First);

    /// <summary>
    /// An operation that is built once for its whole set. Null if it is not, or if the set's operands need it.
    /// </summary>
    private BitVector? Shared(Node node)
    {
        if (!IsShared(node) || exclusive.SetOf(node) is not { } set || !sharing.Add(set.First))
        {
            return null;
        }

        BitVector[]? x = ChosenOperands(set);
        sharing.Remove(set.First);
        logic.Origin = set.First;
        return (x, node) switch
        {
            (null, _) => null,
            (_, { Operation: { } operation }) => logic.Lower(operation, x),
            (_, { Kind: NodeKind.Product }) => logic.Product(x[0], x[1]),
            _ => logic.Sum(
                [.. node.Weights.Zip(x, (weight, value) => new Addend(Scaled(weight, 0), value))],
                Scaled(node.Constant, 0)),
        };
    }

    private BitVector[]? ChosenOperands(ExclusiveSet set)
    {
        if (set is not ExclusiveSet.Either either)
        {
            return Operands(set.First, set.First.Arguments, 0);
        }

        return (Lower(either.Truth), ChosenOperands(either.Then), ChosenOperands(either.Otherwise))
            is ({ } test, { } then, { } otherwise)
            ? [.. then.Zip(otherwise, (a, b) => logic.Select(test[0], a, b))]
            : null;
    }

    private BitVector? Direct(Node node)
    {
        if (node.Operation is { } operation)
        {
            return Operands(node, operation.Operands, 0) is { } operands ? logic.Lower(operation, operands) : null;
        }

        if (!node.IsExact)
        {
            return null;
        }

        return node.Kind switch
        {
            NodeKind.Input => inputs[(int)node.Constant],
            NodeKind.Sum => Sum(node),
            NodeKind.Product => Product(node),
            NodeKind.Select => Select(node),
            NodeKind.Floor or NodeKind.Truncate or NodeKind.Round when node.Operands[0].Method == "Sqrt" => Root(node),
            _ => Aligned(node),
        };
    }

    /// <summary>An operation on values whose binary points are in line.</summary>
    private BitVector? Aligned(Node node)
    {
        Node[] operands = Unequal(node) ?? node.Operands;
        int places = operands.Max(PlacesOf);
        if (Operands(node, operands, places) is not { } x)
        {
            return null;
        }

        return node.Kind switch
        {
            _ when operands != node.Operands => BitVector.Of(~logic.Equal(x[0], x[1])),
            NodeKind.Min => node.Operands.All(y => y.IsTruth) ? logic.And(x[0], x[1]) : logic.Min(x[0], x[1]),
            NodeKind.Max => node.Operands.All(y => y.IsTruth) ? logic.Or(x[0], x[1]) : logic.Max(x[0], x[1]),
            NodeKind.Abs => logic.Abs(x[0]),
            NodeKind.Less => BitVector.Of(logic.Less(x[0], x[1])),
            NodeKind.Floor => x[0] >> places,
            NodeKind.Truncate => logic.Divide(x[0], BitVector.Of(BigIntegers.Power(places))).Quotient,
            NodeKind.Round => ToEven(x[0], places),
            NodeKind.Wrap => Wrapped(x[0] >> places, node.Constant, node.Weights[0]),
            _ => null,
        };

        static BitVector Wrapped(BitVector number, double min, double max) =>
            number.Wrapped(Binary.Exponent(max - min + 1), signed: min < 0);
    }

    /// <summary>Adding a little less than a half takes a tie down, and an odd number adds that little back.</summary>
    private BitVector ToEven(BitVector x, int places) => places == 0
        ? x
        : logic.Sum([new(1, x), new(1, BitVector.Of(x[places]))], BigIntegers.Power(places - 1) - 1) >> places;

    private BitVector? Select(Node node) =>
        Lower(node.Operands[0]) is { } test && Operands(node, node.Operands.Skip(1), PlacesOf(node)) is [var a, var b]
            ? logic.MergedSum(test[0], a, b) ?? logic.Select(test[0], a, b)
            : null;

    private BitVector? Product(Node node)
    {
        BitVector?[] x = Array.ConvertAll(node.Operands, operand => Read(operand, node));
        logic.Origin = node;
        return x is [{ } a, { } b] ? logic.Product(a, b) >> (node.Operands.Sum(PlacesOf) - PlacesOf(node)) : null;
    }

    private BitVector? Sum(Node sum)
    {
        // The ends of a long are what a cast saturates to, and a double does not hold the upper one.
        if (sum.IsConstant)
        {
            return Math.Abs(sum.Constant) < long.MaxValue ? BitVector.Of(Scaled(sum.Constant, PlacesOf(sum))) : null;
        }

        (double Weight, Node? Node)[] terms = [.. TermsOf(sum, 1).Where(term => term.Weight != 0)];
        BitVector?[] values =
            Array.ConvertAll(terms, term => term.Node is null ? BitVector.Of(1) : Read(term.Node, sum));
        if (values.Contains(null))
        {
            return null;
        }

        double[] weights = Array.ConvertAll(terms, term => term.Weight / Math.Pow(2, PlacesOf(term.Node)));
        int places = weights.Select(weight => -Binary.Exponent(Binary.LowestBit(weight))).Append(PlacesOf(sum)).Max();
        logic.Origin = sum;
        return logic.Sum([.. weights.Zip(values, (weight, value) => new Addend(Scaled(weight, places), value!))])
            >> (places - PlacesOf(sum));
    }

    /// <summary>A multiple of a sum as weights times nodes, with no node for a constant.</summary>
    private List<(double Weight, Node? Node)> TermsOf(Node sum, double factor)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<(double Weight, Node? Node)> terms = [(factor * sum.Constant, null)];
        foreach ((double weight, Node node) in sum.Weights.Zip(sum.Operands, (w, operand) => (factor * w, operand)))
        {
            terms.AddRange(CanOpen(node, weight) ? TermsOf(node, weight) : [(weight, node)]);
        }

        return terms;
    }

    /// <summary>
    /// Whether a sum within another is to be replaced by its terms, so that they can cancel and share carries. A double
    /// must hold the new weights.
    /// </summary>
    private bool CanOpen(Node node, double factor)
    {
        if (node is not { Kind: NodeKind.Sum, Operation: null } || !node.IsExact || HasTable(node) || IsShared(node))
        {
            return false;
        }

        if (Digits(factor) + node.Weights.Append(node.Constant).Max(Digits) > Digits(Roundoff.LargestWhole - 1))
        {
            return false;
        }

        bool addsNoAdders = Binary.IsShift(factor) || node.Operands.Length == 1;
        bool isShift = node.Weights is [var only] && Binary.IsShift(only);
        return isShift || (addsNoAdders && (!sites.IsShared(node) || logic.Takes(Option.Expanded, node)));
    }

    /// <summary>
    /// A square root of a whole number, rounded. The nearest is half of one more than the root of four times it.
    /// </summary>
    private BitVector? Root(Node rounding)
    {
        Node root = rounding.Operands[0];
        if (root.IsFloat || Operands(rounding, root.Operands, 0) is not [{ Width: <= MostRootBits } square])
        {
            return null;
        }

        return rounding.Kind == NodeKind.Round
            ? logic.Sum([new(1, logic.Root(square << 2))], 1) >> 1
            : logic.Root(square);
    }

    private bool HasTable(Node node) => sites.UseAt(node) switch
    {
        TableUse.Possible => logic.Takes(Option.Table, node),
        TableUse.Usual => !logic.Takes(Option.Table, node),
        var use => use == TableUse.Always,
    };

    private BitVector? ChosenTable(Node node) => HasTable(node) ? OnArgument(node) : null;

    private BitVector? OnArgument(Node node)
    {
        if (sites.ArgumentOf(node) is not var (argument, span) || Read(argument, node) is not { } value)
        {
            return null;
        }

        logic.Origin = node;
        int places = PlacesOf(argument);
        BitVector within = span.Contains(argument.Range)
            ? value
            : logic.Clamp(value, Scaled(span.Min, places), Scaled(span.Max, places));
        return Table(node, [argument], [within]);
    }

    /// <summary>
    /// A table for a node that logic cannot give: on its argument, or on the exact values that it reads.
    /// </summary>
    private BitVector? RealTable(Node node)
    {
        if (node.IsConstant || (!node.IsWhole && node.Range.Size > node.Grain * (1L << Limits.MaxResultBits)))
        {
            return null;
        }

        HashSet<Node> exact = [];
        HashSet<Node> seen = [];
        for (var pending = new Stack<Node>(node.Operands); pending.Count > 0;)
        {
            Node inner = pending.Pop();
            if (inner.IsConstant || !seen.Add(inner))
            {
                continue;
            }

            if (Lower(inner) is null)
            {
                Array.ForEach(inner.Operands, pending.Push);
            }
            else
            {
                exact.Add(inner);
            }
        }

        Node[] sources = [.. exact.OrderBy(source => source.Id)];
        BitVector[] values = Array.ConvertAll(sources, source => Lower(source)!);
        bool hasFewer = sites.ArgumentOf(node)?.Count <= Math.Pow(2, Tabulator.IndexOf(values).Length);
        BitVector? table = (hasFewer ? OnArgument(node) : null) ?? Table(node, sources, values);
        HasRealTables |= table is not null;
        return table;
    }

    private BitVector? Table(Node node, Node[] sources, BitVector[] values)
    {
        if (values.Length == 0 || !Tabulator.IsNarrow(values))
        {
            return null;
        }

        Node[] part = Node.Feeding([node], sources);
        if (part.Any(inner => inner.IsWide) || values.Any(value => value.Width > MostRootBits))
        {
            return null;
        }

        logic.Origin = node;
        IsLiteral &= part.Except(sources).All(inner => inner.Slack == 0);
        return tabulator.Of(logic, (node, new EquatableArray<Node>(sources)), values, Entry);

        double Entry(double[] numbers)
        {
            var known = new Dictionary<Node, double>();
            for (int index = 0; index < sources.Length; index++)
            {
                known[sources[index]] = numbers[index] / Math.Pow(2, PlacesOf(sources[index]));
            }

            return Tabulator.ValueOf(node, known) * Math.Pow(2, PlacesOf(node));
        }
    }
}
