using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Builds the blocks for a plan's lengths and angles.</summary>
internal sealed class CordicBlocks(CandidateBuilder builder)
{
    // In place of an operand: the CORDIC's own word lengths.
    private const int StepsPlace = 2;
    private const int WidthPlace = 3;
    private const int TurningPlace = 4;
    private const int DigitsPlace = 5;

    // So many signed digits of a length's scale are as good as exact.
    private const int MostDigits = 12;

    // The bits beyond a level that an angle's words and its tables usually have.
    private const int GuardBits = 4;

    // So many turns are looked up together. One look-up table of any FPGA takes them.
    private const int TurnsPerTable = 4;

    private BlockList Blocks => builder.Blocks;

    private int Level => builder.Parameters.Level;

    /// <summary>A length, whose scale has the middle of the CORDIC's gains taken out.</summary>
    /// <param name="node">The length.</param>
    /// <param name="gain">The factor by which it is multiplied on the way to a result.</param>
    public Quantity Length(Node node, double gain)
    {
        (QuantisedValue[] sides, Link[] links) = Sides(node);
        int given = links[0].Format.Bits;
        int bits =
            Get(node, WidthPlace, Math.Max(given, Cordic.FewestBits), Cordic.MostBits, Math.Max(Level, given) + 1);
        var cordic = new Cordic([.. links], bits, Get(node, StepsPlace, 2, bits + 1, (Level / 2) + 1));
        Interval stretch = CordicError.GainOf(cordic);
        Interval rounding = CordicError.OfLength(cordic);
        double scale = Binary.Power(bits - given);
        double longest = PortableMath.Hypot(sides[0].Word.Raws.Max, sides[1].Word.Raws.Max);
        double most = Math.Ceiling((stretch.Max * scale * longest) + rounding.Max);
        BoundedLink word = Blocks.Add(cordic, new Interval(0, most));

        double unit = sides[0].Step / scale;
        double step = unit / stretch.At(0.5);
        LinearForm form = LinearForm.Of(word, step);
        Interval cut = default;
        if (builder.Parameters.Is(new Position(node), ParameterKind.Aligned, usual: true))
        {
            int digits = Get(node, DigitsPlace, 1, MostDigits, Level / 3);
            (form, step, cut) = ByShifts(word, step, Math.Abs(gain), digits);
        }

        var noise = new Noise((step * rounding) + cut) { Relative = (step / unit * stretch) + -1 };
        var notNegative = new Interval(0, double.PositiveInfinity);
        Estimate estimate = builder.Rounder.Noisy(builder.Exact(node, sides), noise, notNegative, word, default);
        return new Quantity(form, estimate, noise.Rounding.At(0.5) + sides.Average(side => side.Bias));
    }

    /// <summary>The turns are added up from tables, in steps that the gain makes a power of two.</summary>
    public Quantity Angle(Node node, double gain)
    {
        (QuantisedValue[] sides, Link[] links) = Sides(node);
        int bits = Get(node, WidthPlace, Cordic.FewestBits, Cordic.MostBits, Level + GuardBits);
        int steps = Get(node, StepsPlace, 2, bits + 1, Level + 1);
        var cordic =
            new Cordic([.. links], bits, steps) { TurningSteps = Get(node, TurningPlace, 1, steps, (Level / 3) + 2) };
        Interval error = CordicError.OfAngle(cordic);
        if (!(error.Width < 1))
        {
            throw new Obstacle(node.Site, "this angle has too few bits");
        }

        var position = new Position(node);
        int resultBits = builder.Parameters.Get(position, ParameterKind.Bits, 2, Rounder.UsualMostBits, Level);
        int guardBits = builder.Parameters.Get(position, ParameterKind.WeightBits, 0, GuardBits, GuardBits);
        double quarterTurn = Binary.PowerBelow(Math.Abs(gain) * Math.PI / 2 * (1 + Lattice.Epsilon)) / Math.Abs(gain);
        double step = quarterTurn * Binary.Power(2 - resultBits);
        double fine = Binary.Power(-guardBits);

        // The first table also centres the error, and makes rounding down round to the nearest.
        Link turns = Blocks.AddAll(cordic)[0];
        error = (1 / step * error) + new Interval(fine - 1, 0);
        double constant = (CordicError.TurnOf(0) / step) - error.At(0.5);
        error += -error.At(0.5);
        var tables = new List<(Link Index, double[] Entries)>();
        for (int last = steps - 1; last >= 1; last -= TurnsPerTable)
        {
            int count = Math.Min(TurnsPerTable, last);
            double[] exact = Arrays.Of(1 << count, signs => Enumerable.Range(0, count)
                .Sum(bit => CordicError.TurnOf(last - bit) / step * (1 - (2 * ((signs >> bit) & 1)))));
            double added = last == count ? constant : -exact.Min();
            constant -= added;
            double[] entries = Array.ConvertAll(exact, angle => Math.Round((angle + added) / fine));
            error += Interval.Spanning(entries.Zip(exact, (entry, angle) => (entry * fine) - angle - added));
            var index = new Wires([turns], [new BitRun(0, steps - 1 - last, count)], FixedFormat.Unsigned(count));
            tables.Add((Blocks.AddAll(index)[0], entries));
        }

        Interval raws = Lattice.Whole.Within((1 / step * node.Range) + error);
        FixedFormat format = BlockList.Holding(raws, 0);
        Term[] terms =
            [.. tables.Select(table => new Term(Stored(table.Index, table.Entries, format.Bits + guardBits), fine))];
        BoundedLink word = Blocks.Sum(terms, 0, format, raws);
        Estimate estimate = builder.Rounder.Noisy(
            builder.Exact(node, sides), new Noise(step * error), Interval.Everything, word, new Lattice(step, 0));
        return new Quantity(LinearForm.Of(word, step), estimate);
    }

    /// <summary>
    /// A word times about a step, as shifted copies that drop their low bits. That takes narrower adders than an exact
    /// product. The gain makes each copy's weight a power of two.
    /// </summary>
    /// <returns>The sum of the copies, the step that it comes to, and what dropping the bits adds.</returns>
    private (LinearForm Form, double Step, Interval Cut) ByShifts(
        BoundedLink word, double step, double gain, int digits)
    {
        double first = Binary.PowerNearest(step * gain) / gain;
        LinearForm form = LinearForm.Of(0);
        Interval cut = default;
        double sum = 0;
        for (int digit = 0; digit < digits && Math.Abs((step / first) - sum) * word.Raws.Max >= 1; digit++)
        {
            int sign = Math.Sign((step / first) - sum);
            double share = Binary.PowerNearest(Math.Abs((step / first) - sum));
            var raws = new Interval(0, Math.Floor(share * word.Raws.Max));
            BoundedLink copy = Blocks.Sum([new Term(word, share)], 0, BlockList.Holding(raws, 0), raws);
            form += LinearForm.Of(copy, sign * first);
            cut += sign * first * new Interval(share - 1, 0);
            sum += sign * share;
        }

        return (form, sum * first, cut);
    }

    /// <summary>A negative entry wraps, as the sum that reads it does.</summary>
    private BoundedLink Stored(Link index, double[] entries, int bits)
    {
        int[] wrapped = Array.ConvertAll(entries, entry => (int)((long)entry & ((1L << bits) - 1)));
        var raws = new Interval(0, wrapped.Max());
        return Blocks.Add(new LookUp([index], [.. wrapped], BlockList.Holding(raws, 0)), raws);
    }

    private int Get(Node node, int place, int least, int most, int usual) =>
        builder.Parameters.Get(new Position(node, place), ParameterKind.Bits, least, most, usual);

    /// <summary>
    /// The two sides in one step and one unsigned format. Each saturates at 0, in case an error takes it below.
    /// </summary>
    private (QuantisedValue[] Sides, Link[] Links) Sides(Node node)
    {
        Quantity[] x = Array.ConvertAll(node.Operands, operand => builder.Lower(operand, 1));
        Quantiser quantiser = builder.Rounder.QuantiserFor(x, new Position(node, 0), 0, 1);
        quantiser = quantiser with { Limits = quantiser.Limits with { Min = 0 } };
        QuantisedValue[] sides =
            Arrays.Of(2, side => builder.Rounder.Apply(x[side], new Position(node, side), quantiser));
        FixedFormat format = BlockList.Holding(sides[0].Word.Raws.Hull(sides[1].Word.Raws), 0);
        return (sides, Array.ConvertAll(sides, side => Blocks.As(side.Word, format).Link));
    }
}
