using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>Shifters and counters of bits.</summary>
internal static class BitLogic
{
    /// <summary>A barrel shifter. The short distances come first, while the word is still narrow.</summary>
    public static Expression ShiftLeft(NetlistBuilder net, Operand value, Expression distance, int bits)
    {
        Expression word = value.Word;
        bool signed = value.Format.IsSigned;
        for (int stage = 0; stage < distance.Bits; stage++)
        {
            int places = (int)Math.Min(1L << stage, bits);
            int width = Math.Min(word.Bits + places, bits);
            word = net.Wire(
                $"stage{stage}",
                (~distance[stage]).Choose(word.Take(0, width, signed), word.Take(-places, width, signed)));
        }

        return word.Take(0, bits, signed);
    }

    /// <summary>A barrel shifter. The long distances come first, so that later stages need fewer bits.</summary>
    public static Expression ShiftRight(NetlistBuilder net, Operand value, Expression distance, int bits)
    {
        Expression word = value.Word;
        bool signed = value.Format.IsSigned;
        for (int stage = distance.Bits - 1; stage >= 0; stage--)
        {
            int places = (int)Math.Min(1L << stage, word.Bits);
            int width = Math.Min(bits + places - 1, word.Bits);
            word = net.Wire(
                $"stage{stage}",
                distance[stage].Choose(word.Take(places, width, signed), word.Take(0, width, signed)));
        }

        return word.Take(0, bits, signed);
    }

    /// <summary>A priority encoder, as a tree in which each level gives one more bit of the place.</summary>
    public static Expression HighestOne(NetlistBuilder net, Expression word)
    {
        return Encode(0, Binary.Width(word.Bits - 1)).Place;

        (Expression Any, Expression Place) Encode(int first, int level)
        {
            if (level == 0 || first >= word.Bits)
            {
                return (word[first], new Constant(level, 0));
            }

            (Expression anyLow, Expression placeLow) = Encode(first, level - 1);
            (Expression anyHigh, Expression placeHigh) = Encode(first + (1 << (level - 1)), level - 1);
            return (
                net.Wire($"any{level}_{first}", anyHigh | anyLow),
                net.Wire($"place{level}_{first}", Expression.Join(anyHigh, anyHigh.Choose(placeHigh, placeLow))));
        }
    }

    public static Expression Ones(Expression word, int bits)
    {
        int width = Math.Min(Binary.Width(word.Bits), bits);
        Expression count = Enumerable.Range(0, word.Bits)
            .Select(place => word[place].Resize(width))
            .Aggregate((sum, bit) => sum + bit);
        return Expression.Join(new Constant(bits - width, 0), count);
    }
}
