using System.Diagnostics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Benchmarks;

/// <summary>Faithful units of one input, in Yosys: beside outside designs, with and without monotonicity.</summary>
internal static class LastBitTables
{
    private static readonly Unit[] Referenced =
    [
        new("gelu(x)", "s4.4", "s4.4", Gelu, 2_517, 2_449),
        new("sigmoid(x)", "s4.8", "u0.12", Sigmoid, 20_512, 15_350),
        new("silu(x)", "s4.8", "s4.8", x => x * Sigmoid(x), 14_210, 10_978),
        new("log2(1 + x)", "u0.12", "u0.12", x => Math.Log2(1 + x), 15_686, 9_133),
        new("1/sqrt(x) on 1 to 4", "u2.10", "u1.11", x => 1 / Math.Sqrt(x), 13_364, 9_469) { Domain = new(1, 4) },
        new("2047 sin(2πp/4096)", "u12", "s12", p => 2047 * Math.Sin(2 * Math.PI * p / 4096), 13_503, 11_038),
        new("gelu(x)", "s4.12", "s4.12", Gelu, 38_378, 25_746),
        new("sigmoid(x)", "s4.12", "u0.16", Sigmoid, 42_998, 25_211),
        new("32767 sin(2πp/65536)", "u16", "s16", p => 32767 * Math.Sin(2 * Math.PI * p / 65536), 46_281, 18_240),
    ];

    private static readonly Unit[] Bytes =
    [
        new("int8 sigmoid, scale 0.0627, zero 5", "s8", "s8", q => (256 * Sigmoid(0.0627 * (q - 5))) - 128),
        new("int8 silu, scale 0.057, zero −11", "s8", "s8", q => (Silu(0.057 * (q + 11)) / 0.031) - 119),
        new("int8 tanh, scale 0.0213, zero 17", "s8", "s8", q => 128 * Math.Tanh(0.0213 * (q - 17))),
        new("255 (x/255)^(1/2.2)", "u8", "u8", x => 255 * Math.Pow(x / 255, 1 / 2.2)),
        new("sqrt(x)", "u0.8", "u0.8", Math.Sqrt),
    ];

    private static readonly Unit[] Wider =
    [
        new("x^(1/2.2)", "u0.12", "u0.12", x => Math.Pow(x, 1 / 2.2)),
        new("tanh(1.3 (x − 0.71))", "s3.9", "s1.11", x => Math.Tanh(1.3 * (x - 0.71))),
        new("exp(−x²/2)", "s3.9", "u0.12", x => Math.Exp(-x * x / 2)),
        new("softplus(x)", "s4.8", "u4.8", x => Math.Log(1 + Math.Exp(x))),
        new("sqrt(x)", "u0.16", "u0.16", Math.Sqrt),
        new("2^x − 1", "u0.16", "u0.16", x => Math.Pow(2, x) - 1),
        new("asin(x)", "s1.15", "s2.14", Math.Asin),
    ];

    private static readonly int[] Clocks = [1, 24];

    public static void Print()
    {
        Compare("Faithful, beside outside designs", Referenced);
        Compare("Faithful, other functions", [.. Bytes, .. Wider]);
        Table.Start(
            "The nearest code in one clock: area in µm²",
            "Function",
            "Ours",
            "Plain table with a register",
            "Difference");
        foreach (Unit unit in Bytes.Append(Referenced[0]))
        {
            double ours = Synthesis.Area(Search(unit, Rounding.Nearest, 1, false).Circuit);
            double plain = Synthesis.Area(CaseTable(unit));
            Table.Row(unit.Name, $"{ours:N0}", $"{plain:N0}", $"{ours - plain:N0}");
        }
    }

    private static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));

    private static double Silu(double x) => x * Sigmoid(x);

    /// <summary>x Φ(x), by the series of Φ whose terms all have one sign.</summary>
    private static double Gelu(double x)
    {
        double sum = 0;
        double term = x;
        for (int odd = 3; sum + term != sum; odd += 2)
        {
            sum += term;
            term = term * x * x / odd;
        }

        return x * (0.5 + (sum * Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI)));
    }

    private static void Compare(string title, Unit[] units)
    {
        Table.Start(
            $"{title}: area in µm² × clocks, and the share of a reference",
            "Function", "Formats", "1 clock", "Monotonic", "Within 24 clocks", "Monotonic");
        var rows = new List<(Unit Unit, double[] Areas, double Seconds)>();
        foreach (Unit unit in units)
        {
            (Circuit Circuit, double Seconds)[] runs =
                Arrays.Of(4, run => Search(unit, Rounding.Faithful, Clocks[run / 2], run % 2 == 1));
            double[] areas = [.. runs.AsParallel().AsOrdered().Select(run => Synthesis.Area(run.Circuit))];
            rows.Add((unit, areas, runs.Max(run => run.Seconds)));
            Table.Row(
            [
                unit.Name,
                $"{unit.Input} → {unit.Result}",
                .. runs.Select((run, i) => $"{areas[i]:N0} × {run.Circuit.Clocks}"
                    + (i % 2 == 0 && unit.References.Length > 0 ? $" ({areas[i] / unit.References[i / 2]:F2})" : "")),
            ]);
        }

        Console.WriteLine();
        foreach ((int index, int clocks) in Clocks.Index())
        {
            double monotonic = Mean(row => row.Areas[(2 * index) + 1] / row.Areas[2 * index]);
            string ours = units[0].References.Length == 0
                ? ""
                : $"; ours is {Mean(row => row.Areas[2 * index] / row.Unit.References[index]):F3} of the references";
            Console.WriteLine($"Within {clocks}: monotonic takes {monotonic:F3} of the area{ours}.");
        }

        Console.WriteLine($"Those are geometric means. The slowest search took {rows.Max(row => row.Seconds):F1} s.");

        double Mean(Func<(Unit Unit, double[] Areas, double Seconds), double> ratio) =>
            Math.Exp(rows.Average(row => Math.Log(ratio(row))));
    }

    private static (Circuit Circuit, double Seconds) Search(Unit unit, Rounding rounding, int clocks, bool monotonic)
    {
        var settings =
            new Settings([new InputSettings { Format = FixedFormat.Parse(unit.Input), Domain = unit.Domain }])
            {
                OutputFormats = [FixedFormat.Parse(unit.Result)],
                Rounding = rounding,
                MaxClocks = clocks,
                Monotonic = monotonic,
            };
        long start = Stopwatch.GetTimestamp();
        Circuit circuit = new CompiledFunction(1, x => unit.Function(x[0])).Compile(settings).Design!.Circuit;
        return (circuit, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>What one would write without any tool: a case for each byte, and a register.</summary>
    private static string CaseTable(Unit unit)
    {
        FixedFormat input = FixedFormat.Parse(unit.Input)!;
        FixedFormat result = FixedFormat.Parse(unit.Result)!;
        IEnumerable<string> cases = Enumerable.Range(0, 256)
            .Select(raw => $"8'd{raw}: t = 8'd{result.CodeOf(unit.Function(input.Wrap(raw) * input.Step)) & 255};\n");
        return $"""
            module plain(input clk, input [7:0] x, output reg [7:0] y);
            reg [7:0] t;
            always @* case (x)
            {string.Concat(cases)}endcase
            always @(posedge clk) y <= t;
            endmodule
            """;
    }

    /// <summary>A function, and any references at one clock and within 24, which docs/costs.md names.</summary>
    private sealed record Unit(
        string Name, string Input, string Result, Func<double, double> Function, params double[] References)
    {
        public Interval? Domain { get; init; }
    }
}
