using System.Globalization;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>Prints a table in each of its forms.</summary>
internal sealed class VerilogTables(CodeWriter code, VerilogExpressions text)
{
    private const int EntriesPerLine = 4;

    public void Write(Table table)
    {
        if (table.Form == TableForm.Logic)
        {
            WriteColumns(table);
        }
        else if (table.Form == TableForm.Memory)
        {
            WriteMemory(table);
        }
        else
        {
            using (code.Block("always @* begin", "end"))
            {
                WriteCases(table, "", table.Selectors.Count - 1, 0);
            }
        }
    }

    /// <summary>
    /// A case for each digit. One flat case on several registers would be taken for a memory, and given registers of
    /// its own. The last value doubles as the default, which covers values that the digit never takes.
    /// </summary>
    private void WriteCases(Table table, string label, int digit, int index)
    {
        if (digit < 0)
        {
            code.Line($"{label}{text.Print(table.Signal)} = {Number(table.Signal.Bits, table.Entries[index])};");
            return;
        }

        (Signal selector, int radix) = table.Selectors[digit];
        using (code.Block($"{label}case ({text.Print(selector)})", "endcase"))
        {
            for (int value = 0; value < radix; value++)
            {
                string next = value + 1 < radix ? Number(selector.Bits, value) : "default";
                WriteCases(table, $"{next}: ", digit - 1, (index * radix) + value);
            }
        }
    }

    /// <summary>
    /// A constant for each bit of an entry. Yosys would take cases for a memory, and move a register across it.
    /// </summary>
    private void WriteColumns(Table table)
    {
        int entries = table.Entries.Count;
        string name = text.Print(table.Signal);
        code.Line($"// A table: bit k of the entry at address a is bit a of {name}_bk.");
        string[] columns = Arrays.Of(table.Signal.Bits, bit => text.Name($"{name}_b{bit}"));
        for (int bit = 0; bit < columns.Length; bit++)
        {
            code.Line($"localparam {Range(entries)}{columns[bit]} = {entries}'h{Hexadecimal(table, bit)};");
        }

        string address = text.Print(table.Selectors[0].Digit);
        string word = Joined(Enumerable.Reverse(columns).Select(column => $"{column}[{address}]"));
        code.Line(code.Wrap($"wire {Range(columns.Length)}{name} = {word};", "//", [name]));
    }

    private static string Hexadecimal(Table table, int bit) => string.Concat(
        table.Entries.Select((entry, address) => (Digit: address / 4, Value: ((entry >> bit) & 1) << (address % 4)))
            .GroupBy(part => part.Digit, part => part.Value)
            .Reverse()
            .Select(digit => digit.Sum().ToString("x", CultureInfo.InvariantCulture)));

    /// <summary>
    /// An array that is only read. With the register that follows, synthesis makes it a block memory.
    /// </summary>
    private void WriteMemory(Table table)
    {
        int bits = table.Signal.Bits;
        string array = text.Name(table.Signal.Name + "_rom");
        code.Line($"(* rom_style = \"block\" *) reg {Range(bits)}{array} [0:{table.Entries.Count - 1}];");
        using (code.Block("initial begin", "end"))
        {
            for (int first = 0; first < table.Entries.Count; first += EntriesPerLine)
            {
                code.Line(string.Join(" ", Enumerable.Range(first, EntriesPerLine)
                    .Select(address => $"{array}[{address}] = {Number(bits, table.Entries[address])};")));
            }
        }

        code.Line($"wire {Range(bits)}{text.Print(table.Signal)} = {array}[{text.Print(table.Selectors[0].Digit)}];");
    }
}
