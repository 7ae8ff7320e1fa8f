using SmurfGen.Core;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Printing;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Prints a netlist as parts of a struct. Registers are its fields, and wires are locals wherever they are needed, all
/// with the names that they have in hardware.
/// </summary>
internal sealed class NetlistWriter
{
    private readonly CodeWriter code;
    private readonly Netlist netlist;
    private readonly Identifiers names;
    private readonly SoftwareExpressions text;
    private readonly Dictionary<Signal, Statement> drivers;
    private readonly Dictionary<Table, string> shared = [];

    /// <param name="code">Where to write.</param>
    /// <param name="netlist">The netlist.</param>
    /// <param name="names">The class's names.</param>
    /// <param name="holdsInputs">Whether the inputs are fields, and not locals that the caller declares.</param>
    /// <param name="array">An array of the class's that holds each output's thresholds in turn.</param>
    /// <param name="thresholds">Its contents, so that a table which is part of it need not be written again.</param>
    public NetlistWriter(
        CodeWriter code,
        Netlist netlist,
        Identifiers names,
        bool holdsInputs,
        string array,
        IReadOnlyList<EquatableArray<int>> thresholds)
    {
        (this.code, this.netlist, this.names) = (code, netlist, names);
        drivers = netlist.Statements.ToDictionary(statement => statement.Signal);
        text = new SoftwareExpressions(signal =>
            (drivers.TryGetValue(signal, out Statement? driver) ? driver is Register : holdsInputs)
                ? "this." + signal.Name
                : names.Own(signal.Name));
        foreach (Table table in netlist.Statements.OfType<Table>())
        {
            int output = thresholds.ToList().IndexOf(table.Entries);
            if (output >= 0)
            {
                shared[table] = output == 0 ? $"{array}[" : $"{array}[{output * table.Entries.Count} + ";
            }
        }
    }

    /// <summary>Writes the registers, and the tables that the class does not have already.</summary>
    public void WriteFields()
    {
        foreach (Table table in netlist.Statements.OfType<Table>().Where(table => !shared.ContainsKey(table)))
        {
            code.Array(
                $"private static readonly int[] {table.Signal.Name}_table",
                table.Entries.Select(entry => $"{entry}"),
                16);
        }

        code.Each(netlist.Registers, (register, _) => $"private int {register.Signal.Name};");
    }

    public void WriteInitialState() => code.Each(
        netlist.Registers.Where(register => register.Initial != 0), (r, _) => $"this.{r.Signal.Name} = {r.Initial};");

    /// <summary>Writes the locals that some outputs need, and returns the outputs' values.</summary>
    public string[] Read(IEnumerable<Signal> outputs)
    {
        Wire[] wires = [.. outputs.Select(port => (Wire)drivers[port])];
        WriteLocals(wires);
        return Array.ConvertAll(wires, Value);
    }

    /// <summary>Writes one clock, and returns the values that some outputs had before it, as locals.</summary>
    public string[] WriteStep(string type, params Signal[] outputs)
    {
        WriteLocals([.. netlist.Registers, .. outputs.Select(port => drivers[port])], keep: outputs);
        string next = names.Own("next");
        code.Gap();
        code.Line($"{type} {next} = this;");
        foreach (Register register in netlist.Registers)
        {
            foreach ((Rule rule, int index) in register.Rules.Select((rule, index) => (rule, index)))
            {
                string condition = rule.When is Constant ? "" : $"if ({text.Condition(rule.When)}) ";
                Line($"{(index > 0 ? "else " : "")}{condition}{next}.{register.Signal.Name} = {text.Value(rule.Value)};"
                    + (rule.Remark.Length > 0 ? $" // {rule.Remark}" : ""));
            }
        }

        code.Line($"this = {next};");
        return Array.ConvertAll(outputs, text.Value);
    }

    private string Value(Wire wire) => SoftwareExpressions.Signed(wire.Signal, text.Value(wire.Value) is var value
        && wire.Signal.IsSigned && value.Contains(' ') ? $"({value})" : value);

    private void WriteLocals(IEnumerable<Statement> readers, params Signal[] keep)
    {
        foreach (Statement statement in netlist.Feeding(keep.Concat(readers.SelectMany(reader => reader.Sources))))
        {
            if (statement.Comment.Length > 0)
            {
                code.Gap();
                code.Comment("//", statement.Comment);
            }

            string value = statement is Table table
                ? (shared.TryGetValue(table, out string? start) ? start : table.Signal.Name + "_table[")
                    + $"{text.Index(table)}]"
                : text.Value(((Wire)statement).Value);
            Line($"int {text.Value(statement.Signal)} = {value};");
        }
    }

    private void Line(string line) => code.Line(code.Wrap(line));
}
