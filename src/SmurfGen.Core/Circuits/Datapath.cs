using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits;

/// <summary>What runs a datapath.</summary>
/// <param name="Start">High on the edge before an evaluation's first clock.</param>
/// <param name="Busy">High on each of its clocks.</param>
public sealed record Control(Expression Start, Expression Busy)
{
    /// <summary>For a software model, which begins in the initial state and knows when to stop.</summary>
    public static Control Running { get; } = new(Expression.Zero, Expression.One);
}

/// <summary>One output while it is elaborated.</summary>
/// <param name="Name">The start of its signals' names.</param>
/// <param name="Port">What comments call it.</param>
/// <param name="Thresholds">Its table.</param>
public sealed record Lane(string Name, string Port, EquatableArray<int> Thresholds);

/// <summary>An input's code while it is elaborated, and what comments call the input.</summary>
public sealed record Code(Expression Value, string Port);

/// <summary>An output's count and, if it is a count of ones, the bit that this clock adds.</summary>
public sealed record Total(Expression Count, Expression? Bit = null);

/// <summary>What a datapath shows of itself.</summary>
/// <param name="Last">High on an evaluation's last clock.</param>
/// <param name="Digits">The digits of the codeword, least significant first.</param>
/// <param name="Totals">One for each output.</param>
public sealed record Elaboration(Expression Last, IReadOnlyList<Expression> Digits, IReadOnlyList<Total> Totals);

/// <summary>How input codes select from each output's table, and how the selections are added up.</summary>
/// <param name="CodeBits">The width of every input's code. An input may leave its lowest bits unread.</param>
/// <param name="ThresholdBits">The width of the table.</param>
public abstract record Datapath(int CodeBits, int ThresholdBits)
{
    public abstract int Clocks { get; }

    /// <summary>Whether values travel as the share of ones in a stream.</summary>
    public abstract bool IsStochastic { get; }

    /// <summary>The name of the way in which selections are added, as the gate setting has it.</summary>
    public abstract string GateName { get; }

    /// <summary>The input and the radix of each digit of the codeword, least significant first.</summary>
    public abstract IReadOnlyList<(int Input, int Radix)> Radices { get; }

    /// <summary>The shape in a few words, which say whether it is stochastic.</summary>
    public string Description => $"{Shape}; {(IsStochastic ? "stochastic" : "not stochastic")}";

    public int Codewords => Radices.Aggregate(1, (product, digit) => product * digit.Radix);

    /// <summary>The entries in one output's table.</summary>
    public virtual int TableLength => Codewords;

    /// <summary>The shape in a few words.</summary>
    public abstract string Shape { get; }

    /// <summary>The states of an input's chains, if it has any.</summary>
    public virtual EquatableArray<int> StatesOf(int input) => [];

    public abstract int SegmentsOf(int input);

    /// <summary>An input's part of the shape in a few words.</summary>
    public string Describe(int input) => string.Join(", ", ((string[])
    [
        SegmentsOf(input) > 1 || StatesOf(input).Count == 0 ? Words.Count(SegmentsOf(input), "segment") : "",
        StatesOf(input).Count > 0 ? $"{string.Join(" × ", StatesOf(input))} states" : "",
    ]).Where(part => part.Length > 0));

    /// <summary>Bounds on the counts that a table can give.</summary>
    public abstract (int Min, int Max) CountBounds(EquatableArray<int> thresholds);

    /// <summary>The width of a port that gives the count as it is.</summary>
    public virtual int PortBits(EquatableArray<int> thresholds) => Binary.Width(CountBounds(thresholds).Max);

    /// <summary>
    /// High on each clock of an evaluation. It follows from registers that <see cref="Elaborate"/> drives.
    /// </summary>
    public abstract Expression Busy(NetlistBuilder net);

    public abstract Elaboration Elaborate(
        NetlistBuilder net, Control control, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes);

    /// <summary>A fast way to the counts, given each output's table.</summary>
    public abstract Counter NewCounter(int[][] tables);
}
