using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// Volder's CORDIC in its vectoring mode, on two unsigned raw numbers y and x of one width. Step i turns the vector
/// towards the x axis by atan 2^−i, with a shift and an addition for each of x and y. An addend is negated by
/// inverting its bits. The result is the last x, which is the length times a gain of about 1.65, or else a bit for
/// each step after the first, the earliest on top, that is set if it turned upwards.
/// </summary>
/// <param name="Arguments">y and x.</param>
/// <param name="Bits">The width to which both are first shifted.</param>
/// <param name="Steps">The number of steps.</param>
public sealed record Cordic(EquatableArray<Link> Arguments, int Bits, int Steps) : Block(Arguments)
{
    public const string Name = "cordic";

    public const int FewestBits = 4;
    public const int MostBits = 40;

    // No length grows by more than this gain, and no vector is longer than this many times 2^Bits after it.
    private const double MostGain = 1.65;
    private const double MostLength = 2.33;

    // From this step on, a length needs one low bit less of y on each.
    private const int FirstToDrop = 4;

    /// <summary>
    /// For an angle, the steps that change x; it hardly changes after a third of them. Null for a length. The vector of
    /// an angle is first shifted up until it has a top bit.
    /// </summary>
    public int? TurningSteps { get; init; }

    public override string Kind => Name;

    public override EquatableArray<FixedFormat> Formats => [FixedFormat.Unsigned(IsAngle ? Steps - 1 : Bits + 2)];

    public override string? Flaw => Takes(2)
        ?? (Arguments.Any(link => link.Format.IsSigned || link.Format.Bits != ArgumentBits)
            ? "must have unsigned arguments of one width"
            : null)
        ?? (Bits < Math.Max(FewestBits, IsAngle ? 0 : ArgumentBits) ? "has too few bits" : null)
        ?? (Bits > MostBits ? "has too many bits" : null)
        ?? (Steps < 2 || Steps > Bits + 1 || TurningSteps < 1 ? "has too few or too many steps" : null);

    public bool IsAngle => TurningSteps is not null;

    public int ArgumentBits => Arguments[0].Format.Bits;

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"the {(IsAngle ? "turns that give the angle" : "length, times a gain,")} of ({arguments[1]}, {arguments[0]}), "
        + $"by a CORDIC of {Steps} steps on {Bits} bits";

    public bool Turns(int step) => !(step >= TurningSteps);

    /// <summary>
    /// What a step's rounding may take from y; for a length, from the size of y. Low bits that are dropped on both
    /// sides of the difference can also add to that size.
    /// </summary>
    public Interval LossOfY(int step)
    {
        long before = 1L << DroppedBefore(step);
        long after = 1L << DroppedBefore(step + 1);
        return new Interval(before - after, (2 * after) - before);
    }

    /// <summary>The most that a step's rounding takes from a length's x.</summary>
    public double LossOfX(int step) => 1 - Binary.Power(DroppedBefore(step) - step);

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results)
    {
        Expression[] both = [arguments[0].Word, arguments[1].Word];
        both = Array.ConvertAll(IsAngle ? Normalised(net, both) : both, word => word.Take(ArgumentBits - Bits, Bits));
        Expression size = net.Wire("size0", both[0]);
        Expression x = net.Wire("x0", both[1]);
        Expression isBelow = Expression.Zero;
        var signs = new List<Expression>();
        for (int step = 0; step < Steps; step++)
        {
            // y is held as a sign, and bits that are inverted if it is negative. That inversion follows the sum, and
            // so can share its look-up table. A length is the same for either sign, and keeps none.
            net.Paragraph($"Step {step}.");
            signs.Add(isBelow);
            int dropped = DroppedBefore(step + 1);
            int bits = BitsOfYAfter(step);
            Expression less = net.Wire(
                $"less{step}",
                size.Take(dropped - DroppedBefore(step), bits) + ~x.Take(step + dropped, bits) + isBelow.Resize(bits));
            if (Turns(step))
            {
                int xBits = step == 0 ? Bits + 1 : Bits + 2;
                x = net.Wire($"x{step + 1}", x.Resize(xBits) + size.Take(step - DroppedBefore(step), xBits));
            }

            size = net.Wire($"size{step + 1}", less.Resize(bits - 1) ^ less[bits - 1].Repeat(bits - 1));
            if (IsAngle)
            {
                isBelow = net.Wire($"below{step + 1}", isBelow ^ less[bits - 1]);
            }
        }

        return new Elaboration([IsAngle ? Expression.Join(signs.Skip(1)) : x.Resize(Bits + 2)]);
    }

    private static Expression[] Normalised(NetlistBuilder net, Expression[] both)
    {
        net.Paragraph("Both are shifted up alike until one has its top bit set, which leaves their angle as it is.");
        int bits = both[0].Bits;
        for (int shift = (int)Binary.PowerBelow(Math.Max(bits - 1, 1)); shift > 0; shift /= 2)
        {
            Expression tops = Expression.Join(both.Select(word => word.Take(bits - shift, shift)));
            Expression shifts = net.Wire($"shifts{shift}", tops.Is(0));
            for (int side = 0; side < both.Length; side++)
            {
                Expression word = both[side];
                both[side] = net.Wire($"shifted{shift}_{side}", shifts.Choose(word.Take(-shift, bits), word));
            }
        }

        return both;
    }

    private int DroppedBefore(int step) => IsAngle ? 0 : Math.Max(step + 1 - FirstToDrop, 0);

    /// <summary>After step i, y is within 2^−i of x, and of all that rounding has taken from it.</summary>
    private int BitsOfYAfter(int step)
    {
        double loss = Enumerable.Range(0, step + 1).Sum(earlier => LossOfY(earlier).Max);
        double most = (((MostLength * (1L << Bits)) + (MostGain * loss)) / (1L << step)) + loss;
        return step == 0 ? Bits + 1 : Binary.Width((long)Math.Ceiling(most) >> DroppedBefore(step + 1)) + 1;
    }
}
