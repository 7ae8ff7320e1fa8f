namespace SmurfGen;

/// <summary>
/// What a θ-gate compares its threshold with: one number per clock, spread evenly over its range. A source has state
/// and is not thread-safe; make a new one to repeat its sequence.
/// </summary>
public abstract class NumberSource
{
    /// <summary>The widest number that a source can give.</summary>
    public const int MaxBits = 30;

    /// <summary>Starts a source of a given width.</summary>
    /// <param name="bits">The width of its numbers, from 1 to <see cref="MaxBits"/>.</param>
    protected NumberSource(int bits) => Bits = Argument.InRange(bits, 1, MaxBits, nameof(bits));

    /// <summary>The width of the source's own numbers.</summary>
    public int Bits { get; }

    /// <summary>Takes the next number: its top bits, padded below with zeros if the source is narrower.</summary>
    /// <param name="bits">The width wanted, from 1 to <see cref="MaxBits"/>.</param>
    /// <returns>A number from 0 to 2^<paramref name="bits"/> - 1.</returns>
    public int Next(int bits)
    {
        Argument.InRange(bits, 1, MaxBits, nameof(bits));
        int number = Advance();
        if (number >> Bits != 0)
        {
            throw new InvalidOperationException(
                $"{GetType().Name}.{nameof(Advance)} gave {number}. It must stay from 0 to {(1 << Bits) - 1}.");
        }

        return bits <= Bits ? number >> (Bits - bits) : number << (bits - Bits);
    }

    /// <summary>
    /// Branches this source through a delay line, so that one generator serves several gates. The line starts full:
    /// the tap with the longest delay begins at this source's next number, and the others are ahead of it.
    /// </summary>
    /// <param name="delays">Each tap's delay in clocks, from 0 to 65,536.</param>
    /// <returns>
    /// One source per delay. They may be read in any order, and numbers are kept until every tap has read them.
    /// Read only the taps from now on.
    /// </returns>
    public NumberSource[] Share(params int[] delays)
    {
        if (Argument.NotNull(delays, nameof(delays)).Length == 0)
        {
            throw new ArgumentException("Pass one delay for each gate that shares the source.", nameof(delays));
        }

        foreach (int delay in delays)
        {
            Argument.InRange(delay, 0, DelayLine.MaxDelay, nameof(delays));
        }

        return new DelayLine(this, delays).Taps;
    }

    /// <summary>Gives the number for this clock and steps to the next.</summary>
    /// <returns>A number from 0 to 2^<see cref="Bits"/> - 1.</returns>
    protected abstract int Advance();
}
