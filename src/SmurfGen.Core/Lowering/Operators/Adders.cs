using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>Spells the sum of two words for a device, in pieces that each fit a clock.</summary>
internal sealed class Adders(WordBuilder builder, Device device, Grain grain)
{
    // An FPGA adds this many columns faster in look-up tables than on its carry chain.
    private const int MostColumnsInLogic = 2;

    // Each addition so far, by its signal.
    private readonly Dictionary<Expression, Operation> sums = [];

    /// <summary>The sum of two words of one width, and of a carry into a column below which they never meet.</summary>
    public Expression[] Add(Expression[] left, Expression[] right, (Expression Bit, int Column)? carryIn = null) =>
        Add(left, right, carryIn, inLogic: false);

    /// <summary>a is below b if the sum of b and the inverse of a carries.</summary>
    public Expression IsBelow(Expression[] left, Expression[] right)
    {
        bool hasConstant = left.All(bit => bit is Constant) || right.All(bit => bit is Constant);
        Expression[] sum = Add([.. builder.Not(left), Expression.Zero], [.. right, Expression.Zero], null, hasConstant);
        return sum[left.Length];
    }

    private Expression[] Add(
        Expression[] left, Expression[] right, (Expression Bit, int Column)? carryIn, bool inLogic)
    {
        var sum = new List<Expression>();
        Expression carry = Expression.Zero;
        while (sum.Count < left.Length)
        {
            int column = sum.Count;
            carry = carryIn?.Column == column ? carryIn.Value.Bit : carry;
            if (carry == Expression.Zero && (left[column] == Expression.Zero || right[column] == Expression.Zero))
            {
                sum.Add(left[column] == Expression.Zero ? right[column] : left[column]);
            }
            else if (left[column] == right[column])
            {
                sum.Add(carry);
                carry = left[column];
            }
            else
            {
                int columns = PieceAt(column, left, right, inLogic);
                bool carriesOut = column + columns < left.Length;
                Expression[] piece = Piece(
                    [.. left.Skip(column).Take(columns), .. carriesOut ? [Expression.Zero] : (Expression[])[]],
                    [.. right.Skip(column).Take(columns), .. carriesOut ? [Expression.Zero] : (Expression[])[]],
                    carry,
                    inLogic || columns <= MostColumnsInLogic || !device.IsFpga);
                sum.AddRange(piece.Take(columns));
                carry = piece[piece.Length - 1];
            }
        }

        return [.. sum];
    }

    /// <summary>The columns of the next piece. A run of columns whose bits differ is cut into equal pieces.</summary>
    private int PieceAt(int column, Expression[] left, Expression[] right, bool inLogic)
    {
        int run = left.Skip(column).TakeWhile((bit, offset) => bit != right[column + offset]).Count();
        int most = inLogic && device.IsFpga ? Math.Min(grain.AdderBits, grain.TableBits) : grain.AdderBits;
        int pieces = (run + most - 1) / most;
        return (run + pieces - 1) / pieces;
    }

    private Expression[] Piece(Expression[] left, Expression[] right, Expression carry, bool inLogic)
    {
        if (left.Length == 1)
        {
            return builder.Gates([left[0] ^ right[0] ^ carry]);
        }

        // A column below the lowest, with a 1 in one word and the carry in the other, is the adder's own carry in.
        int below = carry == Expression.Zero ? 0 : 1;
        Expression a = Apart(Expression.FromBits([.. Enumerable.Repeat(Expression.One, below), .. left]));
        Expression b = Apart(Expression.FromBits([.. Enumerable.Repeat(carry, below), .. right]));
        Expression sum = inLogic ? a.RippleAdd(b) : a + b;
        Expression word = builder.Word("sum", sum);
        if (sum is Operation { Ripples: false } operation)
        {
            sums[word] = operation;
        }

        return [.. word.ToBits().Skip(below)];
    }

    /// <summary>
    /// Yosys would merge a sum into the one that reads it, as full adders off the carry chain that take half as many
    /// look-up tables again. It leaves them apart if the lowest bit comes from a gate.
    /// </summary>
    private Expression Apart(Expression operand)
    {
        Expression[] bits = operand.ToBits();
        if (bits[0] is Slice { Low: 0 } lowest && sums.TryGetValue(lowest.Source, out Operation? sum))
        {
            bits[0] = builder.Gates([sum.Left[0] ^ sum.Right[0]])[0];
        }

        return Expression.FromBits(bits);
    }
}
