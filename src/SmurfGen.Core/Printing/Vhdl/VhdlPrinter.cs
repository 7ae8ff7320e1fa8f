using SmurfGen.Core.Hardware;
using SmurfGen.Core.Netlists;
using static SmurfGen.Core.Printing.Vhdl.VhdlText;

namespace SmurfGen.Core.Printing.Vhdl;

/// <summary>Prints a netlist as a VHDL-2008 entity and its architecture.</summary>
internal sealed class VhdlPrinter
{
    private readonly CodeWriter body = new(2);
    private readonly Reset reset;
    private readonly VhdlExpressions text;

    private VhdlPrinter(VhdlExpressions text, Reset reset) => (this.text, this.reset) = (text, reset);

    public static void Write(CodeWriter code, string entity, Netlist netlist, Reset reset)
    {
        (string Name, string Mode, int Bits)[] ports =
        [
            ("clk_i", "in ", 1),
            (reset.Port, "in ", 1),
            .. netlist.Inputs.Select(port => (port.Name, "in ", port.Bits)),
            .. netlist.Outputs.Select(port => (port.Name, "out", port.Bits)),
        ];
        using (code.Block($"\nentity {entity} is", "end entity;"))
        using (code.Block("port (", ");"))
        {
            int longest = ports.Max(port => port.Name.Length);
            code.List(ports.Select(port => $"{port.Name.PadRight(longest)} : {port.Mode} {PortType(port.Bits)}"), ";");
        }

        // The statements are printed first, to learn which functions they call.
        var text = new VhdlExpressions(entity, netlist);
        var printer = new VhdlPrinter(text, reset);
        using (printer.body.Block("begin", "end architecture;"))
        {
            netlist.Statements.ToList().ForEach(printer.Write);
        }

        using (code.Block($"\narchitecture rtl of {entity} is", printer.body.ToString().TrimEnd()))
        {
            foreach (Signal signal in netlist.Statements.Select(s => s.Signal).Where(signal => !text.IsPort(signal)))
            {
                code.Line($"signal {text.Name(signal.Name)} : {WordType(signal.Bits)};");
            }

            WriteFunctions(code, netlist, text);
        }
    }

    private static void WriteFunctions(CodeWriter code, Netlist netlist, VhdlExpressions text)
    {
        if (netlist.Expressions.Any(expression => expression is Operation { Operator: Operator.RippleLess }))
        {
            (string number, string level) = (text.Name("number"), text.Name("level"));
            (string differs, string bits) = (text.Name("differs"), text.Name("bits"));
            (string less, string i) = (text.Name("less"), text.Name("i"));
            code.Line($"""

                -- A theta-gate: number < level. The highest differing bit decides, which is smaller than the operator.
                function {text.Name("below")}({number}, {level} : unsigned) return std_logic is
                  constant {bits} : unsigned({level}'length - 1 downto 0) := {level};
                  constant {differs} : unsigned({bits}'range) := {number} xor {level};
                  variable {less} : std_logic := '0';
                begin
                  for {i} in {bits}'reverse_range loop
                    if {differs}({i}) then {less} := {bits}({i}); end if;
                  end loop;
                  return {less};
                end function;
                """);
        }

        (string test, string yes, string no) = (text.Name("test"), text.Name("yes"), text.Name("no"));
        foreach (string type in text.ChosenTypes)
        {
            code.Line($"""

                function {text.Name("choose")}({test} : std_logic; {yes}, {no} : {type}) return {type} is
                begin
                  if {test} then return {yes}; else return {no}; end if;
                end function;
                """);
        }
    }

    private void Write(Statement statement)
    {
        if (statement.Comment.Length > 0)
        {
            body.Gap();
            body.Comment("--", statement.Comment);
        }

        if (statement is Wire(var signal, var value))
        {
            Line($"{text.Name(signal.Name)} <= {text.Assigned(signal, value)};");
        }
        else if (statement is Register register)
        {
            WriteRegister(register);
        }
        else if (statement is Table table)
        {
            using (body.Block("process (all) begin", "end process;"))
            {
                WriteCases(table, "", table.Selectors.Count, 0);
            }
        }
    }

    /// <summary>A case for each digit, so that no tool takes the table for a memory.</summary>
    private void WriteCases(Table table, string label, int digits, int index)
    {
        if (digits == 0)
        {
            body.Line($"{label}{text.Name(table.Signal.Name)} <= {Number(table.Signal.Bits, table.Entries[index])};");
            return;
        }

        (Signal digit, int radix) = table.Selectors[digits - 1];
        using (body.Block($"{label}case {text.Name(digit.Name)} is", "end case;"))
        {
            foreach (int value in Enumerable.Range(0, radix))
            {
                string choice = value == radix - 1 ? "others" : Number(digit.Bits, value);
                WriteCases(table, $"when {choice} => ", digits - 1, (index * radix) + value);
            }
        }
    }

    private void WriteRegister(Register register)
    {
        string name = text.Name(register.Signal.Name), resets = $"{reset.Port} = {Level(reset, active: true)}";
        string clear = $"{name} <= {Number(register.Signal.Bits, register.Initial)};";
        bool early = register.Resets && reset.Asynchronous;
        List<(string? Condition, string Action)> rules =
        [
            .. register.Rules.Select(rule => (
                rule.When is Constant ? null : text.Print(rule.When),
                $"{name} <= {text.Print(rule.Value)};" + (rule.Remark.Length > 0 ? $"  -- {rule.Remark}" : ""))),
        ];
        if (register.Resets && !early)
        {
            rules.Insert(0, (resets, clear));
        }

        using (body.Block($"process (clk_i{(early ? ", " + reset.Port : "")}) begin", "end process;"))
        using (body.Block($"{(early ? $"if {resets} then {clear}\nels" : "")}if rising_edge(clk_i) then", "end if;"))
        {
            foreach (((string? condition, string action), int index) in rules.Select((rule, index) => (rule, index)))
            {
                Line(condition is not null ? $"{(index > 0 ? "els" : "")}if {condition} then {action}"
                    : index > 0 ? "else " + action
                    : action);
            }

            if (rules.Exists(rule => rule.Condition is not null))
            {
                body.Line("end if;");
            }
        }
    }

    private void Line(string line) => body.Line(body.Wrap(line, "--", ["+", "&", "or ", "xor ", "else ", "then "]));
}
