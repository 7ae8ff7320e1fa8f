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
    private readonly WholeOperations wholes;

    public Operations(Graph graph, Function function)
    {
        this.graph = graph;
        this.function = function;
        library = Library.Bind(function);
        Reals = new Reals(graph);
        Spans = new SpanOperations(graph, Reals, NoteDoubt);
        wholes = new WholeOperations(graph, NoteDoubt);
        plainCalls = new LibraryOperations(graph, Reals);
    }

    public Reals Reals { get; }

    public SpanOperations Spans { get; }

    /// <summary>The first operation whose node may mean something else than the method does, if there is one.</summary>
    public Obstacle? Doubt { get; private set; }

    /// <summary>Whether some operation may throw, as far as the ranges tell.</summary>
    public bool MayFail { get; set; }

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
        if (takesReals)
        {
            MayFail |= i.Op == Op.Convert && (Overflow)i.D != Overflow.Saturate;
            return OfReals(i, left, right, to) ?? Reals.Call(call, [left, right], RemainderShape(b), Remainders);
        }

        if (givesReal)
        {
            Cell real = Symbol.Of(wholes.ToReal(a, from), isReal: true);
            return to == TypeCode.Single ? Reals.ToFloat(real) : real;
        }

        MayFail |= WholeOperations.MayFail(i, a.Range, b.Range);
        return wholes.Apply(i, call, left, right);

        Interval Remainders(ReadOnlySpan<Interval> x) =>
            BitBounds.OfRealRemainder(left is Known ? a.Range : x[0], right is Known ? b.Range : x[x.Length - 1]);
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
        if (Folded(call, arguments) is { } known)
        {
            return known;
        }

        MayFail |= plainCalls.MayFail(method, arguments);
        return plainCalls.Call(method, arguments) ?? wholes.Call(method, call, arguments) ?? method.Method switch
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
        MayFail = true;
        return new Unfollowed(isReal =>
        {
            graph.Site = site;
            var call = new OpaqueCall($"routine {entry} {isReal}", areReal, isReal, run);
            return Reals.OnSignedZeros(call, arguments, cells => Unknown(call, cells));
        });
    }

    private Known? Folded(OpaqueCall call, Cell[] cells)
    {
        if (!Array.TrueForAll(cells, cell => cell is Known))
        {
            return null;
        }

        long? bits = call.Try(OpaqueCall.Slots(cells));
        MayFail |= bits is null;
        return new Known(bits ?? 0);
    }

    /// <summary>A remainder is NaN only for an infinite dividend, unless its divisor can be 0.</summary>
    private static LibraryShape? RemainderShape(Node divisor) => divisor.Range.Contains(0)
        ? null
        : new LibraryShape(new Interval(double.MinValue, double.MaxValue), Interval.Everything);

    private void NoteDoubt(string reason) => Doubt ??= new Obstacle(graph.Site, reason, Obstacle.Simplify);

    private Cell OfLibrary(LibraryCall method, OpaqueCall call, Cell[] cells)
    {
        Interval[] ranges = Arrays.Of(cells.Length, index => cells[index].Read(graph, call.TakesReals[index]).Range);
        if (!method.GivesReal || LibraryShape.Of(method, ranges) is not { } shape)
        {
            return Unknown(call, cells);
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
    private Cell Unknown(OpaqueCall call, Cell[] cells)
    {
        Node[] sources = [.. cells.Select((cell, i) => cell.Read(graph, call.TakesReals[i]).Source).OfType<Node>()];
        bool mayBeNaN = cells.Where((_, index) => call.TakesReals[index])
            .Any(cell => Reals.Possible(cell.IsNaN(graph)) != graph.False);
        if (mayBeNaN && sources.Distinct().Count() > 1)
        {
            NoteDoubt("this is given a value that may be NaN");
        }

        return call.GivesReal
            ? Reals.Call(call, cells, shape: null, bounds: null)
            : Symbol.Of(call.NodeOf(graph, cells, bounds: null), isReal: false);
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
            ? graph.Select(Reals.Possible(real.IsNaN(graph)), graph.False, graph.Clamp(whole, Integers.RangeOf(to)))
            : whole;
    }
}
