using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Unary;

namespace SmurfGen.Tests.Fitting;

public class TargetTests
{
    public static TheoryData<int> Activations => RandomExample.Seeds(Examples.Activations.Length);

    [Theory, Trait("Speed", "Slow")]
    [MemberData(nameof(Activations))]
    public void ActivationsReachFourThousandthsWithin256Clocks(int index)
    {
        (Example example, double width) = Examples.Activations[index];
        Smurf smurf =
            example.Compile(string.Create(CultureInfo.InvariantCulture, $"TargetMeanError = 0.004 * {width}"));
        Assert.InRange(AccuracyTests.AssertHonest(smurf).MeanShare, 0, 0.004);
        Assert.InRange(smurf.Constant<int>("StreamLength"), 16, 256);
    }

    [Fact]
    public void ATargetForTheLargestErrorHolds() =>
        Assert.InRange(AccuracyTests.AssertHonest(Examples.Hartley.Compile("TargetMaxError = 0.03")).Max, 0, 0.03);

    /// <summary>
    /// A θ-gate needs long tuning, so quick looks alone would send the search to far larger circuits.
    /// </summary>
    [Theory, Trait("Speed", "Slow")]
    [InlineData("sqrt(x² + y²)")]
    [InlineData("exp(-2x² - y²)")]
    [InlineData("atan2(y, x + 0.2)")]
    public void ATargetThatTheDefaultCircuitMeetsEasilyNeedsNoMoreClocks(string name)
    {
        double target = 1.25 * Examples.Named(name).Compile().Constant<double>("MeanError");
        Smurf smurf = Examples.Named(name).Compile(
            string.Create(CultureInfo.InvariantCulture, $"TargetMeanError = {target}, Gate = SmurfGate.Theta"));
        Assert.InRange(smurf.Constant<int>("StreamLength"), 16, 256);
    }

    [Fact]
    public void WhatTheUserSetIsKept()
    {
        Smurf smurf = (Examples.Distance with { Parameters = "[SmurfStates(5)] double x, double y" })
            .Compile("TargetMeanError = 0.015, Gate = SmurfGate.Theta, ThresholdBits = 6");
        var circuit = (UnaryDatapath)smurf.Design.Circuit.Sole!.Datapath;
        Assert.Equal((5, Gate.Theta, 6), (Assert.Single(circuit.StatesOf(0)), circuit.Gate, circuit.EntryBits));
        Assert.InRange(FreshErrors.OfCircuit(smurf).Mean, 0, 0.015);
    }

    [Fact]
    public void AnUnreachableTargetGivesTheBestErrorAndWhatToChange()
    {
        UserProject project = Examples.Tanh.Project("TargetMeanError = 0.003, StreamLength = 64");
        Diagnostic error = Assert.Single(project.Analyze());
        string message = error.GetMessage(CultureInfo.InvariantCulture);
        Assert.Equal("SMURF011", error.Id);
        Assert.Empty(project.Generated);
        Assert.EndsWith("or use Minimize = SmurfCost.Area and leave StreamLength unset.", message);

        double best =
            double.Parse(Regex.Match(message, @"mean error (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Empty(
            Examples.Tanh.Project(
                $"TargetMeanError = {(best * 1.05).ToString(CultureInfo.InvariantCulture)}, StreamLength = 64")
                .Analyze());
    }
}
