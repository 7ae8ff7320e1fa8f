using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data.Smoothing;

namespace SmurfGen.Tool.Data;

/// <summary>Picks the rows of a table that bear on the domain, and fits them.</summary>
internal sealed class DataFit
{
    // A plane replaces a smooth fit whose error is above its own by this factor, and by this share of the rows' span.
    private const double ClearLoss = 1.05;
    private const double SlightShare = 1e-4;

    // Noise alone seldom puts a row this many mean errors away.
    private const double Outlying = 8;

    // Rows outside the domain steady its edges, but too many would take the fit's attention from it.
    private const int FewestOutside = 16;
    private const int InsidePerOutside = 4;

    // A plane needs one more than there are inputs, and then there must be some to hold out.
    private const int FewestBeyondInputs = 3;

    // Only the lattices learn from more sites than this, and with many inputs they are too coarse to gain by it.
    private const int ManyInputs = 4;
    private const int MostWithManyInputs = 250_000;

    private readonly Measurements table;
    private readonly Settings settings;
    private readonly CancellationToken cancellation;
    private readonly Interval[] domains;
    private readonly Interval[] box;
    private readonly List<Site> sites;
    private readonly double[][] points;
    private readonly int[] inside;
    private readonly int[] rowsInside;
    private readonly bool isThinned;

    public DataFit(Measurements table, Settings settings, CancellationToken cancellation)
    {
        this.table = table;
        this.settings = settings;
        this.cancellation = cancellation;

        // A row that is within a code of a fixed-point domain is rounded into it.
        domains = [.. settings.Inputs.Select(input => input.Port!.Domain)];
        double[] slack = [.. settings.Inputs.Select(input => input.Format?.Step ?? 0)];
        List<Site> all = Site.Of(table);
        double[] beyond = Arrays.Of(table.Rows.Length, row => Outside(row, slack));
        double[] distances = [.. all.Select(site => beyond[site.Rows[0]])];
        int within = distances.Count(distance => distance == 0);
        double reach = distances.Where(distance => distance > 0).Order()
            .Take(Math.Max(FewestOutside, within / InsidePerOutside)).LastOrDefault();
        int most = domains.Length >= ManyInputs ? MostWithManyInputs : int.MaxValue;
        rowsInside = [.. Enumerable.Range(0, beyond.Length).Where(row => beyond[row] == 0)];
        List<Site> near = [.. all.Where((_, i) => distances[i] <= reach)];
        sites = [.. near.Take(most)];
        isThinned = near.Count > most;
        inside = [.. Enumerable.Range(0, sites.Count).Where(site => beyond[sites[site].Rows[0]] == 0)];
        if (within < domains.Length + FewestBeyondInputs)
        {
            throw new ToolException(
                $"The table has {Words.Count(within, "row")} with distinct inputs"
                + $"{(RowsOutside > 0 ? " in the domain" : "")}, but fitting {Words.Count(domains.Length, "input")} "
                + $"and checking the fit takes {domains.Length + FewestBeyondInputs}. "
                + (RowsOutside > 0 ? "Widen --range or --format." : "Add rows, or give a formula."));
        }

        box =
        [
            .. from pair in table.Inputs.Zip(domains)
               let kept = RowsOutside == 0 ? pair.First.Values : [.. sites.Select(site => site.Input(pair.First))]
               select new Interval(Math.Min(pair.Second.Min, kept.Min()), Math.Max(pair.Second.Max, kept.Max())),
        ];
        points = new double[sites.Count][];
        Parallel.For(0, points.Length, site => points[site] = SharesOf(sites[site], box));
    }

    private int RowsOutside => table.Rows.Length - rowsInside.Length;

    public DataFunction Run(Terminal terminal)
    {
        double[][] shares = box.SequenceEqual(domains) && RowsOutside == 0
            ? points
            : Array.ConvertAll(inside, site => SharesOf(sites[site], domains));
        var holes = new Holes(shares, cancellation);
        List<string> warnings = [.. Warnings(holes)];
        warnings.ForEach(terminal.Warn);
        terminal.Progress($"Smoothing {table.Rows.Length:N0} rows");
        var rows = new EveryRow(table, rowsInside, settings.OutputRange ?? Interval.Everything);
        var folds = new Folds(table, sites, points, box, rows, Spare(), inside.Length);
        Fit[] planes = folds.Each(Plane.Through);
        Fit[] fits = folds.Each(Smooth);
        HeldOut flat = folds.Hold(planes);
        HeldOut smooth = folds.Hold(fits);

        // A limit on the largest error covers the held-out rows too, so a fit that cannot guess one must be shown it.
        if (settings.TargetMaxError is { } limit && smooth.Coverage == Coverage.HeldOut && smooth.Floor
            .Where((error, output) => error.Max > Math.Max(Outlying * error.Mean, limit.For(rows.Spans[output]) / 2))
            .Any())
        {
            fits = folds.Each(Smooth, seesAll: true);
            smooth = folds.Hold(fits);
        }

        for (int output = 0; output < fits.Length; output++)
        {
            double ours = smooth.Floor[output].Mean;
            double rival = flat.Floor[output].Mean;
            if (ours > (ClearLoss * rival) + (SlightShare * rows.Spans[output].Width))
            {
                fits[output] = planes[output];
            }

            if (settings.Monotonic)
            {
                var monotone = new Monotone(points, fits[output].Whole);
                fits[output] = fits[output].Select(fit => monotone.Of(fit, cancellation));
            }

            // A format need hold only the rows, and not the guess beyond them.
            if (settings.FormatOf(output) is { } format && format.Holds(rows.Spans[output]))
            {
                Interval held = format.Range + new Interval(-format.Step, format.Step);
                fits[output] = fits[output].Select(fit => point => held.Clamp(fit(point)));
            }
        }

        return new DataFunction(table, Array.ConvertAll(fits, fit => fit.Whole), box, folds.Hold(fits), rows)
        {
            Plane = flat,
            Spans = rows.Spans,
            Spread =
                Evenness.SpreadOf(shares, Array.ConvertAll(inside, site => sites[site].Rows.Count), holes.Share > 0),
            EmptyShare = holes.Share,
            Warnings = warnings,
        };
    }

    private Func<double[], double> Smooth(double[][] at, double[] values) => new Surface(at, values, cancellation).At;

    private IEnumerable<string> Warnings(Holes holes)
    {
        if (RowsOutside > 0)
        {
            yield return $"{RowsOutside:N0} of {table.Rows.Length:N0} rows are outside the domain. The nearest "
                + "steady the fit's edges, and none counts in the errors. To keep them, widen --range or --format.";
        }

        if (isThinned)
        {
            yield return $"With {ManyInputs} or more inputs the fit takes at most {MostWithManyInputs:N0} distinct "
                + "rows, which it chose at random.";
        }

        if (holes.Largest is { } hole)
        {
            IEnumerable<string> sides = table.Inputs.Select((column, i) =>
                $"{column.Name} = {NumberText.Short(domains[i].At(hole[i].Min), 4)} "
                + $"to {NumberText.Short(domains[i].At(hole[i].Max), 4)}");
            yield return $"There is no data in about {100 * holes.Share:F0}% of the domain, such as "
                + $"{string.Join(", ", sides)}. The circuit loosely follows a guess there, which the stated errors "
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

    /// <summary>How far a row is from the domain, in its widths.</summary>
    private double Outside(int row, double[] slack)
    {
        double distance = 0;
        for (int input = 0; input < domains.Length; input++)
        {
            double x = table.Inputs[input].Values[row];
            double beyond = Math.Abs(x - domains[input].Clamp(x));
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
}
