using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Reports;

/// <summary>The exact function and the circuit at the same points, which are shares of each domain.</summary>
internal sealed class Probe(Subject subject, CancellationToken cancellation)
{
    private readonly Sampler sampler = subject.NewSampler(cancellation);
    private readonly Func<double[], double[]> model = subject.Circuit.NewValueModel();

    /// <summary>NaN, which a plot leaves blank, where the function has no value and the fit never looked.</summary>
    public double[] Exact(double[] shares)
    {
        try
        {
            return [.. sampler.Sample([.. sampler.Ports.Zip(shares, (port, share) => port.Snap(share))])];
        }
        catch (ProblemException) when (!sampler.IsSpent)
        {
            return Arrays.Of(sampler.Outputs, _ => double.NaN);
        }
    }

    /// <summary>An angle is given in the turn that the function is in.</summary>
    public double[] Circuit(double[] shares) => subject.Circuit.Results.Any(result => result.Wraps)
        ? [.. subject.Circuit.Results.Zip(model(shares), Exact(shares)).Select(InTurn)]
        : model(shares);

    /// <summary>The most points, up to <paramref name="wanted"/>, that a slow function leaves time for.</summary>
    public int Affordable(int wanted)
    {
        Exact(Arrays.Of(sampler.Inputs, _ => 0.37));
        while (wanted > 256 && !sampler.CanAfford(wanted))
        {
            wanted /= 4;
        }

        return wanted;
    }

    private static double InTurn((CircuitResult Port, double Value, double Exact) result) =>
        result.Exact + result.Port.Difference(result.Value, result.Exact);
}
