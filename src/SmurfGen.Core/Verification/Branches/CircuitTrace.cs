using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Branches;

/// <summary>
/// A circuit as an expression graph. A circuit can have a rare branch that its function lacks, as a saved one does once
/// the method has changed. This only steers the choice of inputs: errors always come from the circuit's netlist.
/// </summary>
internal sealed class CircuitTrace
{
    private readonly Graph graph = new();

    /// <summary>Its results are the values of the circuit's last links.</summary>
    public static Trace Of(Circuit circuit)
    {
        var tracer = new CircuitTrace();
        Node[] inputs = tracer.graph.Inputs(circuit.Inputs.Select(input => input.Port));
        List<Node> links = [.. circuit.Inputs.Zip(inputs, tracer.Port)];
        foreach (Block block in circuit.Blocks)
        {
            Node[] x = [.. block.Arguments.Select(link => links[link.Index])];
            links.AddRange(block is ArithmeticBlock arithmetic && tracer.Exact(arithmetic, x) is { } exact
                ? [tracer.Held(exact, arithmetic.Format)]
                : tracer.Opaque(block, x));
        }

        return new Trace(tracer.graph, inputs, [.. circuit.Results.Select(result => links[result.Link.Index])]);
    }

    private Node Port(CircuitInput port, Node input) => port.Format is not null ? input : graph.Of(
        NodeKind.Round, graph.Affine(port.Encoding.Scale, input, -port.Encoding.Low * port.Encoding.Scale));

    /// <summary>A block's value before it is rounded and wrapped; null for one that has no node of its own.</summary>
    private Node? Exact(ArithmeticBlock block, Node[] x)
    {
        Interval range = block.Format.Range;
        return (block, block.Kind) switch
        {
            (WeightedSum sum, _) => graph.Sum(sum.Weights.Zip(x, (weight, term) => (weight, term)), sum.Constant),
            (Product, _) => graph.Of(NodeKind.Product, x),
            (Quotient, _) => graph.Select(
                graph.Less(graph.False, x[1]),
                graph.Clamp(graph.Of(NodeKind.Quotient, x), range),
                graph.Constant(range.Max)),
            (_, "equal") => graph.Equal(x[0], x[1]),
            (_, "negate") => graph.Affine(-1, x[0]),
            (_, "abs") => graph.Of(NodeKind.Abs, x),
            (_, "min") => graph.Of(NodeKind.Min, x),
            (_, "max") => graph.Of(NodeKind.Max, x),
            (_, "compare") => graph.Less(x[0], x[1]),
            (_, "sign") => graph.Less(x[0], graph.False),
            (_, "select") => graph.Select(IsSet(x[0]), x[1], x[2]),
            (_, "saturate") => graph.Clamp(x[0], range),
            (_, "flip") when block.Arguments[1].Format.Range is var (least, most) =>
                graph.Select(IsSet(x[0]), graph.Affine(-1, x[1], least + most), x[1]),
            _ => null,
        };
    }

    private Node IsSet(Node x) => x.IsTruth ? x : graph.Not(graph.Equal(x, graph.False));

    private Node Held(Node exact, FixedFormat format)
    {
        Node raw = graph.Of(NodeKind.Floor, graph.Affine(1 / format.Step, exact));
        return graph.Affine(format.Step, graph.Wrap(raw, new Interval(format.MinRaw, format.MaxRaw)));
    }

    private IEnumerable<Node> Opaque(Block block, Node[] x)
    {
        var model = new Lazy<Func<long[], long[]>>(block.NewPointModel);
        return block.Formats.Select((format, result) => x.Length == 0
            ? graph.Constant(ValueAt([], result))
            : graph.Add(new Node(NodeKind.Opaque, x)
            {
                Name = $"{graph.Count}",
                Range = format.Range,
                Lattice = new Lattice(format.Step, 0),
                Function = at => ValueAt(at, result),
            }));

        double ValueAt(double[] values, int result)
        {
            long[] raws = [.. block.Arguments.Zip(values, (link, value) => link.Format.RawOf(value))];
            return block.Formats[result].Step * model.Value(raws)[result];
        }
    }
}
