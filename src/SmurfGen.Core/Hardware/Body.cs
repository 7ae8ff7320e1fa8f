using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Hardware;

/// <summary>
/// A circuit from its raw inputs to its raw results: what every protocol and every software model wraps.
/// </summary>
public sealed class Body
{
    private readonly NetlistBuilder net;
    private readonly Circuit circuit;
    private readonly PortNames names;

    public Body(NetlistBuilder net, Circuit circuit, PortNames names, Control control, IReadOnlyList<Expression> inputs)
    {
        (this.net, this.circuit, this.names) = (net, circuit, names);
        Code[] codes =
        [
            .. circuit.Inputs.Select((port, input) =>
                new Code(port.Elaborate(net, inputs[input], circuit.CodeBits, $"in{input}"), names.Inputs[input])),
        ];

        // Fixed endings keep any tuple element's signals from clashing with a port or with another element's.
        Lane[] lanes =
            [.. circuit.Outputs.Select((o, output) =>
                new Lane("out" + names.Suffixes[output], names.Result(output), o.Thresholds))];
        Datapath = circuit.Datapath.Elaborate(net, control, codes, lanes);
        Results =
        [
            .. lanes.Select((lane, output) => circuit.Outputs[output].Port.Elaborate(
                net,
                Datapath.Totals[output].Count,
                circuit.Datapath.CountBounds(lane.Thresholds),
                circuit.ResultBits(output),
                lane.Name)),
        ];
    }

    public Elaboration Datapath { get; }

    public IReadOnlyList<Expression> Results { get; }

    /// <summary>Gives each input a port of its own.</summary>
    public static IReadOnlyList<Expression> InputPorts(NetlistBuilder net, Circuit circuit, PortNames names) =>
    [
        .. circuit.Inputs.Select((port, input) =>
            net.Input(names.Inputs[input], port.Bits(circuit.CodeBits), port.Format is { IsSigned: true })),
    ];

    /// <summary>Gives each result a port of its own.</summary>
    public void AddResultPorts()
    {
        for (int output = 0; output < Results.Count; output++)
        {
            net.Output(
                names.Result(output), Results[output], circuit.Outputs[output].Port.Format is { IsSigned: true });
        }
    }
}
