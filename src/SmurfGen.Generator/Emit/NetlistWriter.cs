using SmurfGen.Core.Backends;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Prints a netlist as parts of a struct or a method. Registers are fields, and wires are locals wherever they are
/// needed, all with the names that they have in hardware.
/// </summary>
internal sealed class NetlistWriter
{
    private readonly CodeWriter code;
    private readonly Netlist netlist;
    private readonly Identifiers names;
    private readonly SoftwareExpressions text;
    private readonly Dictionary<Signal, Statement> drivers;
    private readonly TableStore tables;

    /// <param name="code">Where to write.</param>
    /// <param name="netlist">The netlist.</param>
    /// <param name="names">The class's names.</param>
    /// <param name="tables">The class's tables.</param>
    /// <param name="holdsInputs">Whether the inputs are fields, and not locals that the caller declares.</param>
    /// <param name="branches">False if masks are to make every choice but that of saturating.</param>
    public NetlistWriter(
        CodeWriter code, Netlist netlist, Identifiers names, TableStore tables, bool holdsInputs, bool branches = true)
    {
        this.code = code;
        this.netlist = netlist;
        this.names = names;
        this.tables = tables;
        drivers = netlist.Statements.ToDictionary(statement => statement.Signal);
        IsWide = SoftwareExpressions.IsWide(netlist);
        text = new Expressions(IsWide, branches, signal =>
            (drivers.TryGetValue(signal, out Statement? driver) ? driver is Register : holdsInputs)
                ? "this." + signal.Name
                : names.Unused(signal.Name));
    }

    /// <summary>The type that holds every word.</summary>
    public string Word => IsWide ? "long" : "int";

    private bool IsWide { get; }

    public void WriteFields() =>
        code.Each(netlist.Registers, (register, _) => $"private {Word} {register.Signal.Name};");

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
        string next = names.Unused("next");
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

    private string Value(Wire wire)
    {
        string bits = text.Value(wire.Value);
        string number =
            SoftwareExpressions.Signed(wire.Signal, wire.Signal.IsSigned && bits.Contains(' ') ? $"({bits})" : bits);
        return IsWide && wire.Signal.Bits <= PortRows.Bits ? $"(int)({number})" : number;
    }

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
                ? text.Entry(table, index => tables.LookUp(table, index))
                : text.Value(((Wire)statement).Value);
            Line($"{Word} {text.Value(statement.Signal)} = {value};");
        }
    }

    private void Line(string line) => code.Line(code.Wrap(line));

    /// <summary>
    /// Among longs, a small value must be one too before it is shifted, and a shift's distance must not.
    /// </summary>
    private sealed class Expressions(bool isWide, bool branches, Func<Signal, string> name) : SoftwareExpressions(name)
    {
        protected override string Truth(Expression comparison) =>
            isWide ? $"{Condition(comparison)} ? 1L : 0L" : base.Truth(comparison);

        // A mask is faster than a branch that the processor cannot predict.
        protected override string Choose(Choice choice) =>
            !branches && choice.Then is not (Constant or Choice)
                ? $"{Operand(choice.Otherwise)} ^ (({Operand(choice.Then)} ^ {Operand(choice.Otherwise)})"
                    + $" & -{Operand(choice.Condition)})"
            : choice is { Otherwise: Constant { Value: 0 }, Condition: not Operation { Compares: true } }
                ? $"{Operand(choice.Then)} & -{Operand(choice.Condition)}"
                : isWide && choice is { Then: Constant, Otherwise: Constant } ? $"(long)({base.Choose(choice)})"
                : base.Choose(choice);

        protected override string Place(Expression place) => isWide ? $"(int){Operand(place)}" : base.Place(place);
    }
}
