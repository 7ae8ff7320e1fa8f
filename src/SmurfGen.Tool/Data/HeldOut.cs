using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tool.Data;

/// <summary>A row at which an error is measured.</summary>
/// <param name="Number">Its number in the file.</param>
/// <param name="Point">Its inputs. Rows with the same inputs share the array.</param>
/// <param name="Measured">Its results, saturated to the output range.</param>
/// <param name="Pull">
/// How far the fit to all rows is above the fit without this one, if the circuit follows one that saw it. It is
/// given no credit for the difference.
/// </param>
internal sealed record HeldRow(int Number, double[] Point, double[] Measured, double[] Pull)
{
    public double Error(double[] results, int output) => results[output] - Pull[output] - Measured[output];
}

/// <summary>One result's errors on the held-out rows.</summary>
internal sealed record RowError(double Mean, double Max, double Bias, HeldRow Worst);

/// <summary>The rows on which the mean errors of a circuit from data are stated.</summary>
/// <param name="Rows">The rows, in a random order but for those with the same inputs.</param>
/// <param name="Coverage">How they were held out.</param>
/// <param name="Smooth">The results of the fit for some inputs.</param>
internal sealed record HeldOut(HeldRow[] Rows, Coverage Coverage, Func<double[], double[]> Smooth)
{
    // Errors add in squares, so at this share of the circuit's error the fit's own is the larger part.
    private const double Dominant = 0.71;

    /// <summary>The errors of the fit itself: the noise, and what too few rows leave unknown.</summary>
    public RowError[] Floor { get; } = Errors(Rows, Smooth);

    public string Description =>
        $"{Rows.Length:N0} {(Coverage == Coverage.CrossValidated ? "cross-validated" : "held-out")} row"
        + (Rows.Length == 1 ? "" : "s");

    /// <summary>A circuit as a function of inputs in their own units.</summary>
    public static Func<double[], double[]> Model(Circuit circuit)
    {
        Func<double[], double[]> model = circuit.NewValueModel();
        return point =>
            model([.. circuit.Inputs.Zip(point, (input, x) => input.Domain.ShareOf(input.Domain.Clamp(x)))]);
    }

    public bool NoiseLimits(Accuracy accuracy, int output) =>
        Floor[output].Mean > Dominant * accuracy.Outputs[output].Mean;

    public RowError[] Errors(Func<double[], double[]> model) => Errors(Rows, model);

    private static RowError[] Errors(HeldRow[] rows, Func<double[], double[]> model)
    {
        double[][] errors = Arrays.Jagged<double>(rows[0].Measured.Length, rows.Length);
        double[] results = [];
        for (int row = 0; row < rows.Length; row++)
        {
            results = row > 0 && rows[row].Point == rows[row - 1].Point ? results : model(rows[row].Point);
            for (int output = 0; output < errors.Length; output++)
            {
                errors[output][row] = rows[row].Error(results, output);
            }
        }

        return Array.ConvertAll(errors, ofResult => new RowError(
            Figures.Round(ofResult.Average(Math.Abs)),
            Figures.RoundUp(ofResult.Max(Math.Abs)),
            Figures.Beside(ofResult.Average(), ofResult.Average(Math.Abs)),
            rows[Arrays.Largest(Array.ConvertAll(ofResult, Math.Abs), 1)[0]]));
    }
}
