using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Fitting;

public class JumpTests
{
    [Fact]
    public void AStepIsFoundWhereItIs()
    {
        Jump jump = Largest(new CompiledFunction(1, x => x[0] + (x[0] < 0.3 ? 0 : 0.25)), null)!;
        Assert.Equal(0.3, jump.Point[0], 1e-6);
        Assert.Equal(0.25, jump.Size, 1e-6);
    }

    [Fact]
    public void ABranchCutIsAWholeTurn() => Assert.Equal(
        2 * Math.PI,
        Largest(new CompiledFunction(2, x => Math.Atan2(x[0], x[1])), new FixedFormat(true, 8, 0))!.Size,
        0.1);

    [Fact]
    public void ASteepSlopeIsNoJump() =>
        Assert.Null(Largest(new CompiledFunction(1, x => Math.Tanh(500 * (x[0] - 0.4))), null));

    private static Jump? Largest(CompiledFunction reference, FixedFormat? format)
    {
        var settings = new Settings([.. Arrays.Of(reference.Count, _ => new InputSettings { Format = format })]);
        return Jump.Largest(new Sampler(reference, settings, default), 0, new double[reference.Count]);
    }
}
