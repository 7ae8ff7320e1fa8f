using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Hardware;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Saving;

namespace SmurfGen.Core.Circuits;

/// <summary>A value between blocks. A circuit's inputs are numbered first, and then each block's results.</summary>
public sealed record Link(int Index, FixedFormat Format);

/// <summary>A link while it is elaborated.</summary>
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

/// <summary>What a block or a datapath shows of itself.</summary>
/// <param name="Results">A word for each result.</param>
public sealed record Elaboration(IReadOnlyList<Expression> Results)
{
    /// <summary>The digits of its codeword, least significant first.</summary>
    public IReadOnlyList<Expression> Digits { get; init; } = [];

    /// <summary>If its results are counts of ones, the bit that this clock adds to each.</summary>
    public IReadOnlyList<Expression> OutputBits { get; init; } = [];
}

/// <summary>The raw numbers at some results for those at some inputs, both by port and then by point.</summary>
public delegate int[][] Model(int[][] inputs, int points);

/// <summary>
/// One step of a circuit. Its netlist is all that says what it does: its model, its area and its text in every language
/// follow from that.
/// </summary>
public abstract record Block(EquatableArray<Link> Arguments)
{
    /// <summary>Every kind of block, with the way to read one from a saved design.</summary>
    internal static IReadOnlyList<(string Kind, Func<JsonValue, EquatableArray<Link>, Block> Read)> Kinds { get; } =
    [
        (FittedBlock.Name, FittedSection.Read),
        (WeightedSum.Name, WeightedSum.Read),
        (Product.Name, Product.Read),
        (Quotient.Name, Quotient.Read),
        (Series.Name, Series.Read),
        .. Piece.All.Select(piece => (piece.Name, (Func<JsonValue, EquatableArray<Link>, Block>)piece.Read)),
    ];

    /// <summary>Its name in <see cref="Kinds"/>: one word in lowercase.</summary>
    public abstract string Kind { get; }

    /// <summary>The format of each result.</summary>
    public abstract EquatableArray<FixedFormat> Formats { get; }

    /// <summary>
    /// What counts its clocks, of which there are at least two. After the last, its results hold whatever its arguments
    /// do. Null for a block without registers.
    /// </summary>
    public virtual Timebase? Timebase => null;

    public int Clocks => Timebase?.Clocks ?? 0;

    /// <summary>Why it cannot be built, as a predicate; null if it can.</summary>
    public abstract string? Flaw { get; }

    /// <summary>The start of its signals' names, given its place among a circuit's blocks.</summary>
    public string NameAt(int index) => $"{Kind}{index}";

    /// <summary>The name of each of its results.</summary>
    public string[] NamesAt(int index) =>
        Formats.Count == 1 ? [NameAt(index)] : Arrays.Of(Formats.Count, result => $"{NameAt(index)}_{result}");

    /// <summary>What it computes, in ASCII, given its arguments' names.</summary>
    public abstract string Describe(IReadOnlyList<string> arguments);

    /// <summary>Adds its hardware, given its arguments and what comments call its results.</summary>
    public abstract Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results);

    /// <summary>The block alone, from its arguments to its results, without registers.</summary>
    public virtual Netlist Unrolled() => Models.Unrolled(Timebase, (net, clocking) =>
    {
        Operand[] arguments =
        [
            .. Arguments.Select((link, index) =>
                new Operand(net.Input($"in{index}", link.Format.Bits, link.Format.IsSigned), link.Format, "")),
        ];
        return Elaborate(net, clocking, arguments, [.. Formats.Select(_ => "")]).Results
            .Zip(Formats, (word, format) => (word, format.IsSigned));
    });

    /// <summary>A fast way to its results, for one thread.</summary>
    public virtual Model NewModel() => new BulkRunner(Unrolled()).Run;

    /// <summary>Its members in a saved design, beside its kind and its arguments.</summary>
    internal abstract Members Save();
}
