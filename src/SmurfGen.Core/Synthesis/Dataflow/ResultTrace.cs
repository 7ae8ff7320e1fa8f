using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Branches;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// The function's trace with each result held within its limits, checked against the function itself.
/// </summary>
internal static class ResultTrace
{
    // A trace is the method's arithmetic, so the two differ by no more than these shares of a double and of a float.
    private const double DoubleRounding = 1e-9;
    private const double FloatRounding = 1e-4;

    /// <exception cref="Obstacle">There is no trace, or it does not give the function's results.</exception>
    public static Trace Of(Specification spec, SearchState search, ProbePoints probes)
    {
        TracedFunction traced = search.Witnesses.Traced;
        Trace trace = traced.Trace ?? throw traced.Obstacle!;
        IEnumerable<Node> results = trace.Results.Select((result, output) => trace.Graph.Clamp(
            result, spec.Settings.SaturationOf(output) ?? AssumedRange(spec, output) ?? Interval.Everything));
        Trace clamped = trace with { Results = [.. results] };
        if (Agrees(spec, clamped, probes, search.Cancellation))
        {
            return clamped;
        }

        throw trace.Unfaithful ?? trace.Passed ?? new Obstacle(
            null,
            "following it on symbols gives other results than running it does",
            "This is a fault in SmurfGen: please report it with the method");
    }

    /// <summary>
    /// The range that a result was only seen to keep to; null if the settings saturate it. A bound must show that it
    /// does keep to it.
    /// </summary>
    public static Interval? AssumedRange(Specification spec, int output)
    {
        Settings settings = spec.Settings;
        if (settings.SaturationOf(output) is null)
        {
            return settings.ReachOf(output)?.Hull(spec.Ranges[output]);
        }

        return settings.IsRoundingDefault ? settings.ResultLimitsOf(output) : null;
    }

    private static bool Agrees(Specification spec, Trace trace, ProbePoints probes, CancellationToken cancellation)
    {
        var region = new Region([.. trace.Results, .. trace.NotFinite], trace.Inputs);
        double[][] values = [.. probes.Uniform.Values, .. probes.Hard.Values];
        for (int point = 0; point < values.Length; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] traced = region.AllAt(probes.Inputs[point]);
            for (int output = 0; output < spec.Outputs; output++)
            {
                // Where the method is NaN the function is its limit, which the trace does not give.
                bool isFinite = traced[spec.Outputs + output] != 1;
                if (isFinite && IsOff(spec, output, traced[output] - values[point][output]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool IsOff(Specification spec, int output, double difference)
    {
        double turns = spec.Settings.Wraps ? spec.Settings.FormatOf(output)!.Turns(difference) : 0;
        double rounding = spec.Settings.FloatResults ? FloatRounding : DoubleRounding;
        return Math.Abs(difference - turns) > rounding * spec.Ranges[output].Size;
    }
}
