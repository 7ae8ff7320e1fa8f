namespace SmurfGen.Reader.Tests;

/// <summary>Inputs at which to compare: ordinary ones, and those on which arithmetic changes its rules.</summary>
internal static class Points
{
    public static readonly double[] Edges =
    [
        0, -0.0, 1, -1, 0.5, -0.5, 2, 2.5, 3, -3, 0.1, 7, 100, 255.5, -129, 1e-310, 16777217, 3e9, -3e9, 1e19, 1e300,
        double.NaN, double.PositiveInfinity, double.NegativeInfinity,
    ];

    public static readonly double[][] Ordinary = Draw(random => (random.NextDouble() * 8) - 4);

    public static readonly double[][] All =
    [
        .. Ordinary,
        .. Edges.Select(edge => Enumerable.Repeat(edge, 6).ToArray()),
        .. Draw(random => Edges[random.Next(Edges.Length)]),
    ];

    private static double[][] Draw(Func<Random, double> next)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 30).Select(_ => Enumerable.Range(0, 6).Select(_ => next(random)).ToArray())];
    }
}
