using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>A decomposition with its tables filled in: the initial values, then the offsets.</summary>
internal sealed record TableSum(Decomposition Shape, Addend[] Addends)
{
    // Areas in multiplexers.
    private const int FullAdder = 5, HalfAdder = 3, FlipFlop = 3;

    /// <summary>Roughly its area, in multiplexers; enough to rank sums for synthesis.</summary>
    public int Cost => Addends.Sum(addend => addend.Cost) + (FlipFlop * Shape.ResultBits)
        + (FullAdder * Math.Max(Addends.Skip(1).Sum(addend => addend.Bits) - Shape.ZeroBits, 0))
        + (HalfAdder * (Shape.SumBits - Addends.Skip(1).Select(addend => addend.Bits).DefaultIfEmpty().Max()));

    /// <summary>Fills in the tables; null if the offsets alone would overflow the sum.</summary>
    public static TableSum? Fill(Decomposition shape, Planes planes)
    {
        InputBit[] top = Decomposition.Address(shape.TopBits);
        int[] reach = new int[planes.Means.Length];
        Addend[] offsets = [.. shape.Words.Select((_, word) => Offsets(shape, word, planes, top, reach))];
        if (offsets.Any(offset => offset.Bits > shape.SumBits))
        {
            return null;
        }

        // Each offset t stands for t + ½, and is stored above a bias, which spares the adders its sign.
        int words = offsets.Length, bias = offsets.Sum(offset => 1 << (offset.Bits - 1));
        int mask = (1 << shape.SumBits) - 1;
        double span = shape.Span, grain = 1 << shape.ZeroBits;
        int[] initial = new int[reach.Length];
        for (int cell = 0; cell < initial.Length; cell++)
        {
            double least = Math.Ceiling((reach[cell] + words - bias) / grain);
            double most = Math.Floor((mask - reach[cell] - bias) / grain);
            if (least > most)
            {
                return null;
            }

            double ideal = ((planes.Means[cell] * span) + ((words - 1) / 2.0) - bias) / grain;
            initial[cell] = (int)(grain * Math.Clamp(Math.Round(ideal), least, most)) & mask;
        }

        return new TableSum(shape, [new Addend(top, initial, shape.SumBits), .. offsets]);
    }

    /// <summary>The result at each point. Codes are by input, and of the widest width.</summary>
    public int[] Results(int[][] codes)
    {
        int[] sums = new int[codes[0].Length];
        Array.ForEach(Addends, addend => addend.AddTo(sums, codes));
        (int mask, int guard) = ((1 << Shape.SumBits) - 1, Shape.GuardBits);
        return Array.ConvertAll(sums, sum => (sum & mask) >> guard);
    }

    /// <summary>Makes one word's table, and adds its largest offset in each cell to <paramref name="reach"/>.</summary>
    private static Addend Offsets(Decomposition shape, int index, Planes planes, InputBit[] top, int[] reach)
    {
        SubWord word = shape.Words[index];
        int[] kept = [.. Enumerable.Range(0, top.Length).Where(at => top[at].Place < word.SlopeBits[top[at].Input])];
        int[] regions = new int[reach.Length];
        double[] slopes = new double[1 << kept.Length];
        int first = shape.FirstPlace(word.Input, index), count = 1 << word.Bits;
        double step = Math.ScaleB(shape.Span, kept.Length - top.Length - first - word.Bits);
        for (int cell = 0; cell < regions.Length; cell++)
        {
            foreach (int at in kept)
            {
                regions[cell] = (regions[cell] << 1) | ((cell >> (top.Length - 1 - at)) & 1);
            }

            slopes[regions[cell]] += step * planes.Slopes[word.Input][cell];
        }

        int[] largest = Array.ConvertAll(slopes, slope => Size(slope, count - 1));
        for (int cell = 0; cell < regions.Length; cell++)
        {
            reach[cell] += largest[regions[cell]];
        }

        int bits = 33 - int.LeadingZeroCount(largest.Max());
        int[] entries = Arrays.Of(slopes.Length * count, at =>
        {
            (double slope, int code) = (slopes[at / count], at % count);
            return (1 << (bits - 1)) + (slope >= 0 == 2 * code >= count ? Size(slope, code) : ~Size(slope, code));
        });
        InputBit[] own = Arrays.Of(word.Bits, bit => new InputBit(word.Input, first + bit));
        return new Addend([.. kept.Select(at => top[at]), .. own], entries, bits, word.Bits);

        int Size(double slope, int code) =>
            (int)Math.Min(Math.Abs(slope * (code - ((count - 1) / 2.0))), 1 << Decomposition.WidestWord);
    }
}
