using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// A product as a sum of rows, for the two cases in which that is smaller than what synthesis makes of the operator. It
/// would extend the signs of signed values, and would add each pair of a square's bits twice.
/// </summary>
internal static class PartialProducts
{
    /// <summary>So many low bits of the product of two raw numbers, which may be the same.</summary>
    public static Expression Sum(NetlistBuilder net, Operand left, Operand right, int bits)
    {
        // As Baugh and Wooley do, each row is made unsigned, and one constant makes up for them all.
        Expression total = new Constant(bits, 0);
        long constant = 0;
        bool isSquare = left.Word == right.Word;
        foreach ((Operand row, int place, bool isNegative) in isSquare ? OfSquare(left) : Of(left, right))
        {
            Operand named = row with { Word = net.Wire($"row{place}", row.Word) };
            constant += (isNegative ? -row.Format.MaxRaw : row.Format.MinRaw) << place;
            total = net.Wire($"total{place}", total + (isNegative ? ~named.Ordered : named.Ordered).Take(-place, bits));
        }

        return net.Wire("whole", total + total.Literal(constant));
    }

    private static IEnumerable<(Operand Row, int Place, bool IsNegative)> Of(Operand left, Operand right) =>
        Enumerable.Range(0, right.Word.Bits).Select(place => (
            left with { Word = left.Word & right.Word[place].Repeat(left.Word.Bits) },
            place,
            right.Format.IsSigned && place == right.Word.Bits - 1));

    /// <summary>Each bit times itself, and times twice the bits above it.</summary>
    private static IEnumerable<(Operand Row, int Place, bool IsNegative)> OfSquare(Operand x)
    {
        for (int place = 0; place < x.Word.Bits; place++)
        {
            int above = x.Word.Bits - 1 - place;
            Expression row = above == 0
                ? x.Word[place]
                : Expression.Join(
                    x.Word.Take(place + 1, above) & x.Word[place].Repeat(above), Expression.Zero, x.Word[place]);
            var format = new FixedFormat(x.Format.IsSigned && above > 0, row.Bits, 0);
            yield return (new Operand(row, format, ""), 2 * place, false);
        }
    }
}
