using System.Diagnostics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Benchmarks;

/// <summary>Whole-number code in Yosys, beside its direct translation.</summary>
internal static class WholeTables
{
    public static void Print()
    {
        Table.Start(
            "Whole-number code",
            "Method",
            "Ours",
            "Translation",
            "Handshake",
            "Share",
            "Largest error",
            "Search",
            "Batch Evaluate, ns",
            "Method, ns");
        var shares = new List<double>();
        foreach (WholeJob job in WholeJobs.All)
        {
            (ReferenceFunction reference, Settings settings) = job.Job.Read();
            long start = Stopwatch.GetTimestamp();
            Design design = DesignCompiler.Compile(reference, settings, default).Design
                ?? throw new InvalidOperationException($"{job.Name} was refused.");
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            double ours = Synthesis.Area(design.Circuit);
            double direct = Synthesis.Area(job.Translation(design.Circuit));
            double handshake = HandshakeFor(WholeJob.ResultBits(design.Circuit));
            shares.Add(ours / (direct + handshake));
            (double batch, double method, _) = BatchSpeed.Of(job.Job, design);
            Table.Row(
                job.Name,
                $"{ours:N0}",
                $"{direct:N0}",
                $"{handshake:N0}",
                $"{shares[^1]:F2}",
                $"{design.Accuracy.MaxError}, {design.Accuracy.Coverage}",
                $"{seconds:F2} s",
                $"{batch:F1}",
                $"{method:F1}");
        }

        Console.WriteLine($"\nThe geometric mean of the shares is {Math.Exp(shares.Average(Math.Log)):F3}.");
    }

    /// <summary>What our module takes beyond a plain register, to pass so many bits on.</summary>
    private static double HandshakeFor(int bits)
    {
        var port = new FixedInput(FixedFormat.Unsigned(1), 0, 1);
        var builder = new CircuitBuilder(Enumerable.Repeat(new CircuitInput(port), bits));
        Circuit circuit = builder.Build(builder.Inputs.Select(link => new CircuitResult(link)));
        return Synthesis.Area(circuit) - Synthesis.Area($"""
            module direct(input clk_i, input [{bits - 1}:0] y, output reg [{bits - 1}:0] y_q);
            always @(posedge clk_i) y_q <= y;
            endmodule
            """);
    }
}
