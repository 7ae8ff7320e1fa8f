using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Exact;

/// <summary>
/// Whole-number code against the compiled method, in every language, and against direct translations.
/// </summary>
public class WholeNumberTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(40);

    public static TheoryData<int> FewSeeds => RandomExample.Seeds(6);

    public static TheoryData<string> Provable =>
        [.. WholeJobs.All.Where(job => !job.HasProducts).Select(job => job.Name)];

    public static TheoryData<string> Products =>
        [.. WholeJobs.All.Where(job => job.HasProducts).Select(job => job.Name)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARandomMethodIsBuiltExactly(int seed) => AssertExact(new RandomWholeMethod(seed).Write());

    [Theory]
    [MemberData(nameof(Products))]
    public void AMethodWithProductsIsBuiltExactly(string name) => AssertExact(JobNamed(name).Job);

    [TheoryNeeding("yosys"), Trait("Speed", "Slow")]
    [MemberData(nameof(Provable))]
    public void ACircuitIsProvedEqualToItsTranslation(string name)
    {
        WholeJob job = JobNamed(name);
        using var folder = new TempFolder();
        folder.Write("miter.v", job.Miter(job.Job.Compile().Circuit));
        ProgramResult proof = Programs.Run(
            folder.Path,
            "yosys",
            "-p",
            "read_verilog miter.v; prep -flatten -top miter; memory_map; opt; async2sync; "
                + "sat -seq 3 -prove-skip 2 -prove same 1 -set-init-zero");
        Assert.Contains("no model found: SUCCESS", proof.Output);
    }

    [TheoryNeeding("iverilog", "verilator", "ghdl")]
    [MemberData(nameof(FewSeeds))]
    public void TheHardwarePassesItsBenches(int seed)
    {
        (Design design, ModuleOptions options) = Built(seed);
        options = options with { Protocol = Protocol.All[seed % 2] };
        string[] files = [.. VerilogFiles.Language.FilesOf(design).Select(file => file.Write(design, options))];
        Assert.StartsWith("PASS", Icarus.Run(files).Text);
        RtlTests.AssertLintIsSilent("C_FSmurf", files[0]);
        Ghdl.AssertWorks(design, options);
    }

    [FactNeeding("gcc", SoftwareModels.Python)]
    public void CAndPythonGiveTheMethodsResults()
    {
        Smurf[] smurfs = Arrays.Of(8, seed => Probe.Attach(WideOrRandom(seed).Project()));
        double[][][] points = Array.ConvertAll(smurfs, smurf => PointsOf(smurf, 30));
        ModelCalls[] models = Arrays.Of(smurfs.Length, i => new ModelCalls(
            smurfs[i].Design, smurfs[i].Options with { QualifiedName = [$"M{i}"] }, [.. points[i].Select(Whole)], []));
        string[] expected =
        [
            .. smurfs.Zip(points, (smurf, all) => all.Select(smurf.Exact))
                .SelectMany(results => results.Select(Whole).Select(SoftwareModels.Line)),
        ];
        Assert.Equal(
            expected,
            SoftwareModels.RunC(
                models, "gcc", "-std=c99", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"));
        Assert.Equal(expected, SoftwareModels.RunPython(models, arrays: false));
        Assert.Equal(expected, SoftwareModels.RunPython(models, arrays: true));

        static int[] Whole(double[] values) => Array.ConvertAll(values, value => (int)value);
    }

    [Fact]
    public void MasksAndShiftsAreOnlyWires()
    {
        Smurf smurf = AssertExact(new SampleJob("", "", """
            public static ushort F(ushort left, ushort right) => (ushort)((left & 0xFF00) | (right >> 8));
            """));
        Assert.Equal(Wires.Name, Assert.Single(smurf.Design.Circuit.Blocks).Kind);
    }

    [Fact]
    public void AnExactCircuitRestsOnNoSamples()
    {
        Smurf smurf = AssertExact(new SampleJob("", "", """
            public static ushort F(ushort a, ushort b)
            {
                uint h = (uint)(a << 16 | b) * 0x85EBCA6B;
                return (ushort)(h == 0x12345678 ? 7 : h >> 16 ^ h);
            }
            """));
        Assert.Equal(Coverage.Bounded, smurf.Design.Accuracy.Coverage);
    }

    [Theory]
    [InlineData("(sbyte)a == 0 ? 0 : b / (sbyte)a + b % (sbyte)a")]
    [InlineData("(byte)a < 3 ? new[] { 9, 70, 500 }[(byte)a] : b")]
    public void AGuardSpares24BitsFromBeingTried(string value) => Assert.Equal(
        Coverage.Bounded,
        AssertExact(new SampleJob("", "", $"public static short F(short a, sbyte b) => (short)({value});"))
            .Design.Accuracy.Coverage);

    /// <summary>
    /// A grid of samples has only multiples of a power of two, and a share of 24 bits is easily rounded.
    /// </summary>
    [Fact]
    public void TheFiguresSeeTheLowBitsOfAWideInput()
    {
        Smurf smurf = AssertExact(new SampleJob("", "", """
            public static byte F([SmurfFormat("s24")] int a, [SmurfFormat("u24")] int b) =>
                (byte)((a & 15) == 5 ? 200 + (b & 1) : 0);
            """));
        Assert.Equal(new Interval(0, 201), smurf.Design.Accuracy.Outputs[0].FunctionRange);
    }

    /// <summary>A serial sum saves area too, but less, and the clocks allow only one or the other.</summary>
    [Fact]
    public void TheClocksGoToTheProductsOfADotProduct()
    {
        Circuit circuit = new SampleJob("", "MaxClocks = 16", """
            public static short F([SmurfLength(12)] sbyte[] x, [SmurfLength(12)] sbyte[] w)
            {
                int sum = 0;
                for (int i = 0; i < x.Length; i++) sum += x[i] * w[i];
                return (short)(sum >> 4);
            }
            """).Compile().Circuit;
        Assert.Equal(12, circuit.Blocks.OfType<Product>().Count(product => product.IsSerial));
    }

    [Fact]
    public void BranchesShareOneDivider()
    {
        Smurf smurf = AssertExact(new SampleJob("", "MaxClocks = 1", """
            public static byte F(byte r, byte g, byte b)
            {
                int most = Math.Max(r, Math.Max(g, b)), spread = most - Math.Min(r, Math.Min(g, b));
                if (spread == 0) return 0;
                if (most == r) return (byte)(43 * (g - b) / spread);
                return (byte)(most == g ? 85 + 43 * (b - r) / spread : 171 + 43 * (r - g) / spread);
            }
            """));
        Assert.Single(smurf.Design.Circuit.Blocks, block => block is Division or Quotient);
    }

    [Fact]
    public void AnAdditionOrASubtractionTakesOneAdder()
    {
        Smurf smurf = AssertExact(new SampleJob("", "MaxClocks = 1", """
            public static short F(short a, short b, bool subtracts) => (short)(subtracts ? a - b : a + b);
            """));
        Assert.Single(smurf.Design.Circuit.Blocks.OfType<WeightedSum>());
    }

    [Fact]
    public void AValueOfOver62BitsIsRefusedByName()
    {
        UserProject project = new SampleJob("", "", """
            public static byte F([SmurfFormat("u24")] uint a, [SmurfFormat("u24")] uint b, ushort c) =>
                (byte)((ulong)a * b * c >> 56);
            """).Project();
        string complaint = $"{Assert.Single(project.Analyze())}";
        Assert.Contains("SMURF031", complaint);
        Assert.Contains("62 bits", complaint);
    }

    internal static Smurf AssertExact(SampleJob job)
    {
        UserProject project = job.Project();
        Smurf smurf = Probe.Attach(project);
        double[][] points = PointsOf(smurf, 2000);
        double[][] expected = Array.ConvertAll(points, smurf.Exact);
        Assert.Equal(expected, points.Select(smurf.Evaluate));
        Assert.Equal(expected, Arrays.Transpose(smurf.EvaluateBatch(Arrays.Transpose(points))));
        Assert.Equal(expected[..50], points[..50].Select(point =>
            smurf.RunMachine([.. point.Select((x, i) => smurf.Encode(i, x))])
                .Select((raw, i) => smurf.Decode(i, raw))));
        Assert.Equal(0, smurf.Design.Accuracy.MaxError);
        Assert.Equal(smurf.Design, DesignFile.Read(DesignFile.Write(smurf.Design, smurf.Options)).Design);
        return smurf;
    }

    private static WholeJob JobNamed(string name) => WholeJobs.All.Single(job => job.Name == name);

    /// <summary>The first has links of 60 bits, and a division of several clocks.</summary>
    private static SampleJob WideOrRandom(int seed) => seed > 0 ? new RandomWholeMethod(seed).Write() : new("", "", """
        public static (short, short) F(
            [SmurfFormat("s24")] int a, [SmurfFormat("s24")] int b, [SmurfFormat("u12")] int c)
        {
            long product = (long)a * b * c;
            return ((short)((product ^ product << 1) >> (c & 31) + 13), (short)((long)a * b % (c + 1)));
        }
        """);

    private static (Design Design, ModuleOptions Options) Built(int seed)
    {
        SampleJob job = WideOrRandom(seed);
        return (job.Compile(), job.Open().Declaration.Module);
    }

    /// <summary>Random inputs of every size, and the corners.</summary>
    private static double[][] PointsOf(Smurf smurf, int count)
    {
        var random = new Random(count);
        return
        [
            .. smurf.RandomPoints(count, seed: 1).Select(point => point.Select(Smaller).ToArray()),
            .. smurf.Corners(),
        ];

        double Smaller(double x) => Math.Truncate(x / (1 << (random.Next(2) * random.Next(16))));
    }
}
