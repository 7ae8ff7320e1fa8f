using SmurfGen.Core;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sampling;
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

    public double[] Circuit(double[] shares) => model(shares);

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
}
