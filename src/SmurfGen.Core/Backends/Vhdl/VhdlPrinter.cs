using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Vhdl.VhdlText;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>Prints a netlist as an entity and its architecture, in what VHDL-93 and VHDL-2008 have in common.</summary>
internal sealed class VhdlPrinter
{
    private readonly CodeWriter body = new(2);
    private readonly Reset reset;
    private readonly VhdlExpressions text;

    private VhdlPrinter(VhdlExpressions text, Reset reset)
    {
        this.text = text;
        this.reset = reset;
    }

    public static void Write(CodeWriter code, string entity, Netlist netlist, Reset reset)
    {
        WriteEntity(code, entity, PortsOf(netlist, reset), []);

        // The statements are printed first, to learn which functions they call.
        var text = new VhdlExpressions(entity, netlist);
        var printer = new VhdlPrinter(text, reset);
        using (printer.body.Block("begin", "end architecture;"))
        {
            netlist.Statements.ToList().ForEach(printer.Write);
        }

        using (code.Block($"\narchitecture rtl of {entity} is", printer.body.ToString().TrimEnd()))
        {
            code.Line(
                "-- No result depends on the initial values. They keep numeric_std from warning before the reset.");
            foreach (Signal signal in netlist.Statements.Select(s => s.Signal).Where(signal => !text.IsPort(signal)))
            {
                string zero = text.Stored(signal, signal.Literal(0));
                code.Line($"signal {text.Name(signal.Name)} : {WordType(signal.Bits)} := {zero};");
            }

            netlist.Statements.OfType<Table>().Where(table => table.Form == TableForm.Memory).ToList()
                .ForEach(memory => DeclareMemory(code, memory, text));
            WriteFunctions(code, netlist, text);
        }
    }

    /// <summary>
    /// A second entity around the first, whose ports have attributes. GHDL 2 crashes if it synthesises an input port
    /// that has one, so the first entity has none.
    /// </summary>
    public static void WriteWrapper(
        CodeWriter code, string entity, Netlist netlist, Reset reset, IReadOnlyList<PortAttribute> attributes)
    {
        (string Name, string Mode, int Bits)[] ports = PortsOf(netlist, reset);
        code.Line($"""

            -- For a Vivado block design: the same circuit, with its clock and reset tied to its buses.
            library ieee;
            use ieee.std_logic_1164.all;
            """);
        WriteEntity(code, entity + "_vivado", ports, attributes);
        using (code.Block($"\narchitecture rtl of {entity}_vivado is\nbegin", "end architecture;"))
        using (code.Block($"circuit : entity work.{entity} port map (", ");"))
        {
            code.List(ports.Select(port => $"{port.Name} => {port.Name}"));
        }
    }

    private static (string Name, string Mode, int Bits)[] PortsOf(Netlist netlist, Reset reset) =>
    [
        ("clk_i", "in ", 1),
        (reset.Port, "in ", 1),
        .. netlist.Inputs.Select(port => (port.Name, "in ", port.Bits)),
        .. netlist.Outputs.Select(port => (port.Name, "out", port.Bits)),
    ];

    private static void WriteEntity(
        CodeWriter code,
        string entity,
        (string Name, string Mode, int Bits)[] ports,
        IEnumerable<PortAttribute> attributes)
    {
        using (code.Block($"\nentity {entity} is", "end entity;"))
        {
            using (code.Block("port (", ");"))
            {
                int longest = ports.Max(port => port.Name.Length);
                code.List(ports.Select(p => $"{p.Name.PadRight(longest)} : {p.Mode} {PortType(p.Bits)}"), ";");
            }

            foreach (IGrouping<string, PortAttribute> kind in attributes.GroupBy(attribute => attribute.Name))
            {
                code.Line($"\nattribute {kind.Key} : string;");
                code.List(kind.Select(use => $"attribute {kind.Key} of {use.Port} : signal is \"{use.Value}\";"), "");
            }
        }
    }

    /// <summary>
    /// An array that is only read. With the register that follows, synthesis makes it a block memory.
    /// </summary>
    private static void DeclareMemory(CodeWriter code, Table memory, VhdlExpressions text)
    {
        (string name, int bits) = memory.Signal;
        string type = text.Name(name + "_words");
        code.Line($"\ntype {type} is array (0 to {memory.Entries.Count - 1}) of {WordType(bits)};");
        using (code.Block($"constant {text.Name(name + "_rom")} : {type} := (", ");"))
        {
            code.List(memory.Entries.Select(entry => Digits(bits, entry)));
        }
    }

    private static void WriteFunctions(CodeWriter code, Netlist netlist, VhdlExpressions text)
    {
        if (netlist.Expressions.Any(expression => expression is Operation { Operator: Operator.RippleLess }))
        {
            string number = text.Name("number");
            string level = text.Name("level");
            string differs = text.Name("differs");
            string bits = text.Name("bits");
            string less = text.Name("less");
            string i = text.Name("i");
            code.Line($"""

                -- A theta-gate: number < level. The highest differing bit decides, which is smaller than the operator.
                function {text.Name("below")}({number}, {level} : unsigned) return std_logic is
                  constant {bits} : unsigned({level}'length - 1 downto 0) := {level};
                  constant {differs} : unsigned({bits}'range) := {number} xor {level};
                  variable {less} : std_logic := '0';
                begin
                  for {i} in {bits}'reverse_range loop
                    if {differs}({i}) = '1' then
                      {less} := {bits}({i});
                    end if;
                  end loop;
                  return {less};
                end function;
                """);
        }

        string test = text.Name("test");
        string yes = text.Name("yes");
        string no = text.Name("no");
        if (text.ConvertsTests)
        {
            code.Line($"""

                function {text.Name("to_logic")}({test} : boolean) return std_logic is
                begin
                  if {test} then return '1'; else return '0'; end if;
                end function;
                """);
        }

        foreach (string type in text.ChosenTypes)
        {
            code.Line($"""

                function {text.Name("choose")}({test} : boolean; {yes}, {no} : {type}) return {type} is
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
        else if (statement is Table { Form: TableForm.Memory } memory)
        {
            string name = memory.Signal.Name;
            string address = text.Name(memory.Selectors[0].Digit.Name);
            Line($"{text.Name(name)} <= {text.Name(name + "_rom")}(to_integer({address}));");
        }
        else if (statement is Table table)
        {
            using (Process(table.Selectors.Select(selector => text.Name(selector.Digit.Name)).Distinct()))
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
            long entry = table.Signal.Literal(table.Entries[index]).Value;
            string value = table.Signal.Bits == 1 ? Digits(1, entry) : $"to_unsigned({entry}, {table.Signal.Bits})";
            body.Line($"{label}{text.Name(table.Signal.Name)} <= {value};");
            return;
        }

        (Signal digit, int radix) = table.Selectors[digits - 1];
        using (body.Block($"{label}case {text.Name(digit.Name)} is", "end case;"))
        {
            foreach (int value in Enumerable.Range(0, radix))
            {
                string choice = value == radix - 1 ? "others" : Digits(digit.Bits, value);
                WriteCases(table, $"when {choice} => ", digits - 1, (index * radix) + value);
            }
        }
    }

    private void WriteRegister(Register register)
    {
        Signal signal = register.Signal;
        var port = new Signal(reset.Port, 1);
        Rule[] clear = register.Resets ? [new(reset.ActiveHigh ? port : ~port, signal.Literal(register.Initial))] : [];
        bool isEarly = register.Resets && reset.Asynchronous;
        using (Process(isEarly ? ["clk_i", reset.Port] : ["clk_i"]))
        {
            string early = isEarly ? $"if {text.Test(clear[0].When)} then\n  {Store(signal, clear[0].Value)}\nels" : "";
            using (body.Block($"{early}if rising_edge(clk_i) then", "end if;"))
            {
                WriteRules(signal, [.. isEarly ? [] : clear, .. register.Rules]);
            }
        }
    }

    private void WriteRules(Signal signal, Rule[] rules)
    {
        if (rules is [{ When: Constant } only])
        {
            WriteNext(signal, only);
            return;
        }

        foreach ((Rule rule, int index) in rules.Select((rule, index) => (rule, index)))
        {
            string head = rule.When is Constant ? "else" : $"{(index > 0 ? "els" : "")}if {text.Test(rule.When)} then";
            using (body.Block(Wrap(head), index + 1 < rules.Length ? null : "end if;"))
            {
                WriteNext(signal, rule);
            }
        }
    }

    private void WriteNext(Signal signal, Rule rule)
    {
        if (rule.Remark.Length > 0)
        {
            body.Line($"-- {rule.Remark}");
        }

        Expression value = rule.Plain ?? rule.Value;
        if (value is not Choice(var test, var then, var otherwise))
        {
            Line(Store(signal, value));
            return;
        }

        WriteRules(signal, then == signal ? [new(~test, otherwise)]
            : otherwise == signal ? [new(test, then)]
            : [new(test, then), new(Expression.One, otherwise)]);
    }

    private string Store(Signal signal, Expression value) =>
        $"{text.Name(signal.Name)} <= {text.Stored(signal, value)};";

    private CodeWriter.Scope Process(IEnumerable<string> senses) =>
        body.Block($"process ({string.Join(", ", senses)})\nbegin", "end process;");

    private string Wrap(string line) => body.Wrap(line, "--", ["+", "&", "and ", "or ", "xor ", "else ", "when "]);

    private void Line(string line) => body.Line(Wrap(line));
}
