using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// The verifier's samples: the meter's points, the inputs for every branch, and climbs from the worst of those. They
/// are exhaustive only where the meter's points are all that there are.
/// </summary>
internal sealed class SampledErrors(Witnesses witnesses, Meter meter, double[] limits, CancellationToken cancellation)
{
    /// <summary>The most combinations of codes that are each tried, for all outputs together.</summary>
    public const int MostCells = 1_500_000;

    private const int SearchedPoints = 600_000;
    private const int HardCount = 16384;
    private const int Starts = 512;

    private (EquatableArray<CircuitInput> Inputs, CellBounds[] Outputs)? cells;
    private TestPoints? hard;

    private Sampler Sampler => meter.Sampler;

    private TestPoints Points => meter.Points;

    private TestPoints Hard => hard ??=
        TestPoints.At(Sampler, HardPoints.Of(Sampler.Ports, Sampler.Affordable(HardCount, least: 256), seed: 4));

    /// <summary>Roughly what <see cref="Measure"/> adds to the meter's own work, in nanoseconds.</summary>
    public static double WorkOf(Circuit circuit, Meter meter) =>
        meter.Points.AreAll ? 0 : 150 * Math.Min(CellBounds.CornerCount(circuit.Inputs), MostCells);

    /// <summary>The figures of a circuit, given any more inputs to try.</summary>
    public Finding Measure(Circuit circuit, Model model, TestPoints more) =>
        MeasureWith(circuit, model, Points.AreAll ? null : more.Concat(witnesses.Suspects));

    /// <summary>
    /// The figures on the meter's points alone, for a circuit that is known to be no worse elsewhere.
    /// </summary>
    public Finding OnPoints(Circuit circuit, Model model) => MeasureWith(circuit, model, suspects: null);

    private Finding MeasureWith(Circuit circuit, Model model, TestPoints? suspects)
    {
        double[][] signed = Points.Errors(circuit, model, cancellation);
        TestPoints others = suspects ?? TestPoints.None;

        // A circuit that is wrong in a rare branch needs no closer look, which would use up a slow function's steps.
        bool isSettled = suspects is null || others.Errors(circuit, model, cancellation)
            .Where((errors, output) => errors.Any(error => Math.Abs(error) > limits[output])).Any();
        CellBounds[]? corners = isSettled || !Sampler.IsExact ? null : CornersOf(circuit.Inputs);
        bool climbs = !isSettled && corners is null
            && (Sampler.IsExact || (meter.Settings.LimitsLargestError && Sampler.Spread is null));

        // Several blocks have weak spots of their own, such as a steep curve on a sum.
        if (climbs && circuit.Sole is null && Sampler.Inputs > 1)
        {
            others = others.Concat(Hard);
        }

        double[][] otherErrors = others.Errors(circuit, model, cancellation);

        double[] largest = new double[signed.Length];
        OutputError[] outputs = Arrays.Of(signed.Length, output =>
        {
            var search = new WorstCaseSearch(Sampler, circuit, model, output, cancellation);
            double[] errors = Array.ConvertAll(signed[output], Math.Abs);
            double[][] random = Worst(search, Points, errors, climbs ? Starts : 1);
            double[][] chosen = Worst(search, others, Array.ConvertAll(otherErrors[output], Math.Abs), Starts);
            if (corners is not null)
            {
                search.OverCells(corners[output]);
            }
            else if (climbs)
            {
                search.Sampled(StartsOf(circuit, random, chosen), LinesToSearch(circuit));
            }

            largest[output] = search.Error;
            return new OutputError(
                Figures.Round(errors.Average()),
                Stated(search.Error, output),
                [.. Sampler.Locate(search.Point).Select(x => Figures.Round(x, 12))],
                meter.Ranges[output])
            {
                Bias = Figures.Beside(signed[output].Average(), errors.Average()),
            };
        });
        return new Finding(
            new Accuracy([.. outputs], Points.AreAll ? Coverage.Values : Coverage.Sampled, Sampler.Saturated), largest);
    }

    /// <summary>
    /// The figure for a largest error. An input without a format leaves a climb's last step to allow for, unless errors
    /// are whole numbers.
    /// </summary>
    public double Stated(double found, int output) =>
        Sampler.Ports.All(port => port.Format is not null) || (meter.Settings.IsWhole(output) && found % 1 == 0)
            ? Figures.RoundUp(meter.WithResultRounding(found, output))
            : Figures.Round(meter.WithResultRounding(found, output) * WorstCaseSearch.Allowance);

    /// <summary>So many of some points, the worst first, which the search is told of.</summary>
    private static double[][] Worst(WorstCaseSearch search, TestPoints points, double[] errors, int count)
    {
        List<int> worst = Arrays.Largest(errors, count);
        if (worst.Count > 0)
        {
            search.Consider(errors[worst[0]], points.Shares[worst[0]]);
        }

        return [.. worst.Select(index => points.Shares[index])];
    }

    /// <summary>The worst random points, each followed by a chosen one and, for one block, by a corner.</summary>
    private IEnumerable<int[]> StartsOf(Circuit circuit, double[][] random, double[][] chosen)
    {
        double[][] corners = circuit.Sole is null ? [] : Corners.Of(Sampler.Inputs);
        return random
            .SelectMany((point, rank) => chosen.Skip(rank).Take(1).Concat(corners.Skip(rank).Take(1)).Prepend(point))
            .Select(point => circuit.Inputs.Zip(point, (input, share) => input.CodeOf(share)).ToArray());
    }

    // Only the last circuit's corners are kept, since they can take 36 MB.
    private CellBounds[]? CornersOf(EquatableArray<CircuitInput> inputs)
    {
        double corners = CellBounds.CornerCount(inputs);
        if (cells?.Inputs != inputs && corners * Sampler.Outputs <= MostCells && Sampler.CanAfford((long)corners))
        {
            cells = (inputs, CellBounds.Sample(Sampler, inputs));
        }

        return cells?.Inputs == inputs ? cells.Value.Outputs : null;
    }

    private int LinesToSearch(Circuit circuit)
    {
        int points = Sampler.Affordable(SearchedPoints / Sampler.Outputs, least: 4096);
        return Math.Min(points / circuit.Inputs.Max(WorstCaseSearch.LineLength), 4096);
    }
}
