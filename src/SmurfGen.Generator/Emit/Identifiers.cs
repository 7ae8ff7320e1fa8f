using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// The names in one generated class. The user's parameters keep theirs, so that named arguments work, unless they would
/// hide a member; our own parameters and locals step aside.
/// </summary>
internal sealed class Identifiers
{
    private readonly Declaration declaration;
    private readonly EquatableArray<Scalar> inputs;
    private readonly HashSet<string> taken = [];

    public Identifiers(Declaration declaration)
    {
        this.declaration = declaration;
        inputs = declaration.Inputs;
        Signature = [.. declaration.Parameters.Select(parameter => Claim(parameter.Item.Name))];
        Outs = [.. declaration.Results.Select(result => result.Out is var (name, _) ? Claim(name) : "")];
        Inputs =
        [
            .. declaration.Parameters.SelectMany((parameter, index) => parameter.Holder == Holder.Value
                ? [Signature[index]]
                : Arrays.Of(parameter.Length, item => Claim(inputs[parameter.First + item].Name))),
        ];
    }

    /// <summary>The names of the method's parameters as C# source.</summary>
    public IReadOnlyList<string> Signature { get; }

    /// <summary>The same for the inputs, of which an array has several.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>For each result, the name of its <c>out</c> parameter; empty if the method returns it.</summary>
    public IReadOnlyList<string> Outs { get; }

    public bool IsTuple => declaration.Results.Count > 1;

    /// <summary>The name of something private that each block has; unnumbered if there is only one.</summary>
    public static string OfBlock(string name, Circuit circuit, int block) =>
        circuit.Sole is null ? $"{name}{block}" : name;

    /// <summary>A name for a parameter or local of ours that no input has.</summary>
    public string Unused(string name) => taken.Contains(name) ? Unused(name + "_") : name;

    /// <summary>Names for things that each output has, distinct from the inputs and from each other.</summary>
    public IReadOnlyList<string> Unused(IEnumerable<string> names)
    {
        var distinct = new List<string>();
        foreach (string name in names)
        {
            string free = Unused(name);
            while (distinct.Contains(free))
            {
                free = Unused(free + "_");
            }

            distinct.Add(free);
        }

        return distinct;
    }

    /// <summary>A name for each chain's stream: its input's, numbered if the input has several chains.</summary>
    public IReadOnlyList<string> PerChain(SteadyState core) =>
    [
        .. core.States.SelectMany((chains, input) => chains.Select((_, place) =>
            chains.Count == 1 ? Inputs[input] : Claim(inputs[input].Name + place))),
    ];

    /// <summary>The inputs as a parameter list.</summary>
    public IEnumerable<string> Parameters(Func<Scalar, string> type) =>
        Inputs.Select((name, i) => $"{type(inputs[i])} {name}");

    /// <summary>One type for a single result; otherwise a tuple with the method's own element names.</summary>
    public string ResultType(Func<Scalar, string> type) => TypeOfAll(declaration.Results, type);

    /// <summary>The type that the method returns.</summary>
    public string ReturnType => TypeOfAll(declaration.Returned, TypeOf);

    /// <summary>One expression for a single result; otherwise a tuple of one for each output.</summary>
    public string Result(Func<int, string> expression) =>
        Join(Enumerable.Range(0, declaration.Results.Count).Select(expression));

    /// <summary>Writes a statement that returns <see cref="Result"/>.</summary>
    public void Return(CodeWriter code, Func<int, string> expression) =>
        Return(code, Arrays.Of(declaration.Results.Count, expression));

    /// <summary>Writes the statements that give each result in the way that the method does.</summary>
    public void ReturnAsMethod(CodeWriter code, Func<int, string> expression)
    {
        for (int output = declaration.Returned.Count; output < Outs.Count; output++)
        {
            code.Line($"{Outs[output]} = {expression(output)};");
        }

        Return(code, Arrays.Of(declaration.Returned.Count, expression));
    }

    private static void Return(CodeWriter code, string[] values) => code.Line(values switch
    {
        [] => "return;",
        [var only] => $"return {only};",
        _ => code.Call("return ", values) + ";",
    });

    private static string TypeOfAll(IReadOnlyList<Scalar> results, Func<Scalar, string> type) => results switch
    {
        [] => "void",
        [var only] => type(only),
        _ => $"({string.Join(", ", results.Select(result => $"{type(result)} {Escape(result.Name)}".TrimEnd()))})",
    };

    // Release 0.1 had private members of most of these names, and callers may name its parameters as it spelled them.
    private static bool IsKeptFromParameters(string name) =>
        Regex.IsMatch(name, "^(nameof|RandomBits|MaxCode|NextSource|GateNumber|StepChain|Chain[0-9]Number)$");

    private string Join(IEnumerable<string> parts) => IsTuple ? $"({string.Join(", ", parts)})" : parts.Single();

    private string Claim(string name) =>
        IsMember(name) || IsKeptFromParameters(name) || !taken.Add(name) ? Claim(name + "_") : Escape(name);
}
