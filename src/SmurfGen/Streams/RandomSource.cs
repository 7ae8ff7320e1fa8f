namespace SmurfGen;

/// <summary>
/// Independent random numbers, as the theory of stochastic computing assumes. They are the top bits of SplitMix64, so
/// a seed gives the same numbers on every platform and runtime.
/// </summary>
/// <param name="seed">Any number. Different seeds give unrelated sequences.</param>
public sealed class RandomSource(ulong seed) : NumberSource(MaxBits)
{
    private ulong state = seed;

    /// <inheritdoc/>
    protected override int Advance()
    {
        unchecked
        {
            ulong mixed = state += 0x9E3779B97F4A7C15;
            mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
            mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
            return (int)((mixed ^ (mixed >> 31)) >> (64 - MaxBits));
        }
    }
}
