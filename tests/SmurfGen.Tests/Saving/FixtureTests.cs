using System.Globalization;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Saving;

/// <summary>
/// Files of each version and their bits, which pin all that a design derives and does not store. If one fails, a user's
/// saved circuit has changed: mend the code, never the fixture. Beside each design, the first line has the stream
/// core's bits, if it has one, and each other has input values | raw inputs | raw results | result values. Release
/// 0.3.0 wrote the test bench beside each design of version 2.
/// </summary>
public class FixtureTests
{
    private const string BenchEnding = ".bench.v";

    private static readonly Dictionary<string, string> Stems = Directory
        .GetFiles(
            Path.Combine(Programs.RepositoryRoot, "tests/SmurfGen.Tests/Saving"),
            "*" + DesignFile.Ending,
            SearchOption.AllDirectories)
        .Select(path => path[..^DesignFile.Ending.Length]).ToDictionary(stem => Path.GetFileName(stem));

    public static TheoryData<string> Names => [.. Stems.Keys];

    public static TheoryData<string> NamesWithBenches =>
        [.. Stems.Keys.Where(name => File.Exists(Stems[name] + BenchEnding))];

    public static string Text(string name) => File.ReadAllText(Stems[name] + DesignFile.Ending);

    public static double[][][] Rows(string name) =>
        [.. Bits(name).Skip(1).Select(line => Array.ConvertAll(line.Split(" | "), Numbers))];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFileGivesItsBits(string name)
    {
        (Design design, ModuleOptions module) = DesignFile.Read(Text(name));
        double[][][] rows = Rows(name);
        int[][] inputs = [.. rows.Select(row => Whole(row[1]))];
        int[][] results = [.. rows.Select(row => Whole(row[2]))];
        Circuit circuit = design.Circuit;
        Smurf smurf = Probe.Attach(design, module);

        Assert.Equal(results, RandomCircuit.Stepped(circuit, inputs));
        Assert.Equal(results, inputs.Select(smurf.EvaluateRaw));
        Assert.Equal(rows.Select(row => row[3]), rows.Select(row => smurf.Evaluate(row[0])));
        Assert.Equal(Bits(name)[0], CoreBits(design));

        static int[] Whole(double[] numbers) => Array.ConvertAll(numbers, number => (int)number);
    }

    [TheoryNeeding("iverilog", "vvp")]
    [MemberData(nameof(NamesWithBenches))]
    public void TheReleasedBenchPassesOnTodaysModule(string name)
    {
        (Design design, ModuleOptions module) = DesignFile.Read(Text(name));
        string bench = File.ReadAllText(Stems[name] + BenchEnding);
        Assert.StartsWith("PASS", Icarus.Run(VerilogFiles.Module(design, module), bench).Text);
    }

    [Fact]
    public void Version2HasAFixtureOfEveryKindOfBlockAndDatapath()
    {
        string[] blocks = ["fitted", "sum", "product", "quotient", "series"];
        string[] pieces = ["negate", "abs", "min", "max", "compare", "select", "saturate", "sign", "flip"];
        string[] datapaths = ["unary", "serial", "plane", "table-sum", "line", "horner"];
        string all = string.Concat(NamesWithBenches.Select<string, string>(Text));
        Assert.All(
            [.. blocks, .. pieces, .. datapaths], (string kind) => Assert.Contains($"\"kind\": \"{kind}\"", all));
    }

    /// <summary>
    /// The reader holds files to the compiler's limits, so narrowing one would refuse a saved design.
    /// </summary>
    [Fact]
    public void NoLimitIsNarrowerThanInVersion1()
    {
        (int Now, int Then)[] upper =
        [
            (Limits.MaxInputs, 6), (Limits.MaxOutputs, 8), (Limits.MaxWeights, 1024), (Limits.MaxEntries, 8192),
            (Limits.MaxSegments, 4096), (Limits.MaxStates, 16), (Limits.MaxStreamLength, 4096),
            (Limits.MaxBinaryClocks, 24), (Limits.MaxEntryBits, 20), (Limits.MaxSumBits, 30),
            (Limits.MaxGroupEntries, 256),
            .. Enumerable.Range(1, 6).Select(Limits.MaxCodeBits).Zip([16, 16, 16, 15, 12, 10]),
        ];
        Assert.All(upper, limit => Assert.InRange(limit.Now, limit.Then, int.MaxValue));
        Assert.InRange(Limits.MinUnaryClocks, 1, 4);
    }

    private static string[] Bits(string name) => File.ReadAllLines(Stems[name] + ".bits.txt");

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));

    private static string CoreBits(Design design)
    {
        if (design.SteadyState is null)
        {
            return "";
        }

        Netlist netlist = Models.StreamCore(design.SteadyState, Models.PlainNames(design.Circuit));
        var core = new Stepper(netlist);
        var random = new Random(1);
        return string.Concat(Arrays.Of(120, _ =>
        {
            core.Apply([.. netlist.Inputs.Select(port => random.Next(1 << port.Bits))]);
            string bits = string.Concat(core.Outputs);
            core.Step();
            return bits;
        }));
    }
}
