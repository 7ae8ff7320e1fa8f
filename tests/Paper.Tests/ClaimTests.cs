using System.Diagnostics;
using Paper.Experiments;

namespace Paper.Tests;

/// <summary>What the sample's notes say must stay true of the figures that it prints.</summary>
public class ClaimTests
{
    private const int Points = 2000;

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, FunctionErrors.Cases.Length)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void OnlyTheTunedCircuitBeatsThePaper(int index)
    {
        (Machine machine, int clocks, double? printed) = FunctionErrors.Cases[index];
        double independent = machine.IndependentError(Points, clocks);
        Assert.InRange(printed ?? independent / 2, machine.TunedError(Points, clocks), independent);
    }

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
    public void TheFormulaIsThePapersWhereThatIsDefined()
    {
        // With p = 0.75, t is 3, and 1 + 3 + 9 + 27 is 40.
        Assert.Equal(9.0 / 40, SteadyStates.Probability(2, 4, 0.75), 1e-12);
        Assert.Equal(1, SteadyStates.Probability(3, 4, 1));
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
