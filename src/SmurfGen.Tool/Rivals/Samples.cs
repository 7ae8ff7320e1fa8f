namespace SmurfGen.Tool.Rivals;

/// <summary>Points as shares of the domains, and each output's values there as shares of its range.</summary>
public sealed record Samples(double[][] Points, double[][] Values)
{
    public int Count => Points.Length;

    /// <summary>Each input's code at every point.</summary>
    public int[][] Codes(int bits) =>
        [.. Points[0].Select((_, input) => Array.ConvertAll(Points, point => Common.Points.Code(point[input], bits)))];
}
