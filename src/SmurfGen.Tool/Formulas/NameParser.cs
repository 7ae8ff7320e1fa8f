using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Formulas;

/// <summary>Reads what begins with a name: a value or a call.</summary>
internal sealed class NameParser(FormulaTokens tokens, Scope scope, ExpressionParser expressions)
{
    public Term Read(Token name)
    {
        bool called = tokens.Next.Text == "(";
        bool defined = scope.Defines(name);

        // Outside plain notation's own functions, a name that is not called is free to be an input.
        if (!defined && (FormulaFunctions.IsPlain(name.Text)
            || (called && tokens.IsCode && FormulaFunctions.Exists(name.Text))))
        {
            return called ? Call(name) : throw NotCalled(name);
        }

        bool isConstant = !defined && FormulaConstants.Find(name, tokens) is not null;
        if (isConstant && called && tokens.IsCode && tokens.Peek(1).Text == ")")
        {
            tokens.Advance(2);
        }

        return called && !isConstant ? throw NoFunction(name, defined)
            : tokens.Next.Text == "[" ? throw tokens.Error(
                tokens.Next, $"A formula has no arrays. Name each element, as {name.Text}0; for a product, write *( ).")
            : scope.Read(name);
    }

    private ToolException NotCalled(Token name) => tokens.Error(
        name,
        tokens.Next.Text == "^" || tokens.Next.Kind == TokenKind.Superscript
            ? $"A power goes after the argument. Write {name.Text}(x)^2."
            : $"'{name.Text}' is a function. Write {name.Text}(x), or, for an input of that name, "
                + $"begin with a head such as f({name.Text}) =");

    private ToolException NoFunction(Token name, bool defined)
    {
        string product = $"For a product, write {name.Text}*(...).";
        string advice = name.Text.ToUpperInvariant() switch
        {
            _ when defined || name.Text.Length == 1 => product,
            "LET" or "LAMBDA" => "Name values in steps, as in a = x*y; a + a^2.",
            "IFS" or "SWITCH" or "CHOOSE" or "SELECT" or "PIECEWISE" => "Write the cases as a ? b : c ? d : f.",
            "FACT" or "FACTORIAL" => "Write gamma(x + 1).",
            "RAND" or "RANDN" or "RANDOM" => "A circuit's result depends on its inputs alone. Use another input.",
            _ when Spelling.Nearest(name.Text, FormulaFunctions.Names) is { } nearest =>
                $"The nearest is {nearest}. {product}",
            _ => $"{product} For a function that docs/formulas.md does not list, use a .cs file.",
        };
        return tokens.Error(name, $"'{name.Text}' is not a function. {advice}");
    }

    private Term Call(Token name)
    {
        Token opener = tokens.Take();
        string usual = FormulaFunctions.Usual(name.Text);
        bool ofList = FormulaFunctions.TakesList(usual) && tokens.IsCode && tokens.Next.Text == "[";
        var commas = new List<Token>();
        List<Term> arguments = ofList ? expressions.List() : [Argument(usual, 0)];
        if (ofList && tokens.Next.Text == "," && usual != "polyval")
        {
            throw tokens.Error(tokens.Next, $"{name.Text} takes one list and nothing else. Remove the rest.");
        }

        while (tokens.Skip(","))
        {
            commas.Add(tokens.Previous);
            arguments.Add(Argument(usual, arguments.Count));
        }

        expressions.Close(")", opener);
        if (usual == "polyval" && (!ofList || commas.Count != 1))
        {
            throw tokens.Error(name, "polyval takes a list and a value. Write polyval([a, b, c], x).");
        }

        string function = Meanings.Of(name, arguments, ofList, tokens);
        Token? doubtful = FormulaFunctions.Takes(function, arguments.Count - 1)
            ? commas.Find(comma => Slips.MayBeDecimal(comma, tokens))
            : null;
        string code = FormulaFunctions.Call(function, [.. arguments.Select(argument => argument.Number)])
            ?? throw tokens.Error(
                name,
                $"{name.Text} takes {FormulaFunctions.DescribeArity(function)} argument(s), not {arguments.Count}."
                    + (doubtful is null ? "" : " Write decimals with a point."));
        if (doubtful is not null)
        {
            Slips.WarnOfComma(doubtful, tokens);
        }

        // C++ keeps whole numbers whole through these.
        bool isInteger = usual == "int" || (usual is "abs" or "min" or "max" or "clamp" && name.Text == usual
            && arguments.TrueForAll(argument => argument.IsInteger));
        bool isFlag = usual is "where" or "min" or "max" or "abs"
            && arguments.Skip(usual == "where" ? 1 : 0).All(argument => argument.IsFlag);
        return function is "and" or "or" or "xor" or "not"
            ? new Term($"({code} != 0)", IsTruth: true)
            : new Term(code) { IsInteger = isInteger, IsFlag = isFlag };
    }

    private Term Argument(string function, int index)
    {
        if (function == "clip" && index > 0 && tokens.Skip("None"))
        {
            return new Term(FormulaConstants.Code(index == 1 ? double.NegativeInfinity : double.PositiveInfinity));
        }

        return tokens.Next.Kind == TokenKind.Name && tokens.Peek(1).Text == "="
            && !tokens.Dialect.HasFlag(Dialect.Excel)
            ? throw tokens.Error(tokens.Peek(1), "Give arguments in order, without names. To compare, write ==.")
            : expressions.Enclosed();
    }
}
