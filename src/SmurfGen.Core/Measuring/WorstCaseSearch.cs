using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>
/// Looks for one output's largest error: first for the worst codes, then within the inputs that round to them.
/// </summary>
internal sealed class WorstCaseSearch(Sampler sampler, Circuit circuit, LineEvaluator evaluator, int output)
{
    private const int CellsToRefine = 32;

    private readonly int inputs = circuit.Domains.Count;
    private readonly int maxCode = circuit.MaxCode;

    /// <summary>Tries every combination of codes.</summary>
    public double Exhaustive(CellBounds bounds, CancellationToken cancellation)
    {
        double[] low = bounds.Low[output], high = bounds.High[output];
        double[] errors = new double[low.Length];
        for (int first = 0; first < errors.Length; first += maxCode + 1)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] counts = evaluator.Evaluate(0, CodesOf(first))[output];
            for (int code = 0; code <= maxCode; code++)
            {
                double value = circuit.Decode(output, counts[code]);
                errors[first + code] = Math.Max(value - low[first + code], high[first + code] - value);
            }
        }

        return Arrays.Largest(errors, CellsToRefine).Max(cell => Math.Max(errors[cell], Refine(CodesOf(cell))));
    }

    /// <summary>
    /// From each start in turn, moves to the worst code of one input at a time until none is worse, while
    /// <paramref name="lines"/> lasts. Much of a chain's error belongs to its own code, so this gets far beyond what
    /// as many random inputs would show.
    /// </summary>
    public double Sampled(IEnumerable<int[]> starts, int lines)
    {
        var summits = new List<(int[] Codes, double Error)>();
        foreach (int[] codes in starts)
        {
            double error = -1;
            for (int axis = summits.Count, settled = 0; settled < inputs && lines > 0; axis++)
            {
                lines--;
                double worst = MoveToWorstCode(axis % inputs, codes);
                settled = worst > error ? 1 : settled + 1;
                error = worst;
            }

            summits.Add((codes, error));
            if (lines == 0)
            {
                break;
            }
        }

        return summits.OrderByDescending(summit => summit.Error).Take(CellsToRefine)
            .Max(summit => Refine(summit.Codes));
    }

    private double MoveToWorstCode(int axis, int[] codes)
    {
        int[] counts = evaluator.Evaluate(axis, codes)[output];
        double[] point = Array.ConvertAll(codes, code => (double)code / maxCode);
        double worst = -1;
        for (int code = 0; code <= maxCode; code++)
        {
            point[axis] = (double)code / maxCode;
            double error = Math.Abs(circuit.Decode(output, counts[code]) - sampler.Sample(point)[output]);
            if (error > worst)
            {
                (worst, codes[axis]) = (error, code);
            }
        }

        return worst;
    }

    /// <summary>The largest error within one cell, where the circuit's value is constant.</summary>
    private double Refine(int[] codes)
    {
        double value = circuit.Decode(output, evaluator.CountsAt(codes)[output]);
        Interval[] cell = Array.ConvertAll(codes, code => CellBounds.Cell(code, maxCode));
        return Math.Max(Climb(1), Climb(-1));

        double Climb(int sign) => new Climber(
            point => sign * (sampler.Sample(point)[output] - value),
            cell,
            Array.ConvertAll(cell, side => side.At(0.5)),
            0.5 / maxCode).ClimbTo(1.0 / 64 / maxCode);
    }

    private int[] CodesOf(int cell) => Arrays.Of(inputs, input => (cell >> (input * circuit.InputBits)) & maxCode);
}
