using SmurfGen.Tool.Hardware;
using static SmurfGen.Testing.ClockedJobs;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Pipelines on an iCE40, on cells and on a Xilinx part, beside the best outside designs that we know.
/// </summary>
internal static class PipelineTables
{
    private const string Pipeline = "Interface = SmurfInterface.Pipeline";

    private static readonly Row[] OfOneInput =
    [
        new(OfOne("sigmoid, s4.8 → u0.12", "s4.8", "u0.12", "1 / (1 + Math.Exp(-x))"), 383, 161, 28_903, 411),
        new(OfOne("sigmoid, s4.12 → u0.16", "s4.12", "u0.16", "1 / (1 + Math.Exp(-x))"), 1_317, 134, 128_382, 383),
        new(Gelu, 945, 153, 79_570, 407),
        new(OfOne("log2(1 + x), u0.12 → u0.12", "u0.12", "u0.12", "Math.Log2(1 + x)"), 407, 150, 35_681, 490),
        new(OfOne("2^x − 1, u0.16 → u0.16", "u0.16", "u0.16", "Math.Pow(2, x) - 1"), 1_153, 140, 124_519, 498),
        new(Sine, 1_412, 138, 148_035, 432),
    ];

    private static readonly Row[] OfSeveral =
    [
        new(Atan2(8), 507, 171, 35_811, 320),
        new(Atan2(12), 1_777, 78, 111_541, 239),
        new(Atan2(16), 1_526, 135, 293_065, 190) { TargetOnIce40 = 135 },
        new(Jobs.Sobel with { Settings = "TargetMaxError = 4" }, 411, 151, 53_013, 490),
    ];

    public static void Print()
    {
        string[] headings = ["Job", "Ours", "Latency", "Reference", "Share", "Estimate", "Search"];
        Table.Start("iCE40, with no memories: logic cells @ MHz", headings);
        Array.ForEach([OfOneInput, OfSeveral], rows => PrintRows(rows, OnIce40));
        Table.Start("Cells at 400 MHz: µm² @ MHz. With several inputs, the share is of area per MHz", headings);
        PrintRows(OfOneInput, row => OnCells(row, perMhz: false));
        PrintRows(OfSeveral, row => OnCells(row, perMhz: true));
        Table.Start(
            "Xilinx at 200 MHz, with a memory and a multiplier",
            "Job",
            "LUTs",
            "Flip-flops",
            "Memories",
            "Multipliers");
        foreach (SampleJob job in (SampleJob[])[Sine, Gelu])
        {
            Measurement measured =
                Run(job, "Device = SmurfDevice.Xilinx7, TargetMhz = 200, Memories = 1, Multipliers = 1").Measured;
            Table.Row(
                job.Name,
                $"{measured.Size}",
                $"{measured.FlipFlops}",
                $"{measured.Memories}",
                $"{measured.Multipliers}");
        }
    }

    private static void PrintRows(Row[] rows, Func<Row, double> printRow) =>
        Table.Row("geometric mean", "", "", "", $"{Math.Exp(rows.Select(printRow).Average(Math.Log)):F3}", "", "");

    private static double OnIce40(Row row)
    {
        ClockedRun run = Run(row.Job, $"Device = SmurfDevice.Ice40, TargetMhz = {row.TargetOnIce40}, Memories = 0");
        return PrintRow(run, row.LogicCells, row.MhzOnIce40, run.Measured.Size / row.LogicCells);
    }

    private static double OnCells(Row row, bool perMhz)
    {
        ClockedRun run = Run(row.Job, "TargetMhz = 400");
        double speedUp = perMhz ? run.Measured.Mhz!.Value / row.MhzOnCells : 1;
        return PrintRow(run, row.Area, row.MhzOnCells, run.Measured.Size / row.Area / speedUp);
    }

    private static double PrintRow(ClockedRun run, int size, int mhz, double share)
    {
        Table.Row(
            run.Job.Name,
            $"{run.Measured.Size:N0} @ {run.Measured.Mhz:F0}",
            $"{run.Module.Timing.Latency}",
            $"{size:N0} @ {mhz}",
            $"{share:F2}",
            $"{run.Module.Size + run.Measured.PortRegisters:N0} @ {run.Module.Mhz:F0}",
            $"{run.Seconds:F1} s");
        return share;
    }

    private static ClockedRun Run(SampleJob job, string settings) =>
        ClockedRun.Of(job.With($"{Pipeline}, {settings}"))
            ?? throw new InvalidOperationException($"{job.Name} was refused.");

    /// <summary>A job, and the reference's size and speed on each device.</summary>
    private sealed record Row(SampleJob Job, int LogicCells, int MhzOnIce40, int Area, int MhzOnCells)
    {
        public int TargetOnIce40 { get; init; } = 150;
    }
}
