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
        FixedFormat port = circuit.Inputs[input].Carrier;
        return $"CheckCode({names.Inputs[input]}, nameof({names.Inputs[input]}), {port.MinCode}, {port.MaxCode})";
    }

    private static string BatchName(Scalar result, int output) => result.Name.Length > 0
        ? $"{char.ToLowerInvariant(result.Name[0])}{result.Name.Substring(1)}Results"
        : $"item{output + 1}Results";

    private static string Decoded(CircuitResult port) => $"{Literal(port.Offset)} + count * {Literal(port.Step)}";

    /// <summary>The arguments of Quantise that follow the value.</summary>
    private string Scaling(int input)
    {
        (double low, double scale, int min, int max) = circuit.Inputs[input].Encoding;
        return $"{Literal(low)}, {Literal(scale)}, {min}, {max}";
    }

    /// <summary>Writes the way through the blocks from the raw inputs, and returns the raw results.</summary>
    private string[] WriteBlocks(Func<int, string> rawInput)
    {
        // The one block of most circuits reads each input once, so its values need no names.
        bool isSole = circuit.Sole is not null;
        var links = new List<string>();
        Add(Arrays.Of(circuit.Inputs.Count, input => $"raw{input}"), rawInput);
        foreach ((Block block, int index) in circuit.Blocks.Select((block, index) => (block, index)))
        {
            string[] arguments = [.. block.Arguments.Select(link => links[link.Index])];
            if (block is not FittedBlock fitted)
            {
                Add(block.NamesAt(index), result =>
                    $"Data.{FunctionWriter.NameOf(block, index, result)}({string.Join(", ", arguments)})");
                continue;
            }

            string kernel = "Tables." + OfBlock("Kernel", circuit, index),
                packed = names.Own(OfBlock("codes", circuit, index));
            IEnumerable<string> parts = arguments.Select((raw, input) =>
                fitted.Inputs[input].Format is not null ? $"{kernel}.Pack({input}, {raw})"
                : input == 0 ? $"(long){raw}"
                : $"((long){raw} << {input * fitted.Datapath.CodeBits})");
            code.Line($"long {packed} = {string.Join("\n    | ", parts)};");
            Add(block.NamesAt(index), result => $"{kernel}.Count({result}, {packed})");
        }

        return [.. circuit.Results.Select(result => links[result.Link.Index])];

        void Add(string[] locals, Func<int, string> value)
        {
            for (int index = 0; index < locals.Length; index++)
            {
                links.Add(isSole ? value(index) : names.Own(locals[index]));
                if (!isSole)
                {
                    code.Line(code.Wrap($"int {names.Own(locals[index])} = {value(index)};"));
                }
            }
        }
    }

    private void WriteEvaluate()
    {
        code.Summary(OfCircuit + "its result, bit for bit, in the function's units. "
            + "Inputs saturate outside the domain, and NaN gives NaN.");
        using (code.Method($"public static {names.ResultType(TypeOf)} Evaluate", names.Parameters(TypeOf)))
        {
            using (code.Braces(
                code.Wrap($"if ({string.Join(" || ", names.Inputs.Select(name => $"double.IsNaN({name})"))})")))
            {
                names.Return(code, output => TypeOf(declaration.Results[output]) + ".NaN");
            }

            code.Line();
            string[] raw = WriteBlocks(input => $"Quantise({names.Inputs[input]}, {Scaling(input)})");
            names.Return(code, output => (declaration.Results[output].IsFloat ? "(float)" : "")
                + (names.IsTuple ? $"Decode({output}, {raw[output]})" : $"Decode({raw[output]})"));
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
        code.Summary(OfCircuit + $"evaluates many inputs{(circuit.Sole is null ? "" : " with vector instructions")}. "
            + "All spans must be equally long; results may replace an input.");
        using (code.Method("public static void Evaluate", parameters))
        {
            foreach (string result in results)
            {
                code.Each(names.Inputs, (name, _) => $"{Runtime}.Batch.Check({name}, nameof({name}), {result});");
            }

            if (circuit.Sole is null)
            {
                using (code.Braces($"for (int {start} = 0; {start} < {total}; {start}++)"))
                {
                    string head = $"{names.Result(output => $"{results[output]}[{start}]")} = Evaluate";
                    code.Line(code.Call(head, names.Inputs.Select(name => $"{name}[{start}]")) + ";");
                }

                return;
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
            string[] raw = WriteBlocks(input => Checked(circuit, names, input));
            names.Return(code, output => raw[output]);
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
        string[] values = [.. circuit.Results.Select(Decoded)];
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
