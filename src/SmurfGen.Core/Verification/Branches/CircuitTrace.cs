using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Interpreting;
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

    /// <summary>Bounds for a block on bits, by which a search can close in on its inputs; null for any other.</summary>
    private static Encloser? BoundsOf(Block block)
    {
        Op? op = block.Kind switch { "and" => Op.And, "or" => Op.Or, "xor" => Op.Xor, _ => null };
        bool areWhole = block.Arguments.All(link => link.Format == block.Formats[0] && link.Format.Step == 1);
        return op is { } bitwise && areWhole ? x => BitBounds.Of(bitwise, TypeCode.Int64, x[0], x[1]) : null;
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
            (Wires wires, _) => Joined(wires, x),
            (_, "and") when x.All(bit => bit.IsTruth) => graph.And(x[0], x[1]),
            (_, "or") when x.All(bit => bit.IsTruth) => graph.Or(x[0], x[1]),
            (_, "xor") when x.All(bit => bit.IsTruth) => graph.Xor(x[0], x[1]),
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

    private Node Joined(Wires wires, Node[] x)
    {
        List<(double Weight, Node Node)> terms = [];
        double weight = wires.Format.Step;
        foreach (BitRun run in wires.Runs)
        {
            double ones = Math.Pow(2, run.Bits) - 1;
            Node field = graph.False;
            if (run.Argument is { } argument)
            {
                double unit = wires.Arguments[argument].Format.Step * Math.Pow(2, run.Low);
                Node shifted = graph.Of(NodeKind.Floor, graph.Affine(1 / unit, x[argument]));
                field = run.Repeats
                    ? graph.Affine(ones, graph.Wrap(shifted, Interval.Unit))
                    : graph.Wrap(shifted, new Interval(0, ones));
            }

            terms.Add((weight, run.IsInverted ? graph.Affine(-1, field, ones) : field));
            weight *= ones + 1;
        }

        return graph.Sum(terms, 0);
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
                Bounds = BoundsOf(block),
            }));

        double ValueAt(double[] values, int result)
        {
            long[] raws = [.. block.Arguments.Zip(values, (link, value) => link.Format.RawOf(value))];
            return block.Formats[result].Step * model.Value(raws)[result];
        }
    }
}
