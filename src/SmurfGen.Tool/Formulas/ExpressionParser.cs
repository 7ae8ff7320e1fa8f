using System.Globalization;

namespace SmurfGen.Tool.Formulas;

/// <summary>
/// Translates mathematical notation to C#. C#'s own parser will not do: it reads <c>x^2</c> as XOR, with a lower
/// precedence than <c>+</c>, and <c>1/2</c> as zero. Whatever people read in two ways is refused.
/// </summary>
internal sealed class ExpressionParser(FormulaTokens tokens, Scope scope)
{
    private const int DeepestNesting = 100;
    private const string NoGroup = "Only round brackets group in a formula. Use ( and ), and commas in a list.";

    private int depth;
    private int openBars;
    private bool inList;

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
                "=" => "'=' can only follow a name, or a head such as f(x, y). To compare, write ==.",
                "!" => "There is no factorial. Write gamma(x + 1).",
                ":" when symbol == ")" => "A formula has no ranges. Name each value, with commas between.",
                "[" or "{" or "}" => NoGroup,
                _ when found.Kind == TokenKind.Symbol && opener is not null =>
                    $"Expected '{symbol}' before '{found.Text}'.",
                _ => $"An operator is missing before '{found.Text}'. For a product, write *.",
            });
    }

    public Term Expression()
    {
        Term first = Or();
        if (SkipWord("if"))
        {
            Token word = tokens.Previous;
            Term condition = Nested(Or);
            Close("else", word);
            return condition.Choose(first, Nested(Expression));
        }

        if (!tokens.Skip("?"))
        {
            return first;
        }

        Token question = tokens.Previous;
        Term whenTrue = Nested(Expression);
        Close(":", question);
        return first.Choose(whenTrue, Nested(Expression));
    }

    /// <summary>Reads an expression in brackets. Between bars, || closes two; elsewhere it is 'or'.</summary>
    public Term Enclosed(int bars = 0, bool list = false)
    {
        (int, bool) outside = (openBars, inList);
        openBars = bars;
        inList = list;
        Term term = Nested(Expression);
        (openBars, inList) = outside;
        return term;
    }

    /// <summary>Reads <c>[a, b]</c>, or MATLAB's <c>[a; b]</c>.</summary>
    public List<Term> List()
    {
        Token opener = tokens.Take();
        var items = new List<Term>();
        do
        {
            items.Add(Enclosed(list: true));
        }
        while (tokens.Skip(",") || tokens.Skip(";"));

        Close("]", opener);
        return items;
    }

    private Term Or()
    {
        Term left = And();
        while (true)
        {
            Token symbol = tokens.Next;
            if (SkipWord("or"))
            {
                left = Operators.Join(left, symbol, And(), tokens);
            }
            else if (openBars == 0 && tokens.Skip("|"))
            {
                bool doubled = tokens.Next.Start == symbol.End && tokens.Skip("|");
                left = doubled ? left.Or(And()) with { IsLoose = true }
                    : tokens.IsCode && Operators.IsCondition(left, tokens) ? Operators.Join(left, symbol, And(), tokens)
                    : throw tokens.Error(symbol, "This '|' follows a number. Write 2*|x|, or || for 'or'.");
            }
            else
            {
                return left;
            }
        }
    }

    private Term And()
    {
        Term left = Negation();
        while (tokens.Skip("&&") || tokens.Skip("&") || SkipWord("and"))
        {
            Token symbol = tokens.Previous;
            left = symbol.Text == "&&"
                ? left.And(Negation()) with { IsLoose = true }
                : Operators.Join(left, symbol, Negation(), tokens);
        }

        return left;
    }

    private Term Negation() =>
        tokens.Dialect.HasFlag(Dialect.Python) && SkipWord("not")
            ? Nested(Negation).Not() with { IsLoose = true }
            : Comparison();

    private Term Comparison()
    {
        Term left = Sum();
        Term? all = null;
        while (tokens.Next.Text is "<" or "<=" or ">" or ">=" or "==" or "!="
            || (tokens.Next.Text == "=" && tokens.Dialect.HasFlag(Dialect.Excel) && (tokens.IsCell || depth > 0)))
        {
            if (all is not null && tokens.Dialect != Dialect.Python)
            {
                throw tokens.Error(tokens.Next, "Comparisons do not chain. Write a < x && x < b.");
            }

            Token symbol = tokens.Take();
            Term right = Sum();

            // The middle of a chain is written twice, so nested chains would double the text at each level.
            if (all is not null && left.Code.Length > FormulaParser.LongestFormula)
            {
                throw tokens.Error(tokens.Previous, "This chain is too long. Name its middle in a step of its own.");
            }

            Term link = Operators.Compare(left, symbol, right, tokens);
            all = all?.And(link) ?? link;
            left = right;
        }

        return all ?? left;
    }

    private Term Sum()
    {
        Term left = Product();
        while (tokens.Next is { Text: "+" or "-" } sign)
        {
            left = inList && sign.Start > tokens.Previous.End && sign.End == tokens.Peek(1).Start
                ? throw tokens.Error(sign, "[a -b] is two items in MATLAB. Write [a, -b] or [a - b].")
                : Operators.Apply(left, tokens.Take(), Product(), tokens);
        }

        return left;
    }

    private Term Product()
    {
        Term left = Signed();
        string last = "*";
        while (tokens.Next is var symbol && (symbol.Text is "*" or "/" or "%" or "//" || AtImpliedFactor()))
        {
            if (symbol.Text is "*" or "/" or "%" or "//")
            {
                last = tokens.Take().Text;
            }
            else if (last != "*" || inList)
            {
                throw tokens.Error(symbol, inList
                    ? "In a list, write a comma between items, and * in a product."
                    : "a/bc can be read in two ways. Write a/(b*c) or a/b*c.");
            }
            else if (!tokens.OnOneLine(tokens.Previous, symbol))
            {
                tokens.Warn(symbol, "This line is multiplied by the one before. End a step with ';', or write *.");
            }

            if (last is "%" or "//" && tokens.Dialect != Dialect.Python)
            {
                throw tokens.Error(symbol, last == "%"
                    ? "Languages differ on % for negative numbers. Write mod(a, b)."
                    : "// divides in Python, and begins a comment in C. Write floor(a/b), or remove the comment.");
            }

            left = Operators.Apply(left, symbol with { Text = last }, Signed(), tokens);
        }

        return left;
    }

    /// <summary>As in 2x, 2(x + 1), (1 - x)(1 + x), x²y and x sin(y); but never a number, as in x 2.</summary>
    private bool AtImpliedFactor() =>
        tokens.Next is { Kind: TokenKind.Name } or { Text: "(" or "√" } && !IsWord(tokens.Next);

    private Term Signed(bool negated = false)
    {
        Token first = tokens.Next;
        if (tokens.IsCode && first.Text == "(" && tokens.Peek(2).Text == ")"
            && tokens.Peek(1) is { Text: "double" or "float" or "int" } type && !scope.Defines(type))
        {
            tokens.Advance(3);
            return Term.Call(type.Text, Nested(() => Signed())) with { IsInteger = type.Text == "int" };
        }

        if (first.Text is not ("-" or "+" or "!" or "~"))
        {
            return Power(negated);
        }

        Slips.CheckIncrement(tokens);
        tokens.Take();
        return Operators.Prefix(first, Nested(() => Signed(negated: first.Text == "-")), tokens);
    }

    private Term Power(bool negated)
    {
        Term left = Atom();
        if (tokens.Dialect == Dialect.Excel && tokens.Next.Text == "%"
            && tokens.Peek(1) is { Kind: TokenKind.Symbol or TokenKind.End, Text: not ("(" or "√") })
        {
            tokens.Take();
            left = new Term($"({left.Number} / 100)");
        }

        if (tokens.Next.Kind == TokenKind.Superscript)
        {
            return Term.Call("pow", left, new Term(tokens.Take().Text + "d"));
        }

        if (!tokens.Skip("^"))
        {
            return left;
        }

        Token sign = tokens.Previous;
        Slips.CheckPower(tokens, negated);

        // In e^2x the x is meant to be in the exponent, and in x^2y the y is not.
        Term exponent = Nested(Exponent);
        return AtImpliedFactor() && tokens.Next.Start == tokens.Previous.Start + tokens.Previous.Text.Length
            ? throw tokens.Error(tokens.Next, "a^bc can be read in two ways. Write a^(b*c) or a^b*c.")
            : Operators.Power(left, sign, exponent, tokens);
    }

    private Term Exponent()
    {
        if ((tokens.Dialect & (Dialect.Excel | Dialect.Matlab)) == 0)
        {
            return Signed();
        }

        Term exponent = tokens.Skip("-") ? new Term($"(-{Nested(Exponent).Number})")
            : tokens.Skip("+") ? Nested(Exponent)
            : Atom();
        return tokens.Next.Text == "^"
            ? throw tokens.Error(tokens.Next, "Languages differ on a^b^c. Write (a^b)^c or a^(b^c).")
            : tokens.Next.Text == "%" ? throw tokens.Error(tokens.Next, "Write an exponent as a plain number.")
            : exponent;
    }

    private Term Atom()
    {
        Token token = tokens.Next;
        switch (tokens.Take())
        {
            case { Kind: TokenKind.Number }:
                double value = double.Parse(token.Text, CultureInfo.InvariantCulture);
                return double.IsFinite(value)
                    ? new Term(FormulaConstants.Code(value)) { IsInteger = token.Text.All(char.IsAsciiDigit) }
                    : throw tokens.Error(token, "This number is too large. The limit is about 1e308.");
            case { Kind: TokenKind.Name } when !IsWord(token) || tokens.Next.Text == "(":
                return new NameParser(tokens, scope, this).Read(token);
            case { Text: "(" }:
                Term inner = Enclosed();
                Close(")", token);
                return inner.Bracketed();
            case { Text: "|" }:
                Term magnitude = Enclosed(openBars + 1);
                Close("|", token);
                return Term.Call("abs", magnitude);
            case { Text: "√" }:
                bool bracketed = tokens.Next.Text == "(";
                Term root = Term.Call("sqrt", Nested(Atom));
                return !bracketed && AtImpliedFactor()
                    ? throw tokens.Error(tokens.Next, "√ab can be read in two ways. Write √(a*b) or √a*b.")
                    : root;
            case { Text: "[" or "{" }:
                throw tokens.Error(token, NoGroup);
            default:
                string found = token.Kind == TokenKind.End ? "the formula ends" : $"found '{token.Text}'";
                throw tokens.Error(token, $"Expected a number, a name or '(' here, but {found}.");
        }
    }

    private bool IsWord(Token token) => tokens.IsCode && Slips.IsKeyword(token.Text) && !scope.Defines(token);

    private bool SkipWord(string word) => IsWord(tokens.Next) && tokens.Skip(word);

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
}
