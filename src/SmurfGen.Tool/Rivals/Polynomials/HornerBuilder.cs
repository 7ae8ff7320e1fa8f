namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>A recipe built and tried on the training points.</summary>
/// <param name="Recipe">What was built, with no more digits than its coefficients turned out to need.</param>
/// <param name="Horner">The adders.</param>
/// <param name="Error">The mean error as a share of the range.</param>
/// <param name="Cost">Roughly the area, in full adders; enough to rank designs for synthesis.</param>
internal sealed record Trial(Recipe Recipe, Horner Horner, double Error, double Cost);

/// <summary>Turns a recipe into truncated multipliers and adders.</summary>
internal sealed class HornerBuilder
{
    private const int WidestSum = 30;
    private const double GateCost = 0.2;
    private const double RegisterCost = 0.75;

    private readonly Recipe recipe;
    private readonly int[][] codes;
    private readonly double[] coefficients;
    private readonly Dictionary<int, long[]> values = [];

    // Bounds on the rows are safe but loose. Where every input can be checked later, the values seen will do.
    private readonly bool enumerable;

    private HornerBuilder(Recipe recipe, int[][] codes, double[] targets)
    {
        this.recipe = recipe;
        this.codes = codes;
        coefficients = Coefficients.Fit(recipe, codes, targets);
        enumerable = Horner.MostEnumeratedBits >= recipe.Terms.Where((_, term) => term > 0 && recipe.Has(term))
            .GroupBy(term => term.Input).Sum(terms => terms.Max(term => term.OperandBits));
    }

    /// <summary>Null if the coefficients are so large that a word would overflow.</summary>
    public static Trial? Build(Recipe recipe, int[][] codes, double[] targets)
    {
        var builder = new HornerBuilder(recipe, codes, targets);
        double reach = Math.ScaleB(builder.coefficients.Sum(Math.Abs), recipe.Terms.Max(term => term.FractionBits));
        if (!(reach < 1 << (WidestSum - 2)))
        {
            return null;
        }

        Sum root = builder.SumOf(0);
        int[] results = Array.ConvertAll(builder.values[0], sum => (int)(sum >> recipe.DroppedBits));
        Scale scale = Scale.Fit(results, targets);
        double cost = root.All.Sum(AdderCost)
            + (RegisterCost * Math.Ceiling(Math.Log2(results.Max() - results.Min() + 1)));
        Term[] terms = [.. recipe.Terms.Select((term, i) => i == 0 || !recipe.IsLeaf(i) ? term : term with
        {
            Digits = Math.Max(1, Coefficients.Digits(recipe, i, builder.coefficients[i]).Count),
        })];
        var horner = new Horner(root, recipe.DroppedBits, scale);
        return new Trial(recipe with { Terms = terms }, horner, scale.MeanError(results, targets), cost);
    }

    // Each full adder takes one bit away, and a column's last bit needs none.
    private static double AdderCost(Sum sum) =>
        sum.Rows.Sum(row => row.Width * (row.Child is null ? 1 : 1 + GateCost))
        - (0.6 * long.PopCount(sum.Rows.Aggregate(0L, (used, row) => used | (((1L << row.Width) - 1) << row.Lift))));

    /// <summary>The least and the most that a row can add.</summary>
    private static (long Min, long Max) Bounds(Row row)
    {
        long mask = (1L << row.Width) - 1;
        if (row.Child is not { } child)
        {
            return (0, mask << row.Lift);
        }

        int drop = child.Bits - row.Width;
        long[] ends = [.. ((long[])[0, child.Min >> drop, child.Max >> drop]).Select(end => (end & mask) ^ row.Flip)];
        return (ends.Min() << row.Lift, ends.Max() << row.Lift);
    }

    private Sum SumOf(int index)
    {
        int fraction = recipe.Terms[index].FractionBits;
        var rows = new List<Row>();
        double meant = coefficients[index];
        foreach (int child in recipe.Children(index))
        {
            Term term = recipe.Terms[child];
            Sum? sum = recipe.IsLeaf(child) ? null : SumOf(child);
            rows.AddRange(sum is null ? ConstantProduct(child, fraction) : Product(sum, term, fraction));
            meant += MeanProduct(child, sum is null ? null : values[child]);
        }

        // The constant takes up the rows' offsets, and the mean of what truncation loses.
        long[] totals = Horner.Add(rows, 0, codes, child => values[child.Term]);
        long constant = index == 0 ? 0 : (long)Math.Round(Math.ScaleB(meant, fraction) - totals.Average());
        values[index] = Array.ConvertAll(totals, total => total + constant);
        (long min, long max) = enumerable
            ? (totals.Min(), totals.Max())
            : (rows.Sum(row => Bounds(row).Min), rows.Sum(row => Bounds(row).Max));
        return new Sum(index, recipe.Terms[index].Degree, rows, constant, constant + min, constant + max);
    }

    private double MeanProduct(int child, long[]? childValues)
    {
        Term term = recipe.Terms[child];
        int[] input = codes[term.Input];
        double total = 0;
        for (int point = 0; point < input.Length; point++)
        {
            total += Coefficients.Operand(input[point], term.OperandBits) * (childValues?[point] ?? 1);
        }

        return total / input.Length * (childValues is null ? coefficients[child] : Math.ScaleB(1, -term.FractionBits));
    }

    /// <summary>One shifted copy of the input for each digit of the coefficient.</summary>
    private IEnumerable<Row> ConstantProduct(int leaf, int fraction) =>
        from digit in Coefficients.Digits(recipe, leaf, coefficients[leaf])
        let term = recipe.Terms[leaf]
        let shift = digit.Exponent - (term.OperandBits - 1) + fraction
        let width = term.OperandBits + Math.Min(shift, 0)
        select new Row(term.Input, null, 0, width, digit.Sign < 0 ? (1 << width) - 1 : 0, Math.Max(shift, 0));

    /// <summary>One gated copy of the child for each bit of the input, whose top bit weighs −1 when it is 0.</summary>
    private static IEnumerable<Row> Product(Sum child, Term term, int fraction) =>
        from bit in Enumerable.Range(0, term.OperandBits)
        let shift = fraction - term.FractionBits - bit
        let width = child.Bits + Math.Min(shift, 0)
        where width > 0
        let flip = (child.Min < 0 ? 1 << (width - 1) : 0) ^ (bit == 0 ? (1 << width) - 1 : 0)
        select new Row(term.Input, child, bit, width, flip, Math.Max(shift, 0));
}
