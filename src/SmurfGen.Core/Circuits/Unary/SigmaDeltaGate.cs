using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>Adds the thresholds up and counts the carries, which have far less noise than a θ-gate's bits.</summary>
internal sealed record SigmaDeltaGate() : Gate("sigma-delta", "sigma-delta gate")
{
    public override bool Compares => false;

    public override int DroppedBits(int thresholdBits) => thresholdBits;

    public override Total Elaborate(NetlistBuilder net, Clocking clocking, GateInputs inputs)
    {
        string name = inputs.Lane.Name;
        int bits = inputs.ThresholdBits;
        net.Paragraph(
            "Sigma-delta gate: the output bit is the accumulator's carry. Starting half full rounds the count.");
        Signal accumulator = net.Declare(name + "_accumulator_q", bits);
        Expression sum = net.Wire(name + "_sum", accumulator.Resize(bits + 1) + inputs.Threshold.Resize(bits + 1));
        Expression one = net.Wire(name + "_one", clocking.Control.Busy & sum[bits]);
        net.Register(
            accumulator,
            Start(bits),
            resets: false,
            new(clocking.Load, accumulator.Literal(Start(bits))),
            new(Expression.One, sum.Resize(bits)));
        return new Total(Accumulate(net, clocking, inputs, count => count + one.Resize(count.Bits)), one);
    }
}
