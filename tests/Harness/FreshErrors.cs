namespace SmurfGen.Testing;

/// <summary>
/// Errors as a user would measure them: against the compiled method, on random inputs that no fit saw.
/// </summary>
/// <param name="Mean">The mean absolute error.</param>
/// <param name="Max">The largest.</param>
/// <param name="Width">The width of the function's range, by which the shares are divided.</param>
internal sealed record FreshErrors(double Mean, double Max, double Width)
{
    public double MeanShare => Mean / Width;

    public double MaxShare => Max / Width;

    public static FreshErrors OfCircuit(Smurf smurf, int count = 100_000, int output = 0) =>
        Of(smurf, (point, _) => smurf.Evaluate(point), smurf.RandomPoints(count, seed: 20), output);

    public static FreshErrors OfSimulation(Smurf smurf, int length, int count = 10_000) =>
        Of(smurf, (point, index) => smurf.Simulate(point, length, (ulong)index), smurf.RandomPoints(count, seed: 21));

    public static FreshErrors AtCorners(Smurf smurf) => Of(smurf, (point, _) => smurf.Evaluate(point), smurf.Corners());

    public static FreshErrors Of(Smurf smurf, Func<double[], int, double[]> model, double[][] points, int output = 0)
    {
        // A removable singularity leaves the method itself without a value to compare with.
        double[] errors =
        [
            .. from at in points.Index()
               let exact = smurf.Exact(at.Item)[output]
               where !double.IsNaN(exact)
               select Math.Abs(model(at.Item, at.Index)[output] - exact),
        ];
        return new FreshErrors(
            errors.Average(), errors.Max(), smurf.Design.Accuracy.Outputs[output].FunctionRange.Width);
    }
}
