using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Tests.Graphs;

/// <summary>
/// The CORDIC against its definition in plain arithmetic, and its error bounds against the library's functions.
/// </summary>
public class CordicTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(40);

    /// <summary>What a CORDIC gives, in words too wide to overflow. Saved designs depend on these bits.</summary>
    internal static long ByDefinition(Cordic cordic, long y, long x)
    {
        while (cordic.IsAngle && (x | y) != 0 && (x | y) >> (cordic.ArgumentBits - 1) == 0)
        {
            (y, x) = (2 * y, 2 * x);
        }

        y = y << cordic.Bits >> cordic.ArgumentBits;
        x = x << cordic.Bits >> cordic.ArgumentBits;
        long turns = 0;
        for (int step = 0; step < cordic.Steps; step++)
        {
            long sign = y < 0 ? -1 : 0;
            int dropped = cordic.IsAngle ? 0 : Math.Max(step - 2, 0);
            long rise = cordic.Turns(step) ? (y ^ sign) >> step : 0;
            y = ((y >> dropped) + ((x >> (step + dropped)) ^ ~sign)) << dropped;
            y = y < 0 && !cordic.IsAngle ? ~(y >> dropped) << dropped : y;
            x += rise;
            turns = (2 * turns) - sign;
        }

        return cordic.IsAngle ? turns : x;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ALengthIsWithinItsBound(int seed)
    {
        var random = new Random(seed);
        Cordic cordic = Make(random, extraBits: random.Next(4));
        Interval gain = CordicError.GainOf(cordic);
        Interval rounding = CordicError.OfLength(cordic).Widened(1e-9);
        Assert.All(Run(cordic, random), point =>
        {
            double length = Math.ScaleB(double.Hypot(point.Y, point.X), cordic.Bits - cordic.ArgumentBits);
            Assert.InRange(point.Result, (gain.Min * length) + rounding.Min, (gain.Max * length) + rounding.Max);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnAngleIsWithinItsBound(int seed)
    {
        var random = new Random(seed);
        Cordic cordic = Make(random, extraBits: random.Next(-3, 6)) with { TurningSteps = random.Next(2, 9) };
        Interval bound = CordicError.OfAngle(cordic).Widened(1e-12);
        double[] errors =
        [
            .. from point in Run(cordic, random)
               where point.Y + point.X > 0
               select Enumerable.Range(0, cordic.Steps)
                   .Sum(step => Turn(point.Result, step)) - Math.Atan2(point.Y, point.X),
        ];
        Assert.All(errors, error => Assert.InRange(error, bound.Min, bound.Max));
        Assert.InRange(bound.Width, 0, 6 * Interval.Spanning(errors).Width);

        double Turn(long signs, int step) =>
            Math.Atan(Math.ScaleB(1, -step)) * (((signs >> (cordic.Steps - 1 - step)) & 1) == 1 ? -1 : 1);
    }

    private static Cordic Make(Random random, int extraBits)
    {
        var format = FixedFormat.Unsigned(random.Next(4, 17));
        int bits = Math.Max(format.Bits + extraBits, 6);
        return new Cordic([new Link(0, format), new Link(1, format)], bits, random.Next(2, bits + 2));
    }

    /// <summary>The corners, and vectors of every size.</summary>
    private static IEnumerable<(int Y, int X, long Result)> Run(Cordic cordic, Random random)
    {
        int most = (1 << cordic.ArgumentBits) - 1;
        int[][] sides = Arrays.Of(2, side => Arrays.Of(3000, point => point < 4
            ? most * ((point >> side) & 1)
            : random.Next(most + 1) >> (point % 2 * random.Next(cordic.ArgumentBits))));
        int[] results = cordic.NewModel()(sides, sides[0].Length)[0];
        Assert.Equal(sides[0].Zip(sides[1], (y, x) => (int)ByDefinition(cordic, y, x)), results);
        return results.Select((result, point) => (sides[0][point], sides[1][point], (long)result));
    }
}
