using SmurfGen.Core.Functions;
using SmurfGen.Core.Functions.Libraries;

namespace SmurfGen.Core.Tracing;

/// <summary>The nodes that a program's arithmetic comes to. What has no kind of its own is opaque.</summary>
internal sealed class Operations(Graph graph, Function function)
{
    // The network for this many values has some four thousand exchanges.
    private const int MostSorted = 256;

    private readonly LibraryCall?[] library = Library.Bind(function);

    public static bool IsUnary(Op op) => op is Op.NegateReal or Op.RoundToFloat or Op.Not or Op.ToReal or Op.Convert;

    /// <summary>An instruction that works one number out from one or two.</summary>
    public Cell Apply(Instruction i, Cell left, Cell right)
    {
        (TypeCode from, TypeCode to) = i.Op == Op.Convert ? Casts.Unpack(i.C) : ((TypeCode)i.D, (TypeCode)i.D);
        bool takesReals = i.Op is >= Op.AddReal and <= Op.LessOrEqualReal || (i.Op == Op.Convert && Casts.IsReal(from));
        bool givesReal =
            i.Op is (>= Op.AddReal and <= Op.RoundToFloat) or Op.ToReal || (i.Op == Op.Convert && Casts.IsReal(to));
        Cell result = Evaluate(
            $"an operation of the kind {i.Op} ({i.D}, {(i.Op == Op.Convert ? i.C : 0)})",
            [left, right],
            [takesReals, takesReals],
            givesReal,
            x => Scalars.Apply(i, x[0], x[1]),
            x => takesReals ? OfReals(i, x[0], x[1], to) : OfWholes(i.Op, x[0], x[1], to, (Overflow)i.D));
        return (result, left, right) is (Symbol { Node.Kind: NodeKind.Sum } sum, Either choice, Known by)
            && i.Op is Op.Add or Op.Subtract
            ? new Symbol(sum.Node, isReal: false) { Shifted = (choice, i.Op == Op.Add ? by.Bits : -by.Bits) }
            : result;
    }

    /// <summary>A library's method, by the number of its signature.</summary>
    public Cell Call(int signature, Func<int, Cell> argument)
    {
        LibraryCall call = library[signature]!;
        return Evaluate(
            function.Texts[signature],
            Arrays.Of(call.TakesReals.Count, argument),
            call.TakesReals,
            call.GivesReal,
            x =>
            {
                // This throws where the call might not end.
                call.Steps(x, 0);
                return call.Invoke(x, 0);
            },
            x => OfLibrary(call, x));
    }

    /// <summary>A routine whose arguments are known or plain symbols.</summary>
    public Cell Unfollowed(int entry, Cell[] arguments, Func<Slot[], long> run)
    {
        bool[] areReal = Array.ConvertAll(arguments, cell => cell is Symbol { IsReal: true });
        int site = graph.Site;
        return new Unfollowed(isReal =>
        {
            graph.Site = site;
            return Opaque($"routine {entry} {isReal}", arguments, areReal, isReal, run);
        });
    }

    /// <summary>A method over a span. One that reorders changes the items.</summary>
    public Cell Run(SpanAlgorithm algorithm, TypeCode type, Cell[] items, Cell sought)
    {
        bool isReal = Casts.IsReal(type);
        Node[] x = Array.ConvertAll(items, item => item.Read(graph, isReal));
        if (x.Length == 0 || algorithm is SpanAlgorithm.Sort or SpanAlgorithm.Reverse)
        {
            x = algorithm == SpanAlgorithm.Sort ? Sorted(x) : [.. Enumerable.Reverse(x)];
            Array.ConvertAll(x, node => Symbol.Of(node, isReal)).CopyTo(items, 0);
            return Cell.Zero;
        }

        Node result = algorithm switch
        {
            SpanAlgorithm.Sum => Rounded(Total(), type),
            SpanAlgorithm.Average => Rounded(graph.Of(NodeKind.Quotient, Total(), graph.Constant(x.Length)), type),
            SpanAlgorithm.Min => x.Aggregate((a, b) => graph.Of(NodeKind.Min, a, b)),
            SpanAlgorithm.Max => x.Aggregate((a, b) => graph.Of(NodeKind.Max, a, b)),
            _ => Search(0, x.Length - 1, sought.Read(graph, isReal)),
        };
        return Symbol.Of(
            result, algorithm == SpanAlgorithm.Average || (isReal && algorithm != SpanAlgorithm.BinarySearch));

        Node Total() => x.Aggregate((a, b) => graph.Plus(a, 1, b));

        Node Search(int low, int high, Node value) => low > high ? graph.Constant(~low) : Select(
            Less(x[(low + high) / 2], value),
            Search(((low + high) / 2) + 1, high, value),
            Select(
                Less(value, x[(low + high) / 2]),
                Search(low, ((low + high) / 2) - 1, value),
                graph.Constant((low + high) / 2)));
    }

    private static Interval RangeOf(TypeCode type) =>
        new(Integers.Min(type), type == TypeCode.UInt64 ? ulong.MaxValue : Integers.Max(type));

    private static bool IsTruth(Node node) => node.Range.Hull(Interval.Unit) == Interval.Unit;

    /// <summary>What the interpreter would fail on may lie on a side that is not taken, so it is only NaN.</summary>
    private static long? Try(Func<Slot[], long> run, Slot[] operands)
    {
        try
        {
            return run(operands);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            return null;
        }
    }

    private Cell Evaluate(
        string name,
        Cell[] cells,
        IReadOnlyList<bool> areReal,
        bool isReal,
        Func<Slot[], long> run,
        Func<Node[], Node?> plain)
    {
        if (cells.All(cell => cell is Known))
        {
            return new Known(Try(run, Array.ConvertAll(cells, cell => new Slot { Bits = ((Known)cell).Bits })) ?? 0);
        }

        Node[] x = Arrays.Of(cells.Length, index => cells[index].Read(graph, areReal[index]));
        return Symbol.Of(plain(x) ?? Opaque(name, cells, areReal, isReal, run), isReal);
    }

    private Node Opaque(string name, Cell[] cells, IReadOnlyList<bool> areReal, bool isReal, Func<Slot[], long> run)
    {
        Slot[] slots = Array.ConvertAll(cells, cell => new Slot { Bits = (cell as Known)?.Bits ?? 0 });
        int[] varying = [.. Enumerable.Range(0, cells.Length).Where(index => cells[index] is not Known)];
        return graph.Add(new Node(NodeKind.Opaque, Array.ConvertAll(varying, i => cells[i].Read(graph, areReal[i])))
        {
            Name = $"{name} at {string.Join(",", varying)} with {string.Join(",", slots.Select(slot => slot.Bits))}",
            Lattice = isReal ? default : Lattice.Whole,
            Function = x =>
            {
                for (int index = 0; index < varying.Length; index++)
                {
                    slots[varying[index]] = Numbers.SlotOf(x[index], areReal[varying[index]]);
                }

                return Try(run, slots) is { } bits ? Numbers.ValueOf(new Slot { Bits = bits }, isReal) : double.NaN;
            },
        });
    }

    private Node? OfReals(Instruction i, Node a, Node b, TypeCode to) => i.Op switch
    {
        Op.AddReal => graph.Plus(a, 1, b),
        Op.SubtractReal => graph.Plus(a, -1, b),
        Op.MultiplyReal => graph.Of(NodeKind.Product, a, b),
        Op.DivideReal => graph.Of(NodeKind.Quotient, a, b),
        Op.NegateReal => graph.Affine(-1, a),
        Op.RoundToFloat => Rounded(a, TypeCode.Single),
        Op.EqualReal => Equal(a, b),
        Op.LessReal => Less(a, b),
        Op.LessOrEqualReal => graph.Not(Less(b, a)),
        Op.Convert when (Overflow)i.D == Overflow.Saturate => graph.Clamp(graph.Of(NodeKind.Truncate, a), RangeOf(to)),
        Op.Convert => graph.Of(NodeKind.Truncate, a),
        _ => null,
    };

    private Node? OfWholes(Op op, Node a, Node b, TypeCode type, Overflow overflow)
    {
        (Interval range, long? known) = (RangeOf(type), b.IsConstant ? (long)b.Constant : null);
        double? power = known is { } count ? Math.Abs(Binary.Power((int)count & (Integers.Width(type) - 1))) : null;
        return op switch
        {
            Op.Add or Op.AddChecked => graph.Wrap(graph.Plus(a, 1, b), range),
            Op.Subtract or Op.SubtractChecked => graph.Wrap(graph.Plus(a, -1, b), range),
            Op.Multiply or Op.MultiplyChecked => graph.Wrap(graph.Of(NodeKind.Product, a, b), range),
            Op.Divide => Divided(a, b),
            Op.Remainder => graph.Plus(a, -1, graph.Of(NodeKind.Product, b, Divided(a, b))),
            Op.ShiftLeft when power is { } factor => graph.Wrap(graph.Affine(factor, a), range),
            Op.ShiftRight or Op.ShiftRightUnsigned when power is { } factor
                && (op == Op.ShiftRight || a.Range.Min >= 0) =>
                graph.Of(NodeKind.Floor, graph.Affine(1 / factor, a)),
            Op.And when IsTruth(a) && IsTruth(b) => graph.Of(NodeKind.Min, a, b),
            Op.Or when IsTruth(a) && IsTruth(b) => graph.Of(NodeKind.Max, a, b),
            Op.Xor when IsTruth(a) && IsTruth(b) => Select(a, graph.Not(b), b),
            Op.And when a.IsConstant && !b.IsConstant => OfWholes(op, b, a, type, overflow),
            Op.And when known > 0 && (known & (known + 1)) == 0 => graph.Wrap(a, new Interval(0, b.Constant)),
            Op.Not => graph.Not(a),
            Op.Equal => Equal(a, b),
            Op.Less or Op.LessUnsigned => Less(a, b),
            Op.LessOrEqual or Op.LessOrEqualUnsigned => graph.Not(Less(b, a)),
            Op.ToReal => a,
            Op.Convert when Casts.IsReal(type) => Rounded(a, type),
            Op.Convert => overflow == Overflow.Saturate ? graph.Clamp(a, range) : graph.Wrap(a, range),
            _ => null,
        };
    }

    /// <summary>Of a library, only the methods that are pieces of plain arithmetic are known by name.</summary>
    private Node? OfLibrary(LibraryCall call, Node[] x) => (call.Name.Substring(call.Name.IndexOf('.') + 1), x) switch
    {
        ("Abs", [var a]) => graph.Of(NodeKind.Abs, a),
        ("Min" or "MinNumber", [_, _]) => graph.Of(NodeKind.Min, x),
        ("Max" or "MaxNumber", [_, _]) => graph.Of(NodeKind.Max, x),
        ("Clamp", [var a, var low, var high]) => graph.Of(NodeKind.Min, graph.Of(NodeKind.Max, a, low), high),
        ("Sign", [var a]) => graph.Plus(Less(graph.Constant(0), a), -1, Less(a, graph.Constant(0))),
        ("CopySign", [var a, var b]) => Select(
            Less(b, graph.Constant(0)), graph.Affine(-1, graph.Of(NodeKind.Abs, a)), graph.Of(NodeKind.Abs, a)),
        ("FusedMultiplyAdd", [var a, var b, var c]) => graph.Plus(graph.Of(NodeKind.Product, a, b), 1, c),
        ("Lerp", [var a, var b, var t]) => graph.Plus(a, 1, graph.Of(NodeKind.Product, t, graph.Plus(b, -1, a))),
        ("IsNaN" or "IsInfinity", _) => graph.Constant(0),
        ("IsFinite", _) => graph.Constant(1),
        ("Floor", [_]) => graph.Of(NodeKind.Floor, x),
        ("Truncate", [_]) => graph.Of(NodeKind.Truncate, x),
        ("Ceiling", [var a]) => graph.Affine(-1, graph.Of(NodeKind.Floor, graph.Affine(-1, a))),
        ("Round" or "ToByte" or "ToSByte" or "ToInt16" or "ToUInt16" or "ToInt32", [_]) => graph.Of(NodeKind.Round, x),
        ("Round", [var a, { IsConstant: true, Constant: (int)MidpointRounding.AwayFromZero }]) when call.TakesMode =>
            graph.Of(NodeKind.Truncate, a.Range.Min >= 0
                ? graph.Affine(1, a, 0.5)
                : graph.Sum([(1, a), (-1, Less(a, graph.Constant(0)))], 0.5)),
        _ => null,
    };

    private Node Less(Node a, Node b) => graph.Of(NodeKind.Less, a, b);

    private Node Select(Node truth, Node then, Node otherwise) => graph.Of(NodeKind.Select, truth, then, otherwise);

    private Node Equal(Node a, Node b) => graph.Not(graph.Of(NodeKind.Max, Less(a, b), Less(b, a)));

    private Node Rounded(Node a, TypeCode type) =>
        type == TypeCode.Single ? graph.Multiple(1, a, "float", value => (float)value) : a;

    /// <summary>
    /// Half is added where that changes no result, since it keeps the quotient clear of whole numbers.
    /// </summary>
    private Node Divided(Node a, Node b) => graph.Of(
        NodeKind.Truncate,
        graph.Of(
            NodeKind.Quotient,
            !b.IsConstant || Binary.PowerBelow(b.Constant) == Math.Abs(b.Constant)
                ? a
                : graph.Sum([(1, a), (-1, Less(a, graph.Constant(0)))], 0.5),
            b));

    /// <summary>Batcher's merge exchange, a sorting network for any number of values.</summary>
    private Node[] Sorted(Node[] x)
    {
        if (x.Length > MostSorted)
        {
            throw new Obstacle(graph.Site, "this sorts too many values", Obstacle.Simplify);
        }

        int top = 1 << Binary.Log2(Math.Max(x.Length - 1, 1));
        for (int p = top; p > 0; p /= 2)
        {
            for ((int q, int r, int d) = (top, 0, p); d > 0; (q, r, d) = (q / 2, p, q - p))
            {
                foreach (int i in Enumerable.Range(0, Math.Max(x.Length - d, 0)).Where(i => (i & p) == r))
                {
                    (x[i], x[i + d]) = (graph.Of(NodeKind.Min, x[i], x[i + d]), graph.Of(NodeKind.Max, x[i], x[i + d]));
                }
            }
        }

        return x;
    }
}
