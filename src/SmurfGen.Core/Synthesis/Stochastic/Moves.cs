using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Makes random candidates of one shape, and random small changes to them.</summary>
internal sealed class Moves(ChainShape shape, LossFunction[] goals, SeededRandom random)
{
    // Headroom beyond this many times the function's range leaves too few counts for the function itself.
    private const double MostHeadroom = 16;

    // The most headroom on either side of a fresh candidate, and the most that one change adds, as shares of the range.
    // Both are scaled by the product of two uniform numbers, since most good circuits have little.
    private const double FreshHeadroom = 0.4;
    private const double HeadroomChange = 0.3;

    // How fresh candidates are built, by chance. The patterns are those that tuned circuits most often end with: a
    // counter, digits that read it alike but for a few changes, and a gate that reads it in the opposite order.
    private const double CounterSource = 0.9;
    private const double WiredAlike = 0.85;
    private const double AnotherDifference = 0.5;
    private const double GateOpposite = 0.7;

    // A longer counter's new bits go on top, which repeats the old pattern, as often as anywhere within it.
    private const double NewBitsOnTop = 0.5;

    // The kinds of change, each by its chance when those before it were not taken. Wirings matter most, and get the
    // rest.
    private const double ChangeOfSpan = 0.15;
    private const double ChangeOfGate = 0.25;
    private const double ChangeOfClockOrder = 0.2;
    private const double ChangeOfStart = 0.03;
    private const double ChangeOfInitialState = 0.1;

    // Within a change: small steps (an inversion, a swap with the next bit, an LFSR's next value) are kept most often,
    // and the rest lets the search leave a valley.
    private const double FarStart = 0.5;
    private const double InversionOnly = 0.3;
    private const double SwapWithNeighbour = 0.4;
    private const double InversionToo = 0.25;

    private int GateBits => shape.Gate.Compares ? shape.ThresholdBits : 0;

    /// <summary>
    /// Good circuits often have chains that read the source alike, and a θ-gate that reads it in the opposite order
    /// of significance, so many starts are built that way.
    /// </summary>
    /// <param name="independent">
    /// Asks for an LFSR and unrelated wirings, which suit large machines and long streams.
    /// </param>
    public ChainCandidate Fresh(bool independent)
    {
        int[] common = random.Permutation(shape.SourceBits);
        int commonInversion = random.Next(1 << shape.StreamBits);
        bool alike = !independent && Chance(WiredAlike);
        return new ChainCandidate(
            !independent && Chance(CounterSource) ? new SourceRegister(shape.SourceBits, 0, 0) : RandomLfsr(),
            [.. shape.Digits.Select(d => Digit.Of(d.Input, d.TopBits, d.States, random.Next(d.States), ChainWiring()))],
            alike && Chance(GateOpposite) ? Top(Enumerable.Reverse(common), GateBits) : RandomWiring(GateBits),
            [.. goals.Select(goal =>
                goal.FixedRange is null ? Stretch(goal.Span, Headroom(), Headroom()) : goal.Span)]);

        Wiring ChainWiring()
        {
            Wiring wiring = alike
                ? Top(common, shape.StreamBits) with { Inversion = commonInversion }
                : RandomWiring(shape.StreamBits);
            while (alike && Chance(AnotherDifference))
            {
                wiring = Rewire(wiring);
            }

            return wiring;
        }
    }

    /// <summary>
    /// Carries over a candidate with as many chains from another radix, gate, threshold width or, if it has a counter,
    /// a shorter stream. The counter's new bits become each number's lowest, so the pattern repeats at a finer grain.
    /// </summary>
    public ChainCandidate? Adapt(ChainCandidate known)
    {
        int added = shape.SourceBits - known.Source.Bits;
        if (added < 0 || (added > 0 && !known.Source.IsCounter))
        {
            return null;
        }

        int place = Chance(NewBitsOnTop) ? known.Source.Bits : random.Next(known.Source.Bits);
        return known with
        {
            Source = known.Source with { Bits = shape.SourceBits },
            Digits = [.. known.Digits.Zip(shape.Digits, Carry)],
            GateNumber = Resize(known.GateNumber, GateBits),
        };

        Digit Carry(Digit digit, (int Input, int TopBits, int States) to) => Digit.Of(
            to.Input,
            to.TopBits,
            to.States,
            digit.InitialState * (to.States - 1) / Math.Max(digit.States - 1, 1),
            Resize(digit.Number, shape.StreamBits));

        Wiring Resize(Wiring wiring, int bits)
        {
            int[] kept = [.. wiring.Order.Select(source => source < place ? source : source + added)];
            int[] order = [.. random.Permutation(shape.SourceBits).Except(kept), .. kept];
            int spare = order.Length - kept.Length;
            int inversion = (wiring.Inversion << spare) | random.Next(1 << spare);
            return Top(order, bits) with { Inversion = inversion >> (order.Length - bits) };
        }
    }

    public ChainCandidate Change(ChainCandidate candidate)
    {
        if (goals[0].FixedRange is null && Chance(ChangeOfSpan))
        {
            return ChangeSpan(candidate, random.Next(goals.Length));
        }

        if (shape.Gate.Compares && Chance(ChangeOfGate))
        {
            return candidate with { GateNumber = Rewire(candidate.GateNumber) };
        }

        if (Chance(ChangeOfClockOrder))
        {
            return ReorderClocks(candidate);
        }

        // A counter starts at zero, so that its own carry marks the last clock.
        if (!candidate.Source.IsCounter && Chance(ChangeOfStart))
        {
            int start = Chance(FarStart) ? random.Next(shape.StreamLength) : candidate.Source.Sequence()[1];
            return candidate with { Source = candidate.Source with { Start = start } };
        }

        int index = random.Next(candidate.Digits.Count);
        Digit chain = candidate.Digits[index];
        chain = Chance(ChangeOfInitialState) && chain.States > 1
            ? chain with { InitialState = Other(chain.InitialState, chain.States) }
            : chain with { Number = Rewire(chain.Number) };
        return candidate with { Digits = candidate.Digits.With(index, chain) };
    }

    private static Interval Stretch(Interval span, double below, double above) =>
        new(span.Min - (below * span.Width), span.Max + (above * span.Width));

    private ChainCandidate ChangeSpan(ChainCandidate candidate, int output)
    {
        double size = HeadroomChange * random.NextShare() * random.NextShare();
        Interval span = Stretch(candidate.Spans[output], size * Signed(), size * Signed());
        return span.Width < MostHeadroom * goals[output].Span.Width
            ? candidate with { Spans = candidate.Spans.With(output, span) }
            : candidate;
    }

    /// <summary>Swaps or inverts source bits for all gates at once: the same numbers meet, in another order.</summary>
    private ChainCandidate ReorderClocks(ChainCandidate candidate)
    {
        int first = random.Next(shape.SourceBits);
        int second = Chance(InversionOnly) ? first : Other(first, shape.SourceBits);
        return candidate with
        {
            Digits = [.. candidate.Digits.Select(chain => chain with { Number = Apply(chain.Number) })],
            GateNumber = Apply(candidate.GateNumber),
        };

        Wiring Apply(Wiring wiring) => first == second && wiring.Order.Span.IndexOf(first) is >= 0 and var bit
            ? wiring with { Inversion = wiring.Inversion ^ (1 << bit) }
            : wiring with { Order = [.. wiring.Order.Select(Swap)] };

        int Swap(int source) => source == first ? second : source == second ? first : source;
    }

    private Wiring Rewire(Wiring wiring)
    {
        // A number's high bits decide most comparisons.
        int bit = Math.Max(random.Next(wiring.Bits), random.Next(wiring.Bits));
        if (Chance(InversionOnly))
        {
            return wiring with { Inversion = wiring.Inversion ^ (1 << bit) };
        }

        // The wire takes another source bit, and a wire that had that bit gets this one's.
        int[] order = [.. wiring.Order];
        int source = Chance(SwapWithNeighbour) ? order[bit == 0 ? 1 : bit - 1] : Other(order[bit], shape.SourceBits);
        int holder = Array.IndexOf(order, source);
        int inversion = wiring.Inversion;
        if (holder >= 0)
        {
            order[holder] = order[bit];
            inversion ^= (((inversion >> bit) ^ (inversion >> holder)) & 1) * ((1 << bit) | (1 << holder));
        }

        order[bit] = source;
        return new Wiring(new(order), inversion ^ (Chance(InversionToo) ? 1 << bit : 0));
    }

    private SourceRegister RandomLfsr()
    {
        IReadOnlyList<int> taps = Lfsr.MaximalTaps(shape.SourceBits);
        return new SourceRegister(shape.SourceBits, taps[random.Next(taps.Count)], random.Next(shape.StreamLength));
    }

    private Wiring RandomWiring(int bits) => Top(random.Permutation(shape.SourceBits), bits);

    private Wiring Top(IEnumerable<int> order, int bits) =>
        new([.. order.Skip(shape.SourceBits - bits)], random.Next(1 << bits));

    private double Headroom() => FreshHeadroom * random.NextShare() * random.NextShare();

    private double Signed() => (2 * random.NextShare()) - 1;

    private bool Chance(double probability) => random.NextShare() < probability;

    private int Other(int value, int count) => (value + 1 + random.Next(count - 1)) % count;
}
