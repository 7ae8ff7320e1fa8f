using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>One bit of an input's code. Place 0 is the top bit.</summary>
internal readonly record struct InputBit(int Input, int Place);

/// <summary>A run of an input's lower bits, which has a table of offsets.</summary>
/// <param name="Input">Whose bits they are. They follow those of the input's earlier words.</param>
/// <param name="Bits">How many.</param>
/// <param name="SlopeBits">How many top bits of each input choose the slope.</param>
internal sealed record SubWord(int Input, int Bits, int[] SlopeBits);

/// <summary>
/// The shape of one result's multipartite table (de Dinechin and Tisserand): the top bits of the inputs choose an
/// initial value, and each sub-word adds its distance from the middle times a slope.
/// </summary>
/// <param name="TopBits">How many bits of each input address the initial values.</param>
/// <param name="Words">The sub-words.</param>
/// <param name="Resolution">The function's range takes 2^(this / <see cref="StepsPerBit"/>) result codes.</param>
/// <param name="GuardBits">How many bits of the sum are dropped.</param>
/// <param name="ZeroBits">How many low bits the initial values lack.</param>
internal sealed record Decomposition(int[] TopBits, SubWord[] Words, int Resolution, int GuardBits, int ZeroBits)
{
    public const int StepsPerBit = 8;

    /// <summary>The most bits of an input or a sum.</summary>
    public const int WidestWord = 24;

    public int ResultBits => (Resolution + StepsPerBit - 1) / StepsPerBit;

    public int SumBits => ResultBits + GuardBits;

    /// <summary>The function's range, in units of the sum.</summary>
    public double Span => Math.Pow(2, GuardBits + ((double)Resolution / StepsPerBit));

    public string Key => $"{string.Join(",", TopBits)} {Resolution} {GuardBits} {ZeroBits} "
        + string.Join(" ", Words.Select(word => $"{word.Input}:{word.Bits}:{string.Join(",", word.SlopeBits)}"));

    /// <summary>So many top bits of each input, the weightiest first.</summary>
    public static InputBit[] Address(int[] bits) =>
    [
        .. bits.SelectMany((count, input) => Arrays.Of(count, place => new InputBit(input, place)))
            .OrderBy(bit => bit.Place),
    ];

    public int InputBits(int input) => FirstPlace(input, Words.Length);

    /// <summary>The place of the input's first bit that neither the top nor the first words take.</summary>
    public int FirstPlace(int input, int words) =>
        TopBits[input] + Words.Take(words).Where(word => word.Input == input).Sum(word => word.Bits);

    public bool IsValid(int mostAddressBits) =>
        Resolution >= 1 && GuardBits >= 0 && SumBits <= WidestWord && ZeroBits >= 0 && ZeroBits < SumBits
        && TopBits.Min() >= 0 && TopBits.Sum() <= mostAddressBits
        && Words.All(word => word.Bits >= 1 && word.SlopeBits.Min() >= 0 && InputBits(word.Input) <= WidestWord
            && word.Bits + word.SlopeBits.Sum() <= mostAddressBits);
}
