using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Core.Backends.SoftwareExpressions;
using static SmurfGen.Generator.Emit.CSharpText;
using static SmurfGen.Generator.Emit.Identifiers;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the fast, bit-exact members: Evaluate, Encode, EvaluateRaw and Decode.</summary>
internal sealed class EvaluatorWriter(CodeWriter code, Declaration declaration, Circuit circuit, Identifiers names)
{
    public const string NoCode = "\"NaN has no input code.\"";

    private readonly EquatableArray<Scalar> inputs = declaration.Inputs;

    public void Write()
    {
        WriteEvaluate();
        new BatchWriter(code, declaration, circuit, names, this).Write();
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

    /// <summary>
    /// Whether a block among others has an array of its result for each raw argument, from the least.
    /// </summary>
    public static bool IsTabulated(Circuit circuit, FittedBlock block) =>
        circuit.Sole is null && block is { Inputs: [{ Format: not null }], Outputs.Count: 1 };

    private static string Decoded(CircuitResult port) => $"{Literal(port.Offset)} + count * {Literal(port.Step)}";

    /// <summary>The arguments of Quantise that follow the value.</summary>
    public string Scaling(int input)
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
        FixedFormat[] formats =
            [.. circuit.Inputs.Select(input => input.Carrier), .. circuit.Blocks.SelectMany(block => block.Formats)];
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

            if (IsTabulated(circuit, fitted))
            {
                int least = fitted.Arguments[0].Format.MinCode;
                Add(
                    block.NamesAt(index),
                    _ => $"Tables.Results{index}[{arguments[0]}{(least < 0 ? $" + {-least}" : "")}]");
                continue;
            }

            string kernel = "Tables." + OfBlock("Kernel", circuit, index);
            string packed = names.Unused(OfBlock("codes", circuit, index));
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
                string type = FunctionWriter.TypeHolding(formats[links.Count].Bits);
                links.Add(isSole ? value(index) : names.Unused(locals[index]));
                if (!isSole)
                {
                    code.Line(code.Wrap($"{type} {names.Unused(locals[index])} = {value(index)};"));
                }
            }
        }
    }

    /// <summary>Writes the way from the raw inputs to the results, and returns those in the method's types.</summary>
    public string[] WriteResults(Func<int, string> rawInput) =>
        [.. WriteBlocks(rawInput).Select(
            (raw, output) => FromNumber(declaration.Results[output], ValueOf(raw, output)))];

    /// <summary>
    /// An input's raw number. A whole number is its own, unless its type has some that its port lacks.
    /// </summary>
    public string Raw(int input, string value)
    {
        Scalar scalar = inputs[input];
        string number = ToNumber(scalar, value);
        if (scalar.IsReal || circuit.Inputs[input].Encoding is not { Low: 0, Scale: 1 } port)
        {
            return $"Quantise({number}, {Scaling(input)})";
        }

        if (new Interval(port.Min, port.Max).Contains(scalar.Range))
        {
            return number;
        }

        return Integers.RangeOf(TypeCode.Int32).Contains(scalar.Range)
            ? $"{Bcl}.Math.Min({Bcl}.Math.Max((int){number}, {port.Min}), {port.Max})"
            : $"(int){Bcl}.Math.Min({Bcl}.Math.Max((long){number}, {port.Min}L), {port.Max}L)";
    }

    private string ValueOf(string raw, int output)
    {
        if (!declaration.Results[output].IsReal && circuit.Results[output].Step == 1)
        {
            return raw;
        }

        return names.IsTuple ? $"Decode({output}, {raw})" : $"Decode({raw})";
    }

    private void WriteEvaluate()
    {
        bool givesReals = declaration.Results.All(result => result.IsReal);
        string[] values =
        [
            .. declaration.Parameters.SelectMany((parameter, index) =>
                Arrays.Of(
                    parameter.Length,
                    item => names.Signature[index] + (parameter.Holder == Holder.Value ? "" : $"[{item}]"))),
        ];
        string[] tests =
            [.. values.Where((_, input) => inputs[input].IsReal).Select(value => $"double.IsNaN({value})")];
        code.Summary(OfCircuit + "its result, bit for bit, in the function's units. Inputs saturate outside the domain"
            + (tests.Length == 0 ? "." : givesReals ? ", and NaN gives NaN." : ", and NaN throws."));
        using CodeWriter.Scope method = code.Method(
            $"public static {names.ReturnType} Evaluate",
            declaration.WithOuts(
                declaration.Parameters.Zip(names.Signature, (parameter, name) => $"{TypeOf(parameter)} {name}"),
                output => $"{TypeOf(declaration.Results[output])} {names.Outs[output]}"));
        foreach ((Parameter array, string name) in
            declaration.Parameters.Zip(names.Signature, (p, n) => (p, n))
                .Where(argument => argument.p.Holder != Holder.Value))
        {
            Guard(
                $"{name}{(array.Holder == Holder.Array ? "?" : "")}.Length != {array.Length}",
                $"\"The circuit takes exactly {Words.Count(array.Length, "value")} here.\", nameof({name})");
        }

        if (tests.Length > 0)
        {
            Guard(string.Join(" || ", tests), givesReals ? null : NoCode);
        }

        string[] results = WriteResults(input => Raw(input, values[input]));
        names.ReturnAsMethod(code, output => results[output]);

        void Guard(string test, string? complaint)
        {
            using (code.Braces(code.Wrap($"if ({test})")))
            {
                if (complaint is null)
                {
                    names.ReturnAsMethod(code, output => TypeOf(declaration.Results[output]) + ".NaN");
                }
                else
                {
                    code.Line(code.Wrap($"throw new {Bcl}.ArgumentException({complaint});"));
                }
            }

            code.Line();
        }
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
                code.Line($"throw new {Bcl}.ArgumentException({NoCode}, nameof(value));");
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
