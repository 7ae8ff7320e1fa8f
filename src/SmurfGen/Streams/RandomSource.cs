namespace SmurfGen;

/// <summary>
/// Independent random numbers, as the theory of stochastic computing assumes. They are the top bits of SplitMix64, so
/// a seed gives the same numbers on every platform and runtime.
/// </summary>
/// <param name="seed">Any number. Different seeds give unrelated sequences.</param>
public sealed class RandomSource(ulong seed) : NumberSource(MaxBits)
{
    private SplitMix random = new(seed);

    /// <inheritdoc/>
    protected override int Advance() => (int)(random.Next() >> (64 - MaxBits));
}
