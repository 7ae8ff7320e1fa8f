using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the members that use the steady-state weights: Expected, Simulate, StreamCore and Transform.
/// </summary>
internal sealed class SteadyStateWriter(
    CodeWriter code, Circuit circuit, SteadyState core, Identifiers names, TableStore tables)
{
    private const string BitStream = $"{Library}.BitStream";
    private const string Weights = "<see cref=\"Weights\"/>";

    private readonly IReadOnlyList<string> streams = names.PerChain(core);
    private readonly string bitsType = names.ResultType(_ => "bool");

    public void Write()
    {
        code.Summary(OfCore + $"the mean result under {Weights} once the chains have settled.");
        WriteModelCall("Expected");
        code.Summary(OfCore + $"runs the paper's machine, with {Weights} and independent random bits, from state 0.");
        WriteModelCall("Simulate", ("int", names.Unused("streamLength")), ("ulong", names.Unused("seed")));
        WriteTransform();
        WriteStreamCore();
    }

    private void WriteModelCall(string method, params (string Type, string Name)[] more)
    {
        string inputs = names.Unused("inputs");
        string results = names.Unused("results");
        string[] parameters = [.. names.Parameters(_ => "double"), .. more.Select(p => $"{p.Type} {p.Name}")];
        using (code.Method($"public static {names.ResultType(_ => "double")} {method}", parameters))
        {
            code.Line($$"""
                {{Bcl}}.Span<double> {{inputs}} = stackalloc double[] { {{string.Join(", ", names.Inputs)}} };
                {{Bcl}}.Span<double> {{results}} = stackalloc double[{{circuit.Results.Count}}];
                Data.SteadyState.{{method}}({{string.Join(", ", [inputs, .. more.Select(p => p.Name), results])}});
                """);
            names.Return(code, output => $"{results}[{output}]");
        }
    }

    private void WriteTransform()
    {
        string source = names.Unused("source");
        string model = names.Unused("core");
        string clock = names.Unused("clock");
        string bits = names.Unused("bits");
        string length = $"{streams[0]}.Length";
        string[] parameters = [.. streams.Select(s => $"{BitStream} {s}"), $"{Library}.NumberSource {source}"];
        string[] arguments = [.. streams.Select(s => $"{s}[{clock}]"), $"{source}.Next(StreamCore.RandomBits)"];
        code.Summary(OfCore + "runs a <see cref=\"StreamCore\"/> over independent streams, one for each chain. "
            + "A stream's share of ones is its value's share of the domain, and the result's is its share of "
            + "<see cref=\"OutputMin\"/> to <see cref=\"OutputMax\"/>.");
        using (code.Method($"public static {names.ResultType(_ => BitStream)} Transform", parameters))
        {
            code.Line($"""
                {Runtime}.Batch.Check({source}, {string.Join(", ", streams)});
                StreamCore {model} = default(StreamCore);
                {bitsType}[] {bits} = new {bitsType}[{length}];
                """);
            using (code.Braces($"for (int {clock} = 0; {clock} < {length}; {clock}++)"))
            {
                code.Line(code.Call($"{bits}[{clock}] = {model}.Step", arguments) + ";");
            }

            code.Line();
            names.Return(code, output => $"{BitStream}.Create({length}, {clock} => {bits}[{clock}]{Element(output)})");
        }

        string Element(int output) => names.IsTuple ? $".Item{output + 1}" : "";
    }

    private void WriteStreamCore()
    {
        Netlist netlist = Models.StreamCore(core, Models.PlainNames(circuit), probes: true);
        var writer = new NetlistWriter(code, netlist, names, tables, holdsInputs: false);
        string random = names.Unused("random");
        code.Summary(OfCore + "the bare chains and θ-gate with steady-state weights: bits in, a bit out. "
            + "The default value is the reset state.");
        using (code.Braces("public struct StreamCore"))
        {
            code.Member("The width of the random number.", $"public const int RandomBits = {core.RandomBits};\n");
            writer.WriteFields();
            MachineWriter.WriteStates(
                code, writer, netlist.Outputs.Skip(core.Weights.Count), [.. core.Chains.Select(c => c.States)]);
            code.Summary("One clock: gives the bit for the present states and a fresh random number, "
                + "and steps each chain by its bit.");
            using (code.Method($"public {bitsType} Step", [.. streams.Select(s => $"bool {s}"), $"int {random}"]))
            {
                code.CheckRange(random, $"nameof({random})", (1 << core.RandomBits) - 1, "The random number");
                code.Each(netlist.Inputs, (port, input) => $"int {names.Unused(port.Name)} = {Port(input)};");
                string[] bits = writer.WriteStep("StreamCore", [.. netlist.Outputs.Take(core.Weights.Count)]);
                names.Return(code, output => $"{bits[output]} != 0");
            }
        }

        string Port(int input) => input == core.States.Count ? random : string.Join(" | ", streams
            .Where((_, chain) => core.Chains[chain].Input == input)
            .Select((stream, place) => $"({stream} ? {1 << place} : 0)"));
    }
}
