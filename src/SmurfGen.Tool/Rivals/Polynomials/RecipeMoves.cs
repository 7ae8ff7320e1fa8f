namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>A change to a recipe; null where it does not apply.</summary>
internal delegate Recipe? Move(Recipe recipe);

/// <summary>The small changes from which the search is made.</summary>
internal static class RecipeMoves
{
    /// <summary>Every way to add one bit or digit or, with a step of −1, to take one away.</summary>
    public static IEnumerable<Move> Steps(int terms, int step)
    {
        yield return recipe => Dropped(recipe, -step);
        yield return recipe => Dropped(recipe, step) is { } kept ? Fraction(kept, 0, step) : null;
        foreach (int i in Enumerable.Range(0, terms))
        {
            yield return recipe => recipe.Has(i) && !recipe.IsLeaf(i) ? Fraction(recipe, i, step) : null;
            if (i > 0)
            {
                yield return recipe => recipe.Has(recipe.Terms[i].Parent) && IsWidth(recipe.Terms[i].OperandBits + step)
                    ? recipe.With(i, term => term with { OperandBits = term.OperandBits + step })
                    : null;
                yield return recipe => recipe.Has(i) && recipe.IsLeaf(i) && recipe.Terms[i].Digits + step > 0
                    ? recipe.With(i, term => term with { Digits = term.Digits + step })
                    : null;
            }
        }
    }

    /// <summary>
    /// Every way to take away a term with its children, or to leave it only its input's top bit or two. Those make
    /// the polynomial piecewise, which single steps rarely discover.
    /// </summary>
    public static IEnumerable<Move> Cuts(int terms) =>
        from i in Enumerable.Range(1, terms - 1)
        from bits in Enumerable.Range(0, 3)
        select (Move)(recipe => recipe.Has(i) && recipe.Terms[i].OperandBits > bits + 1
            ? recipe.With(i, term => term with { OperandBits = bits })
            : null);

    /// <summary>Nudges of the gain, which change how the coefficients round.</summary>
    public static IEnumerable<Move> Gains() => ((double[])[0.94, 0.98, 1.02, 1.06])
        .Select<double, Move>(factor => recipe => recipe with { Gain = recipe.Gain * factor });

    private static bool IsWidth(int bits) => bits is >= 0 and <= Horner.CodeBits;

    private static Recipe? Dropped(Recipe recipe, int step) =>
        IsWidth(recipe.DroppedBits + step) ? recipe with { DroppedBits = recipe.DroppedBits + step } : null;

    private static Recipe? Fraction(Recipe recipe, int index, int step) =>
        IsWidth(recipe.Terms[index].FractionBits + step)
            ? recipe.With(index, term => term with { FractionBits = term.FractionBits + step })
            : null;
}
