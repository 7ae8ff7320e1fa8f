using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>An instruction, a library's method or a routine, as something that can only be run.</summary>
/// <param name="Name">What tells it from any other.</param>
/// <param name="TakesReals">Whether each argument is a real.</param>
/// <param name="GivesReal">Whether its result is.</param>
/// <param name="Run">Gives the result's bits.</param>
internal sealed record OpaqueCall(string Name, IReadOnlyList<bool> TakesReals, bool GivesReal, Func<Slot[], long> Run)
{
    /// <summary>Its node's <see cref="Node.Method"/>.</summary>
    public string Method { get; init; } = "";

    public bool GivesFloat { get; init; }

    /// <summary>Whether its whole numbers can pass 2^53, so that not even its value at a point is a bound.</summary>
    public bool IsWide { get; init; }

    /// <summary>The result for known arguments. Null if it fails, which it may on a side that is not taken.</summary>
    public long? Try(Slot[] arguments)
    {
        try
        {
            return Run(arguments);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            return null;
        }
    }

    /// <summary>The call as a function of the arguments that are not known. It is NaN where the call fails.</summary>
    public Func<double[], double> FunctionOf(Cell[] cells)
    {
        Slot[] slots = Slots(cells);
        int[] varying = Varying(cells);
        bool[] areReal = Array.ConvertAll(varying, index => TakesReals[index]);
        return x =>
        {
            for (int index = 0; index < varying.Length; index++)
            {
                slots[varying[index]] = Numbers.SlotOf(x[index] + 0.0, areReal[index]);
            }

            return Try(slots) is { } bits ? Numbers.ValueOf(new Slot { Bits = bits }, GivesReal) : double.NaN;
        };
    }

    /// <summary>The call's node, within some bounds if any are known.</summary>
    public Node NodeOf(Graph graph, Cell[] cells, Encloser? bounds)
    {
        Func<double[], double> function = FunctionOf(cells);
        return graph.Add(new Node(NodeKind.Opaque, Operands(graph, cells))
        {
            Name = NameWith(cells),
            Method = Method,
            IsFloat = GivesFloat,
            Lattice = GivesReal ? default : Lattice.Whole,
            Function = function,
            Bounds = x => (IsWide ? null : AtPoint(function, x)) ?? bounds?.Invoke(x) ?? Interval.Everything,
        });
    }

    /// <summary>The truth that the call's result passes a test.</summary>
    public Node Test(Graph graph, Cell[] cells, string test, Func<double, bool> passes)
    {
        Func<double[], double> function = FunctionOf(cells);
        double Truth(double[] x) => passes(function(x)) ? 1 : 0;
        return graph.Add(new Node(NodeKind.Opaque, Operands(graph, cells))
        {
            Name = $"{test} of {NameWith(cells)}",
            Lattice = Lattice.Whole,
            Function = Truth,
            Bounds = x => AtPoint(Truth, x) ?? Interval.Unit,
        });
    }

    public static Slot[] Slots(Cell[] cells) =>
        Array.ConvertAll(cells, cell => new Slot { Bits = (cell as Known)?.Bits ?? 0 });

    private static int[] Varying(Cell[] cells) =>
        [.. Enumerable.Range(0, cells.Length).Where(index => cells[index] is not Known)];

    private static Interval? AtPoint(Func<double[], double> function, ReadOnlySpan<Interval> x)
    {
        foreach (Interval argument in x)
        {
            if (argument.Min != argument.Max)
            {
                return null;
            }
        }

        double value = function(Array.ConvertAll(x.ToArray(), argument => argument.Min));
        return double.IsNaN(value) ? null : Interval.Only(value);
    }

    private Node[] Operands(Graph graph, Cell[] cells) =>
        Array.ConvertAll(Varying(cells), index => cells[index].Read(graph, TakesReals[index]));

    private string NameWith(Cell[] cells) =>
        $"{Name} at {string.Join(",", Varying(cells))} with {string.Join(",", Slots(cells).Select(slot => slot.Bits))}";
}
