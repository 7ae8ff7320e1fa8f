using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>Puts a circuit together, block by block.</summary>
public sealed class CircuitBuilder
{
    private readonly EquatableArray<CircuitInput> inputs;
    private readonly List<Block> blocks = [];
    private int links;

    public CircuitBuilder(params IEnumerable<CircuitInput> inputs)
    {
        this.inputs = [.. inputs];
        links = this.inputs.Count;
        Inputs = [.. this.inputs.Select(Saturated)];
    }

    /// <summary>Each input, saturated to its domain as its port promises.</summary>
    public IReadOnlyList<Link> Inputs { get; }

    /// <summary>Adds a block, and returns its first result.</summary>
    public Link Add(Block block) => AddAll(block)[0];

    /// <summary>Adds a block, and returns all its results.</summary>
    public Link[] AddAll(Block block)
    {
        blocks.Add(block.Flaw is { } flaw ? throw new ArgumentException($"The {block.Kind} block {flaw}.") : block);
        return [.. block.Formats.Select(format => new Link(links++, format))];
    }

    public Link Constant(double value, FixedFormat format) => Add(new WeightedSum([], [], value, format));

    public Circuit Build(params IEnumerable<CircuitResult> results) => new(inputs, [.. blocks], [.. results]);

    private Link Saturated(CircuitInput input, int index)
    {
        FixedFormat format = input.Carrier;
        Encoding raw = input.Encoding;
        var link = new Link(index, format);
        if (raw.Min > format.MinCode)
        {
            link = Add(Piece.Max.Of(format, link, Constant(input.Domain.Min, format)));
        }

        return raw.Max < format.MaxCode ? Add(Piece.Min.Of(format, link, Constant(input.Domain.Max, format))) : link;
    }
}
