using SmurfGen.Core.Functions;

namespace SmurfGen.Core.Sampling;

/// <summary>Computes a function once and returns the steps that took.</summary>
public delegate long Evaluator(ReadOnlySpan<double> inputs, Span<double> outputs);

/// <summary>
/// Every stage's only way to the function. It takes points as shares of each domain, returns finite values only,
/// and holds the whole compilation to one budget of steps.
/// </summary>
public sealed class Sampler
{
    public const long StepBudget = 800_000_000;

    // Leaves room for the width of a range, and headroom beyond it, to stay finite.
    private const double LargestValue = 1e300;
    private const double LargestFloat = 1e36;

    private readonly Evaluator evaluator;
    private readonly Settings settings;
    private readonly CancellationToken cancellation;
    private readonly double[] inputs;
    private readonly double[] values;
    private double[]? spreads;
    private long calls;
    private long steps;

    public Sampler(Evaluator evaluator, int outputs, Settings settings, CancellationToken cancellation)
    {
        this.evaluator = evaluator;
        this.settings = settings;
        this.cancellation = cancellation;
        inputs = new double[settings.Inputs.Count];
        values = new double[outputs];
    }

    public int Inputs => inputs.Length;

    public int Outputs => values.Length;

    /// <summary>Whether any value so far was clamped to the user's output range.</summary>
    public bool Saturated { get; private set; }

    /// <summary>Whether optional work of this many calls would leave half of the remaining budget.</summary>
    public bool CanAfford(long moreCalls) => moreCalls * (steps / Math.Max(calls, 1)) <= (StepBudget - steps) / 2;

    /// <summary>A point in the function's units.</summary>
    public EquatableArray<double> Locate(double[] shares) =>
        [.. shares.Select((share, input) => settings.Inputs[input].Domain.At(share))];

    /// <summary>The outputs at a point, saturated to the user's output range. The next call reuses the array.</summary>
    public double[] Sample(double[] shares)
    {
        SampleUnclamped(shares);
        if (settings.OutputRange is { } range)
        {
            for (int output = 0; output < values.Length; output++)
            {
                double clamped = range.Clamp(values[output]);
                Saturated |= clamped != values[output];
                values[output] = clamped;
            }
        }

        return values;
    }

    /// <summary>The outputs at a point. The next call reuses the array.</summary>
    public double[] SampleUnclamped(double[] shares)
    {
        Call(shares, values);
        for (int output = 0; output < values.Length; output++)
        {
            double value = values[output];
            if (double.IsNaN(value) && Limit(shares, output) is { } limit)
            {
                values[output] = limit;
            }
            else if (!IsFinite(value))
            {
                throw new SamplingException(new Outcome.NotFinite(Locate(shares), value));
            }
            else if (settings.OutputRange is null
                && Math.Abs(value) > (settings.FloatResults ? LargestFloat : LargestValue))
            {
                throw new SamplingException(new Outcome.Failed(
                    Locate(shares),
                    "Its value is too large to scale. Narrow the domain, or saturate it with [return: SmurfRange]."));
            }
        }

        return values;
    }

    private static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    /// <summary>
    /// The value that closes a removable singularity, if every approach from inside the domain agrees on one.
    /// </summary>
    private double? Limit(double[] shares, int output)
    {
        const double Far = 1.0 / (1 << 16);
        const double Near = 1.0 / (1 << 19);
        const int Directions = 6;

        var random = new SeededRandom(1);
        double[] probe = new double[Outputs];
        var seen = new List<double>();
        for (int direction = 0; direction < Directions; direction++)
        {
            // Uneven steps leave a singular line such as x = y; the signs cover both sides of every axis.
            double[] step =
                Arrays.Of(Inputs, i => (0.5 + random.NextShare()) * (((direction >> (i % 2)) & 1) == 0 ? 1 : -1));
            foreach (double distance in (double[])[Far, Near])
            {
                Call(Arrays.Of(Inputs, i => Reflect(shares[i] + (step[i] * distance))), probe);
                seen.Add(probe[output]);
            }
        }

        spreads ??= Spreads();
        bool agree = seen.TrueForAll(IsFinite)
            && seen.Max() - seen.Min() <= (0.02 * spreads[output]) + (1e-6 * Math.Abs(seen[1]));
        return agree ? seen.Where((_, index) => index % 2 == 1).Average() : null;

        static double Reflect(double share) => share > 1 ? 2 - share : Math.Abs(share);
    }

    /// <summary>A rough size for each output, against which to judge a limit.</summary>
    private double[] Spreads()
    {
        var random = new SeededRandom(2);
        double[][] probes = Arrays.Jagged<double>(32, Outputs);
        foreach (double[] probe in probes)
        {
            Call(Arrays.Of(Inputs, _ => random.NextShare()), probe);
        }

        return Arrays.Of(Outputs, output =>
        {
            double[] finite = [.. probes.Select(probe => probe[output]).Where(IsFinite)];
            return finite.Length == 0 ? 0 : finite.Max() - finite.Min();
        });
    }

    private void Call(double[] shares, double[] results)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = settings.Inputs[input].Domain.At(shares[input]);
        }

        try
        {
            steps += evaluator(inputs, results);
        }
        catch (EvaluationException exception)
        {
            throw new SamplingException(new Outcome.Failed(Locate(shares), exception.Message));
        }

        calls++;
        if (steps > StepBudget)
        {
            throw new SamplingException(new Outcome.TooSlow(steps / calls));
        }
    }
}
