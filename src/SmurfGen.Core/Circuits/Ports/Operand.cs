using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Ports;

/// <summary>A fixed-point value while it is elaborated.</summary>
/// <param name="Word">Its bits, which have a name or are constant.</param>
/// <param name="Format">What they stand for.</param>
/// <param name="Name">What comments call it.</param>
public sealed record Operand(Expression Word, FixedFormat Format, string Name)
{
    /// <summary>High if it is negative.</summary>
    public Expression Sign => Format.IsSigned ? Word[Word.Bits - 1] : Expression.Zero;

    /// <summary>Its bits with the sign inverted, which count up from its least value.</summary>
    public Expression Ordered => Format.IsSigned ? Expression.Join(~Sign, Word.Resize(Word.Bits - 1)) : Word;

    /// <summary>
    /// The same number in other bits: rounded down where they are coarser, and wrapped where too few.
    /// </summary>
    public Expression As(int fractionBits, int bits) =>
        Word.Take(Format.FractionBits - fractionBits, bits, Format.IsSigned);

    public Expression As(FixedFormat format) => As(format.FractionBits, format.Bits);
}
