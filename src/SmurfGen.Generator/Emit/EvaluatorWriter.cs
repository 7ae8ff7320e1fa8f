using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Generator.Declarations;
using static SmurfGen.Generator.Emit.Identifiers;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the fast, bit-exact members: Evaluate, Encode, EvaluateRaw and Decode.</summary>
internal sealed class EvaluatorWriter(CodeWriter code, Declaration declaration, Circuit circuit, Identifiers names)
{
    private const string Runtime = "global::SmurfGen.Runtime";
    private const string OutOfRange = "throw new global::System.ArgumentOutOfRangeException";

    // Packed codes for this many inputs stay in the first-level cache between encoding and decoding.
    private const int BlockSize = 512;

    public void Write()
    {
        WriteEvaluate();
        WriteBatch();
        WriteEncode();
        WriteRaw();
        WriteDecode();
        WriteKernel();
    }

    private string Low(int input) => Literal(circuit.Domains[input].Min);

    private string Scale(int input) => Literal(circuit.MaxCode / circuit.Domains[input].Width);

    private string Zero(int output) => Literal(circuit.Outputs[output].Scale.Min);

    private string Step(int output) => Literal(circuit.Outputs[output].Scale.Width / circuit.StreamLength);

    private string Pack(Func<string, int, string> codeOf) => string.Join(
        "\n    | ",
        names.Inputs.Select((name, input) =>
            input == 0 ? $"(long){codeOf(name, 0)}" : $"((long){codeOf(name, input)} << {input * circuit.InputBits})"));

    private void WriteEvaluate()
    {
        string codes = names.Own("codes");
        code.Line(
            "\n/// <summary>The circuit's result, bit for bit, in the function's units. Inputs saturate outside the domain, and NaN gives NaN.</summary>");
        using (code.Braces($"public static {names.ResultType(TypeOf)} Evaluate({names.Parameters(TypeOf)})"))
        {
            using (code.Braces($"if ({string.Join(" || ", names.Inputs.Select(name => $"double.IsNaN({name})"))})"))
            {
                code.Line($"return {names.Result(output => TypeOf(declaration.Results[output]) + ".NaN")};");
            }

            code.Line($"\nlong {codes} = {Pack((name, input) => $"Quantise({name}, {Low(input)}, {Scale(input)})")};");
            code.Line(
                $"return {names.Result(output => $"{(declaration.Results[output].IsFloat ? "(float)" : "")}Decode({(names.IsTuple ? $"{output}, " : "")}Tables.Kernel.Count({output}, {codes}))")};");
        }
    }

    private void WriteBatch()
    {
        IReadOnlyList<string> results = names.Own(declaration.Results.Select((result, output) =>
            !names.IsTuple ? "results" : result.Name.Length > 0
                ? $"{char.ToLowerInvariant(result.Name[0])}{result.Name.Substring(1)}Results"
                : $"item{output + 1}Results"));
        string codes = names.Own("codes"), start = names.Own("start"), length = names.Own("length");
        IEnumerable<string> outputs =
            results.Select((name, output) => $"global::System.Span<{TypeOf(declaration.Results[output])}> {name}");
        code.Line(
            "\n/// <summary>Evaluates many inputs with vector instructions. All spans must be equally long; results may replace an input.</summary>");
        using (code.Braces(
            $"public static void Evaluate({names.Parameters(p => $"global::System.ReadOnlySpan<{TypeOf(p)}>")}, {string.Join(", ", outputs)})"))
        {
            foreach (string result in results)
            {
                code.List(names.Inputs.Select(name => $"{Runtime}.Batch.Check({name}, nameof({name}), {result});"), "");
            }

            code.Line(
                $"global::System.Span<long> {codes} = stackalloc long[global::System.Math.Min({BlockSize}, {results[0]}.Length)];");
            using (code.Braces($"for (int {start} = 0, {length}; {start} < {results[0]}.Length; {start} += {length})"))
            {
                code.Line($"{length} = global::System.Math.Min({codes}.Length, {results[0]}.Length - {start});");
                code.List(
                    names.Inputs.Select((name, input) =>
                        $"{Runtime}.Batch.Encode({name}.Slice({start}, {length}), {input}, InputBits, {Low(input)}, {Scale(input)}, {codes});"), "");
                code.List(
                    results.Select((name, output) =>
                        $"Tables.Kernel.Decode({output}, {codes}, {Zero(output)}, {Step(output)}, {name}.Slice({start}, {length}));"), "");
            }
        }
    }

    private void WriteEncode()
    {
        code.Line(
            "\n/// <summary>The code at an input port for a value, saturating outside the domain. Inputs are numbered from 0.</summary>");
        using (code.Braces("public static int Encode(int input, double value)"))
        {
            using (code.Braces("if (double.IsNaN(value))"))
            {
                code.Line("throw new global::System.ArgumentException(\"NaN has no input code.\", nameof(value));");
            }

            Switch("\nswitch (input)", "input", names.Inputs.Count, input =>
                $"Quantise(value, {Low(input)}, {Scale(input)})");
        }

        code.Line("""

            private static int Quantise(double value, double low, double scale)
            {
                double scaled = (value - low) * scale;
                return scaled <= 0 ? 0 : scaled >= MaxCode ? MaxCode : (int)global::System.Math.Round(scaled);
            }
            """);
    }

    private void WriteRaw()
    {
        string codes = names.Own("codes");
        code.Line("\n/// <summary>The count of ones at the result port, for the codes at the input ports.</summary>");
        using (code.Braces($"public static {names.ResultType(_ => "int")} EvaluateRaw({names.Parameters(_ => "int")})"))
        {
            code.Line($"long {codes} = {Pack((name, _) => $"CheckCode({name}, nameof({name}))")};");
            code.Line($"return {names.Result(output => $"Tables.Kernel.Count({output}, {codes})")};");
        }

        code.Line($$"""

            private static int CheckCode(int code, string name) =>
                code >= 0 && code <= MaxCode ? code : {{OutOfRange}}(name, code, "An input code is from 0 to {{circuit.MaxCode}}.");
            """);
    }

    private void WriteDecode()
    {
        if (!names.IsTuple)
        {
            code.Line(
                $"\n/// <summary>The value that a count stands for.</summary>\npublic static double Decode(int count) => {Zero(0)} + count * {Step(0)};");
            return;
        }

        code.Line(
            "\n/// <summary>The value that a count stands for in one element of the result. Elements are numbered from 0.</summary>");
        using (code.Braces("public static double Decode(int output, int count)"))
        {
            Switch("switch (output)", "output", circuit.Outputs.Count, output =>
                $"{Zero(output)} + count * {Step(output)}");
        }
    }

    private void Switch(string header, string name, int count, Func<int, string> value)
    {
        using (code.Braces(header))
        {
            code.List(Enumerable.Range(0, count).Select(i => $"case {i}: return {value(i)};"), "");
            code.Line(
                $"default: {OutOfRange}(nameof({name}), {name}, \"{(count == 1 ? $"The only {name} is 0" : $"The {name}s are 0 to {count - 1}")}.\");");
        }
    }

    private void WriteKernel()
    {
        using (code.Braces(
            "\n// A class of its own, so that the tables are built only when something is evaluated.\nprivate static class Tables"))
        {
            string chains = string.Join(
                "\n",
                circuit.Chains.Select((chain, i) =>
                    $"        new {Runtime}.KernelChain(input: {chain.Input}, states: {chain.States}, initialState: {chain.InitialState}, number: Chain{i}Number),"));
            code.Line($$"""
                internal static readonly {{Runtime}}.CircuitKernel Kernel = new {{Runtime}}.CircuitKernel(
                    InputBits,
                    StreamLength,
                    firstSource: {{circuit.Source.Start}},
                    nextSource: NextSource,
                    chains: new[]
                    {
                {{chains}}
                    },
                    gateNumber: {{(circuit.Gate == Gate.Theta ? "GateNumber" : "null")}},
                    thresholdBits: {{circuit.ThresholdBits}},
                    thresholds: Data.Thresholds);
                """);
        }
    }
}
