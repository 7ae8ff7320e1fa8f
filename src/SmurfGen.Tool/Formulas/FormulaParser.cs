namespace SmurfGen.Tool.Formulas;

/// <summary>Reads a whole formula: an optional head, then an expression or a tuple of them.</summary>
internal static class FormulaParser
{
    private const int LongestFormula = 10_000;

    public static Formula Parse(string text)
    {
        if (text.Length > LongestFormula)
        {
            throw new ToolException($"The formula is longer than {LongestFormula} characters. Use a .cs file.");
        }

        var tokens = new FormulaTokens(text);
        var parser = new ExpressionParser(tokens);
        (Token? name, List<string>? declared) = Head(tokens);
        parser.Declared.UnionWith(declared ?? []);
        List<FormulaResult> results = IsTuple(tokens) ? Tuple(tokens, parser) : [new("", parser.Expression())];
        parser.Close("");

        HashSet<string> used = [.. parser.Variables.Select(variable => variable.Text)];
        foreach (Token variable in parser.Variables)
        {
            string? problem = declared is null ? Misreading(variable.Text, used)
                : declared.Contains(variable.Text) ? null
                : $"'{variable.Text}' is not among the inputs of {name!.Text}. Add it there, or give its value.";
            if (problem is not null)
            {
                throw tokens.Error(variable, problem);
            }
        }

        return new Formula(name?.Text, declared ?? [.. used.Order(StringComparer.Ordinal)], results);
    }

    /// <summary>Reads <c>f(x, y) =</c> or <c>f =</c>, if the formula begins so.</summary>
    private static (Token? Name, List<string>? Inputs) Head(FormulaTokens tokens)
    {
        Token[] head = [.. tokens.Ahead.TakeWhile(token => token.Text != "=")];
        string shape = string.Concat(head.Select(token => token.Kind == TokenKind.Name ? "n" : token.Text));
        List<string> inputs = [.. head.Skip(1).Where(token => token.Kind == TokenKind.Name).Select(t => t.Text)];
        string expected = inputs.Count == 0 ? "n" : $"n({string.Join(",", inputs.Select(_ => "n"))})";
        if (shape != expected || head[^1].Kind == TokenKind.End)
        {
            return default;
        }

        if (head.Skip(1).LastOrDefault(token => inputs.Count(input => input == token.Text) > 1) is { } twice)
        {
            throw tokens.Error(twice, $"'{twice.Text}' is named twice. Give each input its own name.");
        }

        while (!tokens.Skip("="))
        {
            tokens.Take();
        }

        return (head[0], inputs.Count == 0 ? null : inputs);
    }

    private static bool IsTuple(FormulaTokens tokens)
    {
        int depth = 0;
        return tokens.Next.Text == "(" && tokens.Ahead
            .TakeWhile(token => (depth += token.Text switch { "(" => 1, ")" => -1, _ => 0 }) > 0)
            .Any(token => token.Text == "," && depth == 1);
    }

    private static List<FormulaResult> Tuple(FormulaTokens tokens, ExpressionParser parser)
    {
        Token opener = tokens.Take();
        var results = new List<FormulaResult>();
        do
        {
            string name = "";
            if (tokens.Ahead.ToArray() is [{ Kind: TokenKind.Name } label, { Text: ":" or "=" }, ..])
            {
                name = results.TrueForAll(result => result.Name != label.Text)
                    ? tokens.Take().Text
                    : throw tokens.Error(label, $"'{label.Text}' is named twice. Give each result its own name.");
                tokens.Take();
            }

            results.Add(new FormulaResult(name, parser.Expression()));
        }
        while (tokens.Skip(","));

        parser.Close(")", opener);
        return results;
    }

    /// <summary>Why a name is more likely a slip, such as xy or sinx, than an input of its own.</summary>
    private static string? Misreading(string name, HashSet<string> used)
    {
        string? meant = name.Length > 1 && name.All(Known)
            ? string.Join("*", name.ToCharArray())
            : name.Length < 3 || !Known(name[^1]) ? null
            : FormulaFunctions.Exists(name[..^1]) ? $"{name[..^1]}({name[^1]})"
            : FormulaFunctions.Constant(name[..^1]) is not null ? $"{name[..^1]}*{name[^1]}"
            : null;
        return meant is null
            ? null
            : $"'{name}' would be one input. Write {meant}, or declare it in a head such as f({name}) =";

        bool Known(char letter) => letter is 'x' or 'y' or 'z' || used.Contains($"{letter}");
    }
}
