using SmurfGen.Core.Sizing;

namespace SmurfGen.Tests.Hardware;

/// <summary>Areas are µm² of the OSU 0.18 µm cells.</summary>
public class AreaTests
{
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

    [FactNeeding("yosys", Synthesis.Liberty)]
    public void TheAreaModelTracksYosys()
    {
        double[] misses =
        [
            .. from example in Examples.Paper
               from settings in (string[])["64, Gate = SmurfGate.Theta", "256, Gate = SmurfGate.SigmaDelta"]
               let smurf = example.Compile($"Verilog = true, StreamLength = {settings}")
               let model = AreaModel.Estimate(smurf.Design.Circuit)
               select Math.Abs(Math.Log(model / Synthesis.Area(smurf.Constant<string>("Verilog")))),
        ];
        Assert.InRange(misses.Average(), 0, 0.12);
        Assert.InRange(misses.Max(), 0, 0.3);
    }
}
