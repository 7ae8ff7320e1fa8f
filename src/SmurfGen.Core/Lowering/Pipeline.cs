using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Lowering;

/// <summary>A valid bit that travels with the inputs and their results, and no stalls.</summary>
public sealed record Pipeline() : Protocol("pipeline")
{
    public const string ValidIn = "valid_i";
    public const string ValidOut = "valid_o";

    public override string Checks => "reset, results and latency, at full throughput and with gaps";

    public override IEnumerable<string> Ports(PortNames names) =>
        [ValidIn, .. names.Inputs, ValidOut, .. names.Results];

    public override ModuleTiming TimingOf(Circuit circuit, int? stages)
    {
        int clocks = circuit.Clocks + (stages ?? 0) + 1;
        return Flows(circuit) ? new ModuleTiming(stages ?? 0, 1) : new ModuleTiming(clocks, clocks);
    }

    public override Netlist Elaborate(Circuit circuit, PortNames names, StagedBody body)
    {
        var net = new NetlistBuilder();
        Signal offered = net.Input(ValidIn, 1);
        IReadOnlyList<Expression> inputs = ValuePorts.AddInputs(net, circuit, names);
        IReadOnlyList<Expression> results;
        Expression valid;
        if (body.Flows)
        {
            results = body.Flow(net, inputs, Expression.One);
            net.Paragraph("The valid bit passes through as many registers as its values do.");
            valid = DelayLine.Of(net, "valid", offered, body.Stages, Expression.One, resets: true);
        }
        else
        {
            (results, _, Expression last) = body.Evaluate(net, offered, ValuePorts.Hold(net, names, inputs, offered));
            net.Paragraph("The results are valid on the clock after the last.");
            valid = net.Register(new Signal("valid_q", 1), 0, resets: true, new Rule(Expression.One, last));
        }

        net.Output(ValidOut, valid);
        ValuePorts.AddResults(net, circuit, names, results);
        return net.Build();
    }

    public override string Describe(Module module, PortNames names, Reset reset) => $"""
        Pipeline: raise valid_i with the inputs, {Pacing(module.Timing.Interval)}. It never stalls.
          If one edge sees valid_i, the edge {Delay(module.Timing)} later sees valid_o and the results.
        Reset: {reset}. It drops every result on its way, and clears valid_o.
        """;

    private static string Delay(ModuleTiming timing) => Words.Count(timing.Latency, "clock");

    private static string Pacing(int interval) =>
        interval == 1 ? "on any clock" : $"for one clock in {interval} at most";
}
