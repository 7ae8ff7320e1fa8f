using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// A slope and a curvature with which a segment can stay in the envelope, and the bases that then do.
/// </summary>
/// <param name="Slope">The slope's entry.</param>
/// <param name="Curvature">The curvature's.</param>
/// <param name="Bases">For each combination of a fold's sides; null where the segment has no such point.</param>
internal sealed record SegmentChoice(int Slope, int Curvature, Bases?[] Bases);

/// <summary>What may be added to the rise of some points.</summary>
/// <param name="First">The least that is considered.</param>
/// <param name="Allowed">A bit for that and for each number after it.</param>
/// <param name="Centre">What would leave their errors with a mean of 0.</param>
/// <param name="Weight">How many the points are; negative if their results are inverted.</param>
internal readonly record struct Bases(long First, ulong Allowed, double Centre, int Weight)
{
    /// <summary>The most that there can be, since each has a bit.</summary>
    public const int Most = 64;

    public long Last => First + (Allowed >> 63 == 1 ? 63 : Binary.Width((long)Allowed) - 1);

    /// <summary>The same bits for the numbers from another first one.</summary>
    public ulong From(long first) => Math.Abs(First - first) > 63 ? 0
        : First >= first ? Allowed << (int)(First - first)
        : Allowed >> (int)(first - First);
}

/// <summary>A choice with its base and the fold's two corrections, none of them wrapped.</summary>
internal readonly record struct SegmentEntries(SegmentChoice Choice, long Base, long First, long Second)
{
    /// <summary>What the corrections add for a combination of sides.</summary>
    public long Added(int sides) => ((sides & 1) * First) + ((sides >> 1) * Second);

    /// <summary>The bases that suit every side with these corrections, lowest first. Returns how many.</summary>
    [MethodImpl(Hot.Loop)]
    public int ListBases(Span<long> list)
    {
        long? least = null;
        ulong allowed = ulong.MaxValue;
        int count = 0;
        for (int sides = 0; sides < Choice.Bases.Length; sides++)
        {
            if (Choice.Bases[sides] is { } bases)
            {
                least ??= bases.First - Added(sides);
                allowed &= bases.From(least.Value + Added(sides));
            }
        }

        for (; allowed != 0; allowed &= allowed - 1)
        {
            list[count++] = least.GetValueOrDefault() + Binary.PopCount((allowed - 1) & ~allowed);
        }

        return count;
    }

    /// <summary>The sum of the segment's errors, in steps of the base.</summary>
    public double TotalError()
    {
        double sum = 0;
        for (int sides = 0; sides < Choice.Bases.Length; sides++)
        {
            if (Choice.Bases[sides] is { } bases)
            {
                sum += bases.Weight * (Base + Added(sides) - bases.Centre);
            }
        }

        return sum;
    }
}
