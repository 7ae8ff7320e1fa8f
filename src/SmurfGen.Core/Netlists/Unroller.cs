namespace SmurfGen.Core.Netlists;

/// <summary>
/// Lays a netlist's clocks end to end, which leaves no registers. Whatever only counts the clocks folds away.
/// </summary>
public sealed class Unroller
{
    private readonly NetlistBuilder net = new(Medium.Software);
    private readonly Dictionary<Signal, Expression> values = [];

    /// <summary>The outputs after so many clocks from the initial state, with the inputs held.</summary>
    public static Netlist Unroll(Netlist netlist, int clocks) => new Unroller().Run(netlist, clocks);

    private Netlist Run(Netlist netlist, int clocks)
    {
        var schedule = new StatementOrder(netlist);
        (Signal Signal, Expression Next)[] registers = [.. netlist.Registers.Select(r => (r.Signal, r.Next))];
        foreach (Signal port in netlist.Inputs)
        {
            values[port] = net.Input(port.Name, port.Bits, port.IsSigned);
        }

        foreach (Register r in netlist.Registers)
        {
            values[r.Signal] = r.Signal.Literal(r.Initial);
        }

        Copy(schedule.Before.Where(statement => !netlist.Outputs.Contains(statement.Signal)), "");
        for (int clock = 1; clock <= clocks; clock++)
        {
            net.Paragraph($"Clock {clock}.");
            Copy(schedule.EachClock, $"_{clock}");
            Expression[] next = Array.ConvertAll(registers, r => net.Wire($"{r.Signal.Name}_{clock}", Now(r.Next)));
            for (int index = 0; index < next.Length; index++)
            {
                values[registers[index].Signal] = next[index];
            }
        }

        Copy(schedule.After.Where(statement => !netlist.Outputs.Contains(statement.Signal)), "");
        foreach (Signal port in netlist.Outputs)
        {
            Wire driver = netlist.Statements.OfType<Wire>().First(wire => wire.Signal == port);
            net.Output(port.Name, Now(driver.Value), port.IsSigned);
        }

        return net.Build();
    }

    private void Copy(IEnumerable<Statement> statements, string ending)
    {
        foreach (Statement statement in statements)
        {
            string name = statement.Signal.Name + ending;
            values[statement.Signal] = statement is Table table
                ? net.Table(
                    name, table.Signal.Bits, table.Selectors.Select(s => (Now(s.Digit), s.Radix)), table.Entries)
                : net.Wire(name, Now(statement.Reads.Single()));
        }
    }

    private Expression Now(Expression expression) => expression.Substitute(signal => values[signal]);
}
