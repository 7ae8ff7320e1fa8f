using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>One output's table in real numbers, and its errors on the samples.</summary>
internal sealed record RealFit(double[] Entries, double Mean, double Max)
{
    /// <summary>Passes over the table. Entries barely overlap, so Gauss-Seidel needs few.</summary>
    public const int Sweeps = 16;

    // Least squares is reweighted this often, towards the error that the user cares for.
    private const int SweepsPerWeighting = 4;

    // Rows along a narrow band leave the sweeps little to go by, so for the first few the whole domain counts.
    private const int SweepsWithBackdrop = 8;

    // Holds an entry that few samples see near its first guess, with the strength of this many samples.
    private const double Ridge = 0.02;

    // One reweighting multiplies a sample's weight by no more than this, so that a jump cannot take all the weight.
    private const double MostReweighting = 16;

    [MethodImpl(Hot.Loop)]
    public static RealFit Solve(
        Layout layout,
        Influence influence,
        FitPoints samples,
        int output,
        EntryOrder? order,
        bool forMax,
        double tolerance)
    {
        double[] values = samples.Values[output];
        double[] residuals = [.. values];
        double[] weights = Arrays.Of(values.Length, _ => 1.0);
        double[] entries = new double[layout.Entries];
        double[][] coefficients = Coefficients(layout, influence);
        double overall = values.Average();
        for (int entry = 0; entry < entries.Length; entry++)
        {
            // A value starts as the mean of its samples, and a slope as 0.
            double sum = 0;
            double total = 0;
            for (int index = 0; index < coefficients[entry].Length; index++)
            {
                sum += coefficients[entry][index] * values[influence.Samples[entry][index]];
                total += coefficients[entry][index];
            }

            Move(entry, !layout.IsLevel(entry) ? 0 : total > 0 ? sum / total : overall);
        }

        double[] guesses = [.. entries];
        int backdrop = samples.FirstExact - samples.FirstBackdrop;
        for (int sweep = 1; sweep <= Sweeps; sweep++)
        {
            for (int entry = 0; entry < entries.Length; entry++)
            {
                int[] affected = influence.Samples[entry];
                double[] factors = coefficients[entry];
                double pull = Ridge * (guesses[entry] - entries[entry]);
                double stiffness = Ridge;
                for (int index = 0; index < affected.Length; index++)
                {
                    double weighted = factors[index] * weights[affected[index]];
                    pull += weighted * residuals[affected[index]];
                    stiffness += weighted * factors[index];
                }

                Move(entry, pull / stiffness);
            }

            double[] ordered = order?.Nearest(entries) ?? [];
            for (int entry = 0; entry < ordered.Length; entry++)
            {
                Move(entry, ordered[entry] - entries[entry]);
            }

            if (sweep % SweepsPerWeighting == 0 && sweep < Sweeps && tolerance > 0)
            {
                Reweight(weights, residuals, forMax, tolerance);
            }

            // The backdrop has by then brought every entry near its place, where those that no row moves will stay.
            Array.Clear(weights, samples.FirstBackdrop, sweep >= SweepsWithBackdrop ? backdrop : 0);
            guesses = sweep == SweepsWithBackdrop && backdrop > 0 ? [.. entries] : guesses;
        }

        Array.Clear(residuals, samples.FirstBackdrop, backdrop);
        return new RealFit(entries, residuals.Take(samples.Typical).Average(Math.Abs), residuals.Max(Math.Abs));

        [MethodImpl(Hot.Loop)]
        void Move(int entry, double change)
        {
            int[] affected = influence.Samples[entry];
            double[] factors = coefficients[entry];
            entries[entry] += change;
            for (int index = 0; index < affected.Length; index++)
            {
                residuals[affected[index]] -= change * factors[index];
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static double[][] Coefficients(Layout layout, Influence influence)
    {
        double[][] coefficients = new double[layout.Entries][];
        for (int entry = 0; entry < coefficients.Length; entry++)
        {
            // A coefficient is a line in its key.
            int[] keys = influence.Keys[entry];
            double first = layout.Coefficient(entry, 0);
            double slope = layout.Coefficient(entry, 1) - first;
            coefficients[entry] = new double[keys.Length];
            for (int index = 0; index < keys.Length; index++)
            {
                coefficients[entry][index] = first + (slope * keys[index]);
            }
        }

        return coefficients;
    }

    /// <summary>
    /// Large errors count less for the mean, as in Huber's loss, and ever more for the maximum, as in Lawson's.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static void Reweight(double[] weights, double[] residuals, bool forMax, double tolerance)
    {
        for (int sample = 0; sample < weights.Length; sample++)
        {
            double size = Math.Max(2 * Math.Abs(residuals[sample]) / tolerance, 1);
            weights[sample] = forMax ? weights[sample] * Math.Min(size, MostReweighting) : 1 / size;
        }
    }
}
