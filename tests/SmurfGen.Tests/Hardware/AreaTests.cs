using SmurfGen.Core.Lowering;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;

namespace SmurfGen.Tests.Hardware;

/// <summary>Areas are µm² of the OSU 0.18 µm cells.</summary>
public class AreaTests
{
    public static TheoryData<CircuitKinds> EachKind => [.. FittedSamples.EachKind];

    [TheoryNeeding("yosys", Synthesis.Liberty)]
    [InlineData("0.012", 0.012, 4800)]
    [InlineData("0.007", 0.007, 5600)]
    public void DistanceMeetsItsAreaTargets(string target, double share, double area)
    {
        Smurf smurf = Examples.Distance.Compile($"Verilog = true, TargetMeanError = {target} * 1.41421356");
        Assert.InRange(FreshErrors.OfCircuit(smurf).MeanShare, 0, share);
        Assert.InRange(Synthesis.Area(smurf.Constant<string>("Verilog")), 0, area);
    }

    [FactNeeding("yosys", Synthesis.Liberty)]
    public void TheDistanceStreamCoreMeetsItsAreaTarget() =>
        Assert.InRange(
            Synthesis.Area(Examples.Distance.Compile("Verilog = true").Constant<string>("VerilogStreamCore")), 0, 1700);

    /// <summary>The prices were fitted on other seeds. The "area" benchmark checks them on many more.</summary>
    [TheoryNeeding("yosys", Synthesis.Liberty), Trait("Speed", "Slow")]
    [MemberData(nameof(EachKind))]
    public void TheAreaModelTracksYosys(CircuitKinds kind)
    {
        double[] misses =
        [
            .. Enumerable.Range(1000, 9).SelectMany(seed => FittedSamples.Of(kind, seed, effort: 0.1).Take(1)).Take(3)
                .Select(circuit => Math.Abs((Target.Cells.AreaOf(circuit) / Synthesis.Area(circuit)) - 1)),
        ];
        Assert.InRange(misses.Average(), 0, 0.12);
        Assert.InRange(misses.Max(), 0, 0.25);
    }
}
