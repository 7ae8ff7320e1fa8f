using SmurfGen;

namespace Paper;

/// <summary>An LFSR that shifts past its whole width on each clock, so that successive numbers share no bits.</summary>
internal sealed class LeapingLfsr(LfsrSource register) : NumberSource(register.Bits)
{
    protected override int Advance()
    {
        // An odd number of shifts keeps the full period of 2^bits.
        for (int shift = 0; shift < ((Bits + 1) & ~1); shift++)
        {
            register.Next(Bits);
        }

        return register.Next(Bits);
    }
}
