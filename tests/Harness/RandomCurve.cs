using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Testing;

/// <summary>Curves with random folds, octaves, precisions and tables, for <see cref="RandomCircuit"/>.</summary>
internal static class RandomCurve
{
    public static CurveDatapath Datapath(Random random, bool isSerial)
    {
        int codeBits = random.Next(3, 17);
        int placeBits = random.Next(3, codeBits + 1);
        int countBits = random.Next(1, 17);
        var fold = new Fold(random.Next(4 << placeBits), placeBits)
        {
            Mirrors = Side(),
            Inverts = Side(),
            Ramps = random.Next(2) == 0 ? default : Side(),
            RampShift = random.Next(-4, 4),
        };
        var octaves = new Octaves(random.Next(2) * random.Next(Binary.Width(placeBits - 1) + 1), random.Next(2) == 0);
        int mostLow = placeBits - Math.Sign(octaves.Stages);
        int lowBits = random.Next(Math.Max(mostLow - 4, 1), mostLow + 1);
        int sumBits = random.Next(2) == 0 ? countBits : random.Next(1, countBits + 1);
        int guard = random.Next(5);
        var outline = new Outline(
            codeBits, fold, octaves, lowBits, new Window(countBits, sumBits, random.Next(1 << (countBits - sumBits))));
        int read = random.Next(isSerial ? 1 : 0, lowBits + 1);
        int shift = random.Next(4);
        CurveDatapath datapath = isSerial
            ? new HornerDatapath(
                outline,
                guard,
                read,
                shift,
                random.Next(2) * random.Next(1, read + 1),
                random.Next(3),
                random.Next(2) == 0)
            {
                SpareClocks = read % 3,
            }
            : new LineDatapath(outline, guard, read, shift);
        if (!isSerial && read > 0 && lowBits % 2 == 0)
        {
            datapath = new MultiplierDatapath(outline, guard, read, shift, codeBits % (read + 1), placeBits % 3);
        }

        int bits = datapath.EntryBits;
        return datapath with { Rests = [.. datapath.Rests.Select(_ => random.Next(1 << random.Next(bits)))] };

        Side Side() => new(random.Next(4), random.Next(2) == 0);
    }

    /// <summary>Each column has a width of its own, and a signed one has either sign or only one.</summary>
    public static EquatableArray<int> Entries(CurveDatapath datapath, Random random) =>
    [
        .. datapath.Parts.SelectMany(part =>
        {
            int bound = 1 << random.Next(datapath.EntryBits / 2, datapath.EntryBits + 1);
            int signs = random.Next(3);
            return Arrays.Of(part.Length, _ => random.Next(bound)
                * (part.IsSigned && (signs == 2 || (signs == 1 && random.Next(2) == 0)) ? -1 : 1));
        }),
    ];
}
