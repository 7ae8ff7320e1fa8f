using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using static SmurfGen.Core.Numerics.PortableMath;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>Computes a function once and returns the steps that took.</summary>
public delegate long FunctionEvaluator(ReadOnlySpan<double> inputs, Span<double> outputs);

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

    private readonly FunctionEvaluator evaluator;
    private readonly Settings settings;
    private readonly CancellationToken cancellation;
    private readonly Interval[] domains;
    private readonly double[] formatSteps;
    private readonly double[] inputs;
    private readonly double[] values;
    private readonly Interval?[] saturations;
    private readonly Interval[] seen;
    private readonly Unwrapping? unwrapping;
    private double[]? spreads;
    private long calls;
    private long steps;

    public Sampler(ReferenceFunction reference, Settings settings, CancellationToken cancellation)
    {
        evaluator = reference.NewEvaluator(cancellation);
        IsExact = reference.Spans is null;
        Spread = reference.Spread;
        Ports = [.. settings.Inputs.Select(input => input.Port!)];
        domains = [.. Ports.Select(port => port.Domain)];
        this.settings = settings;
        this.cancellation = cancellation;
        formatSteps = [.. Ports.Select(port => port.Format?.Step ?? 0)];
        inputs = new double[settings.Inputs.Count];
        values = new double[reference.Outputs];
        saturations = Arrays.Of(Outputs, settings.SaturationOf);
        seen = Arrays.Of(Outputs, _ => new Interval(double.PositiveInfinity, double.NegativeInfinity));
        // Only one block over all the inputs needs its angle unwrapped.
        unwrapping = settings.Wraps && Inputs <= Limits.MaxInputs ? new Unwrapping(this, settings) : null;
    }

    public EquatableArray<InputPort> Ports { get; }

    /// <summary>False for a fit to data.</summary>
    public bool IsExact { get; }

    public Spread? Spread { get; }

    /// <summary>How often the function has been called.</summary>
    public long Calls => calls;

    /// <summary>The steps that those calls took.</summary>
    public long Steps => steps;

    public double StepsPerCall => (double)steps / Math.Max(calls, 1);

    public int Inputs => inputs.Length;

    public int Outputs => values.Length;

    /// <summary>Whether any value so far was clamped to its result's range.</summary>
    public bool Saturated { get; private set; }

    /// <summary>Whether the budget of steps is gone.</summary>
    public bool IsSpent => steps > StepBudget;

    /// <summary>Whether optional work of this many calls would leave half of the remaining budget.</summary>
    public bool CanAfford(long moreCalls) => moreCalls * (steps / Math.Max(calls, 1)) <= (StepBudget - steps) / 2;

    /// <summary>So many calls, halved until they can be afforded or are no more than the least.</summary>
    public int Affordable(int wanted, int least)
    {
        while (wanted > least && !CanAfford(wanted))
        {
            wanted /= 2;
        }

        return wanted;
    }

    /// <summary>The nearest points that the inputs can really have.</summary>
    public double[][] Snap(double[][] points) =>
        Array.ConvertAll(points, point => Arrays.Of(point.Length, input => Ports[input].Snap(point[input])));

    /// <summary>A point in the function's units.</summary>
    public EquatableArray<double> Locate(double[] shares) =>
        [.. shares.Select((share, input) => ValueOf(input, share))];

    /// <summary>The outputs at a point, saturated as the settings ask. The next call reuses the array.</summary>
    public double[] Sample(double[] shares)
    {
        SampleUnclamped(shares);
        return Saturate(values);
    }

    /// <summary>The same at a point in the function's units, which shares may miss by a last bit.</summary>
    public double[] SampleAt(double[] point)
    {
        point.CopyTo(inputs, 0);
        Evaluate(values);
        Check(SharesOf(point));
        return Saturate(values);
    }

    /// <summary>The inverse of <see cref="Locate"/>.</summary>
    public double[] SharesOf(IEnumerable<double> point) =>
        [.. Ports.Zip(point, (port, x) => port.Snap(Interval.Unit.Clamp(port.Domain.ShareOf(x))))];

    /// <summary>The values that an output has been seen to have, before it saturates.</summary>
    public Interval Seen(int output) => seen[output];

    /// <summary>Takes in values that another evaluator has found an output to have.</summary>
    public void Note(int output, Interval range)
    {
        seen[output] = seen[output].Hull(range);
        Saturated |= range.Width >= 0 && saturations[output] is { } limits && !limits.Contains(range);
    }

    /// <summary>The outputs at a point. The next call reuses the array.</summary>
    public double[] SampleUnclamped(double[] shares)
    {
        Call(shares, values);
        Check(shares);
        return values;
    }

    /// <summary>Saturates some values of the outputs in place, as the settings ask.</summary>
    public double[] Saturate(double[] outputs)
    {
        for (int output = 0; output < outputs.Length; output++)
        {
            if (saturations[output] is { } range)
            {
                double clamped = range.Clamp(outputs[output]);
                Saturated |= clamped != outputs[output];
                outputs[output] = clamped;
            }
        }

        return outputs;
    }

    /// <summary>Makes the values of the last call finite, or refuses the function.</summary>
    private void Check(double[] shares)
    {
        for (int output = 0; output < values.Length; output++)
        {
            double value = values[output];
            if (double.IsNaN(value) && Limit(shares, output) is { } limit)
            {
                values[output] = limit;
            }
            else if (!IsFinite(value))
            {
                throw SamplingProblems.NotFinite(Locate(shares), value);
            }
            else if (saturations[output] is null
                && Math.Abs(value) > (settings.FloatResults ? LargestFloat : LargestValue))
            {
                throw SamplingProblems.TooLarge(Locate(shares));
            }

            seen[output] = seen[output].Hull(Interval.Only(values[output]));
        }

        unwrapping?.Apply(shares, values);
    }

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
        var near = new List<double>();
        for (int direction = 0; direction < Directions; direction++)
        {
            // Uneven steps leave a singular line such as x = y; the signs cover both sides of every axis.
            double[] step =
                Arrays.Of(Inputs, i => (0.5 + random.NextShare()) * (((direction >> (i % 2)) & 1) == 0 ? 1 : -1));
            foreach (double distance in (double[])[Far, Near])
            {
                Call(Arrays.Of(Inputs, i => Reflect(shares[i] + (step[i] * distance))), probe);
                near.Add(probe[output]);
            }
        }

        spreads ??= Spreads();
        bool agree = near.TrueForAll(IsFinite)
            && near.Max() - near.Min() <= (0.02 * spreads[output]) + (1e-6 * Math.Abs(near[1]));
        return agree ? near.Where((_, index) => index % 2 == 1).Average() : null;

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

    // A share that stands for one of a format's values must give that very value, or x == 3 could fail at 3.
    private double ValueOf(int input, double share)
    {
        double value = domains[input].At(share);
        double step = formatSteps[input];
        double rounding = Math.Max(1e-9, 1e-14 * domains[input].Size / step);
        return step > 0 && Math.Abs((value / step) - Math.Round(value / step)) < rounding
            ? (Math.Round(value / step) * step) + 0.0
            : value;
    }

    private void Call(double[] shares, double[] results)
    {
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = ValueOf(input, shares[input]);
        }

        Evaluate(results);
    }

    private void Evaluate(double[] results)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            steps += evaluator(inputs, results);
        }
        catch (EvaluationException exception)
        {
            throw SamplingProblems.Failed([.. inputs], $"{exception.Message.TrimEnd('.')}");
        }

        calls++;
        if (IsSpent)
        {
            throw SamplingProblems.TooSlow(steps / calls);
        }
    }
}
