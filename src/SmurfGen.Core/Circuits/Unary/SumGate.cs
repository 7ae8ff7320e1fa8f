using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>Gives out the whole sum of the thresholds: a sigma-delta gate whose fraction is kept.</summary>
internal sealed record SumGate() : Gate("sum", "sum output")
{
    public override bool Compares => false;

    public override int DroppedBits(int thresholdBits) => 0;

    public override Total Elaborate(NetlistBuilder net, Clocking clocking, GateInputs inputs)
    {
        Expression addend = net.Wire(
            inputs.Lane.Name + "_addend", clocking.Control.Busy.Choose(inputs.Threshold, inputs.Threshold.Literal(0)));
        return new Total(Accumulate(net, clocking, inputs, addend));
    }
}
