using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>Gives each input and each result of a circuit a port of its own.</summary>
internal static class ValuePorts
{
    public static IReadOnlyList<Expression> AddInputs(NetlistBuilder net, Circuit circuit, PortNames names) =>
        [.. circuit.Inputs.Select((input, i) => net.Input(names.Inputs[i], input.Bits, input.Carrier.IsSigned))];

    /// <summary>A register for each input, which takes it when a bit is high.</summary>
    public static IReadOnlyList<Expression> Hold(
        NetlistBuilder net, PortNames names, IReadOnlyList<Expression> inputs, Expression when)
    {
        net.Paragraph("The inputs are kept for the whole evaluation.");
        return
        [
            .. inputs.Select((input, i) =>
                net.Register(new Signal(names.Inputs[i] + "_q", input.Bits), 0, resets: false, new Rule(when, input))),
        ];
    }

    public static void AddResults(
        NetlistBuilder net, Circuit circuit, PortNames names, IReadOnlyList<Expression> results)
    {
        for (int index = 0; index < results.Count; index++)
        {
            net.Output(names.Result(index), results[index], circuit.Results[index].Link.Format.IsSigned);
        }
    }
}
