using System.Diagnostics;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Emit;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Benchmarks;

/// <summary>Times a job's batch Evaluate beside a loop that calls its method, on the same random points.</summary>
internal static class BatchSpeed
{
    // Too many for the processor to learn a method's branches, and few enough for its cache.
    private const int Points = 16384;

    // Long enough for tiered compilation to finish.
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(0.6);

    /// <summary>The nanoseconds that each takes for a point, and the bytes that a batch allocates.</summary>
    public static (double Ours, double Method, long Bytes) Of(SampleJob job, Design design)
    {
        Declaration declaration = job.Open().Declaration;
        string inputs = string.Concat(declaration.Parameters.Select(parameter => $"""
            var p{parameter.First} = Enumerable.Range(0, {Points * parameter.Length})
                .Select(_ => {CSharpNames.FromNumber(parameter.Item, $"draw({parameter.First})")}).ToArray();
            var arrays{parameter.First} = p{parameter.First}.Chunk({parameter.Length}).ToArray();
            """));
        string results = string.Concat(declaration.Results.Select(
            (result, output) => $"var r{output} = new {CSharpNames.TypeOf(result)}[{Points}];"));
        string spans = string.Join(", ", declaration.Parameters.Select(parameter => $"p{parameter.First}"));
        int returned = declaration.Returned.Count;
        string target = returned == 0 ? "" : $"({Probe.List(returned, output => $"r{output}[i]")}) = ";
        string arguments =
            string.Join(", ", declaration.WithOuts(declaration.Parameters.Select(Argument), output => $"r{output}[i]"));
        string driver = $$"""
            using System.Linq;
            public static class Driver
            {
                public static Action[] Make(Func<int, double> draw)
                {
                    {{inputs}}
                    {{results}}
                    return
                    [
                        () => C.FSmurf.Evaluate({{spans}}, {{Probe.List(declaration.Results.Count, i => $"r{i}")}}),
                        () => { for (int i = 0; i < r0.Length; i++) {{target}}C.F({{arguments}}); },
                    ];
                }
            }
            """;
        var project =
            new UserProject(job.Source().Replace("[SmurfApprox(", "// "), ClassWriter.Write(declaration, design));
        var random = new Random(1);
        Func<int, double> draw = input =>
            design.Circuit.Inputs[input].RawOf(random.NextDouble()) * design.Circuit.Inputs[input].Format!.Step;
        var runs = (Action[])project.Load(driver).GetType("Driver")!.GetMethod("Make")!.Invoke(null, [draw])!;
        double ours = Fastest(runs[0]);
        double method = Fastest(runs[1]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        runs[0]();
        return (ours, method, GC.GetAllocatedBytesForCurrentThread() - before);

        static string Argument(Parameter parameter) => parameter.Holder switch
        {
            Holder.Value => $"p{parameter.First}[i]",
            Holder.Array => $"arrays{parameter.First}[i]",
            _ => $"p{parameter.First}.AsSpan({parameter.Length} * i, {parameter.Length})",
        };
    }

    private static double Fastest(Action run)
    {
        double best = double.MaxValue;
        for (long first = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(first) < Duration;)
        {
            long start = Stopwatch.GetTimestamp();
            run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalNanoseconds / Points);
        }

        return best;
    }
}
