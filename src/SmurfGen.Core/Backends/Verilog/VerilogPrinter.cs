using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>Prints a netlist as a Verilog-2005 module.</summary>
public sealed class VerilogPrinter
{
    private readonly CodeWriter code;
    private readonly Netlist netlist;
    private readonly Reset reset;
    private readonly VerilogExpressions text;
    private readonly HashSet<Signal> declared;

    private VerilogPrinter(CodeWriter code, string module, Netlist netlist, Reset reset)
    {
        this.code = code;
        this.netlist = netlist;
        this.reset = reset;
        text = new VerilogExpressions(module);
        declared = [.. netlist.Inputs, .. netlist.Outputs];
    }

    public static void Write(
        CodeWriter code, string module, Netlist netlist, Reset reset, params IReadOnlyList<PortAttribute> attributes)
    {
        string[] ports =
        [
            .. ((Signal[])[new("clk_i", 1), new(reset.Port, 1), .. netlist.Inputs])
                .Select(port => Declaration("input ", port)),
            .. netlist.Outputs.Select(port => Declaration("output", port)),
        ];
        using (Module(code, module, ports))
        {
            var printer = new VerilogPrinter(code, module, netlist, reset);
            printer.WriteComparators();
            printer.WriteAdders();
            netlist.Statements.ToList().ForEach(printer.Write);
            printer.WriteUnused();
        }

        string Declaration(string direction, Signal port) =>
            string.Concat(
                attributes.Where(attribute => attribute.Port == port.Name)
                    .Select(attribute => $"(* {attribute.Name} = \"{attribute.Value}\" *)\n  "))
            + $"{direction} wire {(port.IsSigned ? "signed " : "")}{Range(port.Bits)}{port.Name}";
    }

    private void WriteAdders()
    {
        string a = text.Name("a");
        string b = text.Name("b");
        string carry = text.Name("carry");
        string i = text.Name("i");
        foreach (int bits in netlist.Expressions.OfType<Operation>().Where(sum => sum.Ripples).Select(sum => sum.Bits)
            .Distinct())
        {
            string name = text.RippleAdd(bits);
            code.Line($"""

                // {a} + {b} as a ripple of full adders, which for narrow words is smaller than the operator.
                function {Range(bits)}{name}(input {Range(bits)}{a}, input {Range(bits)}{b});
                  integer {i};
                  reg {carry};
                  begin
                    {carry} = 1'b0;
                    for ({i} = 0; {i} < {bits}; {i} = {i} + 1) begin
                      {name}[{i}] = {a}[{i}] ^ {b}[{i}] ^ {carry};
                      {carry} = ({a}[{i}] & {b}[{i}]) | ({carry} & ({a}[{i}] ^ {b}[{i}]));
                    end
                  end
                endfunction
                """);
        }
    }

    private void WriteComparators()
    {
        string number = text.Name("number");
        string level = text.Name("level");
        string i = text.Name("i");
        IEnumerable<int> widths = netlist.Expressions.OfType<Operation>()
            .Where(operation => operation.Operator == Operator.RippleLess).Select(less => less.Left.Bits).Distinct();
        foreach (int bits in widths)
        {
            string name = text.RippleLess(bits);
            code.Line($"""

                // A theta-gate: number < level. The highest differing bit decides, which is smaller than the operator.
                function {name}(input {Range(bits)}{number}, input {Range(bits)}{level});
                  integer {i};
                  begin
                    {name} = 1'b0;
                    for ({i} = 0; {i} < {bits}; {i} = {i} + 1)
                      {name} = {number}[{i}] == {level}[{i}] ? {name} : {level}[{i}];
                  end
                endfunction
                """);
        }
    }

    private void Write(Statement statement)
    {
        if (statement.Comment.Length > 0)
        {
            code.Line();
            code.Comment("//", statement.Comment);
        }

        bool isNet = statement is Wire or Table { Form: not TableForm.Cases };

        // A register may be read before the statement that drives it, but not before it is declared.
        foreach (Signal signal in statement.Sources.Concat(isNet ? [] : [statement.Signal]).Where(declared.Add))
        {
            code.Line($"reg  {Range(signal.Bits)}{text.Print(signal)};");
        }

        switch (statement)
        {
            case Wire(var signal, var value):
                string head = declared.Add(signal) ? $"wire {Range(signal.Bits)}" : "assign ";
                Line($"{head}{text.Print(signal)} = {text.Print(value)};");
                break;
            case Table table:
                declared.Add(table.Signal);
                new VerilogTables(code, text).Write(table);
                break;
            case Register register:
                WriteRegister(register);
                break;
        }
    }

    private void WriteRegister(Register register)
    {
        string edge = register.Resets && reset.Asynchronous
            ? $" or {(reset.ActiveHigh ? "posedge" : "negedge")} {reset.Port}"
            : "";
        var resets = new Signal(reset.Port, 1);
        Rule[] first =
            register.Resets
                ? [new(reset.ActiveHigh ? resets : ~resets, register.Signal.Literal(register.Initial))]
                : [];
        string head = $"always @(posedge clk_i{edge})";
        string[] lines = [.. first.Concat(register.Rules).Select(Assignment)];
        if (lines is [var only])
        {
            Line($"{head} {only}");
            return;
        }

        using (code.Block($"{head} begin", "end"))
        {
            Array.ForEach(lines, Line);
        }

        string Assignment(Rule rule, int index) => (index > 0 ? "else " : "")
            + (rule.When is Constant ? "" : $"if ({text.Print(rule.When)}) ")
            + $"{text.Print(register.Signal)} <= {text.Print(rule.Value)};"
            + (rule.Remark.Length > 0 ? $"  // {rule.Remark}" : "");
    }

    private void WriteUnused()
    {
        ILookup<Signal, Slice> read = netlist.Expressions
            .Select(expression => expression is Signal whole ? new Slice(whole, 0, whole.Bits) : expression)
            .OfType<Slice>().ToLookup(slice => slice.Source);
        Expression[] unread =
        [
            .. netlist.Registers.Any() ? [] : (Signal[])[new("clk_i", 1)],
            .. netlist.Registers.Any(register => register.Resets) ? [] : (Signal[])[new(reset.Port, 1)],
            .. from signal in netlist.Inputs.Concat(netlist.Statements.Select(s => s.Signal)).Except(netlist.Outputs)
               from bit in Enumerable.Range(0, signal.Bits).Reverse()
               where !read[signal].Any(slice => bit >= slice.Low && bit < slice.Low + slice.Bits)
               select signal[bit],
        ];
        if (unread.Length > 0)
        {
            code.Line("\n// Bits on which no output depends. Linters pass over a wire of this name.");
            Line($"wire {text.Name("unused")} = &{text.Print(Expression.Join([Expression.Zero, .. unread]))};");
        }
    }

    private void Line(string line) => code.Line(code.Wrap(line));
}
