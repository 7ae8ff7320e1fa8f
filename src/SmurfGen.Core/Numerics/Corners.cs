namespace SmurfGen.Core.Numerics;

/// <summary>The corners of a domain, where errors are often largest and random points never fall.</summary>
public static class Corners
{
    private const int MostBits = 8;

    /// <summary>
    /// Each as shares of the domains, the first input varying fastest. Of very many, these are the lowest, the highest
    /// and some random ones.
    /// </summary>
    public static double[][] Of(int inputs)
    {
        var random = new SeededRandom(8);
        int count = 1 << Math.Min(inputs, MostBits);
        return Arrays.Of(count, corner => Arrays.Of<double>(inputs, input =>
            input < MostBits || corner == 0 || corner == count - 1
                ? (corner >> (input % MostBits)) & 1
                : random.Next(2)));
    }
}
