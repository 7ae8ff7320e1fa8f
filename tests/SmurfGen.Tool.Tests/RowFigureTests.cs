using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

/// <summary>A circuit from data is tuned where its rows are, and its figures are true of them.</summary>
public sealed class RowFigureTests : IDisposable
{
    private readonly TempFolder folder = new();

    // Two inputs that nearly agree, and a result that turns on their difference. The guess beyond them is huge.
    private static double[][] Band =>
    [
        .. Points.Random(3, 400, seed: 1).Select(s =>
            (double[])[s[0], s[0] + (0.08 * s[1]), s[0] - (0.8 * s[1]) + (0.01 * s[2])]),
    ];

    public void Dispose() => folder.Dispose();

    [Theory, Trait("Speed", "Slow")]
    [InlineData(21)]
    [InlineData(400)]
    public void TheLargestErrorAndItsTargetCoverEveryRow(int count)
    {
        double[][] rows = Arrays.Of(count, i => (double[])[i, Math.Exp(-30.0 * i / count) + (0.2 * i / count)]);
        var plain = new Request(Write(rows)) { StreamLength = 32 };
        Subject aimed = Shell.Load(plain with { StreamLength = null, TargetMaxError = new(0.05, true), MaxClocks = 1 });

        Assert.All([Shell.Load(plain), aimed], subject =>
            Assert.InRange(subject.Design.Accuracy.MaxError / Errors(subject, rows).Max(), 1, 1.001));
        Assert.InRange(Errors(aimed, rows).Max(), 0, 0.05 * SpanOf(rows).Width);
    }

    [Fact, Trait("Speed", "Slow")]
    public void AHeldOutKinkDoesNotPutTheLargestErrorOutOfReach()
    {
        double[][] rows = Arrays.Of(513, i => (double[])[i, Math.Abs((i % 64) - 32) / 32.0]);
        Named<FixedFormat>[] formats = [new(null, FixedFormat.Parse("u10")!)];
        Subject subject =
            Shell.Load(new Request(Write(rows)) { TargetMaxError = new(0.012), MaxClocks = 1, Formats = formats });

        Assert.InRange(Errors(subject, rows).Max(), 0, 0.012);
        Assert.InRange(((DataFunction)subject.Reference).HeldOut.Floor[0].Max, 0.012, 1);
    }

    [Fact]
    public void APercentageIsAShareOfTheRowsSpan()
    {
        Subject subject = Shell.Load(new Request(Write(Band)) { TargetMeanError = new(0.01, true), MaxClocks = 12 });

        Assert.Equal(SpanOf(Band), subject.Design.Accuracy.Outputs[0].FunctionRange);
        Assert.InRange(Errors(subject, Band).Average(), 0, 0.011 * SpanOf(Band).Width);
    }

    [Fact, Trait("Speed", "Slow")]
    public async Task ALossToAPlaneIsNamedWithACureThatWorks()
    {
        string[] build = ["build", Write(Band), "--out", folder.Path];
        ProgramResult lost = (await Shell.RunAsync([.. build, "--stream-length", "32", "--json"])).Succeeded();
        string target = Regex.Match(lost.Error, @"linear regression.* use --target-mean-error (\S+)").Groups[1].Value;
        ProgramResult cured = await Shell.RunAsync([.. build, "--target-mean-error", target, "--minimize", "area"]);
        Func<double[], double> plane = MathNet.Numerics.Fit.MultiDimFunc(
            [.. Band.Select(row => (double[])[1, .. row[..2]])], [.. Band.Select(row => row[2])]);
        double expected = Band.Average(row => Math.Abs(plane([1, .. row[..2]]) - row[2]));
        JsonNode figures = JsonNode.Parse(lost.Output)!["circuits"]![0]!["data"]!["outputs"]![0]!;

        Assert.Equal(1, (double)figures["planeMeanError"]! / expected, 0.15);
        Assert.DoesNotContain("regression", cured.Succeeded().Error);
        Assert.Contains("A plane through y is off by", cured.Output);
    }

    [Fact]
    public async Task AScaleThatIsSpentBeyondTheRowsDoesNotExcuseALoss()
    {
        double[][] rows = [.. Band.Select(row => (double[])[row[0], row[1], row[0] + (10 * (row[1] - row[0]))])];
        ProgramResult run = await Shell.RunAsync("build", Write(rows), "--stream-length", "64", "--out", folder.Path);

        Assert.Contains("linear regression", run.Succeeded().Error);
    }

    [Fact, Trait("Speed", "Slow")]
    public void AFormatNeedHoldOnlyTheRows()
    {
        Named<FixedFormat>[] formats = [new(null, FixedFormat.Parse("s2.4")!)];
        Subject subject = Shell.Load(new Request(Write(Band)) { OutputFormats = formats, MaxClocks = 8 });

        Assert.InRange(Errors(subject, Band).Average(), 0, 1.1 / 16);
    }

    [Fact]
    public void AThermistorOfThreeDecadesIsRightBetweenItsRowsToo()
    {
        static double[] At(double celsius) =>
            [10 * Math.Exp(3950 * ((1 / (celsius + 273.15)) - (1 / 298.15))), celsius];
        Subject subject = Shell.Load(new Request(Write(Arrays.Of(34, i => At(-40 + (5 * i)))))
        {
            TargetMeanError = new(0.005, true),
            Minimize = Objective.Area,
        });

        Assert.InRange(Errors(subject, Arrays.Of(1651, i => At(-40 + (i / 10.0)))).Average(), 0, 1.1 * 0.005 * 165);
    }

    [Fact]
    public void CrowdedRowsGetABetterCircuitThanAnEvenFitGivesThem()
    {
        static double[] At(double[] s) => [Math.Exp(4 * s[0]), Math.Exp(4 * s[1]), Math.Sin(3 * s[0]) + s[1]];
        Subject tuned =
            Shell.Load(new Request(Write([.. Points.Random(2, 500, seed: 2).Select(At)])) { StreamLength = 64 });
        Design even = DesignCompiler.Compile(tuned.Reference with { Spread = null }, tuned.Settings, default).Design!;
        double[][] fresh = [.. Points.Random(2, 2000, seed: 3).Select(At)];

        Assert.InRange(Errors(tuned, fresh).Average() / Errors(tuned with { Design = even }, fresh).Average(), 0, 0.8);
    }

    [Fact]
    public void GridsAndRandomRowsAreEven() => Assert.All(
        (double[][][])[Points.Random(3, 40, seed: 4), Points.Random(2, 9000, seed: 5),
            Arrays.Of(6, i => new[] { i % 2, i / 2 / 2.0 })],
        points => Assert.Null(Evenness.SpreadOf(points, Arrays.Of(points.Length, _ => 1), hasHoles: false)));

    [Theory]
    [InlineData(1, 60)]
    [InlineData(2, 400)]
    [InlineData(3, 400)]
    public void AMonotonicFitAndItsCircuitFollowTheTrend(int inputs, int count)
    {
        double[][] rows =
        [
            .. Points.Random(inputs, count, seed: 6)
                .Select(x => (double[])[.. x, x[1..].Sum() - x[0] + (0.15 * Math.Sin(14 * x[0]))]),
        ];
        Subject subject = Shell.Load(new Request(Write(rows)) { Monotonic = true, StreamLength = 32 });
        Func<double[], double[]>[] models = [subject.NewSampler(default).Sample, subject.Circuit.NewValueModel()];

        foreach ((Func<double[], double[]> model, double[] point, int input) in
            from model in models
            from point in Points.Random(inputs, 300, seed: 7)
            from input in Enumerable.Range(0, inputs)
            select (model, point, input))
        {
            double before = model(point)[0];
            double after = model([.. point.Select((x, i) => i == input ? Math.Min(x + 0.03, 1) : x)])[0];
            Assert.InRange(input == 0 ? before - after : after - before, -1e-12, 1);
        }

        Assert.InRange(((DataFunction)subject.Reference).HeldOut.Floor[0].Mean, 0.01, 0.05);
    }

    [Fact]
    public async Task ASavedDesignSaysWhichRowsItsLargestErrorCovers()
    {
        string saved = Path.Combine(folder.Path, "smurf.design.json");
        (await Shell.RunAsync("build", Write(Band), "--stream-length", "16", "--emit", "design", "--out", folder.Path))
            .Succeeded();
        ProgramResult now = await Shell.RunAsync("build", saved, "--out", folder.Path);

        Assert.Contains("largest error is on every row", now.Succeeded().Output);
        Assert.Contains("(on every row of the data)", folder.Read("smurf.v"));
    }

    private static Interval SpanOf(double[][] rows) => new(rows.Min(row => row[^1]), rows.Max(row => row[^1]));

    private static IEnumerable<double> Errors(Subject subject, double[][] rows)
    {
        Func<double[], double[]> model = subject.Circuit.NewValueModel();
        return rows.Select(row => Math.Abs(
            model([.. subject.Circuit.Inputs.Zip(row, (input, x) => input.Domain.ShareOf(input.Domain.Clamp(x)))])[0]
                - row[^1]));
    }

    private string Write(double[][] rows) => folder.Write("rows.csv", string.Join("\n", rows
        .Select(row => string.Join(",", row)).Prepend("a,b,c,"[..(2 * (rows[0].Length - 1))] + "y")));
}
