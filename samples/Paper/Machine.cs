using SmurfGen;

namespace Paper;

/// <summary>One function's SMURF, and the ways to feed it. A point holds one value for each input.</summary>
/// <param name="Name">What tables call it.</param>
/// <param name="Inputs">How many inputs it has.</param>
/// <param name="Domain">That of every input.</param>
/// <param name="Range">The function's own range, which the output stream spans.</param>
/// <param name="Exact">The function.</param>
/// <param name="Expected">The steady-state mean.</param>
/// <param name="Simulate">The paper's machine on independent bits, given the clocks and a seed.</param>
/// <param name="Transform">The stream core, given one stream for each input and the output gate's source.</param>
/// <param name="Tuned">The tuned circuits, by stream length.</param>
internal sealed record Machine(
    string Name,
    int Inputs,
    (double Min, double Max) Domain,
    (double Min, double Max) Range,
    Func<double[], double> Exact,
    Func<double[], double> Expected,
    Func<double[], int, ulong, double> Simulate,
    Func<BitStream[], NumberSource, BitStream> Transform,
    Dictionary<int, Func<double[], double>> Tuned)
{
    private const int LongRegister = 16;

    public double Width => Range.Max - Range.Min;

    public double At(double share) => Domain.Min + (share * (Domain.Max - Domain.Min));

    /// <summary>The mean absolute error on seeded uniform inputs, as a share of the range.</summary>
    public double Error(int points, Func<double[], int, double> evaluate)
    {
        var random = new Random(1);
        return Enumerable.Range(0, points).Average(trial =>
        {
            double[] point = [.. Enumerable.Range(0, Inputs).Select(_ => At(random.NextDouble()))];
            return Math.Abs(evaluate(point, trial) - Exact(point)) / Width;
        });
    }

    public double SteadyStateError(int points) => Error(points, (point, _) => Expected(point));

    public double IndependentError(int points, int clocks) =>
        Error(points, (point, trial) => Simulate(point, clocks, (ulong)trial));

    public double TunedError(int points, int clocks) => Error(points, (point, _) => Tuned[clocks](point));

    /// <summary>One 16-bit LFSR, with delays a register apart.</summary>
    public double LongLfsrError(int points, int clocks) =>
        Error(points, (point, trial) => Delayed(point, clocks, Lfsr(LongRegister, trial), LongRegister));

    /// <summary>The same, but with new bits throughout the register on each clock.</summary>
    public double LeapingLfsrError(int points, int clocks) => Error(
        points, (point, trial) => Delayed(point, clocks, new LeapingLfsr(Lfsr(LongRegister, trial)), LongRegister));

    /// <summary>One LFSR whose period is the stream, with the delays spread evenly over it.</summary>
    public double ShortLfsrError(int points, int clocks) =>
        Error(points, (point, trial) => Delayed(point, clocks, Lfsr(int.Log2(clocks), trial), clocks / (Inputs + 1)));

    // An odd multiplier starts the trials at states all over the register's cycle.
    private static LfsrSource Lfsr(int bits, int trial) => new(bits, unchecked(trial * 40503) & ((1 << bits) - 1));

    /// <summary>The paper's wiring: every gate reads one source through a delay of its own.</summary>
    private double Delayed(double[] point, int clocks, NumberSource source, int delay)
    {
        NumberSource[] taps = source.Share([.. Enumerable.Range(0, Inputs + 1).Select(tap => tap * delay)]);
        BitStream[] streams =
        [
            .. point.Select((value, input) =>
                ThetaGate.Unipolar((value - Domain.Min) / (Domain.Max - Domain.Min), clocks, taps[input])),
        ];
        return Range.Min + (Transform(streams, taps[^1]).Unipolar * Width);
    }
}
