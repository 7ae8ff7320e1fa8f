using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tool.Data;

/// <summary>One result, fitted once for the circuit and once without each fold of rows.</summary>
/// <param name="Whole">What the circuit follows.</param>
/// <param name="Without">None if a large table's one fold is left out of the whole.</param>
internal sealed record Fit(Func<double[], double> Whole, Func<double[], double>[] Without)
{
    public Fit Select(Func<Func<double[], double>, Func<double[], double>> change) =>
        new(change(Whole), [.. Without.Select(change)]);
}

/// <summary>Splits a table's sites into those that are fitted and those that judge the fit.</summary>
/// <param name="table">The table.</param>
/// <param name="sites">Its sites, in a random order.</param>
/// <param name="points">Each site in the unit cube.</param>
/// <param name="box">What that cube stands for.</param>
/// <param name="rows">The rows in the domain.</param>
/// <param name="spare">The sites that may be held out.</param>
/// <param name="inside">How many sites are in the domain.</param>
internal sealed class Folds(
    Measurements table, List<Site> sites, double[][] points, Interval[] box, EveryRow rows, int[] spare, int inside)
{
    private const int MostHeldOut = 16384;

    // A table with fewer distinct inputs cannot spare any, so it is cross-validated.
    private const int FewestToSpare = 300;
    private const int HeldOutOneIn = 5;

    // Every fold is a whole fit, so folds × rows stays near this.
    private const int FoldRows = 900;
    private const int FewestFolds = 5;

    private bool IsSmall => inside < FewestToSpare;

    private int[][] All => Math.Max(FoldRows / sites.Count, FewestFolds) is var count && IsSmall
        ? [.. spare.Chunk((spare.Length + count - 1) / count)]
        : [spare[..Math.Min(spare.Length / HeldOutOneIn, MostHeldOut)]];

    /// <summary>Fits each result.</summary>
    /// <param name="method">Gives a function from points and the mean value at each.</param>
    /// <param name="seesAll">Whether even a large table's whole fit is to see every row.</param>
    public Fit[] Each(Func<double[][], double[], Func<double[], double>> method, bool seesAll = false)
    {
        return
        [
            .. table.Results.Select(column => IsSmall || seesAll
                ? new Fit(Without([], column), Array.ConvertAll(All, fold => Without(fold, column)))
                : new Fit(Without(All[0], column), [])),
        ];

        Func<double[], double> Without(int[] fold, DataColumn column)
        {
            HashSet<int> held = [.. fold];
            int[] fitted = [.. Enumerable.Range(0, sites.Count).Where(site => !held.Contains(site))];
            return method(
                Array.ConvertAll(fitted, site => points[site]),
                Array.ConvertAll(fitted, site => sites[site].Mean(column)));
        }
    }

    /// <summary>The rows that some fits did not see.</summary>
    public HeldOut Hold(Fit[] fits)
    {
        IEnumerable<HeldRow> held =
            from fold in All.Index()
            from site in fold.Item
            let point = table.Inputs.Select(sites[site].Input).ToArray()
            let pull = Array.ConvertAll(fits, fit => Pull(fit, fold.Index, points[site]))
            from row in sites[site].Rows
            select rows.At(row) with { Point = point, Pull = pull };
        return new HeldOut([.. held], IsSmall ? Coverage.CrossValidated : Coverage.HeldOut, point =>
        {
            double[] shares = Arrays.Of(box.Length, input => box[input].ShareOf(point[input]));
            return Array.ConvertAll(fits, fit => At(fit.Whole, shares));
        });

        double Pull(Fit fit, int fold, double[] shares) =>
            fit.Without.Length > 0 ? At(fit.Whole, shares) - At(fit.Without[fold], shares) : 0;

        double At(Func<double[], double> fit, double[] shares) => rows.Limits.Clamp(fit(shares));
    }
}
