using System.Collections.Concurrent;
using System.Diagnostics;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Fitting;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Benchmarks;

/// <summary>A job's module, what synthesis made of it, and the seconds that its search took.</summary>
internal sealed record ClockedRun(SampleJob Job, Design Design, Module Module, Measurement Measured, double Seconds)
{
    /// <summary>The measured size of the module alone.</summary>
    public double Size => Measured.Size - Measured.PortRegisters;

    /// <summary>Null if the job is refused.</summary>
    public static ClockedRun? Of(SampleJob job)
    {
        AnnotatedMethod method = job.Open();
        long start = Stopwatch.GetTimestamp();
        Outcome outcome = DesignCompiler.Compile(method.Request.Reference!, method.Request.Settings, default);
        if (outcome.Design is not { } design)
        {
            return null;
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        ModuleOptions options = method.Declaration.Module;
        var names = new PortNames(options);
        Module module = design.ModuleFor(options.Protocol, names);
        using var folder = new WorkFolder(default);
        Measurement measured = new ClockedFlow(
            folder, names.Module, VerilogFiles.Module(design, options), module.Netlist, options.Reset)
            .MeasureAsync(module.Target, Synthesis.Liberty).GetAwaiter().GetResult();
        return new ClockedRun(job, design, module, measured, seconds);
    }

    /// <summary>
    /// So many seeded jobs on a device, from a first seed on, at usual speeds or near the fastest that circuits reach.
    /// One that is refused is passed over.
    /// </summary>
    public static ClockedRun[] Random(Device device, int firstSeed, int count, bool isFast = false)
    {
        string name = char.ToUpperInvariant(device.Name[0]) + device.Name[1..];
        (int, int) mhz = device == Device.Ice40 ? isFast ? (170, 205) : (96, 176)
            : device.IsFpga ? (150, 275)
            : isFast ? (500, 800) : (252, 462);
        var runs = new List<ClockedRun>();
        for (int seed = firstSeed; runs.Count < count;)
        {
            int missing = count - runs.Count;
            runs.AddRange(Partitioner.Create(Enumerable.Range(seed, missing), EnumerablePartitionerOptions.NoBuffering)
                .AsParallel().AsOrdered()
                .Select(next => Of(ClockedJobs.Random(next, name, mhz)))
                .OfType<ClockedRun>());
            seed += missing;
        }

        return [.. runs];
    }
}
