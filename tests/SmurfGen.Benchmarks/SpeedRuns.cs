using System.Runtime.Intrinsics.X86;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Runs <see cref="FineEvaluation"/>, <see cref="Evaluation"/> in full, and again at 256 clocks with instruction sets
/// switched off.
/// </summary>
internal static class SpeedRuns
{
    private const string All = "all";
    private const string Fast = "fast";
    private const string Fine = "fine";

    public static void Print()
    {
        Child.Run(nameof(SpeedRuns), Fine);
        Child.Run(nameof(SpeedRuns), All);
        Child.Run(nameof(SpeedRuns), Fast, "DOTNET_EnableAVX512");
        Child.Run(nameof(SpeedRuns), Fast, "DOTNET_EnableHWIntrinsic");
    }

    public static void Measure(string which)
    {
        string[] methods = [nameof(Evaluation.Batch), nameof(Evaluation.Each), nameof(Evaluation.Original)];
        if (which == All)
        {
            methods = [.. methods, nameof(Evaluation.Machine), nameof(Evaluation.Simulate)];
            if (Programs.SkipReason(["verilator", "make", "g++"]) is null)
            {
                methods = [.. methods, nameof(Evaluation.Verilator)];
            }
        }

        string vectors = Avx512F.IsSupported ? "AVX-512" : Avx2.IsSupported ? "AVX2"
            : System.Numerics.Vector.IsHardwareAccelerated ? "128-bit vectors" : "no vector instructions";
        string[] circuits = which == Fine ? ["sin x · cas y at 0.05%"] : ["Inputs", "Gate", "Clocks"];
        Table.Start($"Nanoseconds per result, with {vectors}", [.. circuits, .. methods, "Bytes allocated"]);
        foreach (var circuit in Run(methods, which).Reports.GroupBy(report =>
            report.BenchmarkCase.Parameters.DisplayInfo))
        {
            Table.Row(
            [
                .. circuit.First().BenchmarkCase.Parameters.Items.Select(parameter => $"{parameter.Value}"),
                .. methods.Select(method => Time(circuit.Single(report => Method(report.BenchmarkCase) == method))),
                $"{circuit.Where(report => methods[..2].Contains(Method(report.BenchmarkCase))).Sum(Allocated)}",
            ]);
        }

        static long? Allocated(BenchmarkReport report) =>
            report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase);

        static string Time(BenchmarkReport report) => report.ResultStatistics?.Median switch
        {
            null => "failed",
            < 100 and var time => $"{time:F1}",
            var time => $"{time:N0}",
        };
    }

    private static string Method(BenchmarkCase benchmark) => benchmark.Descriptor.WorkloadMethod.Name;

    private static Summary Run(string[] methods, string which)
    {
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(50)).WithWarmupCount(6).WithIterationCount(7);
        Type benchmarks = which == Fine ? typeof(FineEvaluation) : typeof(Evaluation);
        return BenchmarkRunner.Run(benchmarks, ManualConfig.CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .AddFilter(new SimpleFilter(benchmark =>
                methods.Contains(Method(benchmark))
                    && (which != Fast || benchmark.Parameters[nameof(Evaluation.Clocks)] is 256))));
    }
}
