using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Core.Backends.SoftwareExpressions;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the member that compares the compiled method with the function that was fitted.</summary>
internal sealed class CheckWriter(CodeWriter code, Declaration declaration, MethodCall call)
{
    private int Inputs => declaration.Inputs.Count;

    /// <summary>It must come last in the file, since it turns warnings off.</summary>
    public void Write(Samples samples)
    {
        code.Summary($"For a test to call: throws <see cref=\"{Bcl}.InvalidOperationException\"/> unless the compiled "
            + $"<c>{declaration.MethodName}</c> gives the values that it had when this class was fitted.");
        using CodeWriter.Scope method = code.Braces($"public static void {call.CheckName}()");
        code.Line("// Each point's inputs, then its results.");
        string[] rows = [.. samples.Rows.Select(row => $"{{ {string.Join(", ", row.Select(Literal))} }}")];
        code.Array("double[,] samples", CodeWriter.Rows(rows, [rows.Length]));
        using CodeWriter.Scope loop = code.Braces("for (int i = 0; i < samples.GetLength(0); i++)");
        code.Each(declaration.Inputs, (input, index) =>
            $"{TypeOf(input)} x{index} = {FromNumber(input, $"samples[i, {index}]")};");
        foreach (Parameter array in declaration.Parameters.Where(parameter => parameter.Holder != Holder.Value))
        {
            string items = string.Join(", ", Arrays.Of(array.Length, index => $"x{array.First + index}"));
            code.Line(code.Wrap($"{TypeOf(array)} {NameOf(array)} = new[] {{ {items} }};"));
        }
        code.Line("#pragma warning disable // The method may be obsolete or experimental.");
        IReadOnlyList<Scalar> returned = declaration.Returned;
        IReadOnlyList<string> arguments = declaration.WithOuts(
            call.Lent.Zip(declaration.Parameters, (lent, parameter) => (lent ? "in " : "") + NameOf(parameter)),
            output => $"{TypeOf(declaration.Results[output])} y{output}");
        string head = returned switch
        {
            [] => "",
            [var only] => $"{TypeOf(only)} result = ",
            _ => $"({string.Join(", ", returned.Select(TypeOf))}) result = ",
        };
        code.Line(code.Call(head + call.Method, arguments) + ";");
        for (int output = 0; output < declaration.Results.Count; output++)
        {
            Compare(output, samples.Tolerances[output]);
        }
    }

    private static string NameOf(Parameter parameter) =>
        (parameter.Holder == Holder.Value ? "x" : "items") + parameter.First;

    private void Compare(int output, double tolerance)
    {
        Scalar result = declaration.Results[output];
        string item = declaration.Returned.Count > 1 ? $".Item{output + 1}" : "";
        string value = ToNumber(result, result.Out is null ? $"result{item}" : $"y{output}");
        string which = result.Out is var (name, _) ? $"'s {name}" : item;
        string expected = $"samples[i, {Inputs + output}]";
        string inputs = string.Join(", ", Enumerable.Range(0, Inputs).Select(index => $"{{x{index}}}"));
        using (code.Braces($"if (!({Bcl}.Math.Abs({value} - {expected}) <= {Literal(tolerance)}))"))
        {
            code.Line($$"""
                throw new {{Bcl}}.InvalidOperationException(
                    $"{{declaration.MethodName}}({{inputs}}){{which}} is {{{value}}}, but was {{{expected}}} when its "
                    + "circuit was fitted. Keep what it reads from changing; if nothing has, report a fault.");
                """);
        }
    }
}
