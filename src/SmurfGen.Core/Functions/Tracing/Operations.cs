using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>The nodes that a program's arithmetic comes to. What has no kind of its own is opaque.</summary>
internal sealed class Operations
{
    private readonly Graph graph;
    private readonly Function function;
    private readonly LibraryCall?[] library;
    private readonly LibraryOperations plainCalls;

    public Operations(Graph graph, Function function)
    {
        this.graph = graph;
        this.function = function;
        library = Library.Bind(function);
        Reals = new Reals(graph);
        Spans = new SpanOperations(graph, Reals, Doubt);
        plainCalls = new LibraryOperations(graph, Reals);
    }

    public Reals Reals { get; }

    public SpanOperations Spans { get; }

    /// <summary>The first operation whose value the graph may get wrong, if there is one.</summary>
    public Obstacle? Unfaithful { get; private set; }

    public static bool IsUnary(Op op) => op is Op.NegateReal or Op.RoundToFloat or Op.Not or Op.ToReal or Op.Convert;

    /// <summary>An instruction that works one number out from one or two.</summary>
    public Cell Apply(Instruction i, Cell left, Cell right)
    {
        (TypeCode from, TypeCode to) = i.Op == Op.Convert ? Casts.Unpack(i.C) : ((TypeCode)i.D, (TypeCode)i.D);
        bool takesReals = i.Op is >= Op.AddReal and <= Op.LessOrEqualReal || (i.Op == Op.Convert && Casts.IsReal(from));
        bool givesReal =
            i.Op is (>= Op.AddReal and <= Op.RoundToFloat) or Op.ToReal || (i.Op == Op.Convert && Casts.IsReal(to));
        var call = new OpaqueCall(
            $"an operation of the kind {i.Op} ({i.D}, {(i.Op == Op.Convert ? i.C : 0)})",
            [takesReals, takesReals],
            givesReal,
            x => Scalars.Apply(i, x[0], x[1]));
        if (Folded(call, [left, right]) is { } known)
        {
            return known;
        }

        Node a = left.Read(graph, takesReals);
        Node b = right.Read(graph, takesReals);
        Interval Bounds(ReadOnlySpan<Interval> x) =>
            BitBounds.Of(i.Op, left is Known ? a.Range : x[0], right is Known ? b.Range : x[x.Length - 1])
            ?? RangeOf(to);
        if (takesReals)
        {
            return OfReals(i, left, right, to) ?? Reals.Call(call, [left, right], RemainderShape(b), Bounds);
        }

        if (givesReal)
        {
            Cell real = Symbol.Of(a, isReal: true);
            return to == TypeCode.Single ? Reals.ToFloat(real) : real;
        }

        Node result = OfWholes(i.Op, a, b, to, (Overflow)i.D) ?? call.NodeOf(graph, [left, right], Bounds);
        if (IsTooWide(i.Op, to, a.Range.Hull(b.Range), result.Range))
        {
            Doubt("its whole numbers can pass 2^53 at this");
        }

        return (result.Kind, left, right) is (NodeKind.Sum, Either choice, Known by)
            && !result.IsConstant && i.Op is Op.Add or Op.Subtract
            ? new Symbol(result, isReal: false) { Shifted = (choice, i.Op == Op.Add ? by.Bits : -by.Bits) }
            : Symbol.Of(result, isReal: false);
    }

    /// <summary>A library's method, by the number of its signature.</summary>
    public Cell Call(int signature, Func<int, Cell> argument)
    {
        LibraryCall method = library[signature]!;
        var call = new OpaqueCall(function.Texts[signature], method.TakesReals, method.GivesReal, x =>
        {
            // This throws where the call might not end.
            method.Steps(x, 0);
            return method.Invoke(x, 0);
        });
        Cell[] arguments = Arrays.Of(method.TakesReals.Count, argument);
        return Folded(call, arguments) ?? plainCalls.Call(method, arguments) ?? method.Method switch
        {
            "Atan2" or "Atan2Pi" => Reals.Angle(call, arguments[0], arguments[1], Opaque(arguments)),
            _ when method.Name.StartsWith(nameof(BitConverter), StringComparison.Ordinal) =>
                Reals.OnSignedZeros(call, arguments, Opaque),
            _ => Opaque(arguments),
        };

        Cell Opaque(Cell[] cells) => Folded(call, cells) ?? OfLibrary(method, call, cells);
    }

    /// <summary>A routine whose arguments are known or plain symbols.</summary>
    public Cell Unfollowed(int entry, Cell[] arguments, Func<Slot[], long> run)
    {
        bool[] areReal = Array.ConvertAll(arguments, cell => cell is Symbol { IsReal: true });
        int site = graph.Site;
        return new Unfollowed(isReal =>
        {
            graph.Site = site;
            var call = new OpaqueCall($"routine {entry} {isReal}", areReal, isReal, run);
            return Reals.OnSignedZeros(call, arguments, cells => Unknown(call, cells, bounds: null));
        });
    }

    private static Interval RangeOf(TypeCode type) =>
        new(Integers.Min(type), type == TypeCode.UInt64 ? ulong.MaxValue : Integers.Max(type));

    /// <summary>
    /// Whether a double may not hold an operation's whole numbers. The top half of a ulong reads as negative.
    /// </summary>
    private static bool IsTooWide(Op op, TypeCode type, Interval operands, Interval result)
    {
        bool isUnsigned = op is Op.LessUnsigned or Op.LessOrEqualUnsigned
            || (type == TypeCode.UInt64 && op != Op.Convert);
        bool isWide = type is TypeCode.Int64 or TypeCode.UInt64 && operands.Hull(result).Size > Roundoff.LargestWhole;
        return isWide || (isUnsigned && operands.Min < 0);
    }

    private static Known? Folded(OpaqueCall call, Cell[] cells) =>
        Array.TrueForAll(cells, cell => cell is Known) ? new Known(call.Try(OpaqueCall.Slots(cells)) ?? 0) : null;

    /// <summary>A remainder is NaN only for an infinite dividend, unless its divisor can be 0.</summary>
    private static LibraryShape? RemainderShape(Node divisor) => divisor.Range.Contains(0)
        ? null
        : new LibraryShape(new Interval(double.MinValue, double.MaxValue), Interval.Everything);

    private void Doubt(string reason) => Unfaithful ??= new Obstacle(graph.Site, reason, Obstacle.Simplify);

    private Cell OfLibrary(LibraryCall method, OpaqueCall call, Cell[] cells)
    {
        Interval[] ranges = Arrays.Of(cells.Length, index => cells[index].Read(graph, call.TakesReals[index]).Range);
        if (!method.GivesReal || LibraryShape.Of(method, ranges) is not { } shape)
        {
            bool countsBits = method.Method is "PopCount" or "LeadingZeroCount" or "TrailingZeroCount" or "Log2";
            return Unknown(call, cells, countsBits && !method.GivesReal ? _ => new Interval(0, 64) : null);
        }

        call = call with
        {
            GivesFloat = method.GivesFloat,
            Method = (method.Method, ranges) switch
            {
                ("Pow", [_, (2, 2)]) => "Square",
                ("Pow", [_, (0.5, 0.5)]) => "Sqrt",
                _ => method.Method,
            },
        };
        return Reals.Call(
            call, cells, shape, shape.Bounds(call.FunctionOf(cells), cells[0] is not Known, method.GivesFloat));
    }

    /// <summary>A call of which nothing is known may make anything of a NaN, which no node holds.</summary>
    private Cell Unknown(OpaqueCall call, Cell[] cells, Encloser? bounds)
    {
        Node[] sources = [.. cells.Select((cell, i) => cell.Read(graph, call.TakesReals[i]).Source).OfType<Node>()];
        bool mayBeNaN = cells.Where((_, index) => call.TakesReals[index])
            .Any(cell => Reals.Possible(cell.IsNaN(graph)) != graph.False);
        if (mayBeNaN && sources.Distinct().Count() > 1)
        {
            Doubt("this is given a value that may be NaN");
        }

        return call.GivesReal
            ? Reals.Call(call, cells, shape: null, bounds)
            : Symbol.Of(call.NodeOf(graph, cells, bounds), isReal: false);
    }

    private Cell? OfReals(Instruction i, Cell left, Cell right, TypeCode to)
    {
        Node a = Reals.Value(left);
        Node b = Reals.Value(right);
        return i.Op switch
        {
            Op.AddReal => Reals.Sum(left, 1, right),
            Op.SubtractReal => Reals.Sum(left, -1, right),
            Op.MultiplyReal => Reals.Product(left, right),
            Op.DivideReal => Reals.Quotient(left, right),
            Op.NegateReal => Reals.Negate(left),
            Op.RoundToFloat => Reals.ToFloat(left),
            Op.EqualReal => Truth(graph.Equal(a, b)),
            Op.LessReal => Truth(graph.Less(a, b)),
            Op.LessOrEqualReal => Truth(graph.Not(graph.Less(b, a))),
            Op.Convert => Symbol.Of(Cast(left, to, (Overflow)i.D), isReal: false),
            _ => null,
        };

        Cell Truth(Node truth) => Symbol.Of(Reals.Ordered(truth, left, right), isReal: false);
    }

    /// <summary>A cast that does not saturate throws where the value does not fit.</summary>
    private Node Cast(Cell real, TypeCode to, Overflow overflow)
    {
        Node whole = Reals.Value(Reals.Rounded(real, graph.Of(NodeKind.Truncate, Reals.Value(real))));
        return overflow == Overflow.Saturate
            ? graph.Select(Reals.Possible(real.IsNaN(graph)), graph.False, graph.Clamp(whole, RangeOf(to)))
            : whole;
    }

    private Node? OfWholes(Op op, Node a, Node b, TypeCode type, Overflow overflow)
    {
        Interval range = RangeOf(type);
        long? known = b.IsConstant ? (long)b.Constant : null;
        double? power = known is { } count ? Math.Abs(Binary.Power((int)count & (Integers.Width(type) - 1))) : null;
        return op switch
        {
            Op.Add or Op.AddChecked => graph.Wrap(graph.Plus(a, 1, b), range),
            Op.Subtract or Op.SubtractChecked => graph.Wrap(graph.Plus(a, -1, b), range),
            Op.Multiply or Op.MultiplyChecked => Wrapped(graph.Of(NodeKind.Product, a, b)),
            Op.Divide => Divided(a, b),
            Op.Remainder => graph.Plus(a, -1, graph.Of(NodeKind.Product, b, Divided(a, b))),
            Op.ShiftLeft when power is { } factor => Wrapped(graph.Affine(factor, a)),
            Op.ShiftRight or Op.ShiftRightUnsigned when power is { } factor
                && (op == Op.ShiftRight || a.Range.Min >= 0) =>
                graph.Of(NodeKind.Floor, graph.Affine(1 / factor, a)),
            Op.And when a.IsTruth && b.IsTruth => graph.And(a, b),
            Op.Or when a.IsTruth && b.IsTruth => graph.Or(a, b),
            Op.Xor when a.IsTruth && b.IsTruth => graph.Xor(a, b),
            Op.Xor when known == -1 && range.Min < 0 => graph.Affine(-1, a, -1),
            Op.And when a.IsConstant && !b.IsConstant => OfWholes(op, b, a, type, overflow),
            Op.And when known > 0 && (known & (known + 1)) == 0 => graph.Wrap(a, new Interval(0, b.Constant)),
            Op.Not => graph.Not(a),
            Op.Equal => graph.Equal(a, b),
            Op.Less or Op.LessUnsigned => graph.Less(a, b),
            Op.LessOrEqual or Op.LessOrEqualUnsigned => graph.Not(graph.Less(b, a)),
            Op.Convert => overflow == Overflow.Saturate ? graph.Clamp(a, range) : graph.Wrap(a, range),
            _ => null,
        };

        // A double would lose the low bits of a larger value, which are the ones that wrapping keeps.
        Node? Wrapped(Node exact) => exact.Range.Size <= Roundoff.LargestWhole ? graph.Wrap(exact, range) : null;
    }

    /// <summary>
    /// Half is added where that changes no result, since it keeps the quotient clear of whole numbers.
    /// </summary>
    private Node Divided(Node a, Node b) => graph.Of(
        NodeKind.Truncate,
        graph.Of(
            NodeKind.Quotient,
            !b.IsConstant || Binary.PowerBelow(b.Constant) == Math.Abs(b.Constant)
                ? a
                : graph.Sum([(1, a), (-1, graph.Less(a, graph.False))], 0.5),
            b));
}
