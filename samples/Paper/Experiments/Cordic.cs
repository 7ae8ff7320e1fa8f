using SmurfGen.Tool;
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
            select challenge.Finish(cordic.Draft(challenge, scale))).Take(3),
    ];

    private int[] Results(Samples samples) => Array.ConvertAll(
        samples.Points, point => Evaluate(Points.Code(point[0], InputBits), Points.Code(point[1], InputBits)));

    private int Evaluate(int x, int y)
    {
        for (int step = 0; step < Steps; step++)
        {
            int difference = y - (x >> step);
            (x, y) = (x + (y >> step), difference < 0 ? ~difference : difference);
        }

        return x >> DroppedBits;
    }

    private Draft Draft(Challenge challenge, Scale scale)
    {
        // x >> step and y both fit an input's width on every step, so the size of their difference does too.
        string wide = $"wire [{Bits - 1}:0]", narrow = $"wire [{InputBits - 1}:0]";
        string[] body =
        [
            $"{wide} x0 = {challenge.InputPort(0)};",
            $"{narrow} y0 = {challenge.InputPort(1)};",
            .. Enumerable.Range(0, Steps).Select(i => $"""
                {wide} x{i + 1} = x{i} + (y{i} >> {i});
                wire [{InputBits}:0] turned{i} = y{i} - (x{i} >> {i});
                {narrow} y{i + 1} = turned{i}[{InputBits}] ? ~turned{i} : turned{i};
                """),
            $"always @(posedge clk_i) {challenge.OutputPort(0)} <= x{Steps}[{Bits - 1}:{DroppedBits}];",
        ];
        return new Draft(
            "cordic",
            $"{Steps} steps, {InputBits}-bit inputs, {Bits - DroppedBits} result bits",
            [InputBits, InputBits],
            [(Bits - DroppedBits, scale)],
            new Pace(Latency: 1),
            string.Join("\n", body),
            codes => [Evaluate(codes[0], codes[1])]);
    }
}
