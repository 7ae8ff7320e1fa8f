namespace SmurfGen.Tests.Fitting;

/// <summary>The stated errors where a function has a cusp, a jump or a crease that random inputs seldom meet.</summary>
public class HardFunctionTests
{
    private static readonly Example Crease = new("", "double x, double y", "Math.Abs(x - y)");

    [Theory]
    [InlineData("Math.Cbrt(Math.Abs(x - 0.7 * y - 0.113))", 0.7, 0.113)]
    [InlineData("Math.Sqrt(Math.Abs(x - 0.31 * y - 0.4))", 0.31, 0.4)]
    [InlineData("x > 0.45 * y + 0.27 ? x * y : 1 - x", 0.45, 0.27)]
    public void MaxErrorCoversTheLineWhereTheFunctionBreaks(string body, double slope, double offset)
    {
        Smurf smurf = new Example("", "double x, double y", body).Compile("StreamLength = 64");
        double[][] alongTheLine =
        [
            .. from step in Enumerable.Range(0, 4001)
               from aside in (double[])[-1e-12, 0, 1e-12]
               let y = step / 4000.0
               select (double[])[(slope * y) + offset + aside, y],
        ];
        var errors = FreshErrors.Of(smurf, (point, _) => smurf.Evaluate(point), alongTheLine);
        Assert.InRange(errors.Max / smurf.Constant<double>("MaxError"), 0.5, 1);
    }

    /// <summary>Four states on each input cannot follow the crease, so the target takes a core of its own.</summary>
    [Theory]
    [InlineData("StreamLength = 64", 0.04, 0.1)]
    [InlineData("StreamLength = 64, TargetCoreError = 0.03", 0, 0.03)]
    public void TheCoresErrorIsStatedAndMeetsItsTarget(string settings, double least, double most)
    {
        Smurf smurf = Crease.Compile(settings);
        double error = FreshErrors.Of(smurf, (x, _) => smurf.Expected(x), smurf.RandomPoints(20_000, seed: 3)).Mean;
        Assert.InRange(error, least, most);
        Assert.InRange(error / smurf.Constant<double>("CoreMeanError"), 0.9, 1.1);
    }
}
