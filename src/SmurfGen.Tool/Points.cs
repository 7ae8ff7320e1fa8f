using SmurfGen.Core;

namespace SmurfGen.Tool;

/// <summary>Points at which to try a function, as shares of each input's domain.</summary>
internal static class Points
{
    /// <summary>A seeded Latin hypercube.</summary>
    public static double[][] Random(int inputs, int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        double[][] shares = Arrays.Of(inputs, _ => random.Stratified(count));
        return Arrays.Of(count, point => Arrays.Of(inputs, input => shares[input][point]));
    }

    public static double[][] Corners(int inputs) =>
        Arrays.Of(1 << inputs, corner => Arrays.Of(inputs, input => (double)((corner >> input) & 1)));
}
