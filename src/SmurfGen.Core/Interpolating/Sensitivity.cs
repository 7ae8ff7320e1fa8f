using SmurfGen.Core.Ports;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Interpolating;

/// <summary>Measures what rounding one input to a number of bits does to each output.</summary>
internal sealed class Sensitivity(Job job, FitPoints samples)
{
    private readonly Dictionary<(int Input, int Bits), Errors[]> known = [];

    public Errors[] Of(int input, int bits)
    {
        if (known.TryGetValue((input, bits), out Errors[]? errors))
        {
            return errors;
        }

        InputPort port = job.Sampler.Ports[input];
        errors = new Errors[job.Ranges.Length];
        for (int sample = 0; sample < samples.Typical && bits < port.UsefulBits; sample++)
        {
            double[] point = [.. samples.Shares[sample]];
            point[input] = bits == 0 ? port.Snap(0.5) : port.ShareOf(port.CodeOf(point[input], bits), bits);
            double[] values = job.Sampler.Sample(point);
            for (int output = 0; output < errors.Length; output++)
            {
                double error = Math.Abs(values[output] - samples.Values[output][sample]);
                errors[output] =
                    new(errors[output].Mean + (error / samples.Typical), Math.Max(errors[output].Max, error));
            }
        }

        // Rounded, so that last-bit differences between platforms rarely change a choice.
        return known[(input, bits)] =
            Array.ConvertAll(errors, e => new Errors(Figures.Round(e.Mean), Figures.Round(e.Max)));
    }

    /// <summary>The same as if the input were continuous, by halving for each bit beyond a format's own.</summary>
    public Errors[] Beyond(int input, int bits)
    {
        int measured = Math.Min(bits, Math.Max(job.Sampler.Ports[input].UsefulBits - 2, 0));
        double factor = 1.0 / (1L << (bits - measured));
        return Array.ConvertAll(Of(input, measured), error => new Errors(factor * error.Mean, factor * error.Max));
    }

    /// <summary>The fewest bits, up to a limit, whose rounding takes at most a share of the tolerances.</summary>
    public int BitsFor(int input, double share, int most) =>
        Enumerable.Range(0, most + 1).First(bits => bits == most || job.Miss(Of(input, bits)) <= share);
}
