using SmurfGen.Core;

namespace SmurfGen.Tool;

internal static class RandomPoints
{
    /// <summary>A seeded Latin hypercube, as shares of each input's domain.</summary>
    public static double[][] Of(int inputs, int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        double[][] shares = Arrays.Of(inputs, _ => random.Stratified(count));
        return Arrays.Of(count, point => Arrays.Of(inputs, input => shares[input][point]));
    }
}
