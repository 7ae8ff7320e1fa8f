using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Formulas;

/// <summary>Reads a whole formula: an optional head, steps that name values, and then the results.</summary>
internal sealed class FormulaParser
{
    public const int LongestFormula = 10_000;

    private readonly FormulaTokens tokens;
    private readonly Head? head;
    private readonly Scope scope;
    private readonly ExpressionParser parser;

    private FormulaParser(string text, bool isCode, Dialect dialect)
    {
        tokens = new FormulaTokens(text, isCode, dialect);
        head = tokens.IsCell ? null : Head.Find(tokens);
        scope = new Scope(tokens, head?.Inputs);
        parser = new ExpressionParser(tokens, scope);
    }

    /// <summary>
    /// The language settles what names mean. Plain notation's grammar is tried first, since code reserves words, such
    /// as 'and' and M_PI, that are inputs there.
    /// </summary>
    public static Formula Parse(string text)
    {
        if (text.Length > LongestFormula)
        {
            throw new ToolException($"The formula is longer than {LongestFormula} characters. Use a .cs file.");
        }

        text = Regex.Replace(Regex.Replace(text, @"\r\n?", "\n"), @"[^\S\n]|[\uFEFF\u200B]", " ");
        Dialect dialect = Dialects.Of(text);
        try
        {
            return new FormulaParser(text, isCode: false, dialect).Read();
        }
        catch (ToolException)
        {
            return ParseCode(text, dialect);
        }
    }

    private static Formula ParseCode(string text, Dialect dialect)
    {
        try
        {
            return new FormulaParser(text, isCode: true, dialect).Read();
        }
        catch (ToolException exception) when (dialect != Dialect.Unknown && !exception.Message.Contains(".cs file"))
        {
            Message error = exception.Messages[0];
            throw new ToolException(error with { Text = $"{error.Text} Plain notation or a .cs file will do too." });
        }
    }

    private Formula Read()
    {
        (Token? name, List<FormulaResult> results) = Body();
        if (head is null)
        {
            Slips.CheckNames(tokens, scope, name);
        }
        else if (scope.Variables.Find(variable => !head.Inputs.Contains(variable.Text)) is { } stranger)
        {
            throw tokens.Error(stranger, $"'{stranger.Text}' is not among the inputs of "
                + $"{head.Name?.Text ?? "the function"}. Add it there, or give its value.");
        }

        foreach (Token unused in scope.Unused)
        {
            string advice = $"This value of '{unused.Text}' is never used. Remove it, or end with results as (a, b).";
            tokens.Warn(unused, name is null ? advice : throw tokens.Error(unused, advice));
        }

        List<string> inputs =
            head?.Inputs ?? [.. Formula.InOrder([.. scope.Variables.Select(use => use.Text).Distinct()])];
        return new Formula((head is null ? name : head.Name)?.Text, inputs, results)
        {
            Steps = scope.Steps,
            Warnings = [.. tokens.Warnings.OrderBy(warning => warning.Column)],
        };
    }

    /// <summary>The results, and the name in a last step such as <c>y = x^2</c>.</summary>
    private (Token? Name, List<FormulaResult> Results) Body()
    {
        tokens.Advance(tokens.IsCell && tokens.Next.Text == "=" ? 1 : 0);
        while (true)
        {
            tokens.Advance(tokens.Ahead.TakeWhile(token => token.Text == ";").Count());
            if (head is not null && tokens.Next == tokens.All[head.Start])
            {
                tokens.Advance(head.Length);
                scope.Forget(head.Inputs);
                if (tokens.IsCode)
                {
                    continue;
                }
            }
            else if (head is { Results.Count: > 0 } && AtEnd(tokens.Ahead))
            {
                return (null, [.. head.Results.Select(Assigned)]);
            }
            else if (Step() is { } name)
            {
                return (name, Results());
            }
            else if (tokens.Next.Text == ";" || (head is { Results.Count: > 0 } && AtEnd(tokens.Ahead)))
            {
                continue;
            }
            else if (head is { Results: [var result, ..] })
            {
                throw tokens.Error(tokens.Next, $"This step names no value. Write {result.Text} = before it.");
            }

            tokens.Advance(tokens.IsCode && tokens.Next.Text == "return" ? 1 : 0);
            return (null, Results());
        }
    }

    private FormulaResult Assigned(Token result) => scope.IsAssigned(result.Text)
        ? new FormulaResult(head!.Results.Count > 1 ? result.Text : "", scope.Read(result).Number)
        : throw tokens.Error(result, $"'{result.Text}' is never given a value. Add a step {result.Text} = ...");

    /// <summary>Reads a step that names a value, if one is next. Of the last step it reads only the name.</summary>
    private Token? Step()
    {
        RefuseControlFlow();
        int types = tokens.IsCode ? tokens.Ahead.TakeWhile(Head.IsType).Count() : 0;
        Token name = tokens.Peek(types);
        string symbol = tokens.Peek(types + 1).Text;
        if (tokens.IsCell || name.Kind != TokenKind.Name || symbol is not ("=" or "+=" or "-=" or "*=" or "/="))
        {
            return null;
        }

        string[] words = [.. tokens.Ahead.Take(types).Select(token => token.Text)];
        Token sign = tokens.Peek(types + 1);
        if (words.Contains("static") && !words.Intersect(["const", "constexpr"]).Any())
        {
            throw tokens.Error(tokens.Next, "A circuit keeps nothing from one call to the next. Remove 'static'.");
        }

        tokens.Advance(types + 2);
        int depth = 0;
        bool isLast = head is not { Results.Count: > 0 }
            && AtEnd(tokens.Ahead.SkipWhile(token => (depth += token.Nesting) > 0 || token.Text != ";"));
        if (isLast && symbol == "=")
        {
            return name;
        }

        Term value = parser.Expression();
        if (symbol != "=")
        {
            value = Operators.Apply(scope.Read(name), sign with { Text = symbol[..1] }, value.Bracketed(), tokens);
        }

        // In C a variable has the type that it was declared with, which only 'auto' takes from its value.
        scope.Assign(name, tokens.Dialect != Dialect.C || words.Contains("auto") ? value : value.AsReal());
        if (!AtEnd(tokens.Ahead) && tokens.Next.Text != ";")
        {
            parser.Close("");
        }

        return isLast ? throw tokens.Error(name, $"The formula has no result. End it with '; {name.Text}'.") : null;
    }

    private void RefuseControlFlow()
    {
        Token word = tokens.Next;
        if (tokens.IsCode && word.Text is "if" or "for" or "while" or "switch" && !scope.Defines(word)
            && tokens.Peek(1) is { Kind: TokenKind.Name or TokenKind.Number } or { Text: "(" }
            && !(word.Text == "if" && tokens.OpensList(distance: 1)))
        {
            throw tokens.Error(word, $"A formula has no '{word.Text}' statement. Write c ? a : b, or use a .cs file.");
        }

        if (tokens.IsCode && word.Text is "int" or "long" && tokens.Peek(1).Kind == TokenKind.Name)
        {
            throw tokens.Error(word, "Every value in a formula is real. Write double, and trunc( ) where needed.");
        }
    }

    /// <summary>Whether only what closes a function is left.</summary>
    private bool AtEnd(IEnumerable<Token> rest) =>
        rest.All(token => token.Text is "" or ";" || (head is not null && tokens.IsCode && token.Text is "}" or "end"));

    private List<FormulaResult> Results()
    {
        bool isArray = tokens.IsCode && tokens.Next is { Text: "array", Library.Length: > 0 }
            && tokens.Peek(1).Text == "(";
        Token? array = isArray ? tokens.Peek(1) : null;
        tokens.Advance(isArray ? 2 : 0);
        bool returned = tokens.IsCode && tokens.Peek(-1).Text == "return";
        List<FormulaResult> results =
            tokens.Next.Text == "(" && tokens.OpensList() ? Tuple(tokens.Take())
            : tokens.Next.Text == "[" && tokens.OpensList()
                ? [.. parser.List().Select(t => new FormulaResult("", t.Number))]
            : returned ? Tuple(null)
            : [new("", parser.Expression().Number)];
        if (array is not null)
        {
            parser.Close(")", array);
        }

        if (tokens.Next.Text == ";" && !AtEnd(tokens.Ahead))
        {
            throw tokens.Error(tokens.Next, "Only the last step may be without a name. Write a = ...; before it, "
                + "or several results as (a, b).");
        }

        if (!AtEnd(tokens.Ahead))
        {
            parser.Close("");
        }

        return results;
    }

    private List<FormulaResult> Tuple(Token? opener)
    {
        var results = new List<FormulaResult>();
        do
        {
            string name = "";
            if (tokens.Next is { Kind: TokenKind.Name } label && tokens.Peek(1).Text is ":" or "=" && !tokens.IsCell)
            {
                name = results.TrueForAll(result => result.Name != label.Text)
                    ? tokens.Take().Text
                    : throw tokens.Error(label, $"'{label.Text}' is named twice. Give each result its own name.");
                tokens.Take();
            }

            results.Add(new FormulaResult(name, parser.Expression().Number));
            if (tokens.Next.Text == "," && tokens.IsWhole && tokens.Dialect == Dialect.C)
            {
                throw tokens.Error(
                    tokens.Next, "C drops the value before this comma. Remove it, or write f(x) = (a, b).");
            }

            if (Slips.MayBeDecimal(tokens.Next, tokens))
            {
                Slips.WarnOfComma(tokens.Next, tokens);
            }
        }
        while (tokens.Skip(","));

        if (opener is not null)
        {
            parser.Close(")", opener);
        }

        return results;
    }
}
