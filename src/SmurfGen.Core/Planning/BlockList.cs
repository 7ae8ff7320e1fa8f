using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>
/// The blocks of a draft. A plan works in raw numbers and keeps their scales itself, so a format's binary point only
/// has to suit the block that reads it. Equal blocks are one.
/// </summary>
internal sealed class BlockList(CircuitInput[] inputs)
{
    private readonly CircuitBuilder builder = new(inputs);
    private readonly Dictionary<Block, Link[]> added = [];

    /// <summary>The node that is blamed if a block cannot be built.</summary>
    public Node? Working { get; set; }

    /// <summary>The narrowest format for some raw numbers, with so many fraction bits.</summary>
    public static FixedFormat Holding(Interval raws, int fractionBits) =>
        new(raws.Min < 0, Math.Max(WidthOf(raws) - fractionBits, raws.Min < 0 ? 1 : 0), fractionBits);

    /// <summary>The same, with the binary point where the value's own is, as far as that takes no more bits.</summary>
    public static FixedFormat Natural(Interval raws, double step) =>
        Holding(raws, Binary.Clamp(-Binary.Exponent(step), 0, WidthOf(raws) - (raws.Min < 0 ? 1 : 0)));

    public static int WidthOf(Interval raws) => Math.Max(
        Binary.Exponent(Math.Max(Math.Max(raws.Max, -raws.Min - 1), 0.5)) + (raws.Min < 0 ? 2 : 1), 1);

    public static Interval RawsOf(FixedFormat format) => new(format.MinCode, format.MaxCode);

    public Tap Input(int input) =>
        new(builder.Inputs[input], new Interval(inputs[input].Encoding.Min, inputs[input].Encoding.Max));

    public Link[] AddAll(Block block) => added.TryGetValue(block, out Link[]? links) ? links
        : block.Formats.Any(format => format.Bits > Limits.MaxLinkBits) || block.Flaw is not null
        || block.Arguments.Count > Limits.MaxCircuitInputs
            ? throw new Obstacle(Working?.Site, "this spans too wide a range of values")
            : added[block] = builder.AddAll(block);

    public Tap Add(Block block, Interval raws) => new(AddAll(block)[0], raws);

    public Tap Add(Piece piece, Interval raws, int fractionBits, params Tap[] arguments) =>
        Add(piece.Of(Holding(raws, fractionBits), arguments.Select(tap => tap.Link)), raws);

    public Tap Constant(double raw, int fractionBits) =>
        Sum([], raw, Holding(Interval.Only(raw), fractionBits), Interval.Only(raw));

    /// <summary>Weights times raw numbers, plus a constant, rounded down.</summary>
    public Tap Sum(
        (Tap Tap, double Weight)[] terms, double constant, FixedFormat format, Interval raws, bool serial = false)
    {
        if (terms is [(var only, 1)] && constant == 0 && only.Link.Format == format)
        {
            return only;
        }

        if (terms.Length > Limits.MaxCircuitInputs)
        {
            throw new Obstacle(Working?.Site, $"this sum has over {Limits.MaxCircuitInputs} terms");
        }

        var sum = new WeightedSum(
            [.. terms.Select(term => term.Tap.Link)],
            [.. terms.Select(term => term.Weight * format.Step / term.Tap.Link.Format.Step)],
            constant * format.Step,
            format);
        return Add(sum with { IsSerial = serial }, raws);
    }

    /// <summary>The same raw number in another format. That takes no gates.</summary>
    public Tap As(Tap tap, FixedFormat format) => tap.Raws.Width == 0
        ? Sum([], tap.Raws.Min, format, tap.Raws)
        : Sum([(tap, 1)], 0, format, tap.Raws);

    /// <summary>The same raw number with so many fraction bits.</summary>
    public Tap As(Tap tap, int fractionBits) =>
        tap.Link.Format.FractionBits == fractionBits ? tap : As(tap, Holding(tap.Raws, fractionBits));

    /// <summary>A raw number held within limits.</summary>
    public Tap Clamp(Tap tap, Interval limits, FixedFormat? wanted = null)
    {
        (Interval raws, int fraction) = (limits.Within(tap.Raws), tap.Link.Format.FractionBits);
        FixedFormat format = wanted?.FractionBits == fraction ? wanted : Holding(raws, fraction);
        Interval saturated = RawsOf(format).Within(tap.Raws);
        if (saturated != tap.Raws)
        {
            tap = Add(Piece.Saturate.Of(format, tap.Link), saturated);
        }

        foreach ((Piece piece, double end, Interval own) in ((Piece, double, Interval)[])
            [(Piece.Max, raws.Min, saturated with { Min = raws.Min }), (Piece.Min, raws.Max, raws)])
        {
            tap = own == tap.Raws ? tap : Add(piece.Of(format, tap.Link, Constant(end, fraction).Link), own);
        }

        return tap;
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
            needed.UnionWith(
                needed.Contains(block) ? all.Blocks[block].Arguments.Select(link => owners[link.Index]) : []);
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
