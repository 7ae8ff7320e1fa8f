using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>
/// One partial product, cut off at its sum's last bit: <c>((gate ? bits : 0) ^ Flip) &lt;&lt; Lift</c>. It is unsigned,
/// since flipping bits takes the place of sign extension and negation, and the sum's constant makes up the rest.
/// </summary>
/// <param name="Input">The input that gives the bits or, if a child does, the gate.</param>
/// <param name="Child">The sum that gives the bits, if any.</param>
/// <param name="GateBit">The input's bit, from the top, that lets a child through. The top one does so when 0.</param>
/// <param name="Width">How many top bits are taken.</param>
/// <param name="Flip">The bits to invert.</param>
/// <param name="Lift">The zeros below them.</param>
public sealed record Row(int Input, Sum? Child, int GateBit, int Width, int Flip, int Lift)
{
    /// <summary>How many of the input's top bits the row reads.</summary>
    public int InputBits => Child is null ? Width : GateBit + 1;
}

/// <summary>A term's value: rows and a constant, in two's complement if it can be negative.</summary>
public sealed record Sum(int Term, int Degree, IReadOnlyList<Row> Rows, long Constant, long Min, long Max)
{
    public int Bits { get; } = Math.Max(Length(Max), Length(~Min)) + (Min < 0 || Max == 0 ? 1 : 0);

    /// <summary>This sum and all that feed it, those first.</summary>
    public IEnumerable<Sum> All => Children.SelectMany(child => child.All).Append(this);

    public IEnumerable<Sum> Children => Rows.Select(row => row.Child).OfType<Sum>().DistinctBy(child => child.Term);

    public bool Holds(long value) => Min < 0 ? value >> (Bits - 1) is 0 or -1 : value >> Bits == 0;

    private static int Length(long value) => value <= 0 ? 0 : 64 - (int)long.LeadingZeroCount(value);
}

/// <summary>One output's polynomial as adders. The result is the root sum without its low bits.</summary>
public sealed record Horner(Sum Root, int DroppedBits, Scale Scale)
{
    /// <summary>The width of the codes that it is evaluated on; a port has only the top bits that are read.</summary>
    public const int CodeBits = 16;

    /// <summary>Up to this many input bits in all, every combination of codes can be tried.</summary>
    public const int MostEnumeratedBits = 18;

    public int ResultBits => Math.Max(Root.Bits - DroppedBits, 1);

    public int Degree => Root.All.Max(sum => sum.Degree + (sum.Rows.Count > 0 ? 1 : 0));

    /// <summary>Adds a sum's rows at every point, given each input's codes and each child's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] Add(IReadOnlyList<Row> rows, long constant, int[][] codes, Func<Sum, long[]> valuesOf)
    {
        long[] totals = new long[codes[0].Length];
        Array.Fill(totals, constant);
        foreach (Row row in rows)
        {
            int[] input = codes[row.Input];
            long[]? child = row.Child is null ? null : valuesOf(row.Child);
            int drop = (row.Child?.Bits ?? CodeBits) - row.Width;
            int gate = CodeBits - 1 - row.GateBit;
            int lift = row.Lift;
            long mask = (1L << row.Width) - 1;
            long flip = row.Flip;
            long closed = row.GateBit == 0 ? 1 : 0;
            for (int point = 0; point < totals.Length; point++)
            {
                long bits = child is null
                    ? input[point] >> drop
                    : (child[point] >> drop) & mask & -(((input[point] >> gate) & 1) ^ closed);
                totals[point] += (bits ^ flip) << lift;
            }
        }

        return totals;
    }

    public int InputBits(int input) => Root.All.SelectMany(sum => sum.Rows)
        .Where(row => row.Input == input).Select(row => row.InputBits).DefaultIfEmpty(0).Max();

    public int[] Evaluate(int[][] codes) => Array.ConvertAll(Values(Root, codes), sum => (int)(sum >> DroppedBits));

    /// <summary>Whether an inner sum, sized for the values seen in training, overflows for some other input.</summary>
    public bool Overflows(int inputs) => EveryCode(inputs) is { } codes
        && Root.All.Any(sum => sum.Term > 0 && !Array.TrueForAll(Values(sum, codes), sum.Holds));

    /// <summary>The same function with results from 0 up, in no more bits than it can be shown to need.</summary>
    public Horner Tightened(int inputs)
    {
        long[] values = EveryCode(inputs) is { } codes ? Values(Root, codes) : [Root.Min, Root.Max];
        long lowest = values.Min() >> DroppedBits;
        long shift = lowest << DroppedBits;
        var root = new Sum(
            0, 0, Root.Rows, Root.Constant - shift, 0, Math.Max(values.Max() - shift, 1L << DroppedBits));
        return new Horner(root, DroppedBits, Scale with { Offset = Scale.Decode((int)lowest) });
    }

    private static long[] Values(Sum sum, int[][] codes)
    {
        Dictionary<int, long[]> children =
            sum.Children.ToDictionary(child => child.Term, child => Values(child, codes));
        return Add(sum.Rows, sum.Constant, codes, child => children[child.Term]);
    }

    /// <summary>Each input's code in every combination of the bits that are read; null if there are too many.</summary>
    private int[][]? EveryCode(int inputs)
    {
        int[] bits = Arrays.Of(inputs, InputBits);
        return bits.Sum() > MostEnumeratedBits ? null : Arrays.Of(inputs, input =>
        {
            int below = bits.Take(input).Sum();
            int mask = (1 << bits[input]) - 1;
            return Arrays.Of(1 << bits.Sum(), i => ((i >> below) & mask) << (CodeBits - bits[input]));
        });
    }
}
