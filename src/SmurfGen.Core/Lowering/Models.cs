using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Lowering;

/// <summary>The netlists of a design that have no protocol.</summary>
public static class Models
{
    /// <summary>
    /// Names that hold nothing of the user's: in0_i and so on, and result_o or result_item1_o and so on.
    /// </summary>
    public static PortNames PlainNames(Circuit circuit) => new(new ModuleOptions(
        ["model"],
        [.. circuit.Inputs.Select((_, input) => $"in{input}")],
        circuit.Results.Count == 1 ? [] : [.. circuit.Results.Select(_ => "")],
        "",
        ""));

    /// <summary>
    /// The circuit for software: from its initial state, the outputs are the results after as many steps as it has
    /// clocks. With <paramref name="probes"/>, they are followed by each digit of the first fitted block and, if the
    /// results are counts of ones, by each bit that the last step gave.
    /// </summary>
    public static Netlist Machine(Circuit circuit, bool probes = false)
    {
        var net = new NetlistBuilder(Medium.Software);
        PortNames names = PlainNames(circuit);
        var body = new Body(net, circuit, names);
        IReadOnlyList<Expression> results = body.Elaborate(Control.Running, ValuePorts.AddInputs(net, circuit, names));
        net.Heading("The outputs.");
        ValuePorts.AddResults(net, circuit, names, results);
        if (probes && body.Blocks.FirstOrDefault(block => block.Digits.Count > 0) is { } first)
        {
            AddDigits(net, first.Digits);
            for (int index = 0; circuit.Sole is not null && index < first.OutputBits.Count; index++)
            {
                Rule rule = new(Expression.One, first.OutputBits[index]);
                net.Output($"bit{index}_o", net.Register(net.Declare($"bit{index}_q", 1), 0, resets: true, rule));
            }
        }

        return net.Build();
    }

    /// <summary>A circuit's results by its definition.</summary>
    public static int[] Run(Netlist machine, int clocks, IReadOnlyList<int> inputs)
    {
        var stepper = new Stepper(machine);
        stepper.Apply(inputs);
        for (int clock = 0; clock < clocks; clock++)
        {
            stepper.Step();
        }

        return stepper.Outputs;
    }

    /// <summary>
    /// The bare chains and θ-gate with steady-state weights, to sit inside a larger stochastic design. With
    /// <paramref name="probes"/>, the output bits are followed by each chain's state.
    /// </summary>
    public static Netlist StreamCore(SteadyState core, PortNames names, bool probes = false)
    {
        var net = new NetlistBuilder();
        var chains = new List<(Expression State, int States)>();
        for (int input = 0; input < core.States.Count; input++)
        {
            Signal bits = net.Input(names.Inputs[input], core.States[input].Count);
            for (int place = 0; place < bits.Bits; place++)
            {
                int states = core.States[input][place];
                net.Paragraph($"Chain {chains.Count}: {states} states.");
                var state = new Signal($"chain{chains.Count}_q", Binary.Width(states - 1));
                chains.Add((net.Register(state, 0, resets: true, Chain.Steps(state, states, bits[place])), states));
            }
        }

        Signal random = net.Input("random_i", core.RandomBits);
        foreach ((string suffix, EquatableArray<int> table) in names.Suffixes.Zip(core.Thresholds, (s, t) => (s, t)))
        {
            net.Paragraph($"The steady-state weights of bit{suffix}_o, times {1 << core.RandomBits}.");
            int bits = Math.Max(core.RandomBits, Binary.Width(table.Max()));
            net.Output(
                $"bit{suffix}_o",
                random.Resize(bits).IsBelow(net.Table($"out{suffix}_threshold", bits, chains, table)));
        }

        AddDigits(net, probes ? chains.Select(chain => chain.State) : []);
        return net.Build();
    }

    private static void AddDigits(NetlistBuilder net, IEnumerable<Expression> digits)
    {
        foreach ((Expression digit, int index) in digits.Select((digit, index) => (digit, index)))
        {
            net.Output($"digit{index}_o", digit);
        }
    }
}
