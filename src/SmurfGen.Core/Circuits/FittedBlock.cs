using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>One result of a fitted block: its table, and its port.</summary>
public sealed record Output(EquatableArray<int> Entries, ResultPort Port);

/// <summary>
/// A table that was fitted to a function of a few values. Each input port turns an argument into a code; the datapath
/// turns the codes and an output's table into a count; the output's port gives that out.
/// </summary>
public sealed record FittedBlock(
    EquatableArray<Link> Arguments, EquatableArray<InputPort> Inputs, Datapath Datapath, EquatableArray<Output> Outputs)
    : Block(Arguments)
{
    public const string Name = "fitted";

    /// <summary>A block on a circuit's own inputs.</summary>
    public FittedBlock(EquatableArray<InputPort> inputs, Datapath datapath, EquatableArray<Output> outputs)
        : this(
            [.. inputs.Select((port, index) => new Link(index, port.Carrier(datapath.CodeBits)))],
            inputs,
            datapath,
            outputs)
    {
    }

    public override string Kind => Name;

    /// <summary>The results that have no format are counts, all equally wide.</summary>
    public override EquatableArray<FixedFormat> Formats
    {
        get
        {
            var count = FixedFormat.Unsigned(Outputs.Max(output => Datapath.PortBits(output.Entries)));
            return [.. Outputs.Select(output => output.Port.Format ?? count)];
        }
    }

    public override Timebase? Timebase => Datapath.Timebase;

    public override string? Flaw =>
        Arguments.Select(link => link.Format).SequenceEqual(Inputs.Select(port => port.Carrier(Datapath.CodeBits)))
            ? null
            : "has input ports that differ from its arguments";

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"a table on {string.Join(", ", arguments)}: {Words.Ascii(Datapath.Description)}";

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results)
    {
        Code[] codes =
        [
            .. arguments.Select((argument, input) =>
                new Code(Inputs[input].Elaborate(net, argument, Datapath.CodeBits, $"in{input}"), argument.Name)),
        ];
        Lane[] lanes = [.. results.Select(LaneOf)];
        Elaboration counts = Datapath.Elaborate(net, clocking, codes, lanes);
        EquatableArray<FixedFormat> formats = Formats;
        return counts with
        {
            Results =
            [
                .. lanes.Select((lane, output) => Outputs[output].Port.Elaborate(
                    net, counts.Results[output], Datapath.CountBounds(lane.Entries), formats[output].Bits, lane.Name)),
            ],
        };
    }

    /// <summary>The same block, with no result outside its range, if it has one.</summary>
    public FittedBlock Within(Func<int, Interval?> rangeOf) => this with
    {
        Outputs =
        [
            .. Outputs.Select((output, index) => rangeOf(index) is { } range
                ? output with { Port = output.Port.Within(range, Datapath.CountBounds(output.Entries)) }
                : output),
        ],
    };

    /// <summary>The datapath alone, from its codes to one output's count, without registers.</summary>
    public Netlist UnrolledCount(int output) => Timebase.Unroll(Timebase, (net, clocking) =>
    {
        Code[] codes = Arrays.Of(Inputs.Count, input => new Code(net.Input($"in{input}", Datapath.CodeBits), ""));
        return [(Datapath.Elaborate(net, clocking, codes, [LaneOf("", output)]).Results[0], false)];
    });

    public override Model NewModel() => Datapath.NewModel(Inputs, Outputs) ?? base.NewModel();

    private Lane LaneOf(string name, int output) =>
        new(Outputs.Count == 1 ? "out" : $"out{output}", name, Outputs[output].Entries);
}
