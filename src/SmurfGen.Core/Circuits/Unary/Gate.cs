using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>An output's count and, if it is a count of ones, the bit that this clock adds.</summary>
public sealed record Total(Expression Count, Expression? Bit = null);

/// <summary>What an output stage works on.</summary>
/// <param name="Lane">The output.</param>
/// <param name="Threshold">The selected threshold. It has an extra bit if a table holds 2^ThresholdBits.</param>
/// <param name="ThresholdBits">The nominal width of a threshold.</param>
/// <param name="Number">The gate's number, for a gate that compares.</param>
/// <param name="MaxCount">The largest count that the table can give.</param>
public sealed record GateInputs(Lane Lane, Expression Threshold, int ThresholdBits, Expression Number, int MaxCount);

/// <summary>
/// An output stage of a unary datapath. On each clock it adds something for the selected threshold, and the count is
/// that total, plus half of the bits that it drops, without those bits. The fast paths need to know no more.
/// </summary>
/// <param name="Name">As the setting has it, in lowercase with hyphens.</param>
/// <param name="Title">What descriptions of a circuit call it.</param>
public abstract record Gate(string Name, string Title)
{
    public static Gate Theta { get; } = new ThetaGate();

    public static Gate SigmaDelta { get; } = new SigmaDeltaGate();

    public static Gate Sum { get; } = new SumGate();

    /// <summary>Every gate, in the order of the public <c>SmurfGate</c>.</summary>
    public static IReadOnlyList<Gate> All { get; } = [Theta, SigmaDelta, Sum];

    /// <summary>
    /// Whether it adds 1 when a number from the source is below the threshold. Otherwise it adds the threshold,
    /// of which only as many low bits as its number has, if any, are compared.
    /// </summary>
    public abstract bool Compares { get; }

    /// <summary>The low bits of the total that are not in the count.</summary>
    public abstract int DroppedBits(int thresholdBits);

    /// <summary>
    /// log₂ of the counts that a threshold of 2^thresholdBits adds on each clock; 0 for a count of ones.
    /// </summary>
    public int FractionBits(int thresholdBits) => Compares ? 0 : thresholdBits - DroppedBits(thresholdBits);

    /// <summary>The total before the first clock, which makes the count round and not truncate.</summary>
    public int Start(int thresholdBits) => (1 << DroppedBits(thresholdBits)) >> 1;

    /// <summary>
    /// The count if one threshold is selected on every clock. A gate that compares meets each of its numbers equally
    /// often, so this is linear for every gate.
    /// </summary>
    public int SteadyCount(long threshold, int thresholdBits, int clocks) =>
        (int)(((threshold * clocks) + Start(thresholdBits)) >> (thresholdBits - FractionBits(thresholdBits)));

    public abstract Total Elaborate(NetlistBuilder net, Clocking clocking, GateInputs inputs);

    /// <summary>A register that adds up from each start on. It must add nothing between evaluations.</summary>
    protected static Signal Accumulate(
        NetlistBuilder net, Clocking clocking, GateInputs inputs, Func<Signal, Expression> next)
    {
        net.Paragraph($"These thresholds give a count of at most {inputs.MaxCount}.");
        Signal count = net.Declare(inputs.Lane.Name + "_count_q", Binary.Width(inputs.MaxCount));
        return net.Register(
            count,
            0,
            resets: true,
            new(clocking.Control.Start, count.Literal(0)),
            new(Expression.One, next(count)));
    }
}
