using System.Diagnostics;

namespace LeNet;

/// <summary>How long something took. CPU time is the figure that other work on the machine disturbs least.</summary>
internal readonly record struct Timing(TimeSpan Wall, TimeSpan Cpu)
{
    public static Timing Of(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan used = Environment.CpuUsage.TotalTime;
        work();
        return new Timing(Stopwatch.GetElapsedTime(start), Environment.CpuUsage.TotalTime - used);
    }

    public override string ToString() => $"{Wall.TotalSeconds:F1} s ({Cpu.TotalSeconds:F1} s of CPU)";
}
