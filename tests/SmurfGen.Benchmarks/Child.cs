using System.Diagnostics;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Runs a measurement in a fresh process, for a cold start, a peak of memory or another instruction set.
/// </summary>
internal static class Child
{
    public const string Flag = "--child";

    private static readonly Dictionary<string, Action<string>> Jobs = new()
    {
        [nameof(TuningCost)] = TuningCost.Measure,
        [nameof(JobTables)] = JobTables.Measure,
        [nameof(TableCost)] = TableCost.Measure,
        [nameof(DataCost)] = DataCost.Measure,
        [nameof(SpeedRuns)] = SpeedRuns.Measure,
    };

    public static void Run(string job, string argument, string? switchedOff = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Child).Assembly.Location, Flag, job, argument]);
        if (switchedOff is not null)
        {
            start.Environment[switchedOff] = "0";
        }

        using Process process = Process.Start(start)!;
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{job} failed on {argument}.");
        }
    }

    public static void Serve(string job, string argument) => Jobs[job](argument);
}
