using System.Runtime.InteropServices;
using SmurfGen.Core.Lowering;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Our Verilog as Verilator compiles it at -O3, loaded into this process so that one run times everything.
/// </summary>
internal sealed class Verilated
{
    private readonly Run run;
    private readonly int[] codes;
    private readonly int[] counts = new int[Workload.SlowCount];

    public Verilated(Workload workload)
    {
        Smurf smurf = workload.Smurf;
        using var folder = new TempFolder();

        folder.Write("design.v", smurf.Constant<string>("Verilog"));
        folder.Write("driver.cpp", Driver(new PortNames(smurf.Options).Inputs));
        ProgramResult result = Programs.Run(
            folder.Path,
            "verilator",
            [
                "--cc", "--exe", "--build", "-j", "2", "-O3", "--x-assign", "fast", "--x-initial", "fast",
                "-CFLAGS", "-fPIC -march=native", "-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3", "-LDFLAGS", "-shared",
                "--prefix", "Design", "-o", "design.so", "design.v", "driver.cpp",
            ]);
        nint library = result.ExitCode == 0
            ? NativeLibrary.Load(Path.Combine(folder.Path, "obj_dir", "design.so"))
            : throw new InvalidOperationException(result.Text);
        run = Marshal.GetDelegateForFunctionPointer<Run>(NativeLibrary.GetExport(library, "run"));
        int[][] points = [.. counts.Select((_, i) => workload.Codes.Select(input => input[i]).ToArray())];
        codes = [.. points.SelectMany(point => point)];
        Evaluate();
        if (!counts.SequenceEqual(points.Select(point => smurf.EvaluateRaw(point)[0])))
        {
            throw new InvalidOperationException("Verilator and EvaluateRaw disagree.");
        }
    }

    private delegate void Run(int[] codes, [Out] int[] counts, int count);

    public void Evaluate() => run(codes, counts, counts.Length);

    private static string Driver(IReadOnlyList<string> ports) => $$"""
        #include "Design.h"

        static void tick(Design* design) {
          design->clk_i = 0;
          design->eval();
          design->clk_i = 1;
          design->eval();
        }

        extern "C" void run(const int* codes, int* counts, int count) {
          static Design* design = new Design;
          design->rst_ni = 1;
          for (int i = 0; i < count; i++) {
            {{string.Concat(ports.Select(port => $"design->{port} = *codes++; "))}}
            design->start_i = 1;
            tick(design);
            design->start_i = 0;
            while (!design->done_o) tick(design);
            counts[i] = design->result_o;
          }
        }
        """;
}
