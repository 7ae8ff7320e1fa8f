using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Searching;

/// <summary>Takes the bias out of a circuit's results by moving their ports, as far as that takes no gates.</summary>
internal static class Centring
{
    // A bias below this share of the mean error is not worth any change to the other figures.
    private const double NoticeableShare = 0.25;

    /// <summary>The circuit with the least bias that still meets the constraints.</summary>
    public static Verdict Of(Job job, Verdict best)
    {
        best = new Judge(job).Screened(best);
        for (int output = 0; output < best.Errors.Length && best.Circuit.Sole is { } block; output++)
        {
            (Output fitted, OutputError error) = (block.Outputs[output], best.Finding!.Accuracy.Outputs[output]);
            double bias = error.Bias ?? 0;
            if (Math.Abs(bias) > NoticeableShare * error.Mean && Moved(fitted.Port, -bias) is { } port)
            {
                var judge = new Judge(job);
                judge.Hear(Circuit.Of((block with { Outputs = block.Outputs.With(output, fitted with { Port = port }) })
                    .Within(job.Settings.OutputRange)));
                if (judge.Met is [var (verdict, area)] && area <= AreaModel.Estimate(best.Circuit))
                {
                    best = judge.Screened(verdict);
                }
            }
        }

        return best;
    }

    /// <summary>
    /// A free scale moves by any amount, and a format in the low bits that its count leaves constant.
    /// </summary>
    private static ResultPort? Moved(ResultPort port, double by)
    {
        int mask = (1 << Math.Max(port.Shift, 0)) - 1;
        int origin = (port.Origin & ~mask)
            + (int)new Interval(0, mask).Clamp(Math.Round((port.Origin & mask) + (by / port.Step)));
        return port.Format is not { } format ? new ScaledResult(port.Offset + by, port.Step)
            : origin == port.Origin ? null
            : new FixedResult(format, origin, port.Shift) { Wraps = port.Wraps, Clamp = port.Clamp };
    }
}
