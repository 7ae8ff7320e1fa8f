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
        IEnumerable<(Parameter Own, string Type, string Name)> parameters =
            declaration.Parameters.Select(
                parameter => (parameter, CSharpNames.TypeOf(parameter.Item), $"p{parameter.First}"));
        string driver = $$"""
            using System.Linq;
            public static class Driver
            {
                public static Action[] Make(Func<int, double> draw)
                {
                    {{string.Concat(parameters.Select(p => $"""
                        var {p.Name} = Enumerable.Range(0, {Points * p.Own.Length})
                            .Select(_ => ({p.Type})draw({p.Own.First})).ToArray();
                        var {p.Name}s = {p.Name}.Chunk({p.Own.Length}).ToArray();
                        """))}}
                    var results = new {{CSharpNames.TypeOf(declaration.Results[0])}}[{{Points}}];
                    return
                    [
                        () => C.FSmurf.Evaluate({{string.Join(", ", parameters.Select(p => p.Name))}}, results),
                        () => { for (int i = 0; i < results.Length; i++) results[i] = C.F({{string.Join(", ", parameters.Select(Argument))}}); },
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

        static string Argument((Parameter Own, string Type, string Name) p) => p.Own.Holder switch
        {
            Holder.Value => $"{p.Name}[i]",
            Holder.Array => $"{p.Name}s[i]",
            _ => $"{p.Name}.AsSpan({p.Own.Length} * i, {p.Own.Length})",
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
