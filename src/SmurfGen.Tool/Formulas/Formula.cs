using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Formulas;

/// <summary>One result of a formula as a C# expression of type double. The name is empty if it has none.</summary>
internal sealed record FormulaResult(string Name, string Code);

/// <summary>A parsed formula.</summary>
/// <param name="Name">The name in a head such as <c>f(x, y) =</c>, if there is one.</param>
/// <param name="Inputs">In the head's order, or else alphabetical.</param>
/// <param name="Results">One, or the elements of a tuple.</param>
internal sealed record Formula(string? Name, IReadOnlyList<string> Inputs, IReadOnlyList<FormulaResult> Results)
{
    /// <summary>C# statements that declare the intermediate values which the results use.</summary>
    public IReadOnlyList<string> Steps { get; init; } = [];

    /// <summary>What was probably not meant as it has been read.</summary>
    public IReadOnlyList<Message> Warnings { get; init; } = [];

    /// <summary>
    /// Names in alphabetical order. Among many, a number at the end counts as one, so x10 follows x9.
    /// </summary>
    public static string[] InOrder(string[] names) =>
    [
        .. names.Order(StringComparer.Ordinal).OrderBy(
            name =>
                names.Length > Limits.MaxInputs ? Regex.Replace(name, @"\d+\z", n => n.Value.PadLeft(10, '0')) : name,
            StringComparer.Ordinal),
    ];

    /// <summary>A C# file that declares the formula as an annotated method, named <c>formula</c>.</summary>
    public string ToCSharp()
    {
        string type = string.Join(", ", Results.Select(r => r.Name.Length == 0 ? "double" : $"double @{r.Name}"));
        return $$"""
            static partial class Formula_
            {
                [SmurfGen.SmurfApprox]
                static {{(Results.Count == 1 ? "double" : $"({type})")}} formula(
                    {{string.Join(", ", Inputs.Select(input => $"double @{input}"))}})
                {
                    {{string.Join(" ", Steps)}}
                    return ({{string.Join(", ", Results.Select(result => result.Code))}});
                }

                {{FormulaFunctions.Helpers}}
            }
            """;
    }
}
