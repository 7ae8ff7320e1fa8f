using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>
/// Turns a graph of logic into blocks. It first goes back from the results to find the bits that each node must give,
/// and then forwards to add the blocks, with a block of wires wherever bits are rearranged.
/// </summary>
/// <param name="logic">The graph.</param>
/// <param name="add">Adds a block to the circuit, and returns its results.</param>
internal sealed class LogicBlocks(LogicGraph logic, Func<Block, Link[]> add)
{
    private readonly Dictionary<LogicNode, SortedSet<int>> needed = [];
    private readonly Dictionary<Bit, (Link Link, int Place)> made = [];
    private readonly Dictionary<Wires, Link> wires = [];

    /// <summary>A block's result for each of some numbers, in a format that it wraps to.</summary>
    /// <exception cref="Obstacle">Some value is too wide for a link.</exception>
    public Link[] Build(params (BitVector Value, FixedFormat Format)[] results)
    {
        BlockArgument[] wanted =
            [.. results.Select(result => new BlockArgument(result.Value.Take(0, result.Format.Bits), result.Format))];
        Need(wanted);
        var recipes = new Stack<(LogicNode Node, BlockRecipe? Recipe)>();
        foreach (LogicNode node in logic.Nodes.Reverse().Where(needed.ContainsKey))
        {
            BlockRecipe? recipe = node.Link is null ? new BlockRecipes(logic, node, [.. needed[node]]).Recipe : null;
            recipes.Push((node, recipe));
            Need(recipe?.Arguments ?? []);
        }

        foreach ((LogicNode node, BlockRecipe? recipe) in recipes)
        {
            Make(node, recipe);
        }

        return Array.ConvertAll(
            wanted, result => result.Bits[0].Source?.Link is null ? LinkOf(result) : WiresOf(result));
    }

    /// <summary>Whether a run goes on with one more bit, and what it then is.</summary>
    private static BitRun? Extended(BitRun run, BitRun bit)
    {
        if (run.Argument != bit.Argument || run.IsInverted != bit.IsInverted)
        {
            return null;
        }

        if (run.Argument is null || (!run.Repeats && bit.Low == run.Low + run.Bits))
        {
            return run with { Bits = run.Bits + 1 };
        }

        return bit.Low == run.Low && (run.Repeats || run.Bits == 1)
            ? run with { Bits = run.Bits + 1, Repeats = true }
            : null;
    }

    private static Obstacle TooWide(LogicNode node) => new(
        node.Origin?.Site,
        $"this needs more than the {Limits.MaxLinkBits} bits that a value between blocks can have",
        "Narrow its operands, or shift their low bits away first");

    private void Need(BlockArgument[] arguments)
    {
        foreach (Bit bit in arguments.SelectMany(argument => argument.Bits).Where(bit => !bit.IsConstant))
        {
            if (!needed.TryGetValue(bit.Source!, out SortedSet<int>? places))
            {
                places = [];
                needed[bit.Source!] = places;
            }

            places.Add(bit.Place);
        }
    }

    private void Make(LogicNode node, BlockRecipe? recipe)
    {
        if (recipe is null)
        {
            Note(node, node.Link!, Enumerable.Range(0, node.Width));
            return;
        }

        IEnumerable<int> widths = recipe.Arguments.Select(argument => argument.Bits.Length)
            .Concat(recipe.Places.Select(places => places.Length));
        Block? block =
            widths.Max() <= Limits.MaxLinkBits ? recipe.Make(Array.ConvertAll(recipe.Arguments, LinkOf)) : null;
        Link[] links = block is { Flaw: null } ? add(block) : throw TooWide(node);
        for (int result = 0; result < links.Length; result++)
        {
            Note(node, links[result], recipe.Places[result]);
        }
    }

    private void Note(LogicNode node, Link link, IEnumerable<int> places)
    {
        foreach ((int place, int bit) in places.Select((place, bit) => (place, bit)))
        {
            made[new Bit(node, place)] = (link, bit);
        }
    }

    /// <summary>A link that has just these bits already, or else a block of wires.</summary>
    private Link LinkOf(BlockArgument argument)
    {
        (Link[] links, List<BitRun> runs) = RunsOf(argument.Bits);
        bool isWhole = links is [var link] && runs is [{ Low: 0, IsInverted: false, Repeats: false }]
            && (argument.IgnoresSign ? link.Format with { IsSigned = false } : link.Format) == argument.Format;
        return isWhole ? links[0] : WiresOf(argument);
    }

    private Link WiresOf(BlockArgument argument)
    {
        (Link[] links, List<BitRun> runs) = RunsOf(argument.Bits);
        var block = new Wires([.. links], [.. runs], argument.Format);
        if (!wires.TryGetValue(block, out Link? link))
        {
            link = add(block)[0];
            wires[block] = link;
        }

        return link;
    }

    private (Link[] Links, List<BitRun> Runs) RunsOf(Bit[] bits)
    {
        Link[] links = [.. bits.Where(bit => !bit.IsConstant).Select(bit => made[bit.Plain].Link).Distinct()];
        var runs = new List<BitRun>();
        foreach (Bit bit in bits)
        {
            (Link? link, int place) = bit.IsConstant ? default : made[bit.Plain];
            var single = new BitRun(link is null ? null : Array.IndexOf(links, link), place, 1)
            {
                IsInverted = bit.IsInverted,
            };
            if (runs.Count > 0 && Extended(runs[runs.Count - 1], single) is { } longer)
            {
                runs[runs.Count - 1] = longer;
            }
            else
            {
                runs.Add(single);
            }
        }

        return (links, runs);
    }
}
