using SmurfGen.Core;
using SmurfGen.Tool.Data.Smoothing;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Data;

/// <summary>Splits a table into the rows that are fitted and those that judge the fit, and fits it.</summary>
internal sealed class DataFit
{
    // A table with fewer distinct inputs cannot spare any, so it is cross-validated.
    private const int FewestToSpare = 300;
    private const int HeldOutOneIn = 5, MostHeldOut = 16384;

    // Every fold is a whole fit, so folds × rows stays near this.
    private const int FoldRows = 900, FewestFolds = 5;

    // Rows outside the domain steady its edges, but too many would take the fit's attention from it.
    private const int FewestOutside = 16, InsidePerOutside = 4;

    // A plane needs one more than there are inputs, and then there must be some to hold out.
    private const int FewestBeyondInputs = 3;

    // Only the lattices learn from more sites than this, and with many inputs they are too coarse to gain by it.
    private const int ManyInputs = 4, MostWithManyInputs = 250_000;

    private readonly Measurements table;
    private readonly Settings settings;
    private readonly CancellationToken cancellation;
    private readonly Interval[] domains;
    private readonly Interval[] box;
    private readonly List<Site> sites;
    private readonly double[][] points;
    private readonly int[] inside;
    private readonly int rowsOutside;

    public DataFit(Measurements table, Settings settings, CancellationToken cancellation)
    {
        (this.table, this.settings, this.cancellation) = (table, settings, cancellation);

        // A row that is within a code of a fixed-point domain is rounded into it.
        domains = [.. settings.Inputs.Select(input => input.Port!.Domain)];
        double[] slack = [.. settings.Inputs.Select(input => input.Format?.Step ?? 0)];
        List<Site> all = Site.Of(table);
        double[] distances = [.. all.Select(site => Outside(site, slack))];
        int within = distances.Count(distance => distance == 0);
        double reach = distances.Where(distance => distance > 0).Order()
            .Take(Math.Max(FewestOutside, within / InsidePerOutside)).LastOrDefault();
        rowsOutside = all.Where((_, i) => distances[i] > 0).Sum(site => site.Rows.Count);
        sites = [.. all.Where((_, i) => distances[i] <= reach)];
        inside = [.. distances.Where(d => d <= reach).Index().Where(d => d.Item == 0).Select(d => d.Index)];
        if (within < domains.Length + FewestBeyondInputs)
        {
            throw new ToolException(
                $"The table has {Words.Count(within, "row")} with distinct inputs"
                + $"{(rowsOutside > 0 ? " in the domain" : "")}, but fitting {Words.Count(domains.Length, "input")} "
                + $"and checking the fit takes {domains.Length + FewestBeyondInputs}. "
                + (rowsOutside > 0 ? "Widen --range or --format." : "Add rows, or give a formula."));
        }

        box =
        [
            .. from pair in table.Inputs.Zip(domains)
               let kept = rowsOutside == 0 ? pair.First.Values : [.. sites.Select(site => site.Input(pair.First))]
               select new Interval(Math.Min(pair.Second.Min, kept.Min()), Math.Max(pair.Second.Max, kept.Max())),
        ];
        points = [.. sites.Select(site => SharesOf(site, box))];
    }

    private int MostFitted => domains.Length >= ManyInputs ? MostWithManyInputs : int.MaxValue;

    public DataOriginal Run(Terminal terminal)
    {
        var holes = new Holes(
            box.SequenceEqual(domains) && rowsOutside == 0
                ? points
                : Array.ConvertAll(inside, site => SharesOf(sites[site], domains)),
            cancellation);
        List<string> warnings = [.. Warnings(holes)];
        warnings.ForEach(terminal.Warn);
        terminal.Progress($"Smoothing {table.Rows.Length:N0} rows");
        int[] spare = Spare();
        bool isSmall = inside.Length < FewestToSpare;
        int[] held = isSmall ? [] : spare[..Math.Min(spare.Length / HeldOutOneIn, MostHeldOut)];
        Surface[] surfaces = FitWithout(held);
        int folds = Math.Max(FoldRows / sites.Count, FewestFolds);
        IEnumerable<HeldRow> rows = isSmall
            ? spare.Chunk((spare.Length + folds - 1) / folds).SelectMany(f => Hold(f, surfaces, FitWithout(f)))
            : Hold(held, surfaces, surfaces);
        var heldOut = new HeldOut(
            [.. rows],
            isSmall ? Coverage.CrossValidated : Coverage.HeldOut,
            point => Results(surfaces, [.. box.Zip(point, (side, x) => side.ShareOf(x))]));
        return new DataOriginal(surfaces, box, heldOut, table.Rows.Length, holes.Share) { Warnings = warnings };
    }

    private IEnumerable<string> Warnings(Holes holes)
    {
        if (rowsOutside > 0)
        {
            yield return $"{rowsOutside:N0} of {table.Rows.Length:N0} rows are outside the domain. The nearest "
                + "steady the fit's edges, and none counts in the errors. To keep them, widen --range or --format.";
        }

        if (sites.Count - MostHeldOut > MostFitted)
        {
            yield return $"With {ManyInputs} or more inputs the fit takes at most {MostFitted:N0} distinct rows, "
                + "which it chose at random.";
        }

        if (holes.Largest is { } hole)
        {
            IEnumerable<string> sides = table.Inputs.Select((column, i) =>
                $"{column.Name} = {CodeWriter.Short(domains[i].At(hole[i].Min), 4)} "
                + $"to {CodeWriter.Short(domains[i].At(hole[i].Max), 4)}");
            yield return $"There is no data in about {100 * holes.Share:F0}% of the domain, such as "
                + $"{string.Join(", ", sides)}. The circuit follows a smooth guess there, which the stated errors "
                + "do not cover. Measure there, or narrow --range.";
        }
    }

    private double[] SharesOf(Site site, Interval[] sides)
    {
        double[] shares = new double[sides.Length];
        for (int input = 0; input < shares.Length; input++)
        {
            shares[input] = Interval.Unit.Clamp(sides[input].ShareOf(site.Input(table.Inputs[input])));
        }

        return shares;
    }

    /// <summary>How far a site is from the domain, in its widths.</summary>
    private double Outside(Site site, double[] slack)
    {
        double distance = 0;
        for (int input = 0; input < domains.Length; input++)
        {
            double x = site.Input(table.Inputs[input]), beyond = Math.Abs(x - domains[input].Clamp(x));
            distance = Math.Max(distance, beyond < slack[input] ? 0 : beyond / domains[input].Width);
        }

        return distance;
    }

    /// <summary>
    /// The sites that may be held out. One that alone marks an end of the data stays if it can: without it the fit
    /// would be judged on extrapolating, which the circuit never does.
    /// </summary>
    private int[] Spare()
    {
        IEnumerable<int> ends =
            from input in Enumerable.Range(0, box.Length)
            let shares = Array.ConvertAll(points, point => point[input])
            from end in (double[])[shares.Min(), shares.Max()]
            let first = Array.IndexOf(shares, end)
            where first == Array.LastIndexOf(shares, end)
            select first;
        HashSet<int> kept = [.. ends];
        return 2 * kept.Count > inside.Length ? inside : [.. inside.Where(site => !kept.Contains(site))];
    }

    private Surface[] FitWithout(int[] held)
    {
        HashSet<int> without = [.. held];
        int[] fitted = [.. Enumerable.Range(0, sites.Count).Where(site => !without.Contains(site)).Take(MostFitted)];
        double[][] at = Array.ConvertAll(fitted, site => points[site]);
        return
        [
            .. table.Results.Select(column =>
                new Surface(at, Array.ConvertAll(fitted, site => sites[site].Mean(column)), cancellation)),
        ];
    }

    private IEnumerable<HeldRow> Hold(int[] held, Surface[] all, Surface[] without) =>
        from site in held
        let point = table.Inputs.Select(sites[site].Input).ToArray()
        let pull = all == without
            ? new double[all.Length]
            : [.. Results(all, points[site]).Zip(Results(without, points[site]), (a, b) => a - b)]
        from row in sites[site].Rows
        select new HeldRow(table.Rows[row], point, [.. table.Results.Select(c => Saturate(c.Values[row]))], pull);

    private double[] Results(Surface[] surfaces, double[] shares) =>
        Array.ConvertAll(surfaces, surface => Saturate(surface.At(shares)));

    private double Saturate(double value) => settings.OutputRange?.Clamp(value) ?? value;
}
