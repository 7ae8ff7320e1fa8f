using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Graphs;

/// <summary>Random graphs of blocks against exact arithmetic, in the compiler and in every language.</summary>
public class GraphTests
{
    private const int Printed = 16;

    public static TheoryData<int> ManySeeds => RandomExample.Seeds(120);

    public static TheoryData<int> Seeds => RandomExample.Seeds(Printed);

    public static TheoryData<int> FewSeeds => RandomExample.Seeds(Printed / 2);

    [Fact]
    public void ThePrintedGraphsHaveEveryKindOfBlock()
    {
        Block[] blocks = [.. Enumerable.Range(0, Printed).SelectMany(seed => new RandomGraph(seed).Circuit.Blocks)];
        Assert.Equal(
            BlockSection.Kinds.Order(), blocks.Select(block => block.Kind).Distinct().Order());
        Assert.Equal(
            [Division.Name, FittedBlock.Name, Product.Name, Quotient.Name, Root.Name, Series.Name, WeightedSum.Name],
            blocks.Where(block => block.Clocks > 0).Select(block => block.Kind).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(ManySeeds))]
    public void TheStepperAndTheMetersModelAreExact(int seed)
    {
        var graph = new RandomGraph(seed);
        (int[][] inputs, int[][] expected) = graph.Cases(70);
        Assert.Equal(expected, Arrays.Transpose(graph.Circuit.NewModel()(Arrays.Transpose(inputs), inputs.Length)));
        Assert.Equal(expected[^4..], RandomCircuit.Stepped(graph.Circuit, inputs[^4..]));
    }

    [Theory]
    [MemberData(nameof(ManySeeds))]
    public void ASavedGraphIsTheSameGraph(int seed)
    {
        var graph = new RandomGraph(seed);
        Assert.Equal(graph.Design, DesignFile.Read(DesignFile.Write(graph.Design, graph.Options)).Design);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void TheGeneratedClassIsExact(int seed)
    {
        var graph = new RandomGraph(seed);
        (int[][] inputs, int[][] expected) = graph.Cases(60);
        Smurf smurf = Probe.Attach(graph.Design, graph.Options);
        Assert.Equal(expected, inputs.Select(smurf.EvaluateRaw));
        Assert.Equal(expected, inputs.Select(smurf.RunMachine));

        double[][] points = smurf.RandomPoints(50, seed);
        double[][] values = Array.ConvertAll(points, point => smurf
            .EvaluateRaw([.. point.Select((x, i) => smurf.Encode(i, x))])
            .Zip(graph.Circuit.Results, (raw, result) => raw * result.Link.Format.Step).ToArray());
        Assert.Equal(values, points.Select(smurf.Evaluate));
        Assert.Equal(values, Arrays.Transpose(smurf.EvaluateBatch(Arrays.Transpose(points))));
    }

    [FactNeeding("gcc", SoftwareModels.Python)]
    public void CAndPythonAreExact()
    {
        RandomGraph[] graphs = Arrays.Of(2 * Printed, seed => new RandomGraph(seed));
        (int[][] Inputs, int[][] Results)[] cases = Array.ConvertAll(graphs, graph => graph.Cases(20));
        ModelCalls[] models = Arrays.Of(graphs.Length, i =>
            new ModelCalls(
                graphs[i].Design, graphs[i].Options with { QualifiedName = [$"M{i}"] }, cases[i].Inputs, []));
        string[] expected = [.. cases.SelectMany(test => test.Results).Select(SoftwareModels.Line)];
        Assert.Equal(
            expected,
            SoftwareModels.RunC(
                models, "gcc", "-std=c99", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"));
        Assert.Equal(expected, SoftwareModels.RunPython(models, arrays: false));
        Assert.Equal(expected, SoftwareModels.RunPython(models, arrays: true));
    }

    // The benches take their vectors from the meter's model, which is held to exact arithmetic above.
    [TheoryNeeding("iverilog", "verilator")]
    [MemberData(nameof(Seeds))]
    public void TheVerilogIsCleanAndPassesItsBench(int seed)
    {
        var graph = new RandomGraph(seed);
        ModuleOptions options = graph.Options with { Protocol = Protocol.All[(seed + (seed / 8)) % 2] };
        string[] files =
            [.. VerilogFiles.Language.FilesOf(graph.Design).Select(file => file.Write(graph.Design, options))];
        Assert.StartsWith("PASS", Icarus.Run(files).Text);
        RtlTests.AssertLintIsSilent("C_FSmurf", files[0]);
    }

    [TheoryNeeding("ghdl")]
    [MemberData(nameof(Seeds))]
    public void TheVhdlSynthesisesAndPassesItsBench(int seed)
    {
        var graph = new RandomGraph(seed);
        Ghdl.AssertWorks(graph.Design, graph.Options with { Protocol = Protocol.All[(seed + (seed / 8) + 1) % 2] });
    }

    /// <summary>
    /// A mean of 32 values, rounded down to a quarter, is off by up to a quarter and by an eighth on average.
    /// </summary>
    [Fact]
    public void TheVerifierTakesThirtyTwoInputs()
    {
        var format = new FixedFormat(true, 8, 8);
        var settings = new Settings([.. Arrays.Of(32, _ => new InputSettings { Format = format })]);
        var builder = new CircuitBuilder(settings.Inputs.Select(input => new CircuitInput(input.Port!)));
        Circuit circuit = builder.Build(new CircuitResult(builder.Add(
            new WeightedSum([.. builder.Inputs], [.. builder.Inputs.Select(_ => 1 / 32.0)], 0, new(true, 8, 2)))));
        var search = new SearchState(new CompiledFunction(32, x => x.Average()), settings, default);

        Accuracy accuracy = search.Verifier.Screen(circuit, circuit.NewModel()).Accuracy;
        Assert.Equal(0.125, accuracy.MeanError, 0.002);
        Assert.InRange(accuracy.MaxError, 0.2498, 0.2503);
    }

    [TheoryNeeding("yosys", Synthesis.Liberty)]
    [InlineData(false)]
    [InlineData(true)]
    public void TheAreaModelFollowsFromABlocksNetlist(bool serial)
    {
        FixedFormat unsigned = new(false, 0, 8);
        FixedFormat signed = new(true, 1, 7);
        Link[] x = [new(0, unsigned), new(1, unsigned)];
        Assert.All(
            (Block[])
            [
                new WeightedSum([.. x], [0.296875, -0.5859375], 0.25, signed) { IsSerial = serial },
                new Product([.. x], unsigned) { IsSerial = serial },
                new Quotient([.. x], unsigned) { IsSerial = serial },
            ],
            block =>
            {
                var builder = new CircuitBuilder(x.Select(_ => new CircuitInput(new FixedInput(unsigned, 0, 255))));
                Circuit circuit = builder.Build(new CircuitResult(builder.Add(block)));
                Assert.InRange(Target.Cells.AreaOf(circuit) / Synthesis.Area(circuit), 0.75, 1.25);
            });
    }
}
