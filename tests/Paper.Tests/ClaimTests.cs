using System.Diagnostics;

namespace Paper.Tests;

/// <summary>What the sample's notes say must stay true of the figures that it prints.</summary>
public class ClaimTests
{
    private const int Points = 2000;

    [Fact]
    public void ShiftingOneBitAClockBiasesAChainAndLeapingCuresIt()
    {
        Assert.InRange(Machines.Tanh.LongLfsrError(Points, 256) / Machines.Tanh.IndependentError(Points, 256), 2, 4);
        Assert.InRange(LeapingOverIndependent(Machines.Tanh), 0.85, 1.15);
    }

    [Fact]
    public void SharedNumbersAddNoiseInTheDistanceAndCancelItInTheSoftmax()
    {
        Assert.InRange(LeapingOverIndependent(Machines.Distance), 1.15, 2);
        Assert.InRange(LeapingOverIndependent(Machines.Softmax), 0.5, 0.95);
    }

    [Fact]
    public void AShortLfsrComesNearThePaperForTwoInputs()
    {
        Assert.Equal(0.032, Machines.Distance.ShortLfsrError(Points, 64), 0.004);
        Assert.Equal(0.032, Machines.Hartley.ShortLfsrError(Points, 64), 0.004);
    }

    [Fact]
    public void WithoutTheHardwareProgramsItStillPlotsAndNamesTheirPackages()
    {
        using var folder = new TempFolder();
        string sample = typeof(Machine).Assembly.Location;
        var start = new ProcessStartInfo("dotnet", [sample, "--quick", "--out", folder.Path]);
        start.Environment["PATH"] = "";
        ProgramResult run = Programs.Run(start);

        Assert.True(run.ExitCode == 0, run.Text);
        Assert.Contains("sudo apt install iverilog yosys opensta", run.Output);
        Assert.Equal(10, Directory.GetFiles(folder.Path, "*.svg").Length);
    }

    private static double LeapingOverIndependent(Machine machine) =>
        machine.LeapingLfsrError(Points, 256) / machine.IndependentError(Points, 256);
}
