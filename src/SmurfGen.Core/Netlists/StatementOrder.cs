namespace SmurfGen.Core.Netlists;

/// <summary>When a program that runs a netlist on fixed inputs works out each wire and table.</summary>
internal sealed class StatementOrder
{
    public StatementOrder(Netlist netlist)
    {
        HashSet<Signal> changing = [.. netlist.Registers.Select(register => register.Signal)];
        foreach (Statement statement in netlist.Statements.Where(s => s.Sources.Any(changing.Contains)))
        {
            changing.Add(statement.Signal);
        }

        Before = [.. netlist.Statements.Where(statement => !changing.Contains(statement.Signal))];

        // A rule that changes nothing is not in a register's next value, and so its condition is not needed.
        IEnumerable<Signal> read = netlist.Registers.SelectMany(one => new Wire(one.Signal, one.Next).Sources);
        EachClock = [.. netlist.Feeding(read).Except(Before)];
        After = [.. netlist.Feeding(netlist.Outputs).Except(Before)];
    }

    /// <summary>What follows from the inputs alone.</summary>
    public IReadOnlyList<Statement> Before { get; }

    /// <summary>What the registers need on every clock.</summary>
    public IReadOnlyList<Statement> EachClock { get; }

    /// <summary>What leads from the registers to the outputs.</summary>
    public IReadOnlyList<Statement> After { get; }
}
