using System.Collections.Concurrent;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// The only number source, which also counts the clocks. It takes each of its 2^Bits values once per evaluation: a
/// counter when <paramref name="Taps"/> is 0, otherwise an LFSR with the zero state inserted.
/// </summary>
public sealed record SourceRegister(int Bits, int Taps, int Start) : Timebase
{
    private static readonly ConcurrentDictionary<(int Bits, int Taps), int[]> Successors = [];

    public override int Clocks => 1 << Bits;

    public bool IsCounter => Taps == 0;

    /// <summary>The LFSR with the fewest gates, for a circuit to which the order of the values is nothing.</summary>
    public static SourceRegister Cheapest(int bits) => new(bits, Lfsr.FewestTaps(bits), 0);

    public Expression Next(Expression value) => IsCounter
        ? value + value.Literal(1)
        : Lfsr.Next(value, Taps, parity => parity ^ value.Resize(Bits - 1).Is(0));

    /// <summary>The value on each clock.</summary>
    public int[] Sequence()
    {
        int[] successors = Successors.GetOrAdd((Bits, Taps), _ =>
        {
            Expression next = Next(new Signal("", Bits));
            return Arrays.Of(1 << Bits, value => (int)next.Evaluate(_ => value));
        });
        int[] values = new int[1 << Bits];
        values[0] = Start;
        for (int clock = 1; clock < values.Length; clock++)
        {
            values[clock] = successors[values[clock - 1]];
        }

        return values;
    }

    public override Expression Busy(NetlistBuilder net) => BusyFlag(net);

    public override Clocking Elaborate(NetlistBuilder net, Control control)
    {
        net.Paragraph(
            "Between evaluations the datapath rests in its initial state, so it needs no reset and does not toggle.");
        Expression load = net.Wire("load", control.Start | ~control.Busy);

        net.Paragraph("The only number source, which also counts the clocks: "
            + (IsCounter ? "a counter." : "an LFSR with the zero state inserted."));
        Signal source = net.Declare("source_q", Bits);
        net.Register(source, Start, resets: false, new(load, source.Literal(Start)), new(Expression.One, Next(source)));
        Expression last = net.Wire("last_clock", control.Busy & source.Is(Sequence()[(1 << Bits) - 1]));
        net.Register(
            BusyFlag(net),
            control.BeginsBusy ? 1 : 0,
            resets: true,
            new Rule(Expression.One, ~control.Stop & (control.Start | (control.Busy & ~last))));
        return new Clocking(control, source, load, last);
    }

    private static Signal BusyFlag(NetlistBuilder net) => net.Declare("busy_q", 1);
}
