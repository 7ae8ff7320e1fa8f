using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>
/// Inputs that uniform samples of many inputs all but never give: flat windows, edges, dark and bright pixels, small
/// signals, and the corners at which sums saturate.
/// </summary>
public static class HardPoints
{
    private const int Families = 8;

    // Nearness to a level is a power of two, down to this many halvings of a domain.
    private const int MostHalvings = 10;

    /// <summary>Seeded points, as shares of the domains that the inputs can really have.</summary>
    public static double[][] Of(IReadOnlyList<InputPort> ports, int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        return Arrays.Of(count, index =>
        {
            double level = Level();
            double other = Level();
            double odds = random.NextShare();
            double spread = Binary.Power(-random.Next(MostHalvings + 1));
            int odd = random.Next(ports.Count);
            return Arrays.Of(ports.Count, input => ports[input].Snap(Interval.Unit.Clamp((index % Families) switch
            {
                0 => index < 2 * Families ? index / Families : random.NextShare() < odds ? 1 : 0,
                1 => level + Noise(),
                2 => Noise(),
                3 => 1 - Noise(),
                4 => ports[input].Domain.ShareOf(0) + Noise(),
                5 => random.NextShare() < odds ? level : other,
                6 => input == odd ? random.NextShare() : level,
                _ => random.NextShare() < odds ? random.Next(2) : random.NextShare(),
            })));

            double Noise() => spread * ((2 * random.NextShare()) - 1);
        });

        double Level() => random.Next(3) == 0 ? random.Next(2) : random.NextShare();
    }
}
