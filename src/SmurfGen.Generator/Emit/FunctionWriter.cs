using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes a function for each result of each block, from its netlist with the clocks laid end to end. A stochastic
/// block is too long for that, and the run-time library counts its streams.
/// </summary>
internal sealed class FunctionWriter(CodeWriter code, Circuit circuit, Identifiers names, TableStore tables)
{
    /// <summary>The function that gives one result of a block: its count, if the block is a fitted one.</summary>
    public static string NameOf(Block block, int index, int result) => "Run_" + block.NamesAt(index)[result];

    /// <summary>The type of a raw number of so many bits.</summary>
    public static string TypeHolding(int bits) => bits > PortRows.Bits ? "long" : "int";

    public void Write()
    {
        foreach ((Block block, int index, int result) in circuit.Blocks.SelectMany((block, index) =>
            block.Formats.Select((_, result) => (block, index, result))))
        {
            string name = NameOf(block, index, result);
            if (block is not FittedBlock fitted)
            {
                Netlist netlist = block.Unrolled();
                Write(
                    name,
                    netlist,
                    result,
                    netlist.Inputs.Select((port, input) => $"{TypeHolding(port.Bits)} argument{input}"),
                    i => $"argument{i}",
                    isInlined: true);
            }
            else if (!fitted.Datapath.IsStochastic)
            {
                Write(name, fitted.UnrolledCount(result), 0, ["long codes"], input =>
                    input == 0 ? "(int)codes" : $"(int)(codes >> {input * fitted.Datapath.CodeBits})");
            }
        }
    }

    private void Write(
        string name,
        Netlist netlist,
        int output,
        IEnumerable<string> parameters,
        Func<int, string> input,
        bool isInlined = false)
    {
        const string Services = Bcl + ".Runtime.CompilerServices";
        var writer = new NetlistWriter(code, netlist, names, tables, holdsInputs: false, branches: !isInlined);
        code.Gap();
        code.Line(isInlined
            ? $"[{Services}.MethodImpl({Services}.MethodImplOptions.AggressiveInlining)]"
            : $"[{Services}.MethodImpl(({Services}.MethodImplOptions)512)] // AggressiveOptimization");
        using (code.Method($"internal static {TypeHolding(netlist.Outputs[output].Bits)} {name}", parameters))
        {
            code.Each(
                netlist.Inputs,
                (port, index) => $"{writer.Word} {names.Unused(port.Name)} = {input(index)}"
                    + (isInlined && !port.IsSigned ? ";" : $" & {port.Mask};"));
            string[] value = writer.Read([netlist.Outputs[output]]);
            code.Line(code.Wrap($"return {value[0]};"));
        }
    }
}
