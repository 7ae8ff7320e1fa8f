using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>How an input's code is read: the top bits choose a segment, and the next are a place within it.</summary>
public readonly record struct Split(int TopBits, int LowBits)
{
    public int Bits => TopBits + LowBits;
}

/// <summary>One bit of an input's code, and how far it moves the index into a table when it is set.</summary>
public readonly record struct Tap(int Input, int Bit, int Stride);

/// <summary>
/// One addend: the entry at the cell's index, plus an offset and the taps, times 2^Shift rounded down.
/// </summary>
public sealed record Term(int Offset, EquatableArray<Tap> Taps, int Shift);

/// <summary>
/// A count as (Start + the terms) without its low bits. The cell's index is the sum of each input's top bits times its
/// stride. This one form serves every datapath that is not stochastic, here and in the run-time library.
/// </summary>
public sealed record TermSum(
    EquatableArray<int> TopBits, EquatableArray<int> Strides, EquatableArray<Term> Terms, int Start, int DroppedBits);

/// <summary>A datapath in which each bit of a code has its own binary weight. It is not stochastic.</summary>
public abstract record PositionalDatapath(EquatableArray<Split> Splits, int ThresholdBits)
    : Datapath(Math.Max(Splits.Max(split => split.Bits), 1), ThresholdBits)
{
    public override bool IsStochastic => false;

    public override string GateName => "sum";

    public abstract TermSum Sum { get; }

    protected string Segments => $"{string.Join(" × ", Splits.Select(split => 1 << split.TopBits))} segments";

    public override int SegmentsOf(int input) => 1 << Splits[input].TopBits;

    /// <summary>The table that <see cref="Sum"/> indexes.</summary>
    public virtual int[] Entries(IReadOnlyList<int> thresholds) => [.. thresholds];

    public override Counter NewCounter(int[][] tables) => new TermCounter(Sum, CodeBits, [.. tables.Select(Entries)]);

    /// <summary>What one step of each digit is worth in the codeword.</summary>
    protected int[] Strides() =>
        Arrays.Of(Splits.Count, input => Radices.Take(input).Aggregate(1, (product, digit) => product * digit.Radix));

    /// <summary>Where in the code an input's low bit is, counting from 1 for the one worth half a segment.</summary>
    protected int BitOf(int input, int place) => CodeBits - Splits[input].TopBits - place;

    private sealed class TermCounter(TermSum sum, int codeBits, int[][] tables) : Counter(tables.Length)
    {
        private readonly int[] held = new int[sum.Terms.Count];
        private readonly int[] shifts = [.. sum.Terms.Select(term => term.Shift)];
        private readonly Tap[][][] taps = Arrays.Of(sum.TopBits.Count, input =>
            sum.Terms.Select(term => term.Taps.Where(tap => tap.Input == input).ToArray()).ToArray());

        private int axis;

        [MethodImpl(Hot.Loop)]
        public override void Hold(int axis, int[] codes)
        {
            this.axis = axis;
            for (int term = 0; term < held.Length; term++)
            {
                held[term] = sum.Terms[term].Offset;
                for (int input = 0; input < codes.Length; input++)
                {
                    held[term] += input == axis ? 0 : Cell(input, codes[input]) + Move(taps[input][term], codes[input]);
                }
            }
        }

        [MethodImpl(Hot.Loop)]
        public override int Count(int output, int code)
        {
            int[] table = tables[output];
            Tap[][] own = taps[axis];
            int total = sum.Start, cell = Cell(axis, code);
            for (int term = 0; term < held.Length; term++)
            {
                total += Binary.Shift(table[held[term] + cell + Move(own[term], code)], shifts[term]);
            }

            return total >> sum.DroppedBits;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Move(Tap[] taps, int code)
        {
            int move = 0;
            foreach (Tap tap in taps)
            {
                move += ((code >> tap.Bit) & 1) * tap.Stride;
            }

            return move;
        }

        private int Cell(int input, int code) => (code >> (codeBits - sum.TopBits[input])) * sum.Strides[input];
    }
}
