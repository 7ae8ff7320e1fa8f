using SmurfGen.Core.Circuits;
using SmurfGen.Core.Searching;

namespace SmurfGen.Core.Corridors;

/// <summary>
/// Proposes curves for a function of one input whose ports all have formats. A limit on the mean error is met by
/// narrowing the corridor until the judge is content.
/// </summary>
internal static class CorridorSearch
{
    // Errors that fill a corridor evenly have a mean of half its leeway, and a fit's are a little more central.
    private const double LeewayPerMean = 2.3;

    // After a miss the corridor narrows by that miss and a little more, up to this many times.
    private const double Margin = 0.95;
    private const int Narrowings = 2;

    /// <summary>
    /// Whether a job is of that kind, with segments and widths left open. Each result gets a block of its own, so
    /// several must have a guarantee to give up the one table that their generated members otherwise describe.
    /// </summary>
    public static bool Suits(Job job)
    {
        Settings settings = job.Settings;
        bool isGuaranteed = settings.Rounding is not null || settings.Monotonic || settings.Wraps;
        return job.Specification.Allows(Kinds.Curves)
            && settings is { Inputs: [{ Format: not null, Segments: null }], ThresholdBits: null }
            && settings.OutputFormats.Count(format => format is not null) == job.Ranges.Length
            && (job.Ranges.Length == 1 || isGuaranteed)
            && job.Meter.EveryValue is not null && (!settings.Monotonic || job.Trend.IsExhaustive);
    }

    /// <summary>
    /// Each kind has a search of its own, so that allowing more clocks takes nothing from that for one.
    /// </summary>
    public static void Run(Job job, Judge judge, double seconds)
    {
        Settings settings = job.Settings;
        Kinds possible = (settings.AllowsClocks(1) ? Kinds.Lines : Kinds.None)
            | (Enumerable.Range(2, Limits.MaxBinaryClocks - 1).Any(settings.AllowsClocks) ? Kinds.Horner : Kinds.None);
        Kinds[] kinds = [Kinds.Horner, Kinds.Lines];
        foreach (Kinds kind in kinds.Where(own => job.Specification.Allows(own & possible)))
        {
            Narrow(job.With(job.Specification with { Kinds = kind }), judge, seconds);
        }
    }

    private static void Narrow(Job job, Judge judge, double seconds)
    {
        int outputs = job.Ranges.Length;
        double[] leeways = Arrays.Of(outputs, output =>
            LeewayPerMean * job.MeanTolerances[output] / job.Settings.FormatOf(output)!.Step);
        for (int narrowing = 0; narrowing <= Narrowings; narrowing++)
        {
            double each = seconds / outputs / (narrowing + 1);
            Corridor[] corridors = Arrays.Of(outputs, output => Corridor.Of(job, output, leeways[output]));
            FittedBlock[] blocks =
            [
                .. corridors
                    .Select((own, output) => new CurveSearch(job, judge, output, own, job.Budget.Allow(each)).Run())
                    .OfType<FittedBlock>(),
            ];
            if (blocks.Length < outputs || judge.Hear(Circuit.Of(blocks)) is not { Miss: > 1 } verdict)
            {
                return;
            }

            for (int output = 0; output < outputs; output++)
            {
                double miss = Figures.Ratio(verdict.Errors[output].Mean, job.MeanTolerances[output]);
                leeways[output] = miss > 1 ? Margin * corridors[output].Leeway / miss : leeways[output];
            }
        }
    }
}
