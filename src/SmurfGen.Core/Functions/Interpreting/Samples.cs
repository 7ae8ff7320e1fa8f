using System.Globalization;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>Values of a function for the compiled method to be compared with, on any machine.</summary>
/// <param name="Rows">Each point's inputs, then its results.</param>
/// <param name="Tolerances">How far each result may be off.</param>
public sealed record Samples(IReadOnlyList<double[]> Rows, IReadOnlyList<double> Tolerances)
{
    private const int Count = 32;

    // Far below any circuit's error, and far above what another machine's math library changes.
    private const double ShareOfSpread = 1e-5;

    // Some units in the last place, for a result that is large beside its spread.
    private const double DoubleRounding = 1e-14;
    private const double FloatRounding = 1e-6;

    // Multiples of these primes' roots fill the domain evenly, and miss the round numbers at which functions jump.
    private static readonly int[] Primes =
    [
        .. Enumerable.Range(2, 1 << 8).Where(n => Enumerable.Range(2, n - 2).All(d => n % d != 0))
            .Take(Limits.MaxCircuitInputs),
    ];

    /// <param name="function">The function.</param>
    /// <param name="points">Its inputs, as from <see cref="PointsOf"/>.</param>
    /// <param name="isFloat">Whether a result is a float.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Samples Of(
        Function function, IEnumerable<double[]> points, Func<int, bool> isFloat, CancellationToken cancellation)
    {
        var interpreter = new Interpreter(function, cancellation);
        List<(double[] Inputs, double[] Results)> valued =
        [
            .. from inputs in points
               let results = Evaluate(interpreter, inputs, function.OutputCount)
               where results is not null
               select (inputs, results),
        ];
        double[] tolerances = Arrays.Of(valued.Count == 0 ? 0 : function.OutputCount, output =>
        {
            double min = valued.Min(p => p.Results[output]);
            double max = valued.Max(p => p.Results[output]);
            double rounding = Math.Max(-min, max) * (isFloat(output) ? FloatRounding : DoubleRounding);
            return Rounded((ShareOfSpread * max) - (ShareOfSpread * min) + rounding, digits: 2);
        });
        return new Samples(
            [.. valued.Select(p => p.Inputs.Concat(p.Results.Zip(tolerances, Within)).ToArray())], tolerances);
    }

    /// <summary>Whether a function has no value at one of the points.</summary>
    public static bool AnyFails(Function function, IEnumerable<double[]> points, CancellationToken cancellation)
    {
        var interpreter = new Interpreter(function, cancellation);
        return points.Any(inputs => Evaluate(interpreter, inputs, function.OutputCount) is null);
    }

    public static IEnumerable<double[]> PointsOf(IReadOnlyList<InputPort> ports) => Enumerable.Range(1, Count)
        .Select(point => Arrays.Of(ports.Count, i => Input(ports[i], point * Math.Sqrt(Primes[i]) % 1)));

    private static double Input(InputPort port, double share)
    {
        Interval domain = port.Domain;
        if (port.Format is not { } format)
        {
            return domain.Clamp(Within(domain.Min + (share * domain.Width), domain.Width / 100));
        }

        Encoding encoding = port.Encoding(format.Bits);
        return encoding.Low + (port.RawOf(share, format.Bits) / encoding.Scale);
    }

    /// <summary>Null at a point where the fit took a limit, or that it never came to.</summary>
    private static double[]? Evaluate(Interpreter interpreter, double[] inputs, int outputs)
    {
        try
        {
            double[] results = new double[outputs];
            interpreter.Evaluate(inputs, results);
            return results.All(result => Math.Abs(result) <= double.MaxValue / 2) ? results : null;
        }
        catch (EvaluationException)
        {
            return null;
        }
    }

    /// <summary>Drops the digits that are worth less than a hundredth of a step, which may differ by machine.</summary>
    private static double Within(double value, double step) => value == 0 || step == 0
        ? value
        : Rounded(value, (int)Math.Max(1, Math.Min(17, Math.Ceiling(Math.Log10(Math.Abs(value) / step)) + 3)));

    private static double Rounded(double value, int digits) =>
        double.Parse(NumberText.Short(value, digits), CultureInfo.InvariantCulture);
}
