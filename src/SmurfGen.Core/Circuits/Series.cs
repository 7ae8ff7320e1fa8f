using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>
/// The sum of one fitted function of each of several values, which take turns at its table, one on each clock. Each
/// term is rounded down to the sum's format, and the sum wraps at its ends.
/// </summary>
/// <param name="Arguments">The values, all of one format.</param>
/// <param name="Term">The function: a fitted block of one argument and one result, without registers.</param>
/// <param name="Format">The sum's format.</param>
/// <param name="KeepsLast">Whether the last value's term is a second result.</param>
public sealed record Series(EquatableArray<Link> Arguments, Block Term, FixedFormat Format, bool KeepsLast)
    : Block(Arguments)
{
    public const string Name = "series";

    /// <summary>Software looks the term up whole, if its argument has no more bits than this.</summary>
    public const int MostTabulatedBits = 10;

    public override string Kind => Name;

    public override EquatableArray<FixedFormat> Formats => KeepsLast ? [Format, Term.Formats[0]] : [Format];

    public override Timebase Timebase => new Sequencer(Arguments.Count);

    public override string? Flaw =>
        Arguments.Count < 2 ? "must have at least 2 arguments"
        : Term is not { Arguments: [var argument], Formats.Count: 1, Clocks: 0 }
            ? "must have a term of one input, one result and one clock"
        : Arguments.Any(link => link.Format != argument.Format) ? "has arguments that differ from its term's input"
        : null;

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"the sum of one table on {string.Join(", ", arguments)} in turn{(KeepsLast ? ", and its last term" : "")}: "
        + Words.Ascii((Term as FittedBlock)?.Datapath.Summary ?? "");

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results)
    {
        net.Paragraph("The value whose turn it is.");
        Operand turn = arguments[0] with
        {
            Word = net.Wire("turn", ((Sequencer)Timebase).Among(clocking, clock => arguments[clock].Word)),
            Name = "that value",
        };
        const string Title = "its term";
        Expression word = net.Medium == Medium.Software && turn.Word.Bits <= MostTabulatedBits
            ? Tabulated(net, turn)
            : net.Wire("term", Term.Elaborate(net, Clocking.None, [turn], [Title]).Results[0]);

        net.Paragraph("The sum of the terms so far.");
        Control control = clocking.Control;
        Signal total = net.Declare("total_q", Format.Bits);
        Expression next = total + new Operand(word, Term.Formats[0], Title).As(Format);
        net.Register(total, 0, resets: false, new(control.Start, total.Literal(0)), new(control.Busy, next));
        return new Elaboration(KeepsLast
            ? [total, net.Register(net.Declare("last_q", word.Bits), 0, resets: false, new Rule(control.Busy, word))]
            : [total]);
    }

    private Expression Tabulated(NetlistBuilder net, Operand turn)
    {
        int[] raws = Arrays.Of(1 << turn.Word.Bits, turn.Format.Wrap);
        int bits = Term.Formats[0].Bits;
        int[] terms = Array.ConvertAll(Term.NewModel()([raws], raws.Length)[0], raw => raw & ((1 << bits) - 1));
        return net.Table("term", bits, [(turn.Word, raws.Length)], terms);
    }
}
