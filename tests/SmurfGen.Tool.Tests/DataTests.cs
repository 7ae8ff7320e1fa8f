using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Data.Smoothing;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

public sealed class DataTests : IDisposable
{
    // The mean size of normal noise, in standard deviations.
    private static readonly double MeanSize = Math.Sqrt(2 / Math.PI);

    private static readonly Dictionary<string, (int Inputs, Func<double[], double> Value)> Functions = new()
    {
        ["tanh(4a - 2)"] = (1, x => Math.Tanh((4 * x[0]) - 2)),
        ["sqrt(a^2 + b^2)"] = (2, x => double.Hypot(x[0], x[1])),
        ["a * b * c"] = (3, x => x[0] * x[1] * x[2]),
        ["(a + b) / (2 + c * d)"] = (4, x => (x[0] + x[1]) / (2 + (x[2] * x[3]))),
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Formulas => [.. Functions.Keys];

    public void Dispose() => folder.Dispose();

    [Theory, Trait("Speed", "Slow")]
    [MemberData(nameof(Formulas))]
    public void NoisyRowsComeNearTheirFormulaAndStateTheErrorOfNewRows(string formula)
    {
        (int inputs, Func<double[], double> value) = Functions[formula];
        var request =
            new Request(formula) { StreamLength = 64, States = [new(null, [3])], Ranges = [new(null, new(0, 1))] };
        Subject exact = Shell.Load(request);
        Subject fitted = Shell.Load(request with { Sources = [Write(Points.Random(inputs, 3000, 1), value, 0.02)] });
        double[][] fresh = Points.Random(inputs, 4000, seed: 2);

        Assert.InRange(Error(fitted, fresh, value) / Error(exact, fresh, value), 0, 1.25);
        Assert.Equal(1, fitted.Design.Accuracy.MeanError / Error(fitted, fresh, Noisy(value, 0.02, seed: 3)), 0.12);
        Assert.Equal(1, ((DataFunction)fitted.Reference).HeldOut.Floor[0].Mean / (0.02 * MeanSize), 0.12);
    }

    [Fact]
    public void ADozenCalibrationPointsGiveTheirCurve()
    {
        static double Celsius(double[] kiloOhms) => (1 / ((Math.Log(kiloOhms[0] / 10) / 3950) + (1 / 298.15))) - 273.15;
        double[][] points = Arrays.Of(12, i => new[] { 0.7 * Math.Pow(1.5, i) });
        Subject subject = Shell.Load(new Request(Write(points, Celsius, 0)) { StreamLength = 16 });
        HeldOut held = ((DataFunction)subject.Reference).HeldOut;

        Assert.Equal((Coverage.CrossValidated, 10), (subject.Design.Accuracy.Coverage, held.Rows.Length));
        Assert.Equal(new Interval(points[0][0], points[^1][0]), subject.Circuit.Inputs[0].Domain);
        Assert.All([0.8, 2, 7, 50], r => Assert.Equal(Celsius([r]), held.Smooth([r])[0], 0.05));
    }

    [Fact]
    public void RepeatedRowsCannotVouchForEachOther()
    {
        double[][] points = Points.Random(1, 20, seed: 4);
        Dictionary<double[], double> values = points.ToDictionary(point => point, Noisy(_ => 0, 1, seed: 5));
        string path = Write([.. points, .. points, .. points], point => values[point], 0);
        Subject subject = Shell.Load(new Request(path) { Coding = Coding.Binary, Segments = [new(null, 64)] });

        Assert.InRange(subject.Design.Accuracy.MeanError, 0.5, 2);
    }

    [Fact]
    public void AFineCleanGridKeepsItsKinks()
    {
        static double Teeth(double[] x) => Math.Abs((40 * x[0] % 2) - 1);
        double[][] points = [.. new SeededRandom(1).Permutation(8001).Select(i => new[] { i / 8000.0 })];
        var surface = new Surface(points, Array.ConvertAll(points, Teeth), default);

        Assert.InRange(Points.Random(1, 1000, seed: 6).Average(x => Math.Abs(surface.At(x) - Teeth(x))), 0, 3e-4);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(20000)]
    public void AFitDoesNotStrayBetweenTheLastTwoRows(int count)
    {
        static double Decay(double[] x) => Math.Exp(-30 * x[0]) + (0.2 * x[0]);
        double[][] points = [.. new SeededRandom(1).Permutation(count).Select(i => new[] { (double)i / count })];
        var surface = new Surface(points, Array.ConvertAll(points, Decay), default);

        Assert.All([0, 1e-5, 1e-4, 3e-4, 1e-3], x => Assert.Equal(Decay([x]), surface.At([x]), 0.005));
    }

    [Fact]
    public async Task AHoleIsNamedAndSpannedSmoothly()
    {
        static double Wave(double[] x) => Math.Sin(3 * x[0]) * x[1];
        double[][] points = [.. Points.Random(2, 800, seed: 7).Where(x => double.Hypot(x[0] - 0.6, x[1] - 0.4) > 0.25)];
        string path = Write(points, Wave, 0.01);
        ProgramResult result = (await Build(path, "--stream-length", "16")).Succeeded();
        double[] ends = [.. Regex.Match(result.Error, @"about (\d+)% .* a = (\S+) to (\S+), b = (\S+) to (\S+)\. ")
            .Groups.Values.Skip(1).Select(group => double.Parse(group.Value, provider: null))];

        Assert.InRange(ends[0], 14, 26);
        Assert.InRange(0.6, ends[1], ends[2]);
        Assert.InRange(0.4, ends[3], ends[4]);
        var surface = new Surface(points, [.. points.Select(Noisy(Wave, 0.01, seed: 8))], default);
        Assert.Equal(Wave([0.6, 0.4]), surface.At([0.6, 0.4]), 0.01);
    }

    [Fact]
    public void EvenRowsAndGridsHaveNoHoles()
    {
        Assert.All([1, 2, 4, 6], inputs => Assert.Null(new Holes(Points.Random(inputs, 500, 9), default).Largest));
        Assert.Null(new Holes(Arrays.Of(600, i => new[] { i % 3 / 2.0, i / 3 / 199.0 }), default).Largest);
    }

    [Fact]
    public async Task ATargetHoldsOnTheRowsOrIsRefusedForTheNoise()
    {
        string path = Write(Points.Random(1, 2000, seed: 10), x => x[0] * x[0], 0.03);
        ProgramResult refusal = await Build(path, "--target-mean-error", "0.02");
        JsonNode circuit = (await Shell.JsonAsync(
            "build", path, "--target-mean-error", "0.028", "--out", folder.Path))["circuits"]![0]!;

        Assert.Equal(1, refusal.ExitCode);
        Assert.Contains("Noise, or too few rows, sets the limit", refusal.Error);
        Assert.InRange((double)circuit["meanError"]!, 0.9 * 0.03 * MeanSize, 0.028);
        Assert.True((bool)circuit["data"]!["outputs"]![0]!["noiseSetsLimit"]!);
        Assert.All(["smurf.v", "smurf_core.v"], name => Assert.Contains("on held-out rows", folder.Read(name)));
    }

    [Fact]
    public async Task AdviceForAMissedTargetWorks()
    {
        string path = Write(Points.Random(1, 1000, seed: 11), x => Math.Sin(6 * x[0]), 0.02);
        string[] fixedShape = ["--states", "2", "--stream-length", "16", "--gate", "theta", "--target-mean-error"];
        ProgramResult refusal = await Build(path, [.. fixedShape, "0.03"]);

        Assert.Contains("held-out rows", refusal.Error);
        (await Build(path, [.. fixedShape, Regex.Match(refusal.Error, @"Use \S+ (\d\.\d+)").Groups[1].Value]))
            .Succeeded();
    }

    [Fact]
    public async Task FlagsChooseColumnsAndTheReportSaysHowErrorsWereFound()
    {
        string rows = string.Concat(Enumerable.Range(0, 9).Select(i => $"{i * i};{i},5;x;{-i}\n"));
        string path = folder.Write("t.csv", "<b>Gain</b> (dB);Bias [V];Note;Drop\n" + rows);
        JsonNode circuit = (await Shell.JsonAsync(
            "report", path, "--inputs", "Bias", "--results", "1,drop", "--coding", "binary", "--range", "Bias=0.5:7.5",
            "--out", folder.Path))["circuits"]![0]!;
        string page = folder.Read("smurf.html");

        Assert.Equal("Bias_i", (string?)circuit["inputs"]![0]!["port"]);
        Assert.Equal("result_Drop_o", (string?)circuit["outputs"]![1]!["port"]);
        Assert.All(
            ["7 cross-validated rows", "1 of 9 rows are outside", "--inputs Bias"],
            text => Assert.Contains(text, page));
        Assert.DoesNotMatch("<b>|NaN|exception", page);
    }

    [Theory]
    [InlineData("x,y\n1,2\n2,3\n2,4\n", "build", "2 rows with distinct inputs")]
    [InlineData("x,c,y\n1,5,2\n2,5,3\n", "build", "c is 5 in every row")]
    [InlineData("x,y\n1,2\n2,1e300\n", "build", "Row 3")]
    [InlineData("x,y\n1,2\n", "compare", "compare needs a formula")]
    public async Task WhatCannotBeFittedIsRefusedWithItsCause(string text, string command, string cause) =>
        Assert.Contains(
            cause, (await Shell.RunAsync(command, folder.Write("t.csv", text), "--out", folder.Path)).Error);

    private static Func<double[], double> Noisy(Func<double[], double> value, double deviation, ulong seed)
    {
        var random = new SeededRandom(seed);
        return x => value(x) + (deviation * (Enumerable.Range(0, 12).Sum(_ => random.NextShare()) - 6));
    }

    private static double Error(Subject subject, double[][] points, Func<double[], double> value)
    {
        Func<double[], double[]> model = subject.Circuit.NewValueModel();
        return points.Average(point => Math.Abs(value(point) - model(point)[0]));
    }

    private Task<ProgramResult> Build(string path, params string[] flags) =>
        Shell.RunAsync(["build", path, "--out", folder.Path, .. flags]);

    private string Write(double[][] points, Func<double[], double> value, double deviation)
    {
        Func<double[], double> noisy = Noisy(value, deviation, seed: 12);
        return folder.Write("rows.csv", string.Join("\n", points
            .Select(point => string.Join(",", point.Append(noisy(point))))
            .Prepend("a,b,c,d,"[..(2 * points[0].Length)] + "y")));
    }
}
