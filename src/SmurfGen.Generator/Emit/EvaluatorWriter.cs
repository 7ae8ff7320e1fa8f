using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Generator.Declarations;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Emit.Identifiers;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the fast, bit-exact members: Evaluate, Encode, EvaluateRaw and Decode.</summary>
internal sealed class EvaluatorWriter(CodeWriter code, Declaration declaration, Circuit circuit, Identifiers names)
{
    // Packed codes for this many inputs stay in the first-level cache between encoding and decoding.
    private const int BlockSize = 512;

    private readonly string codes = names.Own("codes");

    public void Write()
    {
        WriteEvaluate();
        WriteBatch();
        WriteEncode();
        WriteRaw();
        WriteDecode();
        WriteKernel();
    }

    private static string BatchName(Scalar result, int output) => result.Name.Length > 0
        ? $"{char.ToLowerInvariant(result.Name[0])}{result.Name.Substring(1)}Results"
        : $"item{output + 1}Results";

    /// <summary>The lower end of an input's domain, and its codes per unit.</summary>
    private string Scaling(int input) =>
        $"{Literal(circuit.Domains[input].Min)}, {Literal(circuit.MaxCode / circuit.Domains[input].Width)}";

    private string Zero(int output) => Literal(circuit.Outputs[output].Scale.Min);

    private string Step(int output) => Literal(circuit.StepOf(output));

    private string Count(int output) => $"Tables.Kernel.Count({output}, {codes})";

    private void Pack(Func<string, int, string> codeOf)
    {
        IEnumerable<string> parts = names.Inputs.Select((name, input) =>
            input == 0 ? $"(long){codeOf(name, 0)}" : $"((long){codeOf(name, input)} << {input * circuit.InputBits})");
        code.Line($"long {codes} = {string.Join("\n    | ", parts)};");
    }

    private void WriteEvaluate()
    {
        code.Summary("The circuit's result, bit for bit, in the function's units. "
            + "Inputs saturate outside the domain, and NaN gives NaN.");
        using (code.Method($"public static {names.ResultType(TypeOf)} Evaluate", names.Parameters(TypeOf)))
        {
            using (code.Braces($"if ({string.Join(" || ", names.Inputs.Select(name => $"double.IsNaN({name})"))})"))
            {
                names.Return(code, output => TypeOf(declaration.Results[output]) + ".NaN");
            }

            code.Line();
            Pack((name, input) => $"Quantise({name}, {Scaling(input)})");
            names.Return(code, output => (declaration.Results[output].IsFloat ? "(float)" : "")
                + (names.IsTuple ? $"Decode({output}, {Count(output)})" : $"Decode({Count(output)})"));
        }
    }

    private void WriteBatch()
    {
        IReadOnlyList<string> results = names.Own(names.IsTuple ? declaration.Results.Select(BatchName) : ["results"]);
        string start = names.Own("start"), length = names.Own("length"), total = $"{results[0]}.Length";
        string[] parameters =
        [
            .. names.Parameters(parameter => $"{Bcl}.ReadOnlySpan<{TypeOf(parameter)}>"),
            .. results.Select((name, output) => $"{Bcl}.Span<{TypeOf(declaration.Results[output])}> {name}"),
        ];
        code.Summary("Evaluates many inputs with vector instructions. "
            + "All spans must be equally long; results may replace an input.");
        using (code.Method("public static void Evaluate", parameters))
        {
            foreach (string result in results)
            {
                code.Each(names.Inputs, (name, _) => $"{Runtime}.Batch.Check({name}, nameof({name}), {result});");
            }

            code.Line($"{Bcl}.Span<long> {codes} = stackalloc long[{Bcl}.Math.Min({BlockSize}, {total})];");
            using (code.Braces($"for (int {start} = 0, {length}; {start} < {total}; {start} += {length})"))
            {
                code.Line($"{length} = {Bcl}.Math.Min({codes}.Length, {total} - {start});");
                code.Each(names.Inputs, (name, input) =>
                    $"{Runtime}.Batch.Encode({Block(name)}, {input}, InputBits, {Scaling(input)}, {codes});");
                code.Each(results, (name, output) =>
                    $"Tables.Kernel.Decode({output}, {codes}, {Zero(output)}, {Step(output)}, {Block(name)});");
            }
        }

        string Block(string span) => $"{span}.Slice({start}, {length})";
    }

    private void WriteEncode()
    {
        code.Summary("The code at an input port for a value, saturating outside the domain. Inputs count from 0.");
        using (code.Braces("public static int Encode(int input, double value)"))
        {
            using (code.Braces("if (double.IsNaN(value))"))
            {
                code.Line($"throw new {Bcl}.ArgumentException(\"NaN has no input code.\", nameof(value));");
            }

            code.Line();
            code.Switch("input", names.Inputs.Select((_, input) => $"Quantise(value, {Scaling(input)})"));
        }

        using (code.Braces("\nprivate static int Quantise(double value, double low, double scale)"))
        {
            code.Line("double scaled = (value - low) * scale;");
            code.Line($"return scaled <= 0 ? 0 : scaled >= MaxCode ? MaxCode : (int){Bcl}.Math.Round(scaled);");
        }
    }

    private void WriteRaw()
    {
        code.Summary("The count of ones at the result port, for the codes at the input ports.");
        using (code.Method($"public static {names.ResultType(_ => "int")} EvaluateRaw", names.Parameters(_ => "int")))
        {
            Pack((name, _) => $"CheckCode({name}, nameof({name}))");
            names.Return(code, Count);
        }

        using (code.Braces("\nprivate static int CheckCode(int code, string name)"))
        {
            code.CheckRange("code", "name", circuit.MaxCode, "An input code");
            code.Line("return code;");
        }
    }

    private void WriteDecode()
    {
        string[] values = Arrays.Of(circuit.Outputs.Count, output => $"{Zero(output)} + count * {Step(output)}");
        if (!names.IsTuple)
        {
            code.Member(
                "The value that a count stands for.", $"public static double Decode(int count) => {values[0]};");
            return;
        }

        code.Summary("The value that a count stands for in one element of the result. Elements count from 0.");
        using (code.Braces("public static double Decode(int output, int count)"))
        {
            code.Switch("output", values);
        }
    }

    private void WriteKernel()
    {
        IEnumerable<string> chains = circuit.Chains.Select((chain, i) =>
            $"        new {Runtime}.KernelChain(\n            input: {chain.Input}, states: {chain.States}, "
            + $"initialState: {chain.InitialState}, number: Chain{i}Number),");
        code.Line("\n// A class of its own, so that the tables are built only when something is evaluated.");
        using (code.Braces("private static class Tables"))
        {
            code.Line($$"""
                internal static readonly {{Runtime}}.CircuitKernel Kernel = new {{Runtime}}.CircuitKernel(
                    InputBits,
                    StreamLength,
                    firstSource: {{circuit.Source.Start}},
                    nextSource: NextSource,
                    chains: new[]
                    {
                {{string.Join("\n", chains)}}
                    },
                    gateNumber: {{(circuit.Gate == Gate.Theta ? "GateNumber" : "null")}},
                    thresholdBits: {{circuit.ThresholdBits}},
                    thresholds: Data.Thresholds);
                """);
        }
    }
}
