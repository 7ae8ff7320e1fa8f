using System.Globalization;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>Measures circuits against one function, keeping its samples from one circuit to the next.</summary>
internal sealed class Meter(Sampler sampler, Settings settings, Interval[] ranges, CancellationToken cancellation)
{
    private const int Points = 32768;
    private const int QuickPoints = 4096;
    private const int MostCornerValues = 1_500_000;
    private const int SearchedPoints = 600_000;

    private readonly MeanErrorMeter mean = new(sampler, sampler.CanAfford(Points) ? Points : Points / 4);
    private readonly Dictionary<int, CellBounds> bounds = [];
    private MeanErrorMeter? quick;

    /// <summary>Roughly what <see cref="Estimate"/> costs, or that and <see cref="Measure"/>, in nanoseconds.</summary>
    public static double Work(Circuit circuit, bool full)
    {
        double line = (circuit.StreamLength * circuit.Chains.Sum(chain => chain.States) * circuit.Outputs.Count)
            + circuit.MaxCode;
        double quick = (line * (circuit.Domains.Count == 1 ? 4 : QuickPoints / 8)) + (20 * QuickPoints);
        double searched = Math.Min(CellBounds.CornerCount(circuit.Domains.Count, circuit.InputBits), SearchedPoints);
        return full ? (9 * quick) + (60 * searched) : quick;
    }

    /// <summary>
    /// The errors of a perfect table with these input codes and result levels, which no circuit beats by much.
    /// </summary>
    public (double Mean, double Max) RoundingFloor(int inputBits, int streamLength)
    {
        var random = new SeededRandom(6);
        int maxCode = (1 << inputBits) - 1;
        double[][] errors = Arrays.Jagged<double>(sampler.Outputs, 512);
        for (int index = 0; index < errors[0].Length; index++)
        {
            double[] point = Arrays.Of(sampler.Inputs, _ => random.NextShare());
            double[] exact = [.. sampler.Sample(point)];
            double[] tabled = sampler.Sample(Array.ConvertAll(point, share => Math.Round(share * maxCode) / maxCode));
            for (int output = 0; output < errors.Length; output++)
            {
                Interval range = settings.OutputRange ?? ranges[output];
                errors[output][index] = Math.Abs(
                    range.At(Math.Round(range.ShareOf(tabled[output]) * streamLength) / streamLength) - exact[output]);
            }
        }

        return Worst(errors);
    }

    /// <summary>
    /// A quick first look, on points of its own so that choosing by it does not flatter the final figures.
    /// </summary>
    public (double Mean, double Max) Estimate(Circuit circuit)
    {
        quick ??= new MeanErrorMeter(sampler, QuickPoints);
        return Worst(quick.Errors(circuit, new LineEvaluator(circuit), cancellation));
    }

    public Accuracy Measure(Circuit circuit)
    {
        var evaluator = new LineEvaluator(circuit);
        double[][] errors = mean.Errors(circuit, evaluator, cancellation);
        CellBounds? cells = BoundsFor(circuit.InputBits);
        OutputError[] outputs = Arrays.Of(errors.Length, output =>
        {
            var search = new WorstCaseSearch(sampler, circuit, evaluator, output);
            double max = cells is null
                ? search.Sampled(Starts(circuit, errors[output]), LinesToSearch(circuit))
                : search.Exhaustive(cells, cancellation);
            max = Math.Max(max, errors[output].Max());
            if (settings.FloatResults && max > 0)
            {
                max += 2e-7 * Math.Max(Math.Abs(ranges[output].Min), Math.Abs(ranges[output].Max));
            }

            // The factor covers the last step of the search, and keeps the rounding of the figure from lowering it.
            return new OutputError(FourDigits(errors[output].Average()), FourDigits(max * 1.001), ranges[output]);
        });
        return new Accuracy([.. outputs], cells is not null, sampler.Saturated);
    }

    private static (double Mean, double Max) Worst(double[][] errors) =>
        (errors.Max(output => output.Average()), errors.Max(output => output.Max()));

    private static double FourDigits(double value) =>
        double.Parse(value.ToString("E3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private CellBounds? BoundsFor(int inputBits)
    {
        double corners = CellBounds.CornerCount(sampler.Inputs, inputBits);
        if (!bounds.TryGetValue(inputBits, out CellBounds? cells)
            && corners * sampler.Outputs <= MostCornerValues
            && sampler.CanAfford((long)corners))
        {
            cells = bounds[inputBits] = CellBounds.Sample(sampler, inputBits);
        }

        return cells;
    }

    private int LinesToSearch(Circuit circuit)
    {
        int points = SearchedPoints / sampler.Outputs;
        while (points > 4096 && !sampler.CanAfford(points))
        {
            points /= 2;
        }

        return Math.Min(points >> circuit.InputBits, 4096);
    }

    /// <summary>
    /// The worst random points, each followed by a corner of the domain, which random points never reach.
    /// </summary>
    private IEnumerable<int[]> Starts(Circuit circuit, double[] errors)
    {
        int corner = 0;
        foreach (int index in Arrays.Largest(errors, 512))
        {
            yield return Array.ConvertAll(mean.PointAt(index), circuit.CodeOf);
            if (corner < 1 << sampler.Inputs)
            {
                yield return Arrays.Of(sampler.Inputs, input => ((corner >> input) & 1) * circuit.MaxCode);
                corner++;
            }
        }
    }
}
