using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// A slope times a place in a segment, as a row for each bit of the place. Each row is cut off at the sum's lowest bit,
/// which spares the adders below. A falling slope counts the place from the other end, so no row is negative.
/// </summary>
internal static class TruncatedProduct
{
    /// <summary>The sum of the rows, where a slope of 1 rises by 2^shift across the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int slope, int shift, int place, int placeBits)
    {
        int sum = 0;
        int row = Math.Abs(slope) << shift;
        int bits = slope < 0 ? ~place : place;
        for (int bit = placeBits - 1; bit >= 0; bit--)
        {
            row >>= 1;
            sum += row & -((bits >> bit) & 1);
        }

        return sum;
    }

    /// <summary>The rows, given the slope's size and whether it falls.</summary>
    public static IEnumerable<Expression> Rows(
        NetlistBuilder net, string name, (Expression Size, Expression Falls) slope, int shift, Expression place)
    {
        for (int row = 1; row <= place.Bits && row < slope.Size.Bits + shift; row++)
        {
            Expression part = slope.Size.Take(row - shift, slope.Size.Bits + shift - row);
            yield return net.Wire(
                $"{name}_part{row}", (place[place.Bits - row] ^ slope.Falls).Choose(part, part.Literal(0)));
        }
    }

    /// <summary>
    /// A signed entry's size, and whether it is negative, given a way to look up entries. A 0 may be either.
    /// </summary>
    public static (Expression Size, Expression Falls) SignAndSize(
        NetlistBuilder net, string name, int[] entries, Func<string, int[], int, Expression> lookUp)
    {
        int bits = Binary.Width(entries.Max(Math.Abs));
        if (net.Medium != Medium.Software || entries.Min() >= 0)
        {
            bool rises = entries.Max() > 0;
            return (
                lookUp(name, Array.ConvertAll(entries, Math.Abs), bits),
                lookUp(name + "_falls", Array.ConvertAll(entries, entry => entry < 0 || !rises ? 1 : 0), 1));
        }

        Expression word = lookUp(name + "_signed", entries, bits + 1);
        Expression sign = word[bits];
        return (net.Wire(name, (word.Resize(bits) ^ sign.Repeat(bits)) + sign.Resize(bits)), sign);
    }

    /// <summary>The sum of some words. The narrowest come first, so that the early sums are narrow too.</summary>
    public static Expression Sum(NetlistBuilder net, string name, IEnumerable<Expression> addends, int bits)
    {
        Expression[] words = [.. addends.OrderBy(addend => addend.Bits).Select(addend => addend.Resize(bits))];
        net.Paragraph("The sum.");
        Expression sum = words[0];
        for (int index = 1; index < words.Length; index++)
        {
            sum = net.Wire($"{name}_sum{index}", sum.RippleAdd(words[index]));
        }

        return sum;
    }
}
