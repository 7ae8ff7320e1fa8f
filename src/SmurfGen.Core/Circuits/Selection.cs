using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits;

/// <summary>One digit of the codeword while it is elaborated.</summary>
public sealed record Selection(Expression Digit, int Radix)
{
    /// <summary>If the digit is the top bits of a code plus one bit of a stream: those two.</summary>
    public (Expression Top, Expression Up)? Parts { get; init; }

    /// <summary>Whether a table is split on a last digit of this radix that has <see cref="Parts"/>.</summary>
    public static bool Splits(int radix) => radix > 2;

    /// <summary>The entries whose last digit is even, and those whose last digit is odd.</summary>
    public static int[][] ByParity(IReadOnlyList<int> entries, int lastRadix) => Arrays.Of(
        2, parity => entries.Where((_, entry) => entry / (entries.Count / lastRadix) % 2 == parity).ToArray());

    /// <summary>
    /// The entry that digits select, the least significant first. Of a segment's two ends one is even and one is odd,
    /// and the top bits alone say which they are. So the last digit's two are both looked up, and the stream's bit only
    /// chooses between them. That shortens the longest path, and synthesis then spends a few percent less area on it.
    /// </summary>
    public static Expression LookUp(
        NetlistBuilder net, string name, int bits, IReadOnlyList<Selection> digits, IReadOnlyList<int> entries)
    {
        (Expression, int)[] all = [.. digits.Select(digit => (digit.Digit, digit.Radix))];
        if (net.Medium == Medium.Software
            || digits[digits.Count - 1] is not { Parts: var (top, up), Radix: var radix } || !Splits(radix))
        {
            return net.Table(name, bits, all, entries);
        }

        Expression next = net.Wire(name + "_next", top.Resize(top.Bits + 1) + new Constant(top.Bits + 1, 1));
        int[][] halves = ByParity(entries, radix);
        Expression even = Half("_even", next.Take(1, top.Bits), (radix + 1) / 2, halves[0]);
        Expression odd = Half("_odd", top.Take(1, top.Bits - 1), radix / 2, halves[1]);
        return net.Wire(name, (top[0] ^ up).Choose(odd, even));

        Expression Half(string ending, Expression pair, int pairs, int[] halfEntries) =>
            net.Table(name + ending, bits, [.. all.Take(all.Length - 1), (pair, pairs)], halfEntries);
    }
}
