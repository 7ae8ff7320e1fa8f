using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Generator.Declarations;
using static SmurfGen.Core.Printing.SoftwareExpressions;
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
    }

    /// <summary>An input's raw number, which throws unless it fits the port.</summary>
    public static string Checked(Circuit circuit, Identifiers names, int input)
    {
        (int min, int max) = circuit.Inputs[input].RawRange(circuit.CodeBits);
        return $"CheckCode({names.Inputs[input]}, nameof({names.Inputs[input]}), {min}, {max})";
    }

    private static string BatchName(Scalar result, int output) => result.Name.Length > 0
        ? $"{char.ToLowerInvariant(result.Name[0])}{result.Name.Substring(1)}Results"
        : $"item{output + 1}Results";

    private static string Decoded(ResultPort port) => $"{Literal(port.Offset)} + count * {Literal(port.Step)}";

    /// <summary>The arguments of Quantise that follow the value.</summary>
    private string Scaling(int input)
    {
        (double low, double scale, int min, int max) = circuit.Inputs[input].Encoding(circuit.CodeBits);
        return $"{Literal(low)}, {Literal(scale)}, {min}, {max}";
    }

    private string Count(int output) => $"Tables.Kernel.Count({output}, {codes})";

    private void Pack(Func<string, int, string> codeOf)
    {
        IEnumerable<string> parts = names.Inputs.Select((name, input) =>
            circuit.Inputs[input].Format is not null ? $"Tables.Kernel.Pack({input}, {codeOf(name, input)})"
            : input == 0 ? $"(long){codeOf(name, 0)}"
            : $"((long){codeOf(name, input)} << {input * circuit.CodeBits})");
        code.Line($"long {codes} = {string.Join("\n    | ", parts)};");
    }

    private void WriteEvaluate()
    {
        code.Summary(OfCircuit + "its result, bit for bit, in the function's units. "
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
        code.Summary(OfCircuit + "evaluates many inputs with vector instructions. "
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
                    $"Tables.Kernel.Encode({input}, {Block(name)}, {codes});");
                code.Each(results, (name, output) =>
                    $"Tables.Kernel.Decode({output}, {codes}, {Block(name)});");
            }
        }

        string Block(string span) => $"{span}.Slice({start}, {length})";
    }

    private void WriteEncode()
    {
        code.Summary(
            OfCircuit
                + "the raw number at an input port for a value, saturating outside the domain. Inputs count from 0.");
        using (code.Braces("public static int Encode(int input, double value)"))
        {
            using (code.Braces("if (double.IsNaN(value))"))
            {
                code.Line($"throw new {Bcl}.ArgumentException(\"NaN has no input code.\", nameof(value));");
            }

            code.Line();
            code.Switch("input", names.Inputs.Select((_, input) => $"Quantise(value, {Scaling(input)})"));
        }

        using (code.Braces("\nprivate static int Quantise(double value, double low, double scale, int min, int max)"))
        {
            code.Line("double scaled = (value - low) * scale;");
            code.Line($"return scaled <= min ? min : scaled >= max ? max : (int){Bcl}.Math.Round(scaled);");
        }
    }

    private void WriteRaw()
    {
        code.Summary(OfCircuit + "the raw number at the result port, for those at the input ports.");
        using (code.Method($"public static {names.ResultType(_ => "int")} EvaluateRaw", names.Parameters(_ => "int")))
        {
            Pack((_, input) => Checked(circuit, names, input));
            names.Return(code, Count);
        }

        using (code.Braces("\nprivate static int CheckCode(int code, string name, int min, int max)"))
        {
            using (code.Braces("if (code < min || code > max)"))
            {
                code.Line(code.Call(OutOfRange, ["name", "code", "$\"An input code is from {min} to {max}.\""]) + ";");
            }

            code.Line("\nreturn code;");
        }
    }

    private void WriteDecode()
    {
        string[] values = Arrays.Of(circuit.Outputs.Count, output => Decoded(circuit.Outputs[output].Port));
        if (!names.IsTuple)
        {
            code.Member(
                OfCircuit + "the value that a raw result stands for.",
                $"public static double Decode(int count) => {values[0]};");
            return;
        }

        code.Summary(OfCircuit + "the value that one element's raw result stands for. Elements count from 0.");
        using (code.Braces("public static double Decode(int output, int count)"))
        {
            code.Switch("output", values);
        }
    }
}
