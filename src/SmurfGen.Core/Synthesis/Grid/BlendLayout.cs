using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>A layout whose streams choose among the corners of a cell, so that the total is a blend of those.</summary>
internal abstract record BlendLayout(EquatableArray<Split> Splits) : Layout(Splits)
{
    public override int Entries => Splits.Aggregate(1, (product, split) => product * ((1 << split.TopBits) + 1));

    public override int[] Sides => [.. Splits.Select(split => (1 << split.TopBits) + 1)];

    // Blending two independent roundings at a uniform place leaves √(2/3) of their error, along each input.
    public override double Noise => Splits.Aggregate(MeanRounding, (noise, _) => noise * 0.82);

    [MethodImpl(Hot.Loop)]
    public override Influence InfluenceOn(int[][] codes)
    {
        int words = (Clocks + 63) / 64;
        int inputs = codes.Length;
        int codeBits = CodeBits;
        ulong[][] streams = Arrays.Of(inputs, input => Streams(input, codes[input], words));
        int[] strides = Strides();
        int[] offsets = new int[1 << inputs];
        ulong[][] gates = Gates(words);
        var influence = new Influence(Entries);

        // The clocks that are spent at each corner, split in two by one input after another.
        ulong[] corners = new ulong[words << inputs];
        for (int sample = 0; sample < codes[0].Length; sample++)
        {
            corners.AsSpan(0, words).Fill(Clocks < 64 ? (1UL << Clocks) - 1 : ulong.MaxValue);
            offsets[0] = 0;
            for (int input = 0; input < inputs; input++)
            {
                int lower = (codes[input][sample] >> (codeBits - Splits[input].TopBits)) * strides[input];
                for (int corner = 0, upper = 1 << input; corner < 1 << input; corner++, upper++)
                {
                    offsets[corner] += lower;
                    offsets[upper] = offsets[corner] + strides[input];
                    for (int word = 0; word < words; word++)
                    {
                        corners[(upper * words) + word] =
                            corners[(corner * words) + word] & streams[input][(sample * words) + word];
                        corners[(corner * words) + word] ^= corners[(upper * words) + word];
                    }
                }
            }

            for (int corner = 0; corner < offsets.Length; corner++)
            {
                int weight = 0;
                for (int word = 0; word < words; word++)
                {
                    weight += Weigh(corners[(corner * words) + word]);
                }

                if (weight > 0)
                {
                    influence.Add(offsets[corner], sample, weight);
                    foreach (ulong[] gate in gates)
                    {
                        int passed = 0;
                        for (int word = 0; word < words; word++)
                        {
                            passed += Binary.PopCount(corners[(corner * words) + word] & gate[word]);
                        }

                        influence.AddDetail(offsets[corner], passed);
                    }
                }
            }
        }

        return influence.Close();
    }

    public override double Coefficient(int entry, int key) => (double)key / Gain;

    public override Interval Extent(double[] real) => new(real.Min(), real.Max());

    public override WorkingTable Round(double[] real, double zero, double unit, int bits)
    {
        var allowed = new Interval(0, (1 << bits) - 1);
        return new Grid(
            this, Array.ConvertAll(real, value => (int)Math.Round(allowed.Clamp((value - zero) / unit))), bits);
    }

    /// <summary>For each code in turn, words with a bit for each clock on which the input's stream has a one.</summary>
    protected abstract ulong[] Streams(int input, int[] codes, int words);

    /// <summary>If a θ-gate takes the low bits: for each value of those, the clocks on which it gives a one.</summary>
    protected virtual ulong[][] Gates(int words) => [];

    /// <summary>What a word of clocks multiplies an entry by.</summary>
    protected abstract int Weigh(ulong clocks);

    private int[] Strides() => Arrays.Strides(Sides);

    private sealed class Grid(BlendLayout layout, int[] entries, int bits) : WorkingTable(entries)
    {
        // Neighbours share their samples, so one change in this many trades one against the other.
        private const int PairedPart = 4;

        private readonly int[] strides = layout.Strides();

        public override bool Allows(int entry, int value) => value >= 0 && value >> bits == 0;

        public override int Neighbour(int entry, SeededRandom random)
        {
            int input = random.Next(strides.Length);
            int last = 1 << layout.Splits[input].TopBits;
            int digit = entry / strides[input] % (last + 1);
            return entry + (digit == 0 || (digit < last && random.Next(2) == 0) ? strides[input] : -strides[input]);
        }

        public override (int Entry, int Change)? Partner(int entry, int value, SeededRandom random) =>
            random.Next(PairedPart) == 0 ? (Neighbour(entry, random), Math.Sign(Entries[entry] - value)) : null;

        public override Action<int, int> Track(TableLogic logic)
        {
            (int Name, int Radix)[] digits = [.. layout.Splits.Select((split, i) => (i, (1 << split.TopBits) + 1))];
            (int last, int radix) = digits[digits.Length - 1];
            if (!Selection.Splits(radix))
            {
                return logic.Add(digits, bits, Entries).Set;
            }

            int row = strides[last];
            TableLogic.Tree[] halves =
            [
                .. Selection.ByParity(Entries, radix).Select((ofParity, parity) =>
                    logic.Add([.. digits.Take(last), (last + parity, ofParity.Length / row)], bits, ofParity)),
            ];
            return (entry, value) => halves[entry / row % 2].Set((entry / row / 2 * row) + (entry % row), value);
        }
    }
}
