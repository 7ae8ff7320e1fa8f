using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>Measures what rounding one input to a number of bits does to each output.</summary>
internal sealed class Sensitivity(Specification spec, Sampler sampler, FitPoints samples)
{
    private readonly Dictionary<(int Input, int Bits), Errors[]> known = [];

    public Errors[] Of(int input, int bits)
    {
        if (known.TryGetValue((input, bits), out Errors[]? errors))
        {
            return errors;
        }

        InputPort port = spec.Ports[input];
        errors = new Errors[spec.Outputs];
        for (int sample = 0; sample < samples.Typical && bits < port.UsefulBits; sample++)
        {
            double[] point = [.. samples.Shares[sample]];
            point[input] = bits == 0 ? port.Snap(0.5) : port.ShareOf(port.CodeOf(point[input], bits), bits);
            double[] values = sampler.Sample(point);
            for (int output = 0; output < errors.Length; output++)
            {
                double error = Math.Abs(values[output] - samples.Values[output][sample]);
                errors[output] =
                    new(errors[output].Mean + (error / samples.Typical), Math.Max(errors[output].Max, error));
            }
        }

        // Rounded, so that last-bit differences between platforms rarely change a choice.
        Errors[] rounded = Array.ConvertAll(errors, e => new Errors(Figures.Round(e.Mean), Figures.Round(e.Max)));
        known[(input, bits)] = rounded;
        return rounded;
    }

    /// <summary>The same as if the input were continuous, by halving for each bit beyond a format's own.</summary>
    public Errors[] Beyond(int input, int bits)
    {
        int measured = Math.Min(bits, Math.Max(spec.Ports[input].UsefulBits - 2, 0));
        double factor = 1.0 / (1L << (bits - measured));
        return Array.ConvertAll(Of(input, measured), error => new Errors(factor * error.Mean, factor * error.Max));
    }

    /// <summary>The fewest bits, up to a limit, whose rounding takes at most a share of the tolerances.</summary>
    public int BitsFor(int input, double share, int most) =>
        Enumerable.Range(0, most + 1).First(bits => bits == most || spec.ErrorRatio(Of(input, bits)) <= share);
}
