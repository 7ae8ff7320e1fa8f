using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>The library's methods that are pieces of plain arithmetic, which are known by name.</summary>
internal sealed class LibraryOperations(Graph graph, Reals reals)
{
    /// <summary>Null for any other method.</summary>
    public Cell? Call(LibraryCall call, Cell[] arguments)
    {
        if (call.TakesReals[0])
        {
            return OfReals(call, arguments) ?? Whole(WholeOfReals(call, arguments));
        }

        // The top half of a ulong reads as negative, and so is not in order.
        Node[] x = Array.ConvertAll(arguments, cell => cell.Read(graph, isReal: false));
        bool isInOrder = call.Types[0] != TypeCode.UInt64 || x.All(node => node.Range.Min >= 0);
        return isInOrder ? Whole(OfWholes(call.Method, x)) : null;
    }

    /// <summary>False only if a call is known never to throw.</summary>
    public bool MayFail(LibraryCall call, Cell[] arguments)
    {
        Interval[] x = [.. arguments.Select((cell, index) => cell.Read(graph, call.TakesReals[index]).Range)];
        return call.Method switch
        {
            "Min" or "Max" or "PopCount" or "LeadingZeroCount" or "TrailingZeroCount" => false,
            "RotateLeft" or "RotateRight" or "ReverseEndianness" or "RoundUpToPowerOf2" or "Sqrt" => false,
            "Abs" => !call.GivesReal && x[0].Min <= Integers.Min(call.Types[0]),
            "Log2" => !call.GivesReal && x[0].Min < 0,
            "Sign" => call.TakesReals[0],
            "Clamp" => x[1].Max > x[2].Min,
            _ => true,
        };
    }

    private static Cell? Whole(Node? node) => node is null ? null : Symbol.Of(node, isReal: false);

    private Node? OfWholes(string method, Node[] x) => (method, x) switch
    {
        ("Abs", [var a]) => graph.Of(NodeKind.Abs, a),
        ("Min", [_, _]) => graph.Of(NodeKind.Min, x),
        ("Max", [_, _]) => graph.Of(NodeKind.Max, x),
        ("Clamp", [var a, var low, var high]) => graph.Of(NodeKind.Min, graph.Of(NodeKind.Max, a, low), high),
        ("Sign", [var a]) => Sign(a),
        ("IsNegative", [var a]) => graph.Less(a, graph.False),
        ("CopySign", [var a, var b]) => graph.Select(
            graph.Less(b, graph.False), graph.Affine(-1, graph.Of(NodeKind.Abs, a)), graph.Of(NodeKind.Abs, a)),
        ("ToByte" or "ToSByte" or "ToInt16" or "ToUInt16" or "ToInt32" or "ToUInt32" or "ToInt64", [var a]) => a,
        _ => null,
    };

    private Cell? OfReals(LibraryCall call, Cell[] x) => (call.Method, x) switch
    {
        ("Abs", [var a]) => reals.Abs(a),
        ("Min", [var a, var b]) => reals.Extreme(NodeKind.Min, a, b),
        ("Max", [var a, var b]) => reals.Extreme(NodeKind.Max, a, b),
        ("MinNumber", [var a, var b]) => reals.ExtremeNumber(NodeKind.Min, a, b),
        ("MaxNumber", [var a, var b]) => reals.ExtremeNumber(NodeKind.Max, a, b),
        ("Clamp", [var a, var low, var high]) => Clamp(a, low, high),
        ("CopySign", [var a, var b]) => reals.CopySign(a, b),
        ("FusedMultiplyAdd", [var a, var b, var c]) => Fused(call, reals.Product(a, b), c),
        ("Lerp", [var a, var b, var t]) => Fused(call, reals.Product(t, reals.Sum(b, -1, a)), a),
        ("Floor", [var a]) => reals.Rounded(a, graph.Of(NodeKind.Floor, reals.Value(a))),
        ("Truncate", [var a]) => reals.Rounded(a, graph.Of(NodeKind.Truncate, reals.Value(a))),
        ("Ceiling", [var a]) =>
            reals.Rounded(a, graph.Affine(-1, graph.Of(NodeKind.Floor, graph.Affine(-1, reals.Value(a))))),
        ("Round", [var a]) => reals.Rounded(a, ToEven(reals.Value(a))),
        ("Round", [var a, Known { Bits: (int)MidpointRounding.AwayFromZero }]) when call.TakesMode =>
            reals.Rounded(a, AwayFromZero(reals.Value(a))),
        _ => null,
    };

    private Node? WholeOfReals(LibraryCall call, Cell[] x) => (call.Method, x) switch
    {
        ("Sign", [var a]) => Sign(reals.Value(a)),
        ("IsNaN", [var a]) => reals.Possible(a.IsNaN(graph)),
        ("IsInfinity", [var a]) => reals.Possible(reals.IsInfinite(a)),
        ("IsPositiveInfinity", [var a]) => graph.And(reals.IsInfinite(a), graph.Not(reals.HasSign(a))),
        ("IsNegativeInfinity", [var a]) => graph.And(reals.IsInfinite(a), reals.HasSign(a)),
        ("IsFinite", [var a]) => graph.Not(reals.Possible(reals.IsNotFinite(a))),
        ("IsNegative", [var a]) => reals.HasSign(a),
        ("IsPositive", [var a]) => graph.Not(reals.HasSign(a)),
        ("ToByte" or "ToSByte" or "ToInt16" or "ToUInt16" or "ToInt32", [var a]) =>
            reals.Value(reals.Rounded(a, ToEven(reals.Value(a)))),
        _ => null,
    };

    private Node Sign(Node a) => graph.Plus(graph.Less(graph.False, a), -1, graph.Less(a, graph.False));

    /// <summary>The library compares and then returns one of the three, so −0 stays −0.</summary>
    private Symbol Clamp(Cell a, Cell low, Cell high)
    {
        Node x = reals.Value(a);
        Node least = reals.Value(low);
        Node most = reals.Value(high);
        return new Symbol(graph.Of(NodeKind.Min, graph.Of(NodeKind.Max, x, least), most), isReal: true)
        {
            NaN = graph.Or(a.IsNaN(graph), graph.Or(low.IsNaN(graph), high.IsNaN(graph))),
            NegativeZero = new(() => graph.Select(
                graph.Less(x, least),
                low.IsNegativeZero(graph),
                graph.Select(graph.Less(most, x), high.IsNegativeZero(graph), a.IsNegativeZero(graph)))),
        };
    }

    /// <summary>A product and a sum, which the library rounds in another way than two operations do.</summary>
    private Cell Fused(LibraryCall call, Cell product, Cell addend)
    {
        Cell sum = reals.Sum(addend, 1, product);
        Node value = reals.Value(sum);
        double size = reals.Value(product).Range.Size + reals.Value(addend).Range.Size;
        double share = call.GivesFloat ? Roundoff.FloatShare : Roundoff.DoubleShare;
        Graph.Inexact(value, size <= value.Grain / share ? 0 : 2 * share * size);
        return sum;
    }

    private Node ToEven(Node a) => a.IsWhole ? a : graph.Add(new Node(NodeKind.Round, a)
    {
        Bounds = x => new Interval(Math.Round(x[0].Min), Math.Round(x[0].Max)),
    });

    /// <summary>Adding a half can round, where the library's method does not.</summary>
    private Node AwayFromZero(Node a)
    {
        Node moved = graph.Sum([(1, a), (-1, graph.Less(a, graph.False))], 0.5);
        return graph.Of(NodeKind.Truncate, Graph.Inexact(moved, moved.RoundingShare));
    }
}
