using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// The nodes that a program's whole numbers come to. Each is exact: by its kind, or else by its
/// <see cref="WholeOperation"/>.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="doubt">Notes why the graph may not give the method's value.</param>
internal sealed class WholeOperations(Graph graph, Action<string> doubt)
{
    /// <summary>Whether an instruction can overflow and throw, for some values of its operands.</summary>
    public static bool MayFail(Instruction i, Interval a, Interval b) => i.Op switch
    {
        Op.Divide or Op.Remainder => b.Contains(-1) && a.Min <= Integers.Min((TypeCode)i.D),
        Op.AddChecked or Op.SubtractChecked or Op.MultiplyChecked =>
            !IsSurelyWithin(BitBounds.Unwrapped(i.Op, (TypeCode)i.D, a, b), (TypeCode)i.D),
        Op.Convert when (Overflow)i.D == Overflow.Throw =>
            !IsSurelyWithin(a, Casts.Unpack(i.C).To) || (Casts.Unpack(i.C).From == TypeCode.UInt64 && a.Min < 0),
        _ => false,
    };

    /// <summary>An instruction from one or two whole numbers to another.</summary>
    public Cell Apply(Instruction i, OpaqueCall call, Cell left, Cell right)
    {
        TypeCode type = i.Op switch
        {
            Op.Convert => Casts.Unpack(i.C).To,
            Op.LessUnsigned or Op.LessOrEqualUnsigned => TypeCode.UInt64,
            _ => (TypeCode)i.D,
        };
        Node a = left.Read(graph, isReal: false);
        Node b = right.Read(graph, isReal: false);
        if (i.Op == Op.Convert && (Overflow)i.D == Overflow.Saturate)
        {
            DoubtTopHalf(a, Casts.Unpack(i.C).From);
        }

        bool isWide = IsWide(i.Op, type, a.Range, b.Range);
        Node? result = isWide ? null : Arithmetic(i.Op, a, b, type, (Overflow)i.D);
        result ??= (call with { IsWide = isWide }).NodeOf(graph, [left, right], Bounds);

        // An operation may come to a constant or to an earlier node, which it then does not define.
        bool isNew = !result.IsConstant && result.Id > a.Id && result.Id > b.Id;
        if (isNew && (result.Kind == NodeKind.Opaque || i.Op is Op.Divide or Op.Remainder))
        {
            result.Operation ??= new WholeOperation(i.Op, type, a, b) { IsWide = isWide };
        }

        return (result.Kind, left, right) is (NodeKind.Sum, Either choice, Known by)
            && !result.IsConstant && i.Op is Op.Add or Op.Subtract
            ? new Symbol(result, isReal: false) { Shifted = (choice, i.Op == Op.Add ? by.Bits : -by.Bits) }
            : Symbol.Of(result, isReal: false);

        Interval Bounds(ReadOnlySpan<Interval> x) =>
            BitBounds.Of(i.Op, type, left is Known ? a.Range : x[0], right is Known ? b.Range : x[x.Length - 1]);
    }

    /// <summary>A library's method that works on the bits of whole numbers; null for any other.</summary>
    public Cell? Call(LibraryCall method, OpaqueCall call, Cell[] cells)
    {
        if (method.GivesReal || method.TakesReals.Contains(true))
        {
            return null;
        }

        Node[] x = Array.ConvertAll(cells, cell => cell.Read(graph, isReal: false));
        if (BitBounds.Of(method, x[0].Range) is not { } range)
        {
            return null;
        }

        bool isWide = range.Size > Roundoff.LargestWhole;
        Node result = (call with { IsWide = isWide }).NodeOf(
            graph, cells, at => cells[0] is Known ? range : BitBounds.Of(method, at[0]) ?? range);
        if (!result.IsConstant)
        {
            result.Operation ??=
                new WholeOperation(Op.CallLibrary, method.Types[0], x) { Method = method.Method, IsWide = isWide };
        }

        return Symbol.Of(result, isReal: false);
    }

    /// <summary>A whole number as a double, which rounds one that is wide.</summary>
    public Node ToReal(Node whole, TypeCode from)
    {
        DoubtTopHalf(whole, from);
        if (whole.Range.Size <= Roundoff.LargestWhole || !Node.Feeding([whole]).Any(node => node.IsWide))
        {
            return whole;
        }

        return graph.Add(new Node(NodeKind.Opaque, whole)
        {
            Name = nameof(ToReal),
            Function = x => x[0],
            Bounds = x => x[0],
            Lattice = Lattice.Whole,
            Operation = new WholeOperation(Op.ToReal, TypeCode.Double, whole) { IsWide = true },
        });
    }

    private static bool IsSurelyWithin(Interval values, TypeCode type) =>
        Integers.RangeOf(type).Contains(values) && values.Size <= Roundoff.LargestWhole;

    /// <summary>Whether arithmetic on doubles could get an operation of 64 bits wrong.</summary>
    private static bool IsWide(Op op, TypeCode type, Interval a, Interval b)
    {
        if (op is Op.LessUnsigned or Op.LessOrEqualUnsigned)
        {
            return a.Hull(b).Min < 0;
        }

        if (type is not (TypeCode.Int64 or TypeCode.UInt64) || op == Op.Convert)
        {
            return false;
        }

        Interval all = a.Hull(b).Hull(BitBounds.Unwrapped(op, type, a, b));
        return !(all.Size < Roundoff.LargestWhole) || (type == TypeCode.UInt64 && all.Min < 0);
    }

    private void DoubtTopHalf(Node whole, TypeCode type)
    {
        if (type == TypeCode.UInt64 && whole.Range.Min < 0)
        {
            doubt("this converts a ulong that can pass 2^63");
        }
    }

    /// <summary>Null if the operation has no kind of node.</summary>
    private Node? Arithmetic(Op op, Node a, Node b, TypeCode type, Overflow overflow)
    {
        Interval range = BitBounds.SlotsOf(type);
        long? known = b.IsConstant ? (long)b.Constant : null;
        double? power = known is { } count ? Math.Pow(2, count & (Integers.Width(type) - 1)) : null;
        return op switch
        {
            Op.Add or Op.AddChecked => graph.Wrap(graph.Plus(a, 1, b), range),
            Op.Subtract or Op.SubtractChecked => graph.Wrap(graph.Plus(a, -1, b), range),
            Op.Multiply or Op.MultiplyChecked => Wrapped(graph.Of(NodeKind.Product, a, b)),
            Op.Divide => Divided(a, b, type),
            Op.Remainder => Remainder(a, b, type),
            Op.ShiftLeft when power is { } factor => Wrapped(graph.Affine(factor, a)),
            Op.ShiftRight or Op.ShiftRightUnsigned when power is { } factor
                && (op == Op.ShiftRight || a.Range.Min >= 0) =>
                graph.Of(NodeKind.Floor, graph.Affine(1 / factor, a)),
            Op.And when a.IsTruth && b.IsTruth => graph.And(a, b),
            Op.Or when a.IsTruth && b.IsTruth => graph.Or(a, b),
            Op.Xor when a.IsTruth && b.IsTruth => graph.Xor(a, b),
            Op.Xor when known == -1 && range.Min < 0 => graph.Affine(-1, a, -1),
            Op.And when a.IsConstant && !b.IsConstant => Arithmetic(op, b, a, type, overflow),
            Op.And when known > 0 && (known & (known + 1)) == 0 => graph.Wrap(a, new Interval(0, b.Constant)),
            Op.Not => graph.Not(a),
            Op.Equal => graph.Equal(a, b),
            Op.Less or Op.LessUnsigned => graph.Less(a, b),
            Op.LessOrEqual or Op.LessOrEqualUnsigned => graph.Not(graph.Less(b, a)),
            Op.Convert when overflow == Overflow.Saturate => graph.Clamp(a, Integers.RangeOf(type)),
            Op.Convert => Integers.Width(type) == 64 ? a : graph.Wrap(a, range),
            _ => null,
        };

        // A double would lose the low bits of a larger value, which are the ones that wrapping keeps.
        Node? Wrapped(Node exact) => exact.Range.Size <= Roundoff.LargestWhole ? graph.Wrap(exact, range) : null;
    }

    /// <summary>
    /// Half is added where that changes no result, since it keeps the quotient clear of whole numbers.
    /// </summary>
    private Node Divided(Node a, Node b, TypeCode type)
    {
        bool addsHalf = b.IsConstant && Binary.PowerBelow(b.Constant) != Math.Abs(b.Constant);
        Node dividend = addsHalf ? graph.Sum([(1, a), (-1, graph.Less(a, graph.False))], 0.5) : a;
        Node quotient = graph.Of(NodeKind.Quotient, dividend, b);
        if (b.IsConstant || !b.Range.Contains(0))
        {
            return graph.Of(NodeKind.Truncate, quotient);
        }

        // A whole number over 0 throws, so it is bounded as a double's is not. The name keeps the two apart.
        return graph.Add(new Node(quotient.Range.Min >= 0 ? NodeKind.Floor : NodeKind.Truncate, quotient)
        {
            Name = nameof(Divided),
            Range = BitBounds.Of(Op.Divide, type, a.Range, b.Range),
        });
    }

    private Node Remainder(Node a, Node b, TypeCode type)
    {
        Node rest = graph.Plus(a, -1, graph.Of(NodeKind.Product, b, Divided(a, b, type)));
        if (!b.IsConstant && rest.Id > a.Id)
        {
            rest.Range = rest.Range.Within(BitBounds.Of(Op.Remainder, type, a.Range, b.Range));
        }

        return rest;
    }
}
