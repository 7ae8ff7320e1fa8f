using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// The points on which plans are checked and sized. None is among those that the stated mean is from.
/// </summary>
internal sealed class ProbePoints
{
    /// <summary>Of each kind.</summary>
    public const int Count = 2048;

    // Of the inputs for the function's branches, which come with the rarest first.
    private const int MostBranchInputs = 1024;

    public ProbePoints(SearchState search)
    {
        Sampler sampler = search.Sampler;
        var random = new SeededRandom(21);
        double[][] shares = Arrays.Of(sampler.Inputs, _ => random.Stratified(Count));
        Uniform = TestPoints.At(
            sampler,
            Arrays.Of(Count, point => Arrays.Of(sampler.Inputs, i => sampler.Ports[i].Draw(shares[i][point]))));
        Hard = TestPoints.At(sampler, HardPoints.Of(sampler.Ports, Count, seed: 22));
        Branches = search.Meter.Points.AreAll ? TestPoints.None : search.Witnesses.Suspects.Take(MostBranchInputs);
        All = Uniform.Concat(Hard).Concat(Branches);
        Inputs = [.. All.Shares.Select(point => sampler.Locate(point).ToArray())];
    }

    public TestPoints Uniform { get; }

    public TestPoints Hard { get; }

    public TestPoints Branches { get; }

    public TestPoints All { get; }

    /// <summary>All the points, in the function's units.</summary>
    public double[][] Inputs { get; }
}
