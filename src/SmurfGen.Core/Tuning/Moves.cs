using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Tuning;

/// <summary>Makes random candidates of one shape, and random small changes to them.</summary>
internal sealed class Moves(Shape shape, Goal[] goals, SeededRandom random)
{
    private const double MostHeadroom = 16;

    private static readonly Lazy<int[]>[] Taps = Arrays.Of(
        Binary.Width(Limits.MaxStreamLength), bits => new Lazy<int[]>(() => SourceRegister.MaximalTaps(bits)));

    private int GateBits => shape.Gate == Gate.Theta ? shape.ThresholdBits : 0;

    /// <summary>
    /// Good circuits often have chains that read the source alike, and a θ-gate that reads it in the opposite order
    /// of significance, so many starts are built that way.
    /// </summary>
    /// <param name="independent">
    /// Asks for an LFSR and unrelated wirings, which suit large machines and long streams.
    /// </param>
    public Candidate Fresh(bool independent)
    {
        int[] common = random.Permutation(shape.SourceBits);
        int commonInversion = random.Next(1 << shape.InputBits);
        bool alike = !independent && Chance(0.85);
        return new Candidate(
            !independent && Chance(0.9) ? new SourceRegister(shape.SourceBits, 0, 0) : RandomLfsr(),
            [.. shape.States.SelectMany((chains, input) =>
                chains.Select(n => new Chain(input, n, random.Next(n), ChainWiring())))],
            alike && Chance(0.7) ? Top(Enumerable.Reverse(common), GateBits) : RandomWiring(GateBits),
            [.. goals.Select(goal =>
                goal.FixedRange is null ? Stretch(goal.Span, Headroom(), Headroom()) : goal.Span)]);

        Wiring ChainWiring()
        {
            Wiring wiring = alike
                ? Top(common, shape.InputBits) with { Inversion = commonInversion }
                : RandomWiring(shape.InputBits);
            while (alike && Chance(0.5))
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
    public Candidate? Adapt(Candidate known)
    {
        int added = shape.SourceBits - known.Source.Bits;
        if (added < 0 || (added > 0 && !known.Source.IsCounter))
        {
            return null;
        }

        int place = Chance(0.5) ? known.Source.Bits : random.Next(known.Source.Bits);
        return known with
        {
            Source = known.Source with { Bits = shape.SourceBits },
            Chains = [.. known.Chains.Zip(shape.Chains, Carry)],
            GateNumber = Resize(known.GateNumber, GateBits),
        };

        Chain Carry(Chain chain, int states) =>
            new(
                chain.Input,
                states,
                chain.InitialState * (states - 1) / (chain.States - 1),
                Resize(chain.Number, shape.InputBits));

        Wiring Resize(Wiring wiring, int bits)
        {
            int[] kept = [.. wiring.Order.Select(source => source < place ? source : source + added)];
            int[] order = [.. random.Permutation(shape.SourceBits).Except(kept), .. kept];
            int spare = order.Length - kept.Length;
            int inversion = (wiring.Inversion << spare) | random.Next(1 << spare);
            return Top(order, bits) with { Inversion = inversion >> (order.Length - bits) };
        }
    }

    public Candidate Change(Candidate candidate)
    {
        if (goals[0].FixedRange is null && Chance(0.15))
        {
            return ChangeSpan(candidate, random.Next(goals.Length));
        }

        if (shape.Gate == Gate.Theta && Chance(0.25))
        {
            return candidate with { GateNumber = Rewire(candidate.GateNumber) };
        }

        if (Chance(0.2))
        {
            return ReorderClocks(candidate);
        }

        // A counter starts at zero, so that its own carry marks the last clock.
        if (!candidate.Source.IsCounter && Chance(0.03))
        {
            int start = Chance(0.5) ? random.Next(shape.StreamLength) : candidate.Source.Next(candidate.Source.Start);
            return candidate with { Source = candidate.Source with { Start = start } };
        }

        int index = random.Next(candidate.Chains.Count);
        Chain chain = candidate.Chains[index];
        chain = Chance(0.1)
            ? chain with { InitialState = Other(chain.InitialState, chain.States) }
            : chain with { Number = Rewire(chain.Number) };
        return candidate with { Chains = candidate.Chains.With(index, chain) };
    }

    private static Interval Stretch(Interval span, double below, double above) =>
        new(span.Min - (below * span.Width), span.Max + (above * span.Width));

    private Candidate ChangeSpan(Candidate candidate, int output)
    {
        double size = 0.3 * random.NextShare() * random.NextShare();
        Interval span = Stretch(candidate.Spans[output], size * Signed(), size * Signed());
        return span.Width < MostHeadroom * goals[output].Span.Width
            ? candidate with { Spans = candidate.Spans.With(output, span) }
            : candidate;
    }

    /// <summary>Swaps or inverts source bits for all gates at once: the same numbers meet, in another order.</summary>
    private Candidate ReorderClocks(Candidate candidate)
    {
        int first = random.Next(shape.SourceBits);
        int second = Chance(0.3) ? first : Other(first, shape.SourceBits);
        return candidate with
        {
            Chains = [.. candidate.Chains.Select(chain => chain with { Number = Apply(chain.Number) })],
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
        if (Chance(0.3))
        {
            return wiring with { Inversion = wiring.Inversion ^ (1 << bit) };
        }

        // The wire takes another source bit, and a wire that had that bit gets this one's.
        int[] order = [.. wiring.Order];
        int source = Chance(0.4) ? order[bit == 0 ? 1 : bit - 1] : Other(order[bit], shape.SourceBits);
        int holder = Array.IndexOf(order, source);
        int inversion = wiring.Inversion;
        if (holder >= 0)
        {
            order[holder] = order[bit];
            inversion ^= (((inversion >> bit) ^ (inversion >> holder)) & 1) * ((1 << bit) | (1 << holder));
        }

        order[bit] = source;
        return new Wiring(new(order), inversion ^ (Chance(0.25) ? 1 << bit : 0));
    }

    private SourceRegister RandomLfsr()
    {
        int[] taps = Taps[shape.SourceBits].Value;
        return new SourceRegister(shape.SourceBits, taps[random.Next(taps.Length)], random.Next(shape.StreamLength));
    }

    private Wiring RandomWiring(int bits) => Top(random.Permutation(shape.SourceBits), bits);

    private Wiring Top(IEnumerable<int> order, int bits) =>
        new([.. order.Skip(shape.SourceBits - bits)], random.Next(1 << bits));

    private double Headroom() => 0.4 * random.NextShare() * random.NextShare();

    private double Signed() => (2 * random.NextShare()) - 1;

    private bool Chance(double probability) => random.NextShare() < probability;

    private int Other(int value, int count) => (value + 1 + random.Next(count - 1)) % count;
}
