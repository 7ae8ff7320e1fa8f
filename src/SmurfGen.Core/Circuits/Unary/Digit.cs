using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// One digit of the codeword: a place on a ladder. The top bits of an input's code choose a segment of the ladder. The
/// next bits make a stream, <c>number &lt; low</c>, from which the stage takes a place within that segment.
/// Neighbouring segments share an end.
/// </summary>
public abstract record Digit(int Input, int TopBits, Wiring Number)
{
    /// <summary>The states of its chain; 1 if it has none.</summary>
    public abstract int States { get; }

    /// <summary>Its chain's state on the first clock.</summary>
    public int InitialState { get; init; }

    public int Radix => RadixOf(TopBits, States);

    /// <summary>The steps from one end of a segment to the other.</summary>
    protected int Rungs => Math.Max(States - 1, 1);

    public static int RadixOf(int topBits, int states) => (Math.Max(states - 1, 1) << topBits) + 1;

    public static Digit Of(int input, int topBits, int states, int initialState, Wiring number) => states == 1
        ? new Segment(input, topBits, number)
        : new Chain(input, topBits, number, states) { InitialState = initialState };

    /// <summary>
    /// The digit for every code at once. A larger code only turns zeros of the stream into ones, or moves up a segment,
    /// so on any clock the digit is a rising staircase in the code. This gives, at [clock × (Radix − 1) + k], the least
    /// code that has the digit above k; 2^codeBits if none does.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Staircases(int[] sources, int codeBits, int[] steps)
    {
        int rungs = Rungs;
        int perClock = Radix - 1;
        int unread = codeBits - TopBits - Number.Bits;
        FirstSegment(Number.Read(sources), perClock, steps);
        for (int first = 0; codeBits > Number.Bits && first < steps.Length; first += perClock)
        {
            for (int k = perClock - 1; k >= 0; k--)
            {
                steps[first + k] = (((k / rungs) << Number.Bits) + steps[first + (k % rungs)]) << unread;
            }
        }
    }

    public Selection Elaborate(NetlistBuilder net, Clocking clocking, Code code, int index)
    {
        int bits = Binary.Width(Radix - 1);
        int lowest = code.Value.Bits - TopBits;
        string name = Introduce(net, index, code.Port + (TopBits > 0 ? "'s low bits" : ""));
        Expression number = net.Wire(name + "_number", Number.Number(clocking.State));
        Expression one = net.Wire(name + "_up", number.IsBelow(code.Value.Take(lowest - Number.Bits, Number.Bits)));
        Expression place = Place(net, name, one, clocking.Load);

        // The segment times the rungs, by shifts and additions.
        Expression top = code.Value.Take(lowest, TopBits);
        Expression digit = net.Wire(
            name + "_digit",
            Enumerable.Range(0, bits).Where(shift => ((Rungs >> shift) & 1) == 1)
                .Aggregate(place.Resize(bits), (sum, shift) => top.Take(-shift, bits) + sum));
        return new Selection(digit, Radix) { Parts = Rungs == 1 ? (top, place) : null };
    }

    /// <summary>
    /// At [clock × stride + k], the least value of the stream's bits that has the place above k on that clock.
    /// </summary>
    protected abstract void FirstSegment(int[] numbers, int stride, int[] steps);

    /// <summary>Begins the stage's paragraph, and returns the start of its signals' names.</summary>
    protected abstract string Introduce(NetlistBuilder net, int index, string stream);

    /// <summary>The place within the segment, given the stream's bit.</summary>
    protected abstract Expression Place(NetlistBuilder net, string name, Expression one, Expression load);
}
