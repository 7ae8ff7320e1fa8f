using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// Sums Start + addend × 2^clock over the clocks, by adding and halving. A bit that is halved away never changes again,
/// so the sum is exact, and only the bits that the result needs are kept.
/// </summary>
/// <param name="Addend">A named word for each clock.</param>
/// <param name="IsSigned">Whether that is in two's complement.</param>
internal sealed record HalvingAccumulator(Expression Addend, bool IsSigned)
{
    public long Start { get; init; }

    /// <summary>A bit that is added too.</summary>
    public Expression Carry { get; init; } = Expression.Zero;

    /// <summary>Some bits of the sum, once the clocks are over.</summary>
    public Expression Elaborate(NetlistBuilder net, Clocking clocking, int clocks, int low, int bits)
    {
        Control control = clocking.Control;
        int kept = Binary.Clamp(clocks - low, 0, clocks);
        net.Paragraph("Add and halve.");
        Signal high = net.Declare("high_q", Math.Max(Addend.Bits, Binary.Width(Start)));
        int wide = high.Bits + 1;
        Expression sum = net.Wire("sum", Take(high, 0, wide) + Take(Addend, 0, wide) + Carry.Resize(wide));
        net.Register(
            high,
            Start,
            resets: false,
            new(control.Start, high.Literal(Start)),
            new(control.Busy, sum.Take(1, high.Bits)));
        if (kept == 0)
        {
            return Take(high, low - clocks, bits);
        }

        Signal tail = net.Declare("low_q", kept);
        net.Register(tail, 0, resets: false, new Rule(control.Busy, Expression.Join(sum[0], tail.Take(1, kept - 1))));
        return Take(Expression.Join(high, tail), low - clocks + kept, bits);
    }

    private Expression Take(Expression word, int low, int bits) => word.Take(low, bits, IsSigned);
}
