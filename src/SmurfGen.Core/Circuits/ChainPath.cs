using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Circuits;

/// <summary>
/// A chain's path for every input code at once. A larger code only turns zeros of the input stream into ones, so on
/// any clock the state is a rising staircase in the code, and its N − 1 steps say everything.
/// </summary>
internal static class ChainPath
{
    /// <summary>
    /// At [clock × (N − 1) + k], the least code that has the chain above state k on that clock; 2^bits if none does.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void Steps(Chain chain, int[] sources, int[] steps)
    {
        int[] numbers = chain.Number.Read(sources);
        int count = chain.States - 1;
        int never = 1 << chain.Number.Bits;
        for (int k = 0; k < count; k++)
        {
            steps[k] = k < chain.InitialState ? 0 : never;
        }

        for (int clock = 0; clock + 1 < sources.Length; clock++)
        {
            // Above k next means: above k − 1 now and the bit is one, or above k + 1 now whatever the bit.
            int leastOne = numbers[clock] + 1;
            int now = clock * count;
            for (int k = 0; k < count; k++)
            {
                int below = k > 0 ? steps[now + k - 1] : 0;
                int above = k + 1 < count ? steps[now + k + 1] : never;
                steps[now + count + k] = Math.Min(Math.Max(leastOne, below), above);
            }
        }
    }
}
