using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SmurfGen.Tool.Loading;

/// <summary>Puts a piece of the C# that a formula became back into a formula's notation, for a message.</summary>
internal static partial class FormulaText
{
    private const int Longest = 120;

    /// <summary>The expression or, for code within one of the formulas' own functions, that function's name.</summary>
    public static string Of(SyntaxNode code)
    {
        if (code.FirstAncestorOrSelf<MethodDeclarationSyntax>()?.Identifier.Text is ['_', .. var function])
        {
            return $"{function}(...)";
        }

        string text = Qualified().Replace(code.ToString(), name => name.Groups["name"].Value.ToLowerInvariant());
        text = Marks().Replace(text, "");
        return text.Length > Longest ? $"{text[..Longest]} ..." : text;
    }

    [GeneratedRegex(@"global::(\w+\.)+(?<name>\w+)")]
    private static partial Regex Qualified();

    // The @ before an input, the underscore before a function of ours, and the d after a number.
    [GeneratedRegex(@"@|(?<![\w@])_(?=\w+\()|(?<=(?<![\w@])[\d.]+([eE][-+]?\d+)?)[dD]\b")]
    private static partial Regex Marks();
}
