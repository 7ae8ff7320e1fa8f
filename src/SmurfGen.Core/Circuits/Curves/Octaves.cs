using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// Turns a place into a floating-point number, so that equal segments of that halve in width with each octave towards
/// one end. The last octave reaches the end itself. With no stages, a place stays as it is.
/// </summary>
/// <param name="Stages">The stages of the shifter, which give 2^Stages + 1 octaves.</param>
/// <param name="AtTop">Whether the narrow segments are at the greatest place, and not at 0.</param>
public readonly record struct Octaves(int Stages, bool AtTop)
{
    /// <summary>How many numbers it can give for places of this width.</summary>
    public int Count(int placeBits) => Stages == 0 ? 1 << placeBits : ((1 << Stages) + 1) << (placeBits - 1);

    public int Of(int place, int placeBits)
    {
        if (Stages == 0)
        {
            return place;
        }

        int half = 1 << (placeBits - 1);
        int shift = 0;
        for (place ^= AtTop ? (2 * half) - 1 : 0; place < half && shift + 1 < 1 << Stages; place <<= 1)
        {
            shift++;
        }

        return place < half ? (half << Stages) + place : (half * (shift - 1)) + place;
    }

    /// <summary>The shifter, which has at least one stage.</summary>
    public Expression Elaborate(NetlistBuilder net, Expression place)
    {
        net.Paragraph("The place is shifted up to its leading one, so that segments shrink towards the steep end.");
        int bits = place.Bits;
        var shifts = new List<Expression>();
        Expression word = AtTop ? net.Wire("from_top", ~place) : place;
        for (int shift = 1 << (Stages - 1); shift > 0; shift /= 2)
        {
            shifts.Add(net.Wire($"shifts{shift}", word.Take(bits - shift, shift).Is(0)));
            word = net.Wire($"shifted{shift}", shifts[shifts.Count - 1].Choose(word.Take(-shift, bits), word));
        }

        Expression lead = word[bits - 1];
        Expression octave = net.Wire("octave", Expression.Join(shifts) & lead.Repeat(Stages));
        return net.Wire("floating", Expression.Join(~lead, octave, word.Resize(bits - 1)));
    }
}
