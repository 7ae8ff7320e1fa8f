using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// A datapath without chains, as the fit sees it: a total that is a sum over a few entries of the table, of which the
/// count is the top bits. It is fitted first in real numbers, in the function's units, and then in whole ones.
/// </summary>
internal abstract record Layout(EquatableArray<Split> Splits)
{
    /// <summary>The mean size of the error of rounding to a whole number.</summary>
    public const double MeanRounding = 0.25;

    public abstract int Clocks { get; }

    public abstract int Entries { get; }

    /// <summary>The total when the table stands for 1 everywhere.</summary>
    public abstract int Gain { get; }

    public abstract int DroppedBits { get; }

    /// <summary>
    /// Numbers that only ever add area as they grow, to compare with another layout of the same kind.
    /// </summary>
    public virtual IEnumerable<int> Dimensions => Splits.Select(split => split.LowBits);

    public int CodeBits => Math.Max(Splits.Max(split => split.Bits), 1);

    /// <summary>The widest entries whose total stays within an int.</summary>
    public int MostBits => Math.Min(Limits.MaxEntryBits, Limits.MaxSumBits - Binary.Width(Math.Max(Gain, Clocks) - 1));

    /// <summary>The total before any entry is added.</summary>
    public virtual int Start(int bits, bool fixedPoint) => 0;

    /// <summary>If the table is a grid of the function's values and no more: its entries along each input.</summary>
    public virtual int[]? Sides => null;

    public abstract Datapath Datapath(int bits, int start);

    /// <param name="codes">By input and sample.</param>
    public abstract Influence InfluenceOn(int[][] codes);

    /// <summary>What an entry's real value is multiplied by, for a sample with this key.</summary>
    public abstract double Coefficient(int entry, int key);

    /// <summary>Whether an entry is a value of the function, and not a slope or an offset from one.</summary>
    public virtual bool IsLevel(int entry) => true;

    /// <summary>This layout's real table, given that of its scheme's ideal layout on the same cells.</summary>
    public virtual RealFit Adapt(Layout ideal, RealFit fit) => fit;

    /// <summary>
    /// How the total changes for each of an entry's samples when the entry does. A key is at first a factor.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public virtual void Changes(int entry, int from, int to, Influence influence, int[] changes)
    {
        int[] keys = influence.Keys[entry];
        for (int index = 0; index < keys.Length; index++)
        {
            changes[index] = (to - from) * keys[index];
        }
    }

    /// <summary>The values that the entries must span.</summary>
    public abstract Interval Extent(double[] real);

    /// <summary>
    /// The nearest table in which 0 stands for <paramref name="zero"/> and each step for <paramref name="unit"/>.
    /// </summary>
    public abstract WorkingTable Round(double[] real, double zero, double unit, int bits);

    /// <summary>The mean error that rounding the table adds, in its own steps.</summary>
    public abstract double Noise { get; }

    /// <summary>
    /// The bits of an input's code with whose rounding the way of adding brings a second, equal error.
    /// </summary>
    public virtual int? RampBits(int input) => null;
}

/// <summary>A table of whole numbers while it is changed, with what its layout allows and what it costs.</summary>
internal abstract class WorkingTable(int[] entries)
{
    public int[] Entries { get; } = entries;

    public abstract bool Allows(int entry, int value);

    /// <summary>An entry beside this one, whose value it might take.</summary>
    public abstract int Neighbour(int entry, SeededRandom random);

    /// <summary>A second change that makes up for part of this one, if there is one to try.</summary>
    public abstract (int Entry, int Change)? Partner(int entry, int value, SeededRandom random);

    /// <summary>Adds the table to a count of gates, and returns the way to tell that of a changed entry.</summary>
    public abstract Action<int, int> Track(TableLogic logic);

    /// <summary>The entries in the order of their addresses, if this is a plain table.</summary>
    public virtual int[]? ByAddress => null;
}
