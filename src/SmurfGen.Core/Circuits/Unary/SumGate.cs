using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// Gives out the whole sum of the thresholds: a sigma-delta gate whose fraction is kept. If it has a number, a θ-gate
/// turns that many low bits of the threshold into a carry. A comparator's bit is a quarter of an accumulator's, and
/// over a long stream its noise is slight.
/// </summary>
internal sealed record SumGate() : Gate("sum", "sum output")
{
    public override bool Compares => false;

    public override int DroppedBits(int thresholdBits) => 0;

    public override Total Elaborate(NetlistBuilder net, Clocking clocking, GateInputs inputs)
    {
        string name = inputs.Lane.Name;
        Expression busy = clocking.Control.Busy;
        int low = inputs.Number.Bits;
        Expression high = inputs.Threshold.Take(low, Math.Max(inputs.Threshold.Bits - low, 1));
        Expression addend = net.Wire(name + "_addend", busy.Choose(high, high.Literal(0)));
        Expression carry = net.Wire(name + "_carry", busy & inputs.Number.IsBelow(inputs.Threshold.Resize(low)));

        // A column below the lowest, with the carry in both words, makes it the adder's own carry in.
        return new Total(Accumulate(net, clocking, inputs, count => low == 0
            ? count.RippleAdd(addend.Resize(count.Bits))
            : net.Wire(
                name + "_next",
                Expression.Join(count, carry).RippleAdd(Expression.Join(addend.Resize(count.Bits), carry)))
                .Take(1, count.Bits)));
    }
}
