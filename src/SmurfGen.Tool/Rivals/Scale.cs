namespace SmurfGen.Tool.Rivals;

/// <summary>What an output code stands for, as a share of the function's range. Like a SMURF's, it is free.</summary>
public readonly record struct Scale(double Offset, double Step)
{
    /// <summary>The least-squares line through the codes that a design gives and the values that it should.</summary>
    public static Scale Fit(int[] codes, double[] values)
    {
        double meanCode = codes.Average();
        double meanValue = values.Average();
        double spread = 0;
        double covariance = 0;
        for (int point = 0; point < codes.Length; point++)
        {
            spread += (codes[point] - meanCode) * (codes[point] - meanCode);
            covariance += (codes[point] - meanCode) * (values[point] - meanValue);
        }

        double step = spread > 0 ? covariance / spread : 0;
        return new Scale(meanValue - (step * meanCode), step);
    }

    public double Decode(int code) => Offset + (Step * code);

    public double MeanError(int[] codes, double[] values)
    {
        double sum = 0;
        for (int point = 0; point < codes.Length; point++)
        {
            sum += Math.Abs(Decode(codes[point]) - values[point]);
        }

        return sum / codes.Length;
    }
}
