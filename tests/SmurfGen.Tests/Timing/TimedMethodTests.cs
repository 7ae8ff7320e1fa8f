using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Timing;

/// <summary>The attribute's settings on the device and the clock.</summary>
public class TimedMethodTests
{
    private const string OnIce40 = "Device = SmurfDevice.Ice40, TargetMhz = 150, Interface = SmurfInterface.Pipeline";

    private static readonly SampleJob Curve = ClockedJobs.OfOne("", "s2.8", "s1.9", "Math.Tanh(x)");

    [Theory]
    [InlineData("Theta", 500)]
    [InlineData("SigmaDelta", 420)]
    public void ThePapersMachineKeepsItsBitsAtAnyClock(string gate, int mhz)
    {
        var job = new SampleJob(
            "", $"StreamLength = 32, Gate = SmurfGate.{gate}", "public static double F(double x, double y) => x * y;");
        Design timed = job.With($"TargetMhz = {mhz}").Compile();
        Assert.Equal(job.Compile().Circuit, timed.Circuit);
        Assert.InRange(timed.ModuleSpec.Build(timed.Circuit).Mhz, mhz, 1000);
    }

    [Theory]
    [InlineData("TargetMhz = -1", "TargetMhz is -1")]
    [InlineData("TargetMhz = 150e6", "Give megahertz")]
    [InlineData("Memories = 1", "no memory block")]
    [InlineData("Device = SmurfDevice.Ice40, Multipliers = 1", "Use Device = SmurfDevice.Xilinx7")]
    [InlineData("Device = (SmurfDevice)9", "Device")]
    [InlineData("UserBits = 1", "Use Interface = SmurfInterface.AxiStream")]
    [InlineData("Interface = SmurfInterface.AxiStream, UserBits = 33", "UserBits is 33")]
    [InlineData("MaxLatency = -2", "MaxLatency is -2")]
    public void AnInvalidSettingIsNamed(string settings, string message)
    {
        Diagnostic diagnostic = Assert.Single(Curve.With(settings).Project().Analyze());
        Assert.Equal("SMURF005", diagnostic.Id);
        Assert.Contains(message, diagnostic.GetMessage(CultureInfo.InvariantCulture));
    }

    /// <summary>The data sheet's limit for a global clock is 464 MHz at speed grade 1.</summary>
    [Fact]
    public void NoModuleIsFasterThanItsDevicesClockTree()
    {
        var job = new SampleJob(
            "",
            "Device = SmurfDevice.Xilinx7, TargetMhz = 500, Interface = SmurfInterface.Pipeline",
            "public static byte F(byte a, byte b) => (byte)(a ^ b);");
        string message = Assert.Single(job.Project().Analyze()).GetMessage(CultureInfo.InvariantCulture);
        Assert.Contains("clock tree. Use TargetMhz = 464", message);
    }

    [Fact]
    public void ASavedDesignGivesItsStagesWithoutTheSettings()
    {
        const string Files = "SaveDesign = true, Verilog = true";
        Smurf searched = Probe.Attach(Curve.With($"{OnIce40}, {Files}").Project());
        var file = new DesignText("/p/f.design.json", searched.Constant<string>("SavedDesign"));
        SampleJob again = Curve.With($"Design = \"f.design.json\", {Files}");
        Smurf saved = Probe.Attach(new UserProject([file], again.Source()));

        Assert.Contains("Stage 2 of", searched.Constant<string>("Verilog"));
        Assert.Equal(Statements(searched), Statements(saved));

        static string Statements(Smurf smurf) => smurf.Constant<string>("Verilog").Split("// Shape")[1];
    }

    [Theory, Trait("Speed", "Slow")]
    [InlineData(8, "u8", 0)]
    [InlineData(9, "u10", 2.5)]
    public void ALengthByCordicIsWithinItsStatedError(int bits, string result, double most)
    {
        var job = new SampleJob(
            "",
            $"{OnIce40}, Memories = 0, {(most > 0 ? $"TargetMaxError = {most}" : "Rounding = SmurfRounding.Faithful")}",
            $"""
            [return: SmurfFormat("{result}")]
            public static double F([SmurfFormat("s{bits}")] double x, [SmurfFormat("s{bits}")] double y) =>
                0.9 * Math.Sqrt(x * x + y * y);
            """);
        Design design = job.Compile();
        int half = 1 << (bits - 1);
        int[][] sides =
            Arrays.Of(2, side => Arrays.Of(4 * half * half, at => ((at >> (side * bits)) % (2 * half)) - half));
        int[] results = design.Circuit.NewModel()(sides, sides[0].Length)[0];
        double step = design.Circuit.Results[0].Step;
        IEnumerable<double> exact = sides[0].Zip(sides[1], (x, y) => 0.9 * double.Hypot(x, y));
        double worst = results.Zip(exact, (raw, length) => Math.Abs((raw * step) - length)).Max();

        Assert.Contains(design.Circuit.Blocks, block => block is Cordic);
        Assert.InRange(worst, 0, design.Accuracy.Outputs[0].Max + 1e-9);
        Assert.InRange(design.Accuracy.Outputs[0].Max, 0, most > 0 ? most : 1);
    }
}
