using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// IEEE 754 arithmetic on cells. Beside each value it follows the truths that the value is NaN and that it is −0. Those
/// fold to false wherever the ranges rule them out, and otherwise a circuit computes them as it does any other truth.
/// </summary>
internal sealed class Reals(Graph graph)
{
    private readonly Dictionary<Node, Node> infinities = [];
    private readonly Dictionary<Node, Node> possibilities = [];
    private readonly HashSet<Node> roundings = [];

    /// <summary>The nodes that round a real to a whole number.</summary>
    public IReadOnlyCollection<Node> Roundings => roundings;

    public Node Value(Cell x) => x.Read(graph, isReal: true);

    /// <summary>The first value plus or minus the second.</summary>
    public Cell Sum(Cell a, int sign, Cell b)
    {
        Node x = Value(a);
        Node y = Value(b);
        Node cancels = And(And(IsInfinite(x), () => IsInfinite(y)), () =>
            graph.Xor(IsNegative(x), sign < 0 ? graph.Not(IsNegative(y)) : IsNegative(y)));
        return Of(
            graph.Plus(x, sign, y),
            graph.Or(EitherIsNaN(a, b), cancels),
            () => And(sign < 0 ? IsPositiveZero(b) : b.IsNegativeZero(graph), () => a.IsNegativeZero(graph)));
    }

    public Cell Negate(Cell a) => Of(graph.Affine(-1, Value(a)), a.IsNaN(graph), () => IsPositiveZero(a));

    public Cell Product(Cell a, Cell b)
    {
        Node x = Value(a);
        Node y = Value(b);
        Node invalid = graph.Or(And(IsInfinite(x), () => IsZero(y)), And(IsInfinite(y), () => IsZero(x)));
        return Signed(graph.Of(NodeKind.Product, x, y), a, b, invalid);
    }

    public Cell Quotient(Cell a, Cell b)
    {
        Node x = Value(a);
        Node y = Value(b);
        Node invalid = graph.Or(And(IsZero(y), () => IsZero(x)), And(IsInfinite(x), () => IsInfinite(y)));
        Node quotient = graph.Of(NodeKind.Quotient, x, y);
        Node negates = b.IsNegativeZero(graph);
        Node value = Never(negates) ? quotient : graph.Select(negates, graph.Affine(-1, quotient), quotient);
        return Signed(value, a, b, invalid);
    }

    public Cell ToFloat(Cell a) => Of(
        graph.Multiple(1, Value(a), "float", value => (float)value, isFloat: true),
        a.IsNaN(graph),
        () => a.IsNegativeZero(graph));

    public Cell Abs(Cell a) => Of(graph.Of(NodeKind.Abs, Value(a)), a.IsNaN(graph), () => graph.False);

    /// <summary>The minimum or the maximum, for which −0 is below 0.</summary>
    public Cell Extreme(NodeKind kind, Cell a, Cell b)
    {
        Node extreme = graph.Of(kind, Value(a), Value(b));
        return Of(extreme, EitherIsNaN(a, b), () => kind == NodeKind.Min
            ? And(graph.Or(a.IsNegativeZero(graph), b.IsNegativeZero(graph)), () => IsZero(extreme))
            : And(graph.And(HasSign(a), HasSign(b)), () => IsZero(extreme)));
    }

    /// <summary>The same, passing over a NaN.</summary>
    public Cell ExtremeNumber(NodeKind kind, Cell a, Cell b) =>
        Choose(Possible(a.IsNaN(graph)), b, Choose(Possible(b.IsNaN(graph)), a, Extreme(kind, a, b)));

    public Cell CopySign(Cell a, Cell b)
    {
        Node size = graph.Of(NodeKind.Abs, Value(a));
        Node sign = HasSign(b);
        Node value = graph.Select(sign, graph.Affine(-1, size), size);
        return Of(value, a.IsNaN(graph), () => And(IsZero(size), () => sign));
    }

    /// <summary>A real that is a whole number near another, and has its sign.</summary>
    public Cell Rounded(Cell a, Node whole)
    {
        if (!Value(a).IsWhole)
        {
            roundings.Add(whole);
        }

        return Of(whole, a.IsNaN(graph), () => And(HasSign(a), () => IsZero(whole)));
    }

    /// <summary>A comparison of two values, which is false if either is NaN.</summary>
    public Node Ordered(Node truth, Cell a, Cell b) => graph.Select(Possible(EitherIsNaN(a, b)), graph.False, truth);

    /// <summary>Whether the sign bit is set, as it is in −0.</summary>
    public Node HasSign(Cell a) => graph.Or(IsNegative(Value(a)), a.IsNegativeZero(graph));

    public Node IsInfinite(Cell a) => And(IsInfinite(Value(a)), () => graph.Not(a.IsNaN(graph)));

    public Node IsNotFinite(Cell a) => graph.Or(a.IsNaN(graph), IsInfinite(Value(a)));

    /// <summary>A truth, or false if its parts are seen to rule one another out, as a guard rules out 0 / 0.</summary>
    public Node Possible(Node truth)
    {
        if (!truth.IsConstant && !possibilities.ContainsKey(truth))
        {
            possibilities[truth] = new Propagator([Condition.Holds(truth)]).Start() is null ? graph.False : truth;
        }

        return truth.IsConstant ? truth : possibilities[truth];
    }

    /// <summary>The real that a call gives, of which only a shape may be known.</summary>
    public Cell Call(OpaqueCall call, Cell[] arguments, LibraryShape? shape, Encloser? bounds)
    {
        Node value = call.NodeOf(graph, arguments, bounds);
        Node isNaN = arguments.Where((_, index) => call.TakesReals[index])
            .Aggregate(graph.False, (any, argument) => graph.Or(any, argument.IsNaN(graph)));
        Node invalid = shape is null
            ? call.Test(graph, arguments, "NaN", double.IsNaN)
            : Outside(Value(arguments[0]), shape.Domain);
        return Of(value, graph.Or(isNaN, invalid), () => shape?.Image.Min >= 0 && call.Method is not ("Sqrt" or "Pow")
            ? graph.False
            : OnSignedZeros(call, arguments, GivesMinusZero).Read(graph, isReal: false));

        Cell GivesMinusZero(Cell[] cells) => Symbol.Of(call.Test(graph, cells, "-0", IsMinusZero), isReal: false);

        static bool IsMinusZero(double value) => BitConverter.DoubleToInt64Bits(value) == Known.NegativeZero.Bits;
    }

    /// <summary>
    /// An angle, given what it is if no zero is negative. On the x axis, the signs of zeros decide it.
    /// </summary>
    public Cell Angle(OpaqueCall call, Cell y, Cell x, Cell plain)
    {
        var halfTurn = new Known(call.Try([new Slot { Real = 0 }, new Slot { Real = -1 }]) ?? 0);
        Node isBelow = y.IsNegativeZero(graph);
        Node isBehind = And(x.IsNegativeZero(graph), () => IsZero(Value(y)));
        Cell above = Choose(isBehind, halfTurn, plain);
        return Never(isBelow) ? above : Choose(
            graph.And(isBelow, graph.Not(x.IsNaN(graph))),
            Choose(HasSign(x), Negate(halfTurn), Known.NegativeZero),
            above);
    }

    /// <summary>A node takes every zero for +0, so a call that tells them apart is made for −0 as well.</summary>
    public Cell OnSignedZeros(OpaqueCall call, Cell[] arguments, Func<Cell[], Cell> result)
    {
        return From(0, arguments);

        Cell From(int index, Cell[] cells)
        {
            if (index == cells.Length)
            {
                return result(cells);
            }

            Node isMinus = call.TakesReals[index] && cells[index] is not Known
                ? cells[index].IsNegativeZero(graph)
                : graph.False;
            Cell plain = From(index + 1, cells);
            Cell[] negated = [.. cells.Select((cell, at) => at == index ? Known.NegativeZero : cell)];
            return Never(isMinus) ? plain : Choose(isMinus, From(index + 1, negated), plain);
        }
    }

    private static bool Never(Node truth) => truth is { IsConstant: true, Constant: 0 };

    private static Cell Choose(Node truth, Cell then, Cell otherwise) =>
        !truth.IsConstant ? Cell.Choose(truth, then, otherwise) : Never(truth) ? otherwise : then;

    private static Cell Of(Node value, Node isNaN, Func<Node> isNegativeZero)
    {
        bool hasZero = value.Range.Contains(0);
        return Never(isNaN) && !hasZero ? Symbol.Of(value, isReal: true) : new Symbol(value, isReal: true)
        {
            NaN = isNaN,
            NegativeZero = hasZero ? new Lazy<Node>(isNegativeZero) : null,
        };
    }

    /// <summary>A product or a quotient, whose sign is that of its two operands together.</summary>
    private Cell Signed(Node value, Cell a, Cell b, Node invalid) =>
        Of(value, graph.Or(EitherIsNaN(a, b), invalid), () =>
        {
            // A scale keeps or turns the sign of a zero, and makes no other value one.
            (Cell scaled, Interval scale) = Value(b).IsConstant ? (a, Value(b).Range) : (b, Value(a).Range);
            if (value.Kind != NodeKind.Quotient && scale.Width == 0 && scale.Min != 0)
            {
                return scale.Min > 0 ? scaled.IsNegativeZero(graph) : IsPositiveZero(scaled);
            }

            return a == b ? graph.False : Possible(And(graph.Xor(HasSign(a), HasSign(b)), () => IsZero(value)));
        });

    private Node And(Node first, Func<Node> second) => Never(first) ? first : graph.And(first, second());

    private Node EitherIsNaN(Cell a, Cell b) => graph.Or(a.IsNaN(graph), b.IsNaN(graph));

    private Node IsZero(Node x) => x.Range.Contains(0) ? graph.Equal(x, graph.False) : graph.False;

    private Node IsNegative(Node x) => graph.Less(x, graph.False);

    private Node IsPositiveZero(Cell a) => And(IsZero(Value(a)), () => graph.Not(a.IsNegativeZero(graph)));

    private Node Outside(Node x, Interval domain) =>
        domain.Contains(x.Range) ? graph.False
        : domain.Size == double.MaxValue ? IsInfinite(x)
        : graph.Or(graph.Less(x, graph.Constant(domain.Min)), graph.Less(graph.Constant(domain.Max), x));

    /// <summary>
    /// Where it can, this tests what makes a value infinite, since no circuit holds the value itself.
    /// </summary>
    private Node IsInfinite(Node x)
    {
        if (PortableMath.IsFinite(x.Range.Size))
        {
            return graph.False;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!infinities.TryGetValue(x, out Node? truth))
        {
            Node[] parts = x.Operands;
            bool inherits = !Array.TrueForAll(parts, part => PortableMath.IsFinite(part.Range.Size));
            truth = x.Kind switch
            {
                NodeKind.Quotient when parts[1].Lattice.Step > 0 =>
                    graph.Or(IsInfinite(parts[0]), IsZero(parts[1])),
                NodeKind.Select => graph.Select(parts[0], IsInfinite(parts[1]), IsInfinite(parts[2])),
                NodeKind.Sum or NodeKind.Product or NodeKind.Abs or NodeKind.Floor or NodeKind.Truncate
                    or NodeKind.Round when inherits => parts.Select(IsInfinite).Aggregate(graph.Or),
                _ => graph.Less(graph.Constant(double.MaxValue), graph.Of(NodeKind.Abs, x)),
            };
            infinities[x] = truth;
        }

        return truth;
    }
}
