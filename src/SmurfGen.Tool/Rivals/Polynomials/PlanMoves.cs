namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>A change to a plan; null where it does not apply.</summary>
internal delegate Plan? Move(Plan plan);

/// <summary>The small changes from which the search is made.</summary>
internal static class PlanMoves
{
    /// <summary>Every way to add one bit or digit or, with a step of −1, to take one away.</summary>
    public static IEnumerable<Move> Steps(int terms, int step)
    {
        yield return plan => Dropped(plan, -step);
        yield return plan => Dropped(plan, step) is { } kept ? Fraction(kept, 0, step) : null;
        foreach (int i in Enumerable.Range(0, terms))
        {
            yield return plan => plan.Has(i) && !plan.IsLeaf(i) ? Fraction(plan, i, step) : null;
            if (i > 0)
            {
                yield return plan => plan.Has(plan.Terms[i].Parent) && IsWidth(plan.Terms[i].OperandBits + step)
                    ? plan.With(i, term => term with { OperandBits = term.OperandBits + step })
                    : null;
                yield return plan => plan.Has(i) && plan.IsLeaf(i) && plan.Terms[i].Digits + step > 0
                    ? plan.With(i, term => term with { Digits = term.Digits + step })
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
        select (Move)(plan => plan.Has(i) && plan.Terms[i].OperandBits > bits + 1
            ? plan.With(i, term => term with { OperandBits = bits })
            : null);

    /// <summary>Nudges of the gain, which change how the coefficients round.</summary>
    public static IEnumerable<Move> Gains() => ((double[])[0.94, 0.98, 1.02, 1.06])
        .Select<double, Move>(factor => plan => plan with { Gain = plan.Gain * factor });

    private static bool IsWidth(int bits) => bits is >= 0 and <= Horner.CodeBits;

    private static Plan? Dropped(Plan plan, int step) =>
        IsWidth(plan.DroppedBits + step) ? plan with { DroppedBits = plan.DroppedBits + step } : null;

    private static Plan? Fraction(Plan plan, int index, int step) => IsWidth(plan.Terms[index].FractionBits + step)
        ? plan.With(index, term => term with { FractionBits = term.FractionBits + step })
        : null;
}
