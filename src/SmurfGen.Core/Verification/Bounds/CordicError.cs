using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// Bounds on a CORDIC's error. Each step is an exact turn, and then a small move by what it rounds away.
/// </summary>
internal static class CordicError
{
    /// <summary>The angle of one step, in radians.</summary>
    public static double TurnOf(int step) => Math.Atan(Binary.Power(-step));

    /// <summary>How much longer the steps from one on make a vector.</summary>
    public static double GainFrom(int first, int steps) =>
        Enumerable.Range(first, steps - first).Aggregate(1.0, (gain, step) => gain * StretchOf(step));

    /// <summary>
    /// The sum of the turns less the true angle, in radians, for any vector but 0. A step goes by the angle that is
    /// held, which is the true remainder plus the drift from all earlier rounding.
    /// </summary>
    public static Interval OfAngle(Cordic cordic)
    {
        // In these units the vector's greater side starts at a half or more.
        double unit = Binary.Power(-cordic.Bits);
        double length = 0.5;
        Interval drift = default(Interval).Widened(cordic.Bits < cordic.ArgumentBits ? unit / length : 0);
        var remainder = new Interval(0, Math.PI / 2);
        for (int step = 0; step < cordic.Steps; step++)
        {
            double sineBefore = SineOf(remainder + drift);
            double turn = TurnOf(step);
            remainder = step == 0
                ? remainder + -turn
                : (new Interval(-drift.Max, Math.Max(remainder.Max, -drift.Max)) + -turn)
                    .Hull(new Interval(Math.Min(remainder.Min, -drift.Min), -drift.Min) + turn);
            if (step + 1 == cordic.Steps)
            {
                break;
            }

            // What x and y lose, as shares of the length.
            length *= StretchOf(step);
            double sine = SineOf(remainder + drift);
            double ofY = unit / length;
            double ofX = step == 0 ? 0 : cordic.Turns(step) ? ofY : sineBefore * Binary.Power(-step);
            double along = 1 - ofX - (ofY * sine);
            if (along <= 0 || sine == 1)
            {
                return Interval.Everything;
            }

            drift += 1 / along * new Interval(-ofY, 0).Widened(ofX * sine);
            length *= along;
        }

        return -1 * remainder;
    }

    /// <summary>
    /// What the last x is of the true length without rounding: the gain, less what the last turn leaves.
    /// </summary>
    public static Interval GainOf(Cordic cordic) =>
        GainFrom(0, cordic.Steps) * new Interval(Math.Cos(TurnOf(cordic.Steps - 1)), 1);

    /// <summary>
    /// What rounding adds to the last x. The steps after any one give a continuous function of x and the size of y,
    /// whose slope is their gain. Its direction is the first of their turns, give or take the others.
    /// </summary>
    public static Interval OfLength(Cordic cordic)
    {
        Interval error = default;
        for (int step = 0; step < cordic.Steps; step++)
        {
            double[] later = [.. Enumerable.Range(step + 1, cordic.Steps - step - 1).Select(TurnOf)];
            double first = later.FirstOrDefault();
            var alongY = new Interval(Math.Sin((2 * first) - later.Sum()), Math.Sin(later.Sum()));
            Interval lost = new Interval(0, cordic.LossOfX(step)) + (alongY * cordic.LossOfY(step));
            error += -GainFrom(step + 1, cordic.Steps) * lost;
        }

        return error;
    }

    private static double StretchOf(int step) => Math.Sqrt(1 + (Binary.Power(-step) * Binary.Power(-step)));

    private static double SineOf(Interval angle) => Math.Sin(Math.Min(angle.Size, Math.PI / 2));
}
