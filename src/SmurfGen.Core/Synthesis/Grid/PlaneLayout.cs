using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// A <see cref="PlaneDatapath"/> to be fitted. In real numbers a cell has the value at its middle, and the rise across
/// it along each input.
/// </summary>
internal sealed record PlaneLayout(EquatableArray<Split> Splits, int SlopeShift, int Dropped) : Layout(Splits)
{
    // Mean errors in steps: of a slope's rounding at a mean distance from the middle, and of truncating one part.
    private const double SlopeRounding = 0.07;
    private const double PartTruncation = 0.15;

    // One more bit in a slope is one more in every part, so the steepest are cut by up to a tenth to save it.
    private const double KeptOfSteepest = 0.9;

    private readonly PlaneDatapath datapath = new(Splits, 1, SlopeShift, Dropped);
    private readonly int cells = 1 << Splits.Sum(split => split.TopBits);

    // The low bits of the input that each column of slopes belongs to.
    private readonly EquatableArray<int> lowBits = [.. Splits.Select(split => split.LowBits).Where(bits => bits > 0)];

    public override int Clocks => 1;

    public override int Entries => cells * (1 + lowBits.Count);

    public override int Gain => 1;

    public override int DroppedBits => Dropped;

    public override int[]? Sides => lowBits.Count == 0 ? [.. Splits.Select(split => 1 << split.TopBits)] : null;

    public override IEnumerable<int> Dimensions => [.. base.Dimensions, -SlopeShift, -Dropped];

    public override double Noise => Math.Sqrt((MeanRounding * MeanRounding) + lowBits.Sum(bits =>
        (SlopeRounding * SlopeRounding * (1 << (2 * SlopeShift)))
        + (PartTruncation * PartTruncation * Math.Max(bits - SlopeShift, 0))));

    /// <summary>The cell of each sample, given the codes by input and sample.</summary>
    [MethodImpl(Hot.Loop)]
    public static int[] CellsOf(EquatableArray<Split> splits, int[][] codes)
    {
        int[] cells = new int[codes[0].Length];
        int codeBits = Math.Max(splits.Max(split => split.Bits), 1);
        for (int input = codes.Length - 1; input >= 0; input--)
        {
            for (int sample = 0, top = splits[input].TopBits; sample < cells.Length; sample++)
            {
                cells[sample] = (cells[sample] << top) | (codes[input][sample] >> (codeBits - top));
            }
        }

        return cells;
    }

    /// <summary>
    /// Each cell's slope along an input, in the real table of some planes. The input must have low bits.
    /// </summary>
    public static ReadOnlySpan<double> SlopesOf(Layout planes, RealFit fit, int input)
    {
        int cells = 1 << planes.Splits.Sum(split => split.TopBits);
        return fit.Entries.AsSpan(cells * planes.Splits.Take(input + 1).Count(split => split.LowBits > 0), cells);
    }

    public override Datapath Datapath(int bits, int start) => new PlaneDatapath(Splits, bits, SlopeShift, Dropped);

    [MethodImpl(Hot.Loop)]
    public override Influence InfluenceOn(int[][] codes)
    {
        var influence = new Influence(Entries);
        int codeBits = CodeBits;
        int[] cellOf = CellsOf(Splits, codes);
        for (int sample = 0; sample < cellOf.Length; sample++)
        {
            int cell = cellOf[sample];
            influence.Add(cell, sample, 0);
            for (int input = 0; input < codes.Length; input++)
            {
                if (Splits[input] is { LowBits: > 0 } split)
                {
                    int lowBits = (codes[input][sample] >> (codeBits - split.Bits)) & ((1 << split.LowBits) - 1);
                    cell += cells;
                    influence.Add(cell, sample, lowBits);
                }
            }
        }

        return influence.Close();
    }

    public override double Coefficient(int entry, int key) =>
        entry < cells ? 1 : ((key + 0.5) / (1 << LowBitsOf(entry))) - 0.5;

    public override bool IsLevel(int entry) => entry < cells;

    // It may lack the slopes of some inputs.
    public override RealFit Adapt(Layout ideal, RealFit fit)
    {
        bool[] kept =
            [true, .. Splits.Where((_, input) => ideal.Splits[input].LowBits > 0).Select(split => split.LowBits > 0)];
        return fit with { Entries = [.. fit.Entries.Where((_, entry) => kept[entry / cells])] };
    }

    [MethodImpl(Hot.Loop)]
    public override void Changes(int entry, int from, int to, Influence influence, int[] changes)
    {
        int[] keys = influence.Keys[entry];
        if (entry < cells)
        {
            changes.AsSpan(0, keys.Length).Fill(to - from);
            return;
        }

        for (int index = 0, bits = LowBitsOf(entry); index < keys.Length; index++)
        {
            changes[index] = datapath.Rise(to, keys[index], bits) - datapath.Rise(from, keys[index], bits);
        }
    }

    public override Interval Extent(double[] real) => new(
        Enumerable.Range(0, cells).Min(cell => real[cell] - HalfRise(real, cell)),
        Enumerable.Range(0, cells).Max(cell => real[cell] + HalfRise(real, cell)));

    public override WorkingTable Round(double[] real, double zero, double unit, int bits)
    {
        int top = (1 << bits) - 1;
        var planes = new Planes(this, new int[real.Length], bits);
        for (int column = 1; column <= lowBits.Count; column++)
        {
            // One slope of the other sign costs as much as many, which a single step is not worth.
            double[] slopes =
                [.. real.Skip(column * cells).Take(cells).Select(rise => rise / unit / (1 << SlopeShift))];
            int most =
                Math.Min((1 << Binary.Width((int)Math.Min(KeptOfSteepest * slopes.Max(Math.Abs), top))) - 1, top);
            bool falls = slopes.Min() < -1;
            int low = falls ? -most : 0;
            int high = !falls || slopes.Max() > 1 ? most : 0;
            planes.Bounds[column] = (low, high);
            for (int cell = 0; cell < cells; cell++)
            {
                planes.Entries[(column * cells) + cell] = (int)Math.Round(new Interval(low, high).Clamp(slopes[cell]));
            }
        }

        for (int cell = 0; cell < cells; cell++)
        {
            int rise = planes.Rise(cell);
            planes.Entries[cell] = (int)Math.Round(
                new Interval(0, Math.Max(top - rise, 0)).Clamp(((real[cell] - zero) / unit) - (rise / 2.0)));
        }

        return planes;
    }

    private int LowBitsOf(int entry) => lowBits[(entry / cells) - 1];

    private double HalfRise(double[] real, int cell) =>
        lowBits.Select((bits, slope) => Math.Abs(real[((slope + 1) * cells) + cell]) * (1 - (1.0 / (1 << bits))))
            .Sum() / 2;

    private sealed class Planes(PlaneLayout layout, int[] entries, int bits) : WorkingTable(entries)
    {
        private readonly int cells = layout.cells;

        /// <summary>The least and greatest entry of each column.</summary>
        public (int Low, int High)[] Bounds { get; } = Arrays.Of(1 + layout.lowBits.Count, _ => (0, (1 << bits) - 1));

        public override int[]? ByAddress => Bounds.Length == 1 ? layout.datapath.CellsByAddress() : null;

        /// <summary>The most that a cell's slopes add to its base.</summary>
        public int Rise(int cell)
        {
            int rise = 0;
            for (int entry = cell + cells; entry < Entries.Length; entry += cells)
            {
                rise += layout.datapath.Rise(Math.Abs(Entries[entry]), -1, layout.LowBitsOf(entry));
            }

            return rise;
        }

        // A sum that overflowed the width would cost another bit in every adder.
        public override bool Allows(int entry, int value)
        {
            int cell = entry % cells;
            int was = Entries[entry];
            int before = Entries[cell] + Rise(cell);
            Entries[entry] = value;
            int after = Entries[cell] + Rise(cell);
            Entries[entry] = was;
            return value >= Bounds[entry / cells].Low && value <= Bounds[entry / cells].High
                && (after >> bits == 0 || after <= before);
        }

        public override int Neighbour(int entry, SeededRandom random) =>
            cells == 1 ? entry : entry ^ (1 << random.Next(Binary.Log2(cells)));

        // A slope turns about the middle of its cell, or now and then about an end.
        public override (int Entry, int Change)? Partner(int entry, int value, SeededRandom random)
        {
            if (entry < cells)
            {
                return null;
            }

            int rise = (Math.Abs(Entries[entry]) - Math.Abs(value)) << layout.SlopeShift;
            return (entry % cells, rise * (1 + random.Next(3)) / 4);
        }

        public override Action<int, int> Track(TableLogic logic)
        {
            int[] byAddress = layout.datapath.CellsByAddress();
            int[] addresses = Arrays.Inverse(byAddress);
            TableLogic.Tree[] trees = Arrays.Of(Bounds.Length, column => logic.Add(
                [(0, cells)],
                bits + 1,
                Array.ConvertAll(byAddress, cell => Word(column, Entries[(column * cells) + cell]))));
            return (entry, value) => trees[entry / cells].Set(addresses[entry % cells], Word(entry / cells, value));

            int Word(int column, int value) => (Math.Abs(value) << 1) | (value < 0 && Bounds[column].High > 0 ? 1 : 0);
        }
    }
}
