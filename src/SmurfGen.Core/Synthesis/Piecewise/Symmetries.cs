using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// Proposes folds from a function's samples. They need only be nearly right, since a fold's corrections take up what is
/// smooth, and the fit then checks every code.
/// </summary>
internal sealed class Symmetries
{
    // Pairs of values that are compared about a centre.
    private const int Probes = 16;

    // A fold saves too little unless it has this part of the values on its shorter side.
    private const int ShortestSidePart = 8;

    // A symmetry may be off by what the function changes in a few codes, if the function moves far more than that.
    private const double SlackSteps = 2;
    private const double LeastMoveInSlacks = 4;

    // A boundary is moved by up to this many codes if it then lies on one of the code's top three bits, with no adder.
    private const int MostBoundaryShift = 2;
    private const int TopBits = 3;

    // A period is looked for down to this many halvings of the widest fold.
    private const int MostHalvings = 8;

    // A line is taken out of the whole function if that leaves less than this share of its span.
    private const double MostLeftByLine = 0.25;

    // A corner bends the function by this many times as much as anything a few codes away does.
    private const int CornerSharpness = 16;
    private const int CornerCodes = 3;

    // A line that rises by less than a code over the widest input is none.
    private const int LeastShift = -16;

    private readonly ErrorEnvelope envelope;
    private readonly double[] y;
    private readonly int codeBits;
    private readonly double slack;

    private Symmetries(ErrorEnvelope envelope, int codeBits)
    {
        this.envelope = envelope;
        y = envelope.Wanted;
        this.codeBits = codeBits;

        // The few largest steps may be jumps.
        double[] steps = [.. y.Skip(1).Zip(y, (next, last) => Math.Abs(next - last)).OrderBy(step => step)];
        slack = (SlackSteps * steps[(steps.Length - 1) * (Probes - 1) / Probes]) + (2 * envelope.Tolerance);
    }

    private enum Kind
    {
        Even,
        Odd,

        /// <summary>Even, once a line is taken out of one side.</summary>
        Ramp,
    }

    /// <summary>The folds worth fitting, with ramps in codes of the result. The last is no fold at all.</summary>
    public static IEnumerable<Fold> Of(ErrorEnvelope envelope, int codeBits)
    {
        var symmetries = new Symmetries(envelope, codeBits);
        return ((Kind[])Enum.GetValues(typeof(Kind))).SelectMany(symmetries.Folds).Concat(symmetries.Line())
            .Concat(symmetries.Corner()).Append(new Fold(0, codeBits)).Distinct();
    }

    /// <summary>The power of two that is nearest to a slope's size.</summary>
    private static int ShiftOf(double slope) =>
        Binary.Log2((int)new Interval(1, int.MaxValue).Clamp(Math.Abs(slope) * Math.Sqrt(2) / Binary.Power(LeastShift)))
            + LeastShift;

    private static double PowerOf(double slope) => Math.Sign(slope) * Binary.Power(ShiftOf(slope));

    private static Fold WithRamp(Fold fold, Side side, double slope) =>
        fold with { Ramps = side, RampShift = ShiftOf(slope), Inverts = slope < 0 ? Side.Always : Side.Never };

    private IEnumerable<Fold> Line()
    {
        double slope = PowerOf((y[y.Length - 1] - y[0]) / (y.Length - 1));
        double[] rest = [.. y.Select((value, index) => value - (slope * index))];
        return rest.Max() - rest.Min() < MostLeftByLine * (y.Max() - y.Min())
            ? [WithRamp(new Fold(0, codeBits), Side.Always, slope)]
            : [];
    }

    /// <summary>No fold, but an offset that moves the sharpest corner or jump on to a boundary of segments.</summary>
    private IEnumerable<Fold> Corner()
    {
        double[] bends = Arrays.Of(Math.Max(y.Length - 3, 0), at => Bend(at + 1) + Bend(at + 2));
        int quarter = 1 << Math.Max(codeBits - 2, 0);
        return
            from at in Arrays.Largest(bends, 1)
            let offset = -(envelope.FirstCode + at + 2) & (quarter - 1)
            where offset > 0 && bends[at] * quarter > envelope.Tolerance && at >= CornerCodes
                && at + CornerCodes < bends.Length
                && bends[at] > CornerSharpness * Math.Max(bends[at - CornerCodes], bends[at + CornerCodes])
            select new Fold(offset, Binary.Width(envelope.FirstCode + y.Length - 1 + offset));

        double Bend(int at) => Math.Abs(y[at - 1] - (2 * y[at]) + y[at + 1]);
    }

    private IEnumerable<Fold> Folds(Kind kind)
    {
        // A centre is given as the sum of two values that face each other.
        int centre = 0;
        double best = double.PositiveInfinity;
        int last = y.Length - 1;
        for (int sum = 2 * y.Length / ShortestSidePart; sum <= (2 * last) - (2 * y.Length / ShortestSidePart); sum++)
        {
            double asymmetry = Asymmetry(kind, sum, y.Length) / Math.Max(Math.Min(sum, (2 * last) - sum), 1);
            if (asymmetry < best)
            {
                centre = sum;
                best = asymmetry;
            }
        }

        if (double.IsInfinity(best))
        {
            yield break;
        }

        int first = envelope.FirstCode;
        int near = first + ((centre + 1) / 2);
        int boundary = Binary.Roundest(near - MostBoundaryShift, near + MostBoundaryShift);
        if (boundary % (1 << Math.Max(codeBits - TopBits, 0)) != 0)
        {
            boundary = Binary.Roundest(near, first + (centre / 2) + 1);
        }

        int widest = Binary.Width(Math.Max(boundary - first - 1, first + last - boundary));
        Fold fold = About(widest);
        double slope = kind == Kind.Ramp ? SlopeAbout(centre, y.Length) : 0;
        bool upperMoves = Math.Abs(y[last] - y[centre / 2]) > Math.Abs(y[0] - y[centre / 2]);
        yield return kind == Kind.Ramp
            ? WithRamp(fold, upperMoves ? !fold.Mirrors : fold.Mirrors, upperMoves ? slope : -slope)
            : fold;

        if (kind != Kind.Ramp && Wave(kind, centre, widest) is var (placeBits, inverts))
        {
            yield return About(placeBits) with { Inverts = inverts };
        }

        Fold About(int bits) => new(((1 << bits) - boundary) & ((4 << bits) - 1), bits)
        {
            Mirrors = !new Side(1),
            Inverts = kind == Kind.Odd ? !new Side(1) : Side.Never,
        };
    }

    /// <summary>
    /// The shortest quarter of a wave, if the function is one. It is symmetric about the end of every quarter: in one
    /// way at every other end, the centre among them, and in either way at those between.
    /// </summary>
    private (int Bits, Side Inverts)? Wave(Kind kind, int centre, int widest)
    {
        for (int bits = Math.Max(widest - MostHalvings, 1); bits < widest; bits++)
        {
            int[] ends =
            [
                .. Enumerable.Range(-(centre >> (bits + 1)), (y.Length >> bits) + 1)
                    .Where(end => Math.Min(SumOf(end), (2 * (y.Length - 1)) - SumOf(end)) > 1 << (bits - 1)),
            ];
            if (ends.Length < 2)
            {
                continue;
            }

            foreach (Kind between in (Kind[])[Kind.Even, Kind.Odd])
            {
                // A quarter's low bit changes at every end, and its high bit at those between.
                double AsymmetryAt(int end) => Asymmetry(end % 2 == 0 ? kind : between, SumOf(end), 1 << bits);
                if (!ends.Select(AsymmetryAt).Any(double.IsInfinity))
                {
                    return (bits, new Side((kind == Kind.Odd ? 1 : 0) | (kind == between ? 0 : 2)));
                }
            }

            int SumOf(int end) => centre + (end << (bits + 1));
        }

        return null;
    }

    /// <summary>The upper values that have a partner about a centre, up to some distance from it.</summary>
    private (int First, int Last) Upper(int sum, int most) =>
        ((sum / 2) + 1, Math.Min(Math.Min(sum, y.Length - 1), (sum / 2) + most));

    /// <summary>The slope, as a power of two, by which the upper side of a centre outruns the lower.</summary>
    private double SlopeAbout(int sum, int most) =>
        Upper(sum, most).Last is var far ? PowerOf((y[far] - y[sum - far]) / (far - (sum / 2.0))) : 0;

    /// <summary>How far a symmetry is off, as a share of the function's movement; infinite if it is too far.</summary>
    [MethodImpl(Hot.Loop)]
    private double Asymmetry(Kind kind, int sum, int most)
    {
        (int first, int last) = Upper(sum, most);
        if (last <= first)
        {
            return double.PositiveInfinity;
        }

        double slope = kind == Kind.Ramp ? SlopeAbout(sum, most) : 0;
        double moved = 0;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        for (int probe = Probes; probe >= 0 && !(greatest - least > slack); probe--)
        {
            // The probes crowd towards the centre, so that no period hides between them.
            int upper = first + (int)((long)(last - first) * probe * (probe + Probes) / (2 * Probes * Probes));
            double off =
                y[upper] + (kind == Kind.Odd ? y[sum - upper] : -y[sum - upper]) - (slope * (upper - (sum / 2.0)));
            least = Math.Min(least, off);
            greatest = Math.Max(greatest, off);
            moved = Math.Max(moved, Math.Abs(y[upper] - y[first]) + Math.Abs(y[sum - upper] - y[sum - first]));
        }

        bool isRamp = Math.Abs(slope) * (last - first) > LeastMoveInSlacks * slack;
        return greatest - least <= slack && moved > LeastMoveInSlacks * slack && isRamp == (kind == Kind.Ramp)
            ? (greatest - least + envelope.Tolerance) / moved
            : double.PositiveInfinity;
    }
}
