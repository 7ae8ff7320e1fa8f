using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>Finds the kernel under which some rows are likeliest, by a compass search.</summary>
internal sealed class KernelSearch(double[][] points, double[] values, Interval[] warps, CancellationToken cancellation)
{
    // A trial costs rows × centres², and there are about a hundred. Only the last round needs many rows.
    private const int TrialRows = 500;
    private const int LastTrialRows = 2400;
    private const int TrialCentres = 200;

    // The same product for the last fit, which takes about a second.
    private const double FinalWork = 2.5e9;
    private const int FinalRows = 1 << 16;
    private const int FinalCentres = 640;

    // From a larger ridge, where all looks like noise, the likelihood has no slope to follow.
    private const double FirstRidge = 1e-4;
    private const double MostFirstRidge = 0.1;

    private const double LeastRate = -4;
    private const double MostRate = 6;
    private const double MostWarp = 12;

    // Weak priors, in units of surprise, which keep a dozen rows from being explained by something far-fetched.
    private const double RatePrior = 0.3;
    private const double WarpPrior = 1.5;

    // A smaller gain is not worth another step.
    private const double LeastGain = 0.3;

    // Warps need longer steps than rates to change a kernel as much.
    private const double WarpStep = 1.5;

    // Fewer rows than this make trials cheap enough to take every step twice.
    private const int FewRows = 40;

    // A fit strays if, at one of these parts of a gap, it is further outside its ends than they are apart, and by this.
    private const double Straying = 0.01;
    private static readonly double[] PartsOfGap = [0, 1.0 / 256, 1.0 / 64, 1.0 / 16, 0.25, 0.5];

    private static readonly double[] FirstRates = [-1, 0.25, 1.5, 3];
    private static readonly double[] Steps = [1, 0.5, 0.3];

    private readonly int inputs = points[0].Length;
    private readonly double[] evening =
        Arrays.Of(points[0].Length, input => warps[input].Clamp(Evening(points, input)));
    private int trialRows = TrialRows;
    private KernelFit? best;

    private Kernel Best => best!.Kernel;

    /// <summary>
    /// The likeliest function through some values, which span about 1. A strong warp can stretch the gap between the
    /// last two rows until nothing holds the function there, so a fit that strays in it is made again with less.
    /// </summary>
    public static Func<double[], double> Through(double[][] points, double[] values, CancellationToken cancellation)
    {
        Interval[] warps = Arrays.Of(points[0].Length, _ => new Interval(-MostWarp, MostWarp));
        KernelFit first = new KernelSearch(points, values, warps, cancellation).Run();
        Func<double[], double> fit = first.Solve();
        bool strays = false;
        foreach ((int input, double warp) in first.Kernel.Warps.Index().Where(indexed => indexed.Item != 0))
        {
            int end = Enumerable.Range(0, points.Length).MinBy(row => warp * points[row][input]);
            double gap = points.Take(TrialRows).Select(point => point[input] - points[end][input])
                .Where(step => step != 0).DefaultIfEmpty(1).MinBy(Math.Abs);
            double most = -Math.Log(Math.Abs(gap));
            Interval ends = Interval.Spanning([values[end], At(1)]);
            if (Math.Abs(warp) > most
                && PartsOfGap.Select(At).Any(y => Math.Abs(y - ends.Clamp(y)) > Straying + ends.Width))
            {
                warps[input] = new Interval(-most, most);
                strays = true;
            }

            double At(double part) => fit(Moved(points[end], input, part * gap));
        }

        return strays ? new KernelSearch(points, values, warps, cancellation).Run().Solve() : fit;
    }

    private KernelFit Run()
    {
        foreach (Kernel start in
            from start in evening.Any(warp => warp != 0) ? [new double[inputs], evening] : (double[][])[evening]
            from smoothness in Enum.GetValues<Smoothness>()
            from rate in FirstRates
            select new Kernel(smoothness, Arrays.Of(inputs, _ => rate), start))
        {
            Try(start);
        }

        foreach ((int round, double step) in (points.Length < FewRows ? [.. Steps, .. Steps] : Steps).Index())
        {
            if (round == Steps.Length - 1 && points.Length > TrialRows)
            {
                trialRows = LastTrialRows;
                best = Fit(Best, trialRows, TrialCentres);
            }

            for (int input = 0; input < inputs; input++)
            {
                Walk(step, by => Best with { Rates = Moved(Best.Rates, input, by) });
                Walk(WarpStep * step, by => Best with { Warps = Moved(Best.Warps, input, by) });
            }

            Walk(step / 2, by => Faster(Best, by));

            // A rougher family explains the same rows at a lower rate.
            Kernel reached = Best;
            foreach (Smoothness other in Enum.GetValues<Smoothness>().Where(kind => kind != reached.Smoothness))
            {
                Try(Faster(reached, -step) with { Smoothness = other });
                Try(Faster(reached, step / 2) with { Smoothness = other });
            }
        }

        int centres = best!.Centres < TrialCentres ? 2 * best.Centres : FinalCentres;
        return Fit(Best, (int)Math.Min(FinalWork / centres / centres, FinalRows), FinalCentres);
    }

    private static double[] Moved(double[] values, int index, double by) =>
        [.. values.Select((value, i) => i == index ? value + by : value)];

    private static Kernel Faster(Kernel kernel, double by) =>
        kernel with { Rates = [.. kernel.Rates.Select(rate => rate + by)] };

    /// <summary>The warp that puts an input's median in the middle. People measure most where most happens.</summary>
    private static double Evening(double[][] points, int input)
    {
        double[] shares = [.. points.Take(TrialRows).Select(point => point[input]).Order()];
        double median = (shares[shares.Length / 2] + shares[(shares.Length - 1) / 2]) / 2;
        double warp = Math.Clamp(2 * Math.Log((1 - median) / median), -MostWarp, MostWarp);
        return Math.Abs(warp) < WarpStep ? 0 : warp;
    }

    private double Cost(KernelFit fit) => fit.Surprise + (RatePrior * fit.Kernel.Rates.Sum(rate => rate * rate))
        + (WarpPrior * fit.Kernel.Warps.Zip(evening, (warp, even) => Math.Min(Math.Abs(warp), Math.Abs(warp - even)))
            .Sum());

    private void Walk(double step, Func<double, Kernel> move)
    {
        if (!Try(move(step)))
        {
            step = -step;
        }

        while (Try(move(step)))
        {
            // Each success moves the best kernel, from which the next step starts.
        }
    }

    private bool Try(Kernel kernel)
    {
        if (kernel.Rates.Any(rate => rate is < LeastRate or > MostRate)
            || !kernel.Warps.SequenceEqual(warps.Zip(kernel.Warps, (range, warp) => range.Clamp(warp))))
        {
            return false;
        }

        KernelFit fit = Fit(kernel, trialRows, TrialCentres);
        if (best is null || Cost(fit) < Cost(best) - LeastGain)
        {
            best = fit;
        }

        return best == fit;
    }

    private KernelFit Fit(Kernel kernel, int rows, int centres)
    {
        cancellation.ThrowIfCancellationRequested();
        double ridge =
            points.Length < FewRows ? KernelFit.LeastRidge : Math.Min(best?.Ridge ?? FirstRidge, MostFirstRidge);
        return new KernelFit(kernel, new(points, 0, Math.Min(rows, points.Length)), values, centres, ridge);
    }
}
