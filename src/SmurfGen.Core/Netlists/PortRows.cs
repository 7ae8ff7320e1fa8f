namespace SmurfGen.Core.Netlists;

/// <summary>
/// How a model holds a port's numbers at many points: in one row of ints or, if they are too wide for that, in two, of
/// which the first has the low bits.
/// </summary>
public static class PortRows
{
    /// <summary>The widest number that one row holds, with or without a sign.</summary>
    public const int Bits = 31;

    public static int For(int bits) => bits > Bits ? 2 : 1;

    public static int Low(long number) => (int)(number & int.MaxValue);

    public static int High(long number) => (int)(number >> Bits);

    public static long Join(int low, int high) => ((long)high << Bits) + low;

    /// <summary>What each row holds of one number of some width.</summary>
    public static int[] Split(long number, int bits) => bits > Bits ? [Low(number), High(number)] : [(int)number];
}
