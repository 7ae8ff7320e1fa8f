using System.Globalization;

namespace SmurfGen.Tool.Formulas;

/// <summary>
/// Translates mathematical notation to C#. C#'s own parser will not do: it reads <c>x^2</c> as XOR, with a lower
/// precedence than <c>+</c>, and <c>1/2</c> as zero. Whatever people read in two ways is refused.
/// </summary>
internal sealed class ExpressionParser(FormulaTokens tokens)
{
    private const int DeepestNesting = 100;

    private int depth;
    private int openBars;

    /// <summary>Every use of an input.</summary>
    public List<Token> Variables { get; } = [];

    /// <summary>The names in a head, which hide constants of the same name.</summary>
    public HashSet<string> Declared { get; } = [];

    /// <summary>Reads one expression as C# of type double.</summary>
    public string Expression() => Conditional().Number;

    /// <summary>Reads the symbol that must follow an expression, or explains what is there instead.</summary>
    public void Close(string symbol, Token? opener = null)
    {
        Token found = tokens.Next;
        if (found.Text == symbol)
        {
            tokens.Take();
            return;
        }

        throw found.Kind == TokenKind.End
            ? tokens.Error(opener ?? found, $"This '{opener?.Text}' has no '{symbol}'. Add one.")
            : tokens.Error(found, found.Text switch
            {
                "," => "A comma cannot stand here. Write decimals with a point, and several results as (a, b).",
                ")" when opener is null => "This ')' has no '('. Remove it, or add one.",
                "=" => "'=' can only follow a head such as f(x, y). To compare, write ==.",
                "!" => "There is no factorial. Write gamma(x + 1).",
                _ when found.Kind == TokenKind.Symbol && opener is not null =>
                    $"Expected '{symbol}' before '{found.Text}'.",
                _ => $"An operator is missing before '{found.Text}'. For a product, write *.",
            });
    }

    private Term Conditional()
    {
        Term condition = Or();
        if (!tokens.Skip("?"))
        {
            return condition;
        }

        Token question = tokens.Previous;
        string whenTrue = Nested(Conditional).Number;
        Close(":", question);
        return new Term($"({condition.Truth} ? {whenTrue} : {Nested(Conditional).Number})");
    }

    private Term Or()
    {
        Term left = And();
        while (openBars == 0 && tokens.Ahead.ToArray() is [{ Text: "|" } a, { Text: "|" } b, ..]
            && b.Start == a.Start + 1)
        {
            tokens.Take();
            tokens.Take();
            left = new Term($"({left.Truth} || {And().Truth})", IsTruth: true);
        }

        return left;
    }

    private Term And()
    {
        Term left = Comparison();
        while (tokens.Skip("&&"))
        {
            left = new Term($"({left.Truth} && {Comparison().Truth})", IsTruth: true);
        }

        return left;
    }

    private Term Comparison()
    {
        Term left = Sum();
        if (!Compares(tokens.Next))
        {
            return left;
        }

        string symbol = tokens.Take().Text, right = Sum().Number;
        return Compares(tokens.Next)
            ? throw tokens.Error(tokens.Next, "Comparisons do not chain. Write a < x && x < b.")
            : new Term($"({left.Number} {symbol} {right})", IsTruth: true);

        static bool Compares(Token token) => token.Text is "<" or "<=" or ">" or ">=" or "==" or "!=";
    }

    private Term Sum()
    {
        Term left = Product();
        while (tokens.Next.Text is "+" or "-")
        {
            left = new Term($"{left.Number} {tokens.Take().Text} {Product().Number}");
        }

        return left;
    }

    private Term Product()
    {
        Term left = Signed();
        string symbol = "*";
        while (true)
        {
            if (tokens.Next.Text is "*" or "/")
            {
                symbol = tokens.Take().Text;
            }
            else if (tokens.Next.Text == "%")
            {
                throw tokens.Error(tokens.Next, "Languages differ on % for negative numbers. Write mod(a, b).");
            }
            else if (!AtImpliedFactor())
            {
                return left;
            }
            else if (symbol == "/")
            {
                throw tokens.Error(tokens.Next, "a/bc can be read in two ways. Write a/(b*c) or a/b*c.");
            }

            left = new Term($"{left.Number} {symbol} {Signed().Number}");
        }
    }

    /// <summary>As in 2x, 2(x + 1), (1 - x)(1 + x), x²y and x sin(y); but never a number, as in x 2.</summary>
    private bool AtImpliedFactor() => tokens.Next is { Kind: TokenKind.Name } or { Text: "(" or "√" };

    private Term Signed() =>
        tokens.Skip("-") ? new Term($"(-{Nested(Signed).Number})")
        : tokens.Skip("+") ? Nested(Signed)
        : tokens.Skip("!") ? new Term($"(!{Nested(Signed).Truth})", IsTruth: true)
        : Power();

    private Term Power()
    {
        Term left = Atom();
        if (tokens.Next.Kind == TokenKind.Superscript)
        {
            return Call("pow", left.Number, tokens.Take().Text + "d");
        }

        if (!tokens.Skip("^"))
        {
            return left;
        }

        // In e^2x the x is meant to be in the exponent, and in x^2y the y is not.
        string exponent = Nested(Signed).Number;
        return AtImpliedFactor() && tokens.Next.Start == tokens.Previous.Start + tokens.Previous.Text.Length
            ? throw tokens.Error(tokens.Next, "a^bc can be read in two ways. Write a^(b*c) or a^b*c.")
            : Call("pow", left.Number, exponent);
    }

    private Term Atom()
    {
        Token token = tokens.Next;
        switch (tokens.Take())
        {
            case { Kind: TokenKind.Number }:
                double value = double.Parse(token.Text, CultureInfo.InvariantCulture);
                return double.IsFinite(value)
                    ? new Term(value.ToString("R", CultureInfo.InvariantCulture) + "d")
                    : throw tokens.Error(token, "This number is too large. The limit is about 1e308.");
            case { Kind: TokenKind.Name }:
                return Named(token);
            case { Text: "(" }:
                Term inner = Enclosed(bars: 0);
                Close(")", token);
                return inner with { Code = $"({inner.Code})" };
            case { Text: "|" }:
                Term magnitude = Enclosed(openBars + 1);
                Close("|", token);
                return Call("abs", magnitude.Number);
            case { Text: "√" }:
                bool bracketed = tokens.Next.Text == "(";
                Term root = Call("sqrt", Nested(Atom).Number);
                return !bracketed && AtImpliedFactor()
                    ? throw tokens.Error(tokens.Next, "√ab can be read in two ways. Write √(a*b) or √a*b.")
                    : root;
            default:
                string found = token.Kind == TokenKind.End ? "the formula ends" : $"found '{token.Text}'";
                throw tokens.Error(token, $"Expected a number, a name or '(' here, but {found}.");
        }
    }

    private Term Named(Token name)
    {
        bool declared = Declared.Contains(name.Text);
        if (!declared && FormulaFunctions.Exists(name.Text))
        {
            return Arguments(name);
        }

        if (!declared && FormulaFunctions.Constant(name.Text) is { } constant)
        {
            return new Term(constant);
        }

        if (tokens.Next.Text == "(")
        {
            throw tokens.Error(
                name,
                $"'{name.Text}' is not a function. For a product, write {name.Text}*(...). "
                + $"The functions are: {string.Join(", ", FormulaFunctions.Names)}.");
        }

        Variables.Add(name);
        return new Term("@" + name.Text);
    }

    private Term Arguments(Token name)
    {
        Token opener = tokens.Next;
        if (!tokens.Skip("("))
        {
            throw tokens.Error(
                name,
                opener.Text == "^" || opener.Kind == TokenKind.Superscript
                    ? $"A power goes after the argument. Write {name.Text}(x)^2."
                    : $"'{name.Text}' is a function. Write {name.Text}(x), or, for an input of that name, "
                        + $"begin with a head such as f({name.Text}) =");
        }

        var arguments = new List<string>();
        do
        {
            arguments.Add(Enclosed(bars: 0).Number);
        }
        while (tokens.Skip(","));

        Close(")", opener);
        return new Term(FormulaFunctions.Call(name.Text, arguments) ?? throw tokens.Error(
            name,
            $"{name.Text} takes {FormulaFunctions.DescribeArity(name.Text)} argument(s), not {arguments.Count}."));
    }

    private static Term Call(string function, params string[] arguments) =>
        new(FormulaFunctions.Call(function, arguments)!);

    /// <summary>Between bars, || closes two of them; anywhere else it is 'or'.</summary>
    private Term Enclosed(int bars)
    {
        (int outside, openBars) = (openBars, bars);
        Term term = Nested(Conditional);
        openBars = outside;
        return term;
    }

    private Term Nested(Func<Term> parse)
    {
        if (++depth > DeepestNesting)
        {
            throw tokens.Error(tokens.Next, $"The formula nests more than {DeepestNesting} deep. Use a .cs file.");
        }

        Term term = parse();
        depth--;
        return term;
    }

    /// <summary>C# of type double or bool. A comparison counts as 1 or 0, and any number but 0 as true.</summary>
    private sealed record Term(string Code, bool IsTruth = false)
    {
        public string Number => IsTruth ? $"({Code} ? 1d : 0d)" : Code;

        public string Truth => IsTruth ? Code : $"({Code} != 0)";
    }
}
