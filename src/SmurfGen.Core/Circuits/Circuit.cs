using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>
/// A whole circuit, with every decision made: a graph of blocks between ports. Each block reads only the inputs and the
/// blocks before it.
/// </summary>
public sealed record Circuit(
    EquatableArray<CircuitInput> Inputs, EquatableArray<Block> Blocks, EquatableArray<CircuitResult> Results)
{
    /// <summary>The clocks that a result takes.</summary>
    public int Clocks => new Schedule(this).Clocks;

    /// <summary>The width of the widest input port.</summary>
    public int InputBits => Inputs.Max(input => input.Bits);

    /// <summary>The width of the widest result port.</summary>
    public int OutputBits => Results.Max(result => result.Bits);

    /// <summary>The width of each input port, then of each result port.</summary>
    public int[] PortWidths => [.. Inputs.Select(input => input.Bits), .. Results.Select(result => result.Bits)];

    public IEnumerable<FittedBlock> Fitted => Blocks.OfType<FittedBlock>();

    /// <summary>The fitted block that is all of the circuit, if one is.</summary>
    public FittedBlock? Sole =>
        Blocks is [FittedBlock only]
            && only.Arguments.Select(link => link.Index).SequenceEqual(Enumerable.Range(0, Inputs.Count))
        && Of(only) == this
            ? only
            : null;

    /// <summary>Whether any of its values travel as the share of ones in a stream.</summary>
    public bool IsStochastic => Fitted.Any(block => block.Datapath.IsStochastic);

    /// <summary>Its shape in a few words.</summary>
    public string Summary => Sole?.Datapath.Summary ?? $"{Words.Count(Blocks.Count, "block")} ("
        + string.Join(", ", Blocks.GroupBy(block => block.Kind).Select(kind => $"{kind.Count()} {kind.Key}"))
        + $"), {Words.Count(Clocks, "clock")}";

    /// <summary>The same, and which of it is stochastic.</summary>
    public string Description => Sole?.Datapath.Description ?? $"{Summary}; " + (IsStochastic
        ? $"stochastic in {Words.Count(Fitted.Count(block => block.Datapath.IsStochastic), "fitted block")}"
        : "not stochastic");

    /// <summary>The circuit of fitted blocks side by side, each on all of its inputs.</summary>
    public static Circuit Of(params FittedBlock[] blocks) => new(
        [.. blocks[0].Inputs.Select(port => new CircuitInput(port, blocks[0].Datapath.CodeBits))],
        [.. blocks],
        [
            .. blocks.SelectMany(
                block => block.Formats.Zip(block.Outputs, (format, blockOutput) => (format, blockOutput.Port)))
                .Select((result, output) =>
                    new CircuitResult(
                        new Link(blocks[0].Inputs.Count + output, result.format), result.Port.Offset, result.Port.Step)
                    {
                        HasFormat = result.Port.Format is not null,
                        Wraps = result.Port.Wraps,
                    }),
        ]);

    /// <summary>The states of the chains that an input drives directly; empty if it drives none.</summary>
    public EquatableArray<int> StatesOf(int input) => Sole?.Datapath.StatesOf(input) ?? [];

    /// <summary>An input's states and segments in a few words, after a separator; empty if it has no table.</summary>
    public string ShapeOf(int input, string separator = "") =>
        Sole is { } sole ? separator + sole.Datapath.Describe(input) : "";

    /// <summary>What people call each link, given the inputs' names.</summary>
    public IReadOnlyList<string> LinkNames(IEnumerable<string> inputs) =>
        [.. inputs, .. Blocks.SelectMany((block, index) => block.NamesAt(index))];

    /// <summary>A fast way to the raw results, for one thread.</summary>
    public Model NewModel() => NewModel(block => block.NewModel());

    /// <summary>The same, from a model of each block.</summary>
    public Model NewModel(Func<Block, Model> modelOf)
    {
        Model[] models = [.. Blocks.Select(modelOf)];
        List<IEnumerable<int>> rowsOfLinks = [];
        int taken = 0;
        foreach (FixedFormat format in Inputs.Select(input => input.Carrier).Concat(Blocks.SelectMany(b => b.Formats)))
        {
            rowsOfLinks.Add(Enumerable.Range(taken, PortRows.For(format.Bits)));
            taken += PortRows.For(format.Bits);
        }

        int[][] arguments = [.. Blocks.Select(block => RowsOf(block.Arguments))];
        int[] results = RowsOf(Results.Select(result => result.Link));
        return (inputs, points) =>
        {
            List<int[]> rows = [.. inputs];
            for (int block = 0; block < models.Length; block++)
            {
                rows.AddRange(models[block](Array.ConvertAll(arguments[block], row => rows[row]), points));
            }

            return Array.ConvertAll(results, row => rows[row]);
        };

        int[] RowsOf(IEnumerable<Link> links) => [.. links.SelectMany(link => rowsOfLinks[link.Index])];
    }

    /// <summary>The same for one point at a time.</summary>
    public Func<int[], int[]> NewPointModel()
    {
        Model model = NewModel();
        return raw => Array.ConvertAll(model(Array.ConvertAll(raw, number => (int[])[number]), 1), result => result[0]);
    }

    /// <summary>The results in the function's units, for a point given as shares of the domains.</summary>
    public Func<double[], double[]> NewValueModel()
    {
        Func<int[], int[]> model = NewPointModel();
        return shares =>
        [
            .. model([.. Inputs.Zip(shares, (input, share) => input.RawOf(share))])
                .Zip(Results, (raw, result) => result.Decode(raw)),
        ];
    }
}
