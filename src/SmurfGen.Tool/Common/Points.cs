using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Common;

/// <summary>Points at which to try a function, as shares of each input's domain.</summary>
public static class Points
{
    /// <summary>A seeded Latin hypercube.</summary>
    public static double[][] Random(int inputs, int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        double[][] shares = Arrays.Of(inputs, _ => random.Stratified(count));
        return Arrays.Of(count, point => Arrays.Of(inputs, input => shares[input][point]));
    }

    /// <summary>A rival's input code: the top bits of the share, so that every code covers an equal part.</summary>
    public static int Code(double share, int bits) => Math.Min((int)(share * (1 << bits)), (1 << bits) - 1);
}
