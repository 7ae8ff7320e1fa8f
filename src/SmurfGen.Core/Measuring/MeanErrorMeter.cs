using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>Measures mean absolute error on uniform random inputs that no fit sees, input rounding included.</summary>
internal sealed class MeanErrorMeter
{
    private const int PointsPerLine = 8;

    private readonly double[][] points;
    private readonly double[][] values;
    private readonly int pointsPerLine;

    public MeanErrorMeter(Sampler sampler, int count)
    {
        // Points come in groups that differ in one input only, since the circuit is evaluated a line at a time.
        var random = new SeededRandom(3UL + (ulong)count);
        pointsPerLine = sampler.Inputs == 1 ? count : PointsPerLine;
        double[][] lines = Arrays.Of(sampler.Inputs, _ => random.Stratified(count / pointsPerLine));
        double[] along = random.Stratified(count);
        points = Arrays.Jagged<double>(count, sampler.Inputs);
        values = new double[count][];
        for (int index = 0; index < count; index++)
        {
            int line = index / pointsPerLine;
            for (int input = 0; input < sampler.Inputs; input++)
            {
                points[index][input] = input == line % sampler.Inputs ? along[index] : lines[input][line];
            }

            values[index] = [.. sampler.Sample(points[index])];
        }
    }

    /// <summary>The point of an error that <see cref="Errors"/> gave, as shares of the domains.</summary>
    public double[] PointAt(int index) => points[index];

    /// <summary>Each output's absolute error at every point.</summary>
    public double[][] Errors(Circuit circuit, LineEvaluator evaluator, CancellationToken cancellation)
    {
        double[][] errors = Arrays.Jagged<double>(circuit.Outputs.Count, points.Length);
        int[] codes = new int[circuit.Domains.Count];
        for (int first = 0; first < points.Length; first += pointsPerLine)
        {
            cancellation.ThrowIfCancellationRequested();
            int axis = first / pointsPerLine % codes.Length;
            for (int input = 0; input < codes.Length; input++)
            {
                codes[input] = circuit.CodeOf(points[first][input]);
            }

            int[][] counts = evaluator.Evaluate(axis, codes);
            for (int index = first; index < first + pointsPerLine; index++)
            {
                int code = circuit.CodeOf(points[index][axis]);
                for (int output = 0; output < errors.Length; output++)
                {
                    errors[output][index] =
                        Math.Abs(circuit.Decode(output, counts[output][code]) - values[index][output]);
                }
            }
        }

        return errors;
    }
}
