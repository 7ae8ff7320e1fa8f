using SmurfGen.Core;
using SmurfGen.Core.Circuits;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the members that use the steady-state weights: Expected, Simulate, StreamCore and Transform.
/// </summary>
internal sealed class SteadyStateWriter(CodeWriter code, Design design, Identifiers names)
{
    private const string BitStream = "global::SmurfGen.BitStream";

    private readonly Circuit circuit = design.Circuit;

    /// <summary>
    /// What each chain's stream is called: its input's name, numbered if the input has several chains.
    /// </summary>
    private readonly IReadOnlyList<string> streams = names.PerChain(design.Circuit);

    public void Write()
    {
        string length = names.Own("streamLength"), seed = names.Own("seed");
        WriteModelCall(
            "The mean result under <see cref=\"Weights\"/> once the chains have settled.", "Expected", "", "");
        WriteModelCall(
            "Runs the paper's machine, with <see cref=\"Weights\"/> and independent random bits, from state 0.",
            "Simulate",
            $", int {length}, ulong {seed}",
            $"{length}, {seed}, ");
        WriteTransform();
        WriteStreamCore();
    }

    private void WriteModelCall(string summary, string method, string parameters, string arguments)
    {
        string inputs = names.Own("inputs"), results = names.Own("results");
        code.Line($$"""

            /// <summary>{{summary}}</summary>
            public static {{names.ResultType(_ => "double")}} {{method}}({{names.Parameters(_ => "double")}}{{parameters}})
            {
                global::System.Span<double> {{inputs}} = stackalloc double[] { {{string.Join(", ", names.Inputs)}} };
                global::System.Span<double> {{results}} = stackalloc double[{{circuit.Outputs.Count}}];
                Data.SteadyState.{{method}}({{inputs}}, {{arguments}}{{results}});
                return {{names.Result(output => $"{results}[{output}]")}};
            }
            """);
    }

    private void WriteTransform()
    {
        string source = names.Own("source"), core = names.Own("core"), clock = names.Own("clock");
        string bits = names.Own("bits");
        string step =
            $"{core}.Step({string.Join(", ", streams.Select(stream => $"{stream}[{clock}]"))}, {source}.Next(StreamCore.RandomBits))";
        code.Line("""

            /// <summary>
            /// Runs a <see cref="StreamCore"/> over independent streams, one for each chain. A stream's share of ones is its
            /// value's share of the domain, and the result's is its share of <see cref="OutputMin"/> to <see cref="OutputMax"/>.
            /// </summary>
            """);
        using (code.Braces(
            $"public static {names.ResultType(_ => BitStream)} Transform({string.Join(", ", streams.Select(stream => $"{BitStream} {stream}"))}, global::SmurfGen.NumberSource {source})"))
        {
            code.Line(
                $"global::SmurfGen.Runtime.Batch.Check({source}, {string.Join(", ", streams)});\nStreamCore {core} = default(StreamCore);");
            code.Line(!names.IsTuple ? $"return {BitStream}.Create({streams[0]}.Length, {clock} => {step});" : $$"""
                {{names.ResultType(_ => "bool")}}[] {{bits}} = new {{names.ResultType(_ => "bool")}}[{{streams[0]}}.Length];
                for (int {{clock}} = 0; {{clock}} < {{bits}}.Length; {{clock}}++)
                {
                    {{bits}}[{{clock}}] = {{step}};
                }

                return {{names.Result(output => $"{BitStream}.Create({bits}.Length, {clock} => {bits}[{clock}].Item{output + 1})")}};
                """);
        }
    }

    private void WriteStreamCore()
    {
        int top = (1 << design.SteadyState.RandomBits) - 1;
        string random = names.Own("random"), bit = names.Own("bit");
        code.Line(
            "\n/// <summary>The bare chains and θ-gate with steady-state weights: bits in, a bit out. The default value is the reset state.</summary>");
        using (code.Braces("public struct StreamCore"))
        {
            code.Line($"""
                /// <summary>The width of the random number.</summary>
                public const int RandomBits = {design.SteadyState.RandomBits};

                private int {MachineWriter.Fields("state", circuit.Chains.Count)};
                """);
            MachineWriter.WriteStates(code, circuit);
            code.Line(
                "\n/// <summary>One clock: gives the bit for the present states and a fresh random number, then steps each chain by its bit.</summary>");
            using (code.Braces(
                $"public {names.ResultType(_ => "bool")} Step({string.Join(", ", streams.Select(stream => $"bool {stream}"))}, int {random})"))
            {
                using (code.Braces($"if ({random} < 0 || {random} > {top})"))
                {
                    code.Line(
                        $"throw new global::System.ArgumentOutOfRangeException(nameof({random}), {random}, \"The random number is from 0 to {top}.\");");
                }

                code.Line(
                    $"\n{names.ResultType(_ => "bool")} {bit} = {names.Result(output => $"{random} < Data.CoreThresholds[{MachineWriter.ThresholdIndex(circuit, output)}]")};");
                code.List(circuit.Chains.Select((chain, i) =>
                    $"this.state{i} = StepChain(this.state{i}, {chain.States}, {streams[i]});"), "");
                code.Line($"return {bit};");
            }
        }
    }
}
