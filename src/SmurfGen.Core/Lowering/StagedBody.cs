using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering.Operators;
using SmurfGen.Core.Lowering.Pipelining;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering;

/// <summary>
/// A circuit's <see cref="Body"/>, spelled for a target and cut into stages that each meet its clock.
/// </summary>
public sealed class StagedBody
{
    private readonly Pipeliner pipeliner;

    /// <param name="circuit">The circuit.</param>
    /// <param name="names">What comments call its ports.</param>
    /// <param name="target">The target.</param>
    /// <param name="protocol">What will wrap it.</param>
    /// <param name="time">The nanoseconds that logic may take between two registers.</param>
    /// <param name="leastStages">It has at least so many stages.</param>
    internal StagedBody(
        Circuit circuit, PortNames names, Target target, Protocol protocol, double time, int leastStages)
    {
        Device = target.Device;
        Flows = protocol.Flows(circuit);
        if (Flows && protocol.Stalls && !target.Device.IsFpga)
        {
            time -= target.Device.Delays.Multiplexer;
        }

        var rules = new StageRules(time) { RegistersOutputs = protocol.RegistersResults };
        var net = new NetlistBuilder(Medium.Operators);
        var body = new Body(net, circuit, names);
        IReadOnlyList<Expression> inputs = ValuePorts.AddInputs(net, circuit, names);
        if (Flows)
        {
            ValuePorts.AddResults(net, circuit, names, body.ElaborateAtOnce(inputs));
        }
        else
        {
            var control = new Control(net.Input(Handshake.Start, 1), body.Busy);
            ValuePorts.AddResults(net, circuit, names, body.Elaborate(control, inputs));
            net.Output("busy_o", body.Busy);
            net.Output("last_o", body.Last);
            rules = rules with { Start = inputs.Count, PromptOutputs = 2 };
        }

        pipeliner = new Pipeliner(OperatorLowering.Apply(net.Build(), target, time), target.Device, rules, leastStages);
    }

    public Device Device { get; }

    /// <summary>Whether it takes new inputs on every clock. If not, they are held for a whole evaluation.</summary>
    public bool Flows { get; }

    /// <summary>The clocks that its added registers take.</summary>
    public int Stages => pipeliner.Stages;

    internal bool HasSlowLoop => pipeliner.HasSlowLoop;

    /// <summary>Puts a register on some paths of a module that it was added to. False if it can put none.</summary>
    internal bool Cut(IEnumerable<Statement[]> paths) => pipeliner.Cut(paths);

    /// <summary>Adds a body that flows, and returns its results.</summary>
    /// <param name="net">The module.</param>
    /// <param name="inputs">The inputs.</param>
    /// <param name="enable">High when the stages move on.</param>
    public IReadOnlyList<Expression> Flow(NetlistBuilder net, IReadOnlyList<Expression> inputs, Expression enable) =>
        pipeliner.Write(net, inputs, enable);

    /// <summary>
    /// Adds a body that does not flow. Returns its results, a bit that is high on each clock of an evaluation, and one
    /// that is high on the last.
    /// </summary>
    public (IReadOnlyList<Expression> Results, Expression Busy, Expression Last) Evaluate(
        NetlistBuilder net, Expression start, IReadOnlyList<Expression> inputs)
    {
        Expression[] outputs = pipeliner.Write(net, [.. inputs, start], Expression.One);
        Expression[] results = [.. outputs.Take(outputs.Length - 2)];
        Expression busy = outputs[results.Length];
        Expression last = outputs[results.Length + 1];
        if (Stages == 0)
        {
            return (results, busy, last);
        }

        net.Heading("The clocks that the stages take, after those of the circuit.");
        var tail = new Sequencer(Stages);
        return net.Within("tail", () =>
        {
            var control = new Control(last, tail.Busy(net)) { Stop = start };
            return (results, net.Wire("any_busy", busy | control.Busy), tail.Elaborate(net, control).Last);
        });
    }
}
