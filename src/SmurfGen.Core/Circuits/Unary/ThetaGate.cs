using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>The paper's output stage: it counts the clocks on which its number is below the threshold.</summary>
internal sealed record ThetaGate() : Gate("theta", "θ-gate")
{
    public override bool Compares => true;

    public override int DroppedBits(int thresholdBits) => 0;

    public override Total Elaborate(NetlistBuilder net, Clocking clocking, GateInputs inputs)
    {
        Expression one = net.Wire(
            inputs.Lane.Name + "_one",
            clocking.Control.Busy & inputs.Number.Resize(inputs.Threshold.Bits).IsBelow(inputs.Threshold));
        return new Total(Accumulate(net, clocking, inputs, count => count + one.Resize(count.Bits)), one);
    }
}
