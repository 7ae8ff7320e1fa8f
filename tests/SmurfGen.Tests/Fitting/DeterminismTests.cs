using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Fitting;

/// <summary>These call the compiler's core directly, since the generator would answer from its cache.</summary>
public class DeterminismTests
{
    private static readonly Settings Plain = new([new(), new()]) { StreamLength = 64 };

    [Theory, Trait("Speed", "Slow")]
    [InlineData(null)]
    [InlineData(Objective.Area)]
    public void FitsAtTheSameTimeGiveTheSameDesign(Objective? minimize)
    {
        Settings settings = Plain with { TargetMeanError = new(0.02), Minimize = minimize };
        Design[] designs = [.. ParallelEnumerable.Range(0, 2).Select(_ => Compile(Hartley, settings))];
        Assert.Single(designs.Distinct());
    }

    [Fact]
    public void TheLastBitOfTheFunctionDoesNotReachTheCircuit()
    {
        var random = new Random(1);
        Design exact = Compile(Hartley, Plain);
        Design blurred = Compile((x, y) => Hartley(x, y) * (1 + (random.Next(-1, 2) * 2.3e-16)), Plain);
        Assert.Equal(exact.Circuit, blurred.Circuit);
        Assert.Equal(exact.SteadyState!.Weights, blurred.SteadyState!.Weights);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5_000)]
    [InlineData(40_000)]
    public void CancellationStopsAFitBeforeItsNextSample(int atCall)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        Assert.Throws<OperationCanceledException>(() => Compile(Cancelling, Plain, source.Token));
        Assert.Equal(atCall, calls);

        double Cancelling(double x, double y)
        {
            if (++calls == atCall)
            {
                source.Cancel();
            }

            return Hartley(x, y);
        }
    }

    private static double Hartley(double x, double y) => Math.Sin(x) * (Math.Sin(y) + Math.Cos(y));

    private static Design Compile(
        Func<double, double, double> function, Settings settings, CancellationToken cancellation = default) =>
        new CompiledFunction(2, x => function(x[0], x[1])).Compile(settings, cancellation).Design!;
}
