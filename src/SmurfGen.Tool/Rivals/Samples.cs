namespace SmurfGen.Tool.Rivals;

/// <summary>Points as shares of the domains, and each output's values there as shares of its range.</summary>
internal sealed record Samples(double[][] Points, double[][] Values)
{
    public int Count => Points.Length;

    /// <summary>A rival's input code: the top bits of the share, so that every code covers an equal part.</summary>
    public static int Code(double share, int bits) => Math.Min((int)(share * (1 << bits)), (1 << bits) - 1);

    /// <summary>Each input's code at every point.</summary>
    public int[][] Codes(int bits) =>
        [.. Points[0].Select((_, input) => Array.ConvertAll(Points, point => Code(point[input], bits)))];
}
