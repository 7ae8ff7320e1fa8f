using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using SmurfGen.Generator.Declarations;

namespace SmurfGen.Tool.Loading;

/// <summary>
/// Writes the flags into a copy of the source's attributes. The front end then checks and compiles them exactly as
/// it would in a project, and the Verilog's header quotes the settings that really applied.
/// </summary>
internal sealed class Overrides
{
    private readonly Request request;
    private readonly List<(SyntaxTree Tree, TextChange Change)> edits = [];
    private readonly Dictionary<SyntaxTree, SyntaxTree> originals = [];

    public Overrides(Request request, Compilation compilation, IReadOnlyList<IMethodSymbol> methods)
    {
        this.request = request;
        CheckInputs("--range", request.Ranges.Select(range => range.Input), methods);
        CheckInputs("--states", request.States.Select(states => states.Input), methods);
        foreach (IMethodSymbol method in methods)
        {
            EditApprox(Attributes.Find(method.GetAttributes(), Attributes.Approx)!);
            EditRanges(method);
        }

        foreach (SyntaxTree tree in edits.Select(edit => edit.Tree).Distinct())
        {
            SyntaxTree edited = tree.WithChangedText(tree.GetText().WithChanges(ChangesOf(tree)));
            originals[edited] = tree;
            compilation = compilation.ReplaceSyntaxTree(tree, edited);
        }

        Compilation = compilation;
    }

    public Compilation Compilation { get; }

    /// <summary>Where a place in the edited source is in the user's file; null if a flag put it there.</summary>
    public Location? Original(Location location)
    {
        if (location.SourceTree is null || !originals.TryGetValue(location.SourceTree, out SyntaxTree? tree))
        {
            return location;
        }

        int position = location.SourceSpan.Start;
        foreach (TextChange change in ChangesOf(tree).TakeWhile(change => change.Span.Start <= position))
        {
            if (position < change.Span.Start + change.NewText!.Length)
            {
                return null;
            }

            position += change.Span.Length - change.NewText.Length;
        }

        return tree.GetLocation(new TextSpan(position, 0));
    }

    private static void CheckInputs(string flag, IEnumerable<string?> named, IReadOnlyList<IMethodSymbol> methods)
    {
        string[] inputs = [.. methods.SelectMany(method => method.Parameters).Select(p => p.Name).Distinct()];
        if (named.FirstOrDefault(name => name is not null && !inputs.Contains(name)) is { } unknown)
        {
            throw ToolException.Usage(
                $"{flag} names '{unknown}', which is not an input. The inputs are: {string.Join(", ", inputs)}.");
        }
    }

    private static string? Literal(object? value) => value switch
    {
        double number => number.ToString("R", CultureInfo.InvariantCulture) + (double.IsInteger(number) ? "d" : ""),
        SmurfGate gate => $"SmurfGate.{gate}",
        null => null,
        _ => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false),
    };

    private static string Range((double Min, double Max) range) =>
        $"SmurfRange({Literal(range.Min)}, {Literal(range.Max)})";

    private IEnumerable<TextChange> ChangesOf(SyntaxTree tree) =>
        edits.Where(edit => edit.Tree == tree).Select(edit => edit.Change).OrderBy(change => change.Span);

    private void EditApprox(AttributeData approx)
    {
        (string Name, object? Value)[] settings =
        [
            ("States", request.States.FirstOrDefault(states => states is { Input: null, Value.Length: 1 })?.Value[0]),
            ("StreamLength", request.StreamLength),
            ("Gate", request.Gate),
            ("ThresholdBits", request.ThresholdBits),
            ("TargetMeanError", request.TargetMeanError),
            ("TargetMaxError", request.TargetMaxError),
            ("AsyncReset", request.AsyncReset),
            ("Name", request.Name),
            ("Verilog", true),
        ];
        var syntax = (AttributeSyntax)approx.ApplicationSyntaxReference!.GetSyntax();
        var added = new List<string>();
        foreach ((string name, object? value) in settings.Where(setting => setting.Value is not null))
        {
            if (approx.Arguments().FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == name) is { } written)
            {
                Edit(syntax, written.Expression.Span, Literal(value)!);
            }
            else
            {
                added.Add($"{name} = {Literal(value)}");
            }
        }

        if (added.Count > 0)
        {
            string list = string.Join(", ", added);
            (int at, string text) = syntax.ArgumentList is not { } arguments
                ? (syntax.Span.End, $"({list})")
                : (arguments.CloseParenToken.SpanStart, arguments.Arguments.Count > 0 ? ", " + list : list);
            Edit(syntax, new TextSpan(at, 0), text);
        }
    }

    private void EditRanges(IMethodSymbol method)
    {
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            SyntaxNode? syntax = parameter.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
            if (For(request.Ranges, parameter.Name) is { } range)
            {
                Set(syntax, Attributes.Find(parameter.GetAttributes(), Attributes.Range), Range(range.Value));
            }

            // One number for all inputs is the States setting, which a parameter's own attribute would outrank.
            AttributeData? own = Attributes.Find(parameter.GetAttributes(), Attributes.States);
            if (For(request.States, parameter.Name) is { } states
                && (own is not null || states is not { Input: null, Value.Length: 1 }))
            {
                Set(syntax, own, $"SmurfStates({string.Join(", ", states.Value)})");
            }
        }

        if (request.OutputRange is { } output)
        {
            AttributeData? own = Attributes.Find(method.GetReturnTypeAttributes(), Attributes.Range);
            Set(method.DeclaringSyntaxReferences[0].GetSyntax(), own, Range(output), "return: ");
        }

        static PerInput<T>? For<T>(IReadOnlyList<PerInput<T>> values, string input) =>
            values.FirstOrDefault(value => value.Input == input) ?? values.FirstOrDefault(value => value.Input is null);
    }

    private void Set(SyntaxNode? owner, AttributeData? existing, string attribute, string target = "")
    {
        if (existing?.ApplicationSyntaxReference?.GetSyntax() is { } written)
        {
            Edit(written, written.Span, attribute);
        }
        else if (owner is not null)
        {
            Edit(owner, new TextSpan(owner.SpanStart, 0), $"[{target}{attribute}] ");
        }
    }

    private void Edit(SyntaxNode node, TextSpan span, string text) =>
        edits.Add((node.SyntaxTree, new TextChange(span, text)));
}
