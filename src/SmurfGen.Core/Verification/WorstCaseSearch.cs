using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// Looks for one output's largest error: first for the worst codes, then within the inputs that give them.
/// </summary>
internal sealed class WorstCaseSearch(
    Sampler sampler, Circuit circuit, Model model, int output, CancellationToken cancellation)
{
    /// <summary>The stated figure is this much above what was found, which covers the last step of a climb.</summary>
    public const double Allowance = 1.001;

    private const int CellsToClimb = 32;

    // Calls of the function for the deep search, about a fifth of a second's worth.
    private const int MostDeepCalls = 2_000_000;

    // A line of more codes than this is searched at even steps.
    private const int MostLineBits = 10;

    // As in CellBounds: what is left to climb at a cusp, beside the drop to the neighbouring points.
    private const double Steepness = 16;
    private const double DeepestStep = 1.0 / (1L << 50);

    private readonly CircuitResult result = circuit.Results[output];
    private readonly int inputs = circuit.Inputs.Count;
    private readonly int maxCode = circuit.Inputs.Max(input => input.MaxCode);

    // At most: two climbs for each edge of a cell and for its inside, each halving its step fifty times.
    private long CallsPerCell => 2 * 50 * 4 * (((long)inputs << (inputs - 1)) + inputs);

    public double Error { get; private set; } = -1;

    /// <summary>Where <see cref="Error"/> is, as shares of the domains.</summary>
    public double[] Point { get; private set; } = [];

    /// <summary>The codes on one line that <see cref="Sampled"/> tries.</summary>
    public static int LineLength(CircuitInput input) => 1 << Math.Min(input.CodeBits, MostLineBits);

    public void Consider(double error, double[] point)
    {
        if (error > Error)
        {
            Error = error;
            Point = Snap(point);
        }
    }

    /// <summary>
    /// Tries every combination of codes at its cell's corners, and then searches the cells in which the function could
    /// be worse, while its calls last.
    /// </summary>
    public void OverCells(CellBounds bounds)
    {
        double[] errors = CornerErrors(bounds);
        foreach (int cell in Arrays.Largest(errors, CellsToClimb))
        {
            Climb(CodesOf(cell));
        }

        long lastCall = sampler.Calls + DeepCalls();
        foreach (int cell in Enumerable.Range(0, errors.Length).Where(CouldBeWorse).OrderByDescending(Bound).ToArray())
        {
            if (!CouldBeWorse(cell) || sampler.Calls + CallsPerCell > lastCall)
            {
                break;
            }

            ClimbFinely(CodesOf(cell));
        }

        double Bound(int cell) => errors[cell] + bounds.Slack[cell];

        bool CouldBeWorse(int cell) => errors[cell] >= 0 && Bound(cell) > Error * Allowance;
    }

    /// <summary>
    /// From each start in turn, moves to the worst code of one input at a time until none is worse, while
    /// <paramref name="lines"/> lasts. Much of a chain's error belongs to its own code, so this gets far beyond what
    /// as many random inputs would show.
    /// </summary>
    public void Sampled(IEnumerable<int[]> starts, int lines)
    {
        var summits = new List<(int[] Codes, double Error)>();
        foreach (int[] codes in starts.TakeWhile(_ => lines > 0))
        {
            double error = -1;
            for (int axis = summits.Count, settled = 0; settled < inputs && lines > 0; axis++)
            {
                lines--;
                double worst = MoveToWorstCode(axis % inputs, codes);
                settled = worst > error ? 1 : settled + 1;
                error = worst;
            }

            summits.Add((codes, error));
        }

        foreach ((int[] codes, _) in summits.OrderByDescending(summit => summit.Error).Take(CellsToClimb))
        {
            Climb(codes, corners: false);
        }

        if (DeepCalls() >= CallsPerCell)
        {
            ClimbFinely([.. Point.Select((share, input) => circuit.Inputs[input].CodeOf(share))]);
        }
    }

    /// <summary>
    /// The calls that the deep search may make, and still leave a slow function's other stages theirs.
    /// </summary>
    private long DeepCalls()
    {
        long calls = MostDeepCalls;
        while (calls > 0 && !sampler.CanAfford(2 * calls * sampler.Outputs))
        {
            calls /= 2;
        }

        return calls;
    }

    /// <summary>Each cell's largest error at a corner; −1 for a cell that no input reaches.</summary>
    [MethodImpl(Hot.Loop)]
    private double[] CornerErrors(CellBounds bounds)
    {
        double[] errors = new double[bounds.Low.Length];
        bool[][] reached =
            [.. circuit.Inputs.Select(input =>
                Arrays.Of(input.MaxCode + 1, c => input.Port.Reaches(c, input.CodeBits)))];
        int[] line = Arrays.Of(reached[0].Length, code => RawOf(0, code));
        for (int first = 0; first < errors.Length; first += line.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] codes = CodesOf(first);
            bool lineReached = Enumerable.Range(1, inputs - 1).All(input => reached[input][codes[input]]);
            double[] values = Values(codes, 0, line);
            for (int code = 0, cell = first; code < line.Length; code++, cell++)
            {
                errors[cell] = lineReached && reached[0][code]
                    ? Math.Max(
                        result.Difference(values[code], bounds.Low[cell]),
                        result.Difference(bounds.High[cell], values[code]))
                    : -1;
            }
        }

        return errors;
    }

    private double MoveToWorstCode(int axis, int[] codes)
    {
        CircuitInput along = circuit.Inputs[axis];
        int step = (along.MaxCode + 1) / LineLength(along);
        double[] point = Arrays.Of(inputs, input => circuit.Inputs[input].ShareOf(codes[input]));
        double[] shares = Arrays.Of(LineLength(along), place => along.ShareOf((codes[axis] % step) + (place * step)));
        double[] values = Values(codes, axis, Array.ConvertAll(shares, along.RawOf));
        double worst = -1;
        for (int place = 0; place < shares.Length; place++)
        {
            point[axis] = shares[place];
            double error = Math.Abs(result.Difference(values[place], sampler.Sample(point)[output]));
            if (error > worst)
            {
                worst = error;
                codes[axis] = along.CodeOf(shares[place]);
            }
        }

        return worst;
    }

    /// <summary>The circuit's values for some raw numbers at one input, with the others held at their codes.</summary>
    private double[] Values(int[] codes, int axis, int[] line)
    {
        int[][] raws = Arrays.Of(inputs, input => input == axis ? line : new int[line.Length]);
        foreach (int input in Enumerable.Range(0, inputs).Where(input => input != axis))
        {
            raws[input].AsSpan().Fill(RawOf(input, codes[input]));
        }

        return Array.ConvertAll(model(raws, line.Length)[output], result.Decode);
    }

    private int RawOf(int input, int code) => circuit.Inputs[input].RawOf(circuit.Inputs[input].ShareOf(code));

    /// <summary>
    /// Tries a cell's corners, and climbs from its middle. The circuit's value is constant within it.
    /// </summary>
    private void Climb(int[] codes, bool corners = true)
    {
        Interval[] cell = CellOf(codes);
        foreach (Func<double[], double> height in Heights(codes))
        {
            foreach (double[] corner in Arrays.Of(corners ? 1 << inputs : 0, corner => Corner(cell, corner)))
            {
                Consider(height(corner), corner);
            }

            var climber = new Climber(height, cell, Array.ConvertAll(cell, side => side.At(0.5)), 0.5 / maxCode);
            Consider(climber.ClimbTo(1.0 / 64 / maxCode), climber.Point);
        }
    }

    /// <summary>
    /// Climbs to the very tip of a cusp or the brink of a jump. A ridge that crosses a cell is highest where it meets
    /// an edge, which a climb in the open can miss, so each edge is climbed too.
    /// </summary>
    private void ClimbFinely(int[] codes)
    {
        Interval[] cell = CellOf(codes);
        IEnumerable<Interval[]> edges =
            from along in Enumerable.Range(0, inputs > 1 ? inputs : 0)
            from corner in Enumerable.Range(0, 1 << inputs)
            where ((corner >> along) & 1) == 0
            select Corner(cell, corner).Select((share, i) => i == along ? cell[i] : new Interval(share, share))
                .ToArray();
        foreach ((Func<double[], double> height, Interval[] box) in
            from height in Heights(codes) from box in edges.Prepend(cell) select (height, box))
        {
            double step = box.Max(side => side.Width) / 2;
            var climber = new Climber(height, box, Array.ConvertAll(box, side => side.At(0.5)), step);
            while (step > DeepestStep)
            {
                cancellation.ThrowIfCancellationRequested();
                step /= 2;
                double hoped = climber.ClimbTo(step) + (Steepness * climber.Drop);
                if (!(hoped > Error * Allowance))
                {
                    break;
                }
            }

            if (climber.Height > Error * Allowance)
            {
                Consider(climber.ClimbTo(DeepestStep), climber.Point);
            }
        }
    }

    private static double[] Corner(Interval[] cell, int corner) =>
        Arrays.Of(cell.Length, input => ((corner >> input) & 1) == 1 ? cell[input].Max : cell[input].Min);

    /// <summary>The error within a cell where the function is above the circuit, and where it is below.</summary>
    private Func<double[], double>[] Heights(int[] codes)
    {
        double value = Values(codes, 0, [RawOf(0, codes[0])])[0];
        return
        [
            point => result.Difference(sampler.Sample(Snap(point))[output], value),
            point => result.Difference(value, sampler.Sample(Snap(point))[output]),
        ];
    }

    private double[] Snap(double[] point)
    {
        double[] snapped = new double[inputs];
        for (int input = 0; input < inputs; input++)
        {
            snapped[input] = circuit.Inputs[input].Port.Snap(point[input]);
        }

        return snapped;
    }

    private Interval[] CellOf(int[] codes) =>
        Arrays.Of(inputs, input => circuit.Inputs[input].Cell(codes[input]));

    private int[] CodesOf(int cell) => Arrays.Of(inputs, input =>
    {
        cell = Math.DivRem(cell, circuit.Inputs[input].MaxCode + 1, out int code);
        return code;
    });
}
