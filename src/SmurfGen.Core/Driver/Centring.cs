using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>Takes the bias out of a circuit's results by moving their ports, as far as that takes no gates.</summary>
internal static class Centring
{
    // A bias below this share of the mean error is not worth any change to the other figures.
    private const double NoticeableShare = 0.25;

    /// <summary>
    /// The circuit with the least bias that still meets the constraints, given one that was screened.
    /// </summary>
    public static Evaluation Of(Specification spec, SearchState search, Evaluation best)
    {
        for (int output = 0; output < spec.Outputs && best.Circuit.Sole is { } block; output++)
        {
            Output fitted = block.Outputs[output];
            OutputError error = best.Finding!.Accuracy.Outputs[output];
            double bias = error.Bias ?? 0;
            if (Math.Abs(bias) <= NoticeableShare * error.Mean || Moved(fitted.Port, -bias) is not { } port)
            {
                continue;
            }

            FittedBlock moved = block with { Outputs = block.Outputs.With(output, fitted with { Port = port }) };
            var evaluator = new CandidateEvaluator(spec, search);
            Evaluation centred = evaluator.Evaluate(Circuit.Of(moved.Within(spec.Settings.RangeOf)));
            if (centred.Met && spec.Module.AreaOf(centred.Circuit) <= spec.Module.AreaOf(best.Circuit))
            {
                best = evaluator.Screened(centred);
            }
        }

        return best;
    }

    /// <summary>
    /// A free scale moves by any amount, and a format in the low bits that its count leaves constant. Null if it
    /// cannot.
    /// </summary>
    private static ResultPort? Moved(ResultPort port, double by)
    {
        if (port.Format is not { } format)
        {
            return new ScaledResult(port.Offset + by, port.Step);
        }

        int mask = (1 << Math.Max(port.Shift, 0)) - 1;
        int lowBits = (int)new Interval(0, mask).Clamp(Math.Round((port.Origin & mask) + (by / port.Step)));
        int origin = (port.Origin & ~mask) + lowBits;
        return origin == port.Origin
            ? null
            : new FixedResult(format, origin, port.Shift) { Wraps = port.Wraps, Clamp = port.Clamp };
    }
}
