using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals.Bernstein;

/// <summary>Builds a Bernstein circuit from the SMURF's own source register, output gates and handshake.</summary>
internal static class BernsteinUnit
{
    /// <summary>
    /// The circuit with a counter or an LFSR, and with ripple comparators or plain operators on its inputs. All give
    /// the same results, and any can be the smallest.
    /// </summary>
    public static IEnumerable<RivalCandidate> Spellings(Challenge challenge, TunedBernstein tuned)
    {
        BernsteinShape shape = tuned.Circuit.Shape;
        return from source in (SourceRegister[])[new(shape.SourceBits, 0, 0), SourceRegister.Cheapest(shape.SourceBits)]
               from less in (Operator[])[Operator.RippleLess, Operator.Less]
               let netlist = Elaborate(challenge, tuned, source, less)
               select new RivalCandidate(
                   "bernstein",
                   $"degree {string.Join(" × ", shape.Degrees)}, {shape.InputBits}-bit inputs, "
                       + $"{shape.Gate.Title} with {shape.ThresholdBits}-bit thresholds; stochastic",
                   netlist,
                   [.. tuned.Scales],
                   new Pace(shape.Clocks, Handshake: true),
                   codes => tuned.Circuit.Evaluate(codes, tuned.Thresholds))
               {
                   IsStochastic = true,
               };
    }

    private static Netlist Elaborate(Challenge challenge, TunedBernstein tuned, SourceRegister source, Operator less)
    {
        BernsteinShape shape = tuned.Circuit.Shape;
        var net = new NetlistBuilder();
        var control = new Control(net.Input(Handshake.Start, 1), source.Busy(net));
        Clocking clocking = source.Elaborate(net, control);
        Handshake.AddFlags(net, control, clocking.Last);

        net.Paragraph("The number of ones among each input's comparators selects a coefficient.");
        (Expression, int)[] digits = Arrays.Of(challenge.Inputs, input =>
        {
            Signal code = net.Input(challenge.InputPort(input), shape.InputBits);
            int degree = shape.Degrees[input];
            Expression ones = tuned.Circuit.Wirings.Skip(shape.Degrees.Take(input).Sum()).Take(degree).Aggregate(
                (Expression)new Constant(Binary.Width(degree), 0),
                (sum, wiring) => sum + Operation.Of(less, wiring.Number(clocking.State), code).Resize(sum.Bits));
            return (net.Wire($"ones{input}", ones), degree + 1);
        });
        foreach ((int output, int[] thresholds) in tuned.Thresholds.Index())
        {
            var lane = new Lane($"out{output}", challenge.OutputPort(output), new(thresholds));
            net.Paragraph($"The coefficients of {lane.Port}.");
            var inputs = new GateInputs(
                lane,
                net.Table(lane.Name + "_threshold", shape.ThresholdBits, digits, thresholds),
                shape.ThresholdBits,
                tuned.Circuit.Wirings[^1].Number(clocking.State),
                shape.Gate.SteadyCount(thresholds.Max(), shape.ThresholdBits, shape.Clocks));
            net.Output(lane.Port, shape.Gate.Elaborate(net, clocking, inputs).Count);
        }

        return net.Build();
    }
}
