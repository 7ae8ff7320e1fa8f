using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>A value between blocks. A circuit's inputs are numbered first, and then each block's results.</summary>
public sealed record Link(int Index, FixedFormat Format);

/// <summary>What a block or a datapath shows of itself.</summary>
/// <param name="Results">A word for each result.</param>
public sealed record Elaboration(IReadOnlyList<Expression> Results)
{
    /// <summary>The digits of its codeword, least significant first.</summary>
    public IReadOnlyList<Expression> Digits { get; init; } = [];

    /// <summary>If its results are counts of ones, the bit that this clock adds to each.</summary>
    public IReadOnlyList<Expression> OutputBits { get; init; } = [];
}

/// <summary>
/// The raw numbers at some results for those at some inputs, both by port and then by point. Only a link between blocks
/// can be wide enough to take two <see cref="PortRows"/>.
/// </summary>
public delegate int[][] Model(int[][] inputs, int points);

/// <summary>
/// One step of a circuit. Its netlist is all that says what it does: its model, its area and its text in every language
/// follow from that.
/// </summary>
public abstract record Block(EquatableArray<Link> Arguments)
{
    /// <summary>Its kind, as a saved design names it: one word in lowercase.</summary>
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
    public virtual Netlist Unrolled() => Timebase.Unroll(Timebase, (net, clocking) =>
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

    /// <summary>The same for one point at a time.</summary>
    public Func<long[], long[]> NewPointModel()
    {
        Model model = NewModel();
        EquatableArray<FixedFormat> formats = Formats;
        return raws =>
        {
            IEnumerable<int> given = Arguments.SelectMany((link, i) => PortRows.Split(raws[i], link.Format.Bits));
            var rows = new Queue<int>(model([.. given.Select(number => (int[])[number])], 1).Select(row => row[0]));
            return [.. formats.Select(format =>
                format.Bits > PortRows.Bits ? PortRows.Join(rows.Dequeue(), rows.Dequeue()) : rows.Dequeue())];
        };
    }

    /// <summary>The flaw of a block whose widest word has so many bits, if that is one.</summary>
    protected static string? Fits(int bits) =>
        bits <= Limits.MaxLinkBits ? null : $"needs a word of {bits} bits, but the limit is {Limits.MaxLinkBits}";

    /// <summary>The flaw of a block that needs so many arguments, if it has another number.</summary>
    protected string? Takes(int arguments) =>
        Arguments.Count == arguments ? null : $"must have {Words.Count(arguments, "argument")}";
}
