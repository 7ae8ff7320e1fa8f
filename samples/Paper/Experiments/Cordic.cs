using SmurfGen.Core.Netlists;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Rivals;

namespace Paper.Experiments;

/// <summary>
/// An unrolled CORDIC in vectoring mode: it turns (x, y) onto the x axis, where x is then the distance. Only the
/// length is wanted, so each step may reflect y instead of choosing a direction. The gain goes into the result's scale.
/// </summary>
internal sealed record Cordic(int InputBits, int Steps, int DroppedBits)
{
    // The gain, below 1.65, times √2 is below 4.
    private int Bits => InputBits + 2;

    /// <summary>The smallest units that are accurate enough, for synthesis to choose from.</summary>
    public static Rival[] Shortlist(Challenge challenge) =>
    [
        .. (from bits in Enumerable.Range(3, 10)
            from steps in Enumerable.Range(2, 7)
            from dropped in Enumerable.Range(0, 3)
            where steps <= bits
            let cordic = new Cordic(bits, steps, dropped)
            orderby (bits * ((2 * steps) - 1)) - dropped
            let scale = Scale.Fit(cordic.Results(challenge.Training), challenge.Training.Values[0])
            where scale.MeanError(cordic.Results(challenge.Test), challenge.Test.Values[0]) <= challenge.Allowed[0]
            select challenge.Finish(cordic.Build(challenge, scale))).Take(3),
    ];

    private int[] Results(Samples samples) => Array.ConvertAll(
        samples.Points, point => Evaluate(Points.Code(point[0], InputBits), Points.Code(point[1], InputBits)));

    private int Evaluate(int x, int y)
    {
        for (int step = 0; step < Steps; step++)
        {
            int difference = y - (x >> step);
            x += y >> step;
            y = difference < 0 ? ~difference : difference;
        }

        return x >> DroppedBits;
    }

    private RivalCandidate Build(Challenge challenge, Scale scale)
    {
        // x >> step and y both fit an input's width on every step, so the size of their difference does too.
        var net = new NetlistBuilder();
        Expression x = net.Input(challenge.InputPort(0), InputBits).Resize(Bits);
        Expression y = net.Input(challenge.InputPort(1), InputBits);
        for (int step = 0; step < Steps; step++)
        {
            Expression turned = net.Wire($"turned{step}", y.Resize(InputBits + 1) - x.Take(step, InputBits + 1));
            x = net.Wire($"x{step + 1}", x + y.Take(step, Bits));
            y = net.Wire($"y{step + 1}", turned.Resize(InputBits) ^ turned[InputBits].Repeat(InputBits));
        }

        RivalCandidate.AddResult(net, challenge.OutputPort(0), x.Take(DroppedBits, Bits - DroppedBits));
        return new RivalCandidate(
            "cordic",
            $"{Steps} steps, {InputBits}-bit inputs, {Bits - DroppedBits} result bits",
            net.Build(),
            [scale],
            new Pace(Latency: 1),
            codes => [Evaluate(codes[0], codes[1])]);
    }
}
