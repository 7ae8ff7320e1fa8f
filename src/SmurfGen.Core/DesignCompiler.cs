using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Functions;
using SmurfGen.Core.Measuring;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core;

/// <summary>From a function and its settings to a design: sample, tune, measure, and solve the steady state.</summary>
public static class DesignCompiler
{
    public static Outcome Compile(Function function, Settings settings, CancellationToken cancellation) =>
        Compile(new Interpreter(function, cancellation).Evaluate, function.OutputCount, settings, cancellation);

    public static Outcome Compile(Evaluator evaluator, int outputs, Settings settings, CancellationToken cancellation)
    {
        try
        {
            var sampler = new Sampler(evaluator, outputs, settings, cancellation);
            Interval[] ranges = RangeFinder.Find(sampler, settings);
            var meter = new Meter(sampler, settings, ranges, cancellation);
            var tuner = new Tuner(sampler, settings, ranges, cancellation);
            Circuit circuit;
            Accuracy accuracy;
            if (settings.HasTarget)
            {
                (circuit, accuracy, bool met) = new TargetSearch(settings, outputs, tuner, meter).Run();
                if (!met)
                {
                    return new Outcome.TargetMissed(circuit, accuracy);
                }
            }
            else
            {
                Shape shape = new ShapeSpace(settings).Default;
                circuit = tuner.Tune(shape, Effort.FullWork(shape, outputs));
                accuracy = meter.Measure(circuit);
            }

            Interval range = settings.OutputRange ?? new Interval(ranges.Min(r => r.Min), ranges.Max(r => r.Max));
            SteadyState steadyState =
                SteadyStateFit.Solve(sampler, Arrays.Of(sampler.Inputs, circuit.StatesOf), range, cancellation);
            return new Outcome.Success(new Design(circuit, steadyState, accuracy));
        }
        catch (SamplingException exception)
        {
            return exception.Outcome;
        }
    }
}
