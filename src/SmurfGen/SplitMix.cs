#if COMPILER
namespace SmurfGen.Core.Numerics;
#else
namespace SmurfGen;
#endif

/// <summary>
/// SplitMix64: a seed gives the same numbers on every platform and runtime. The compiler's searches share this file.
/// </summary>
internal struct SplitMix(ulong seed)
{
    private ulong state = seed;

    /// <summary>Scrambles a number, one to one.</summary>
    public static ulong Mix(ulong bits)
    {
        unchecked
        {
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >> 31);
        }
    }

    public ulong Next()
    {
        state = unchecked(state + 0x9E3779B97F4A7C15);
        return Mix(state);
    }
}
