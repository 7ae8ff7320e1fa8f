using SmurfGen.Core.Circuits;
using static SmurfGen.Core.Verilog.VerilogText;

namespace SmurfGen.Core.Verilog;

/// <summary>
/// The logic that the main module and the stream core share. Where several spellings read as well, each is the one
/// that Yosys makes smallest.
/// </summary>
public static class Datapath
{
    /// <summary>A gate's number: source bits, most significant first.</summary>
    public static string GateNumber(Wiring wiring)
    {
        IEnumerable<string> bits = wiring.Order.Select((source, bit) =>
            $"{(((wiring.Inversion >> bit) & 1) == 1 ? "~" : "")}source_q[{source}]");
        return $"{{{string.Join(", ", bits.Reverse())}}}";
    }

    /// <summary>
    /// A function for <c>number &lt; level</c>. The operator would become a look-ahead adder, up to twice as large.
    /// </summary>
    public static void ThetaGate(CodeWriter code, string name, int bits) => code.Line($"""

        // A theta-gate: number < level. The highest differing bit decides, which is smaller than the operator.
        function {name}(input {Range(bits)}number, input {Range(bits)}level);
          integer i;
          begin
            {name} = 1'b0;
            for (i = 0; i < {bits}; i = i + 1)
              {name} = number[i] == level[i] ? {name} : level[i];
          end
        endfunction
        """);

    /// <summary>
    /// A saturating up/down counter that goes to <paramref name="initial"/> while <paramref name="load"/> holds.
    /// </summary>
    public static void ChainRegister(
        CodeWriter code, int index, Chain chain, string up, string always, string load, int initial)
    {
        string q = StateRegister(index);
        int bits = StateBits(chain);
        (string higher, string lower) = chain.States switch
        {
            2 => ("1'b1", "1'b0"),
            3 => ($"{{|{q}, ~|{q}}}", $"{{1'b0, {q}[1]}}"),
            4 => ($"{{|{q}, {q}[1] | ~{q}[0]}}", $"{{&{q}, {q}[1] & ~{q}[0]}}"),
            _ => (Saturating(chain.States - 1, '+'), Saturating(0, '-')),
        };
        code.Line($"""
            reg  {Range(bits)}{q};
            {always} begin
              if ({load}) {q} <= {Number(bits, initial)};
              else if ({up}) {q} <= {higher};  // up, stopping at {chain.States - 1}
              else {q} <= {lower};  // down, stopping at 0
            end
            """);

        string Saturating(int end, char step) => $"{q} == {Number(bits, end)} ? {q} : {q} {step} {Number(bits, 1)}";
    }

    /// <summary>The width of a table: one bit more than the gate's if it holds a weight of 1.</summary>
    public static int TableBits(IEnumerable<int> thresholds, int bits) =>
        Math.Max(bits, Binary.Width(thresholds.Max()));

    /// <summary>
    /// The table that the chains' states select from, with a case for each chain. One flat case would be taken for a
    /// memory, and given registers of its own.
    /// </summary>
    public static void ThresholdTable(
        CodeWriter code, string name, EquatableArray<Chain> chains, EquatableArray<int> thresholds, int bits)
    {
        code.Line($"reg  {Range(bits)}{name};");
        using (code.Block("always @* begin", "end"))
        {
            Select("", chains.Count - 1, 0);
        }

        void Select(string label, int chain, int codeword)
        {
            if (chain < 0)
            {
                code.Line($"{label}{name} = {Number(bits, thresholds[codeword])};");
                return;
            }

            // The last state doubles as the default, which covers values that the chain never takes.
            int states = chains[chain].States;
            using (code.Block($"{label}case ({StateRegister(chain)})", "endcase"))
            {
                for (int state = 0; state < states; state++)
                {
                    string next = state + 1 < states ? Number(StateBits(chains[chain]), state) : "default";
                    Select($"{next}: ", chain - 1, (codeword * states) + state);
                }
            }
        }
    }

    private static string StateRegister(int chain) => $"chain{chain}_q";

    private static int StateBits(Chain chain) => Binary.Width(chain.States - 1);
}
