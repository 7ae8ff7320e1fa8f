using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>Small random changes to a decomposition. They may give one that is not valid.</summary>
internal sealed class DecompositionMoves(SeededRandom random)
{
    public Decomposition Change(Decomposition shape)
    {
        int sign = (2 * random.Next(2)) - 1, input = random.Next(shape.TopBits.Length);
        int at = random.Next(shape.Words.Length), bit = sign * Decomposition.StepsPerBit;
        Decomposition changed = random.Next(shape.Words.Length == 0 ? 6 : 15) switch
        {
            0 => shape with { Resolution = shape.Resolution + (sign * (1 + random.Next(3))) },
            1 => shape with { Resolution = shape.Resolution + bit, GuardBits = shape.GuardBits - sign },
            2 => shape with { GuardBits = shape.GuardBits + sign },
            3 => shape with { ZeroBits = shape.ZeroBits + sign },
            4 => shape with { TopBits = Plus(shape.TopBits, input, sign) },
            5 => shape with { Words = [.. shape.Words, new(input, 1, new int[shape.TopBits.Length])] },
            6 => Replace(shape, at),
            7 or 8 => Resize(shape, at, sign),
            9 or 10 or 11 => Replace(
                shape, at, shape.Words[at] with { SlopeBits = Plus(shape.Words[at].SlopeBits, input, sign) }),
            12 => Split(shape, at),
            _ => MoveBorder(shape, at, sign),
        };
        return changed with
        {
            Words = Array.ConvertAll(
                changed.Words, word => word with { SlopeBits = [.. word.SlopeBits.Zip(changed.TopBits, Math.Min)] }),
        };
    }

    public static int[] Plus(int[] values, int index, int change) =>
        Arrays.Of(values.Length, i => values[i] + (i == index ? change : 0));

    private static Decomposition Replace(Decomposition shape, int at, params SubWord[] words) => shape with
    {
        Words = [.. shape.Words[..at], .. words.Where(word => word.Bits > 0), .. shape.Words[(at + 1)..]],
    };

    private static Decomposition Resize(Decomposition shape, int at, int change) =>
        Replace(shape, at, shape.Words[at] with { Bits = shape.Words[at].Bits + change });

    /// <summary>Passes a bit between a word and what lies above it.</summary>
    private static Decomposition MoveBorder(Decomposition shape, int at, int change)
    {
        int input = shape.Words[at].Input, above = Array.FindLastIndex(shape.Words[..at], word => word.Input == input);
        Decomposition resized = Resize(shape, at, change);
        return above < 0
            ? resized with { TopBits = Plus(shape.TopBits, input, -change) }
            : Resize(resized, above, -change);
    }

    private Decomposition Split(Decomposition shape, int at)
    {
        SubWord word = shape.Words[at];
        int upper = random.Next(word.Bits);
        int[] coarser = Array.ConvertAll(word.SlopeBits, bits => Math.Max(bits - upper, 0));
        return Replace(shape, at, word with { Bits = upper }, new SubWord(word.Input, word.Bits - upper, coarser));
    }
}
