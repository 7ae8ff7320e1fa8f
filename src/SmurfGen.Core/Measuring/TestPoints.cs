using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>
/// The inputs on which a mean error is measured, input rounding included: uniform random ones that no fit sees or, if
/// fixed-point inputs have few enough values, all of those. They come in lines that differ in one input only, since
/// that is how circuits are evaluated.
/// </summary>
internal sealed class TestPoints
{
    private const int PointsPerLine = 8;

    private readonly int pointsPerLine;

    private TestPoints(Sampler sampler, double[][] shares, int pointsPerLine, bool areAll)
    {
        (Shares, this.pointsPerLine, AreAll) = (shares, pointsPerLine, areAll);
        Values = Array.ConvertAll(shares, point => (double[])[.. sampler.Sample(point)]);
    }

    /// <summary>Each point, as shares of the domains.</summary>
    public double[][] Shares { get; }

    /// <summary>The function's outputs at each point.</summary>
    public double[][] Values { get; }

    /// <summary>Whether these are all the inputs that there are.</summary>
    public bool AreAll { get; }

    /// <summary>The combinations of the inputs' values; infinite if any is continuous.</summary>
    public static double CountAll(IEnumerable<InputPort> ports) =>
        ports.Aggregate(1.0, (count, port) => port.Values > 0 ? count * port.Values : double.PositiveInfinity);

    /// <summary>Every combination of the inputs' values, the first input varying fastest.</summary>
    public static double[][] AllShares(EquatableArray<InputPort> ports) => Arrays.Of(
        (int)CountAll(ports),
        index => ports.Select(port =>
        {
            index = Math.DivRem(index, port.Values, out int value);
            return (double)value / (port.Values - 1);
        }).ToArray());

    public static TestPoints All(Sampler sampler) =>
        new(sampler, AllShares(sampler.Ports), sampler.Ports[0].Values, areAll: true);

    public static TestPoints Random(Sampler sampler, int count)
    {
        var random = new SeededRandom(3UL + (ulong)count);
        int perLine = sampler.Inputs == 1 ? count : PointsPerLine;
        double[][] lines = Arrays.Of(sampler.Inputs, _ => random.Stratified(count / perLine));
        double[] along = random.Stratified(count);
        double[][] shares = Arrays.Jagged<double>(count, sampler.Inputs);
        for (int index = 0; index < count; index++)
        {
            for (int input = 0, line = index / perLine; input < sampler.Inputs; input++)
            {
                shares[index][input] =
                    sampler.Ports[input].Draw(input == line % sampler.Inputs ? along[index] : lines[input][line]);
            }
        }

        return new TestPoints(sampler, shares, perLine, areAll: false);
    }

    /// <summary>Each output's absolute error at every point.</summary>
    [MethodImpl(Hot.Loop)]
    public double[][] Errors(Circuit circuit, Counter counter, CancellationToken cancellation)
    {
        double[][] errors = Arrays.Jagged<double>(circuit.Outputs.Count, Shares.Length);
        int[] codes = new int[circuit.Inputs.Count];
        for (int first = 0; first < Shares.Length; first += pointsPerLine)
        {
            cancellation.ThrowIfCancellationRequested();
            int axis = AreAll ? 0 : first / pointsPerLine % codes.Length;
            for (int input = 0; input < codes.Length; input++)
            {
                codes[input] = circuit.CodeOf(input, Shares[first][input]);
            }

            counter.Hold(axis, codes);
            for (int index = first; index < first + pointsPerLine; index++)
            {
                int code = circuit.CodeOf(axis, Shares[index][axis]);
                for (int output = 0; output < errors.Length; output++)
                {
                    errors[output][index] =
                        Math.Abs(circuit.ValueOf(output, counter.Count(output, code)) - Values[index][output]);
                }
            }
        }

        return errors;
    }
}
