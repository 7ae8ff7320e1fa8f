using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// The blocks of a candidate. A plan works in raw numbers and keeps their scales itself, so a format's binary point
/// only has to suit the block that reads it. Equal blocks are added once.
/// </summary>
internal sealed class BlockList(CircuitInput[] inputs)
{
    private readonly CircuitBuilder builder = new(inputs);
    private readonly Dictionary<Block, Link[]> added = [];

    /// <summary>The node that is blamed if a block cannot be built.</summary>
    public Node? CurrentNode { get; set; }

    /// <summary>The narrowest format for some raw numbers, with so many fraction bits.</summary>
    public static FixedFormat Holding(Interval raws, int fractionBits) =>
        new(raws.Min < 0, Math.Max(WidthOf(raws) - fractionBits, raws.Min < 0 ? 1 : 0), fractionBits);

    /// <summary>The same, with the binary point where the value's own is, as far as that takes no more bits.</summary>
    public static FixedFormat Natural(Interval raws, double step) =>
        Holding(raws, Binary.Clamp(-Binary.Exponent(step), 0, WidthOf(raws) - (raws.Min < 0 ? 1 : 0)));

    /// <summary>The bits that some raw numbers need, with a sign bit if any is negative.</summary>
    public static int WidthOf(Interval raws)
    {
        double magnitude = Math.Max(Math.Max(raws.Max, -raws.Min - 1), 0.5);
        int signBits = raws.Min < 0 ? 1 : 0;
        return Math.Max(Binary.Exponent(magnitude) + 1 + signBits, 1);
    }

    public static Interval RawsOf(FixedFormat format) => new(format.MinRaw, format.MaxRaw);

    public BoundedLink Input(int input) =>
        new(builder.Inputs[input], new Interval(inputs[input].Encoding.Min, inputs[input].Encoding.Max));

    /// <exception cref="Obstacle">The block is too wide.</exception>
    public Link[] AddAll(Block block)
    {
        if (added.TryGetValue(block, out Link[]? links))
        {
            return links;
        }

        bool isTooWide = block.Formats.Any(format => format.Bits > Limits.MaxLinkBits)
            || block.Arguments.Count > Limits.MaxArguments;
        if (isTooWide || block.Flaw is not null)
        {
            throw new Obstacle(CurrentNode?.Site, "this spans too wide a range of values");
        }

        links = builder.AddAll(block);
        added[block] = links;
        return links;
    }

    public BoundedLink Add(Block block, Interval raws) => new(AddAll(block)[0], raws);

    public BoundedLink Add(Piece piece, Interval raws, int fractionBits, params BoundedLink[] arguments) =>
        Add(piece.Of(Holding(raws, fractionBits), arguments.Select(word => word.Link)), raws);

    public BoundedLink Constant(double raw, int fractionBits) =>
        Sum([], raw, Holding(Interval.Only(raw), fractionBits), Interval.Only(raw));

    /// <summary>Weights times raw numbers, plus a constant, rounded down.</summary>
    public BoundedLink Sum(
        Term[] terms, double constant, FixedFormat format, Interval raws, bool isSerial = false)
    {
        if (terms is [(var only, 1)] && constant == 0 && only.Link.Format == format)
        {
            return only;
        }

        if (terms.Length > Limits.MaxCircuitInputs)
        {
            throw new Obstacle(CurrentNode?.Site, $"this sum has over {Limits.MaxCircuitInputs} terms");
        }

        var sum = new WeightedSum(
            [.. terms.Select(term => term.Word.Link)],
            [.. terms.Select(term => term.Weight * format.Step / term.Word.Link.Format.Step)],
            constant * format.Step,
            format);
        return Add(sum with { IsSerial = isSerial }, raws);
    }

    /// <summary>The same raw number in another format. That takes no gates.</summary>
    public BoundedLink As(BoundedLink word, FixedFormat format) => word.Raws.Width == 0
        ? Sum([], word.Raws.Min, format, word.Raws)
        : Sum([new Term(word, 1)], 0, format, word.Raws);

    /// <summary>The same raw number with so many fraction bits.</summary>
    public BoundedLink As(BoundedLink word, int fractionBits) =>
        word.Link.Format.FractionBits == fractionBits ? word : As(word, Holding(word.Raws, fractionBits));

    /// <summary>A raw number held within limits.</summary>
    public BoundedLink Clamp(BoundedLink word, Interval limits, FixedFormat? wanted = null)
    {
        Interval raws = limits.Within(word.Raws);
        int fraction = word.Link.Format.FractionBits;
        FixedFormat format = wanted?.FractionBits == fraction ? wanted : Holding(raws, fraction);
        Interval saturated = RawsOf(format).Within(word.Raws);
        if (saturated != word.Raws)
        {
            word = Add(Piece.Saturate.Of(format, word.Link), saturated);
        }

        if (saturated.Min != raws.Min)
        {
            Link least = Constant(raws.Min, fraction).Link;
            word = Add(Piece.Max.Of(format, word.Link, least), saturated with { Min = raws.Min });
        }

        if (word.Raws != raws)
        {
            Link most = Constant(raws.Max, fraction).Link;
            word = Add(Piece.Min.Of(format, word.Link, most), raws);
        }

        return word;
    }

    /// <summary>
    /// The circuit without the blocks that no result needs, and the place there of each link's block.
    /// </summary>
    public (Circuit Circuit, Func<Link, int?> BlockOf) Build(CircuitResult[] results)
    {
        Circuit all = builder.Build(results);
        int[] owners =
            [.. inputs.Select(_ => -1), .. all.Blocks.SelectMany((block, at) => block.Formats.Select(_ => at))];
        HashSet<int> needed = [.. results.Select(result => owners[result.Link.Index])];
        for (int block = all.Blocks.Count - 1; block >= 0; block--)
        {
            if (needed.Contains(block))
            {
                needed.UnionWith(all.Blocks[block].Arguments.Select(link => owners[link.Index]));
            }
        }

        int[] blocks = [.. needed.Where(block => block >= 0).OrderBy(block => block)];
        int[] links =
            [.. Enumerable.Range(0, owners.Length).Where(link => owners[link] < 0 || needed.Contains(owners[link]))];
        var circuit = new Circuit(
            all.Inputs,
            [.. blocks.Select(at => all.Blocks[at] with { Arguments = [.. all.Blocks[at].Arguments.Select(Moved)] })],
            [.. results.Select(result => result with { Link = Moved(result.Link) })]);
        return (circuit, link => Array.BinarySearch(blocks, owners[link.Index]) is >= 0 and var at ? at : null);

        Link Moved(Link link) => link with { Index = Array.BinarySearch(links, link.Index) };
    }
}
