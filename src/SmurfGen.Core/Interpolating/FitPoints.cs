using SmurfGen.Core.Measuring;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Interpolating;

/// <summary>
/// The points to which a table is fitted, anywhere within their codes so that input rounding is part of the error.
/// </summary>
/// <param name="Shares">
/// Each point as shares of the domains: uniform ones, then the domain's edges, then the exact points.
/// </param>
/// <param name="Values">The function, by output and point.</param>
/// <param name="Uniform">How many are uniform, and so make up the mean.</param>
/// <param name="FirstExact">Where the exact points begin.</param>
internal sealed record FitPoints(double[][] Shares, double[][] Values, int Uniform, int FirstExact)
{
    // Fine enough for a 16-bit result, and coarse enough to hide last-bit differences between platforms' Math.
    private const int LevelBits = 24;

    // Of the uniform points' number, this part is added on the domain's faces when the largest error matters.
    private const int FacePart = 8;

    public int Count => Shares.Length;

    /// <summary>
    /// About 2^bits points, one from each box of a grid; or every input, if there are no more than that.
    /// </summary>
    public static FitPoints Draw(Job job, int bits)
    {
        Sampler sampler = job.Sampler;
        var random = new SeededRandom(100UL + (ulong)bits);
        double[][] uniform = TestPoints.CountAll(sampler.Ports) <= 1 << bits
            ? TestPoints.AllShares(sampler.Ports)
            : Arrays.Of(1 << bits, box => Arrays.Of(sampler.Inputs, input =>
            {
                int side = 1 << ((bits + input) / sampler.Inputs);
                box = Math.DivRem(box, side, out int place);
                return sampler.Ports[input].Draw((place + random.NextShare()) / side);
            }));
        double[][] edges =
        [
            .. Arrays.Of(1 << sampler.Inputs, corner => Arrays.Of(sampler.Inputs, i => (double)((corner >> i) & 1))),
            .. Arrays.Of(
                job.Settings.TargetMaxError is null || sampler.Inputs == 1 ? 0 : uniform.Length / FacePart,
                _ => Array.ConvertAll(
                    uniform[random.Next(uniform.Length)], s => random.Next(2) == 0 ? random.Next(2) : s)),
        ];
        double[][] shares = [.. uniform, .. edges, .. job.ExactPoints.Select(point => point.Shares)];
        var samples = new FitPoints(
            shares,
            Arrays.Jagged<double>(sampler.Outputs, shares.Length),
            uniform.Length,
            uniform.Length + edges.Length);
        Quantiser[] quantisers = Array.ConvertAll(job.Ranges, range => new Quantiser(range, LevelBits));
        for (int point = 0; point < shares.Length; point++)
        {
            double[] values = sampler.Sample(shares[point]);
            for (int output = 0; output < values.Length; output++)
            {
                samples.Values[output][point] = point >= samples.FirstExact
                    ? job.ExactPoints[point - samples.FirstExact].Results[output] * job.Settings.FormatOf(output)!.Step
                    : job.Ranges[output].Width == 0 ? job.Ranges[output].Min
                    : quantisers[output].ToValue(quantisers[output].Round(values[output]));
            }
        }

        return samples;
    }
}
