using System.Reflection;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Fits each device's sizes and delays to synthesis, and checks those in use on circuits that no fit has seen.
/// </summary>
internal static class DeviceFit
{
    private const int Fitted = 96;
    private const int Unseen = 30;
    private const int FirstUnseen = 1000;
    private const int Fast = 15;
    private const int FirstFast = 2000;

    // A size or a delay is pulled towards its present value by this much for each share that it moves.
    private const double Pull = 0.002;

    private static readonly PropertyInfo[] Times = typeof(Delays).GetProperties();

    /// <summary>Prints the sizes and the delays to put in each <see cref="Device"/>.</summary>
    public static void Fit()
    {
        foreach (Device device in Device.All)
        {
            ClockedRun[] runs = ClockedRun.Random(device, 0, Fitted);
            PrintRuns(device, runs);
            ClockedRun[] sized = Array.FindAll(runs, run => run.Size > 0);
            double[] sizes = Descend([.. device.Sizes], values => sized.Select(run =>
                (run.Module.Usage with { Device = device with { Sizes = [.. values] } }).Size / run.Size));
            Console.WriteLine($"\nSizes: {string.Join(", ", sizes.Select(size => $"{size:G3}"))}");
            ClockedRun[] timed = Array.FindAll(runs, run => run.Measured.Mhz is not null);
            if (timed.Length > 0)
            {
                FitDelays(device with { Margin = new(1) }, timed);
            }
        }
    }

    public static void Check()
    {
        foreach (Device device in Device.All)
        {
            PrintRuns(device, ClockedRun.Random(device, FirstUnseen, Unseen));
        }

        foreach (Device device in (Device[])[Device.Cells, Device.Ice40])
        {
            PrintRuns(device, ClockedRun.Random(device, FirstFast, Fast, isFast: true));
        }
    }

    private static void FitDelays(Device device, ClockedRun[] runs)
    {
        double[] times = Descend([.. Times.Select(time => (double)time.GetValue(device.Delays)!)], Ratios);
        IEnumerable<string> delays = Times.Zip(times, (time, value) => $"{time.Name} = {value:G3}");
        IEnumerable<string> margins = Ratios(times).OrderDescending().Take(6).Select(ratio => $"{ratio:F3}");
        Console.WriteLine($"Delays: {string.Join(", ", delays)}");
        Console.WriteLine($"Margins that the slowest need: {string.Join(", ", margins)}");

        IEnumerable<double> Ratios(double[] values)
        {
            Device trial = device with { Delays = device.Delays with { } };
            Array.ForEach(Times, time => time.SetValue(trial.Delays, values[Array.IndexOf(Times, time)]));
            return runs.AsParallel().AsOrdered()
                .Select(run => new Forecast(run.Module.Netlist, trial).Mhz / run.Measured.Mhz!.Value);
        }
    }

    /// <summary>
    /// Coordinate descent on the squared logarithms of some ratios, in ever smaller steps. A 0 stays 0.
    /// </summary>
    private static double[] Descend(double[] start, Func<double[], IEnumerable<double>> ratios)
    {
        double[] values = start;
        double least = Loss(values);
        foreach (double factor in (double[])[1.3, 1.3, 1.1, 1.1, 1.1, 1.03, 1.03, 1.03, 1.01])
        {
            foreach (int index in Enumerable.Range(0, start.Length).Where(index => start[index] > 0))
            {
                foreach (double step in (double[])[factor, 1 / factor])
                {
                    double[] moved = [.. values];
                    moved[index] *= step;
                    double loss = Loss(moved);
                    if (loss < least)
                    {
                        values = moved;
                        least = loss;
                    }
                }
            }
        }

        return values;

        double Loss(double[] trial) =>
            ratios(trial).Where(ratio => ratio > 0).Average(Square)
            + (Pull * trial.Zip(start, (now, was) => was > 0 ? Square(now / was) : 0).Sum());

        static double Square(double ratio) => Math.Log(ratio) * Math.Log(ratio);
    }

    private static void PrintRuns(Device device, ClockedRun[] runs)
    {
        Table.Start(
            $"Estimates on {device.Title}",
            "Job",
            "Ports",
            "Target",
            "MHz",
            "Measured",
            device.Unit,
            "Measured",
            "Flip-flops",
            "Measured",
            "Search",
            "Circuit");
        foreach (ClockedRun run in runs)
        {
            Table.Row(
                run.Job.Name,
                run.Module.Protocol.Name,
                $"{run.Module.Target.Mhz}",
                $"{run.Module.Mhz:F0}",
                $"{run.Measured.Mhz:F0}",
                $"{run.Module.Size:N0}",
                $"{run.Size:N0}",
                $"{run.Module.Usage.FlipFlops}",
                $"{run.Measured.FlipFlops}",
                $"{run.Seconds:F1} s",
                run.Design.Circuit.Summary);
        }

        double size = runs.Average(run => Error(run.Module.Size, run.Size));
        double flipFlops = runs.Average(run => Error(run.Module.Usage.FlipFlops, run.Measured.FlipFlops));
        int blocks = runs.Count(run => run.Module.Usage.Memories == run.Measured.Memories
            && run.Module.Usage.Multipliers == run.Measured.Multipliers);
        int timed = runs.Count(run => run.Measured.Mhz is not null);
        int onTarget = runs.Count(run => run.Measured.Mhz >= run.Module.Target.Mhz);
        int onEstimate = runs.Count(run => run.Measured.Mhz >= run.Module.Mhz);
        Console.WriteLine($"""

            Of {runs.Length} circuits, the size is off by {size:P1} on average and the flip-flops by {flipFlops:P1}.
            Memories and multipliers are right in {blocks}. Of {timed} that were timed, {onTarget} meet their clock,
            and {onEstimate} their estimate. The longest search took {runs.Max(run => run.Seconds):F1} s.
            """);

        static double Error(double estimate, double measured) => Math.Abs(estimate - measured) / Math.Max(measured, 1);
    }
}
