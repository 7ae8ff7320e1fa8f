using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// The inputs on which a mean error is measured, input rounding included: uniform random ones that no fit sees or, if
/// fixed-point inputs have few enough values, all of those. They come in lines that differ in one input only, since
/// a stochastic block is fastest on those.
/// </summary>
internal sealed class TestPoints
{
    private const int PointsPerLine = 8;

    // A long stream on many inputs takes some milliseconds for this many, after which a search may be cancelled.
    private const int PointsAtOnce = 1024;

    public TestPoints(double[][] shares, double[][] values)
    {
        Shares = shares;
        Values = values;
    }

    private TestPoints(Sampler sampler, double[][] shares, bool areAll)
        : this(shares, Array.ConvertAll(shares, point => (double[])[.. sampler.Sample(point)])) => AreAll = areAll;

    public static TestPoints None { get; } = new([], []);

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
        new(sampler, AllShares(sampler.Ports), areAll: true);

    public static TestPoints At(Sampler sampler, double[][] shares) => new(sampler, shares, areAll: false);

    /// <summary>Points that lie as uneven rows do, and some more.</summary>
    public static TestPoints Drawn(Sampler sampler, int count, double[][] more) =>
        At(sampler, sampler.Snap([.. sampler.Spread!.Draw(count, new SeededRandom(1UL + (ulong)count)), .. more]));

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

        return new TestPoints(sampler, shares, areAll: false);
    }

    public TestPoints Concat(TestPoints other) => new([.. Shares, .. other.Shares], [.. Values, .. other.Values]);

    public TestPoints Take(int count) => new([.. Shares.Take(count)], [.. Values.Take(count)]);

    /// <summary>Each output's result less the function, at every point.</summary>
    [MethodImpl(Hot.Loop)]
    public double[][] Errors(Circuit circuit, Model model, CancellationToken cancellation)
    {
        double[][] errors = Arrays.Jagged<double>(circuit.Results.Count, Shares.Length);
        int batch = circuit.Inputs.Count == 1 ? Shares.Length : PointsAtOnce;
        int[][] raws = Arrays.Jagged<int>(circuit.Inputs.Count, batch);
        for (int first = 0; first < Shares.Length; first += batch)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(batch, Shares.Length - first);
            for (int input = 0; input < raws.Length; input++)
            {
                (InputPort port, int codeBits) = circuit.Inputs[input];
                for (int point = 0; point < count; point++)
                {
                    raws[input][point] = port.RawOf(Shares[first + point][input], codeBits);
                }
            }

            int[][] results = model(raws, count);
            for (int output = 0; output < errors.Length; output++)
            {
                CircuitResult result = circuit.Results[output];
                for (int point = 0; point < count; point++)
                {
                    errors[output][first + point] =
                        result.Difference(result.Decode(results[output][point]), Values[first + point][output]);
                }
            }
        }

        return errors;
    }
}
