using SmurfGen.Core.Measuring;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Planning;

/// <summary>
/// The points on which plans are checked and sized. None is among those that the stated errors are from.
/// </summary>
internal sealed class Probes
{
    /// <summary>Of each kind.</summary>
    public const int Count = 2048;

    public Probes(Sampler sampler)
    {
        var random = new SeededRandom(21);
        double[][] shares = Arrays.Of(sampler.Inputs, _ => random.Stratified(Count));
        Uniform = TestPoints.At(
            sampler,
            Arrays.Of(Count, point => Arrays.Of(sampler.Inputs, i => sampler.Ports[i].Draw(shares[i][point]))));
        Hard = TestPoints.At(sampler, HardPoints.Of(sampler.Ports, Count, seed: 22));
        Inputs = [.. Uniform.Shares.Concat(Hard.Shares).Select(point => sampler.Locate(point).ToArray())];
    }

    public TestPoints Uniform { get; }

    public TestPoints Hard { get; }

    /// <summary>The points of both, in the function's units.</summary>
    public double[][] Inputs { get; }
}
