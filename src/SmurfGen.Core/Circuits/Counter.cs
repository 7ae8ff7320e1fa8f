namespace SmurfGen.Core.Circuits;

/// <summary>
/// Gives a datapath's counts without stepping it. Some datapaths give a whole line of codes in the time of one, so
/// counts are asked for by line.
/// </summary>
public abstract class Counter(int outputs)
{
    /// <summary>Holds every input but <paramref name="axis"/> at its code.</summary>
    public abstract void Hold(int axis, int[] codes);

    /// <summary>An output's count for a code of the input that is not held.</summary>
    public abstract int Count(int output, int code);

    /// <summary>Each output's count for one combination of codes.</summary>
    public int[] CountsAt(int[] codes)
    {
        Hold(0, codes);
        return Arrays.Of(outputs, output => Count(output, codes[0]));
    }
}
