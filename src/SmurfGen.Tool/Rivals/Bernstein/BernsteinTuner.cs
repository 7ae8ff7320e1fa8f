using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Rivals.Bernstein;

/// <summary>A circuit with its coefficients, and its worst output's training error over what is allowed.</summary>
internal sealed record TunedBernstein(BernsteinCircuit Circuit, int[][] Thresholds, Scale[] Scales, double Excess);

/// <summary>
/// Tunes one shape as the compiler tunes a SMURF: it climbs over wirings and headroom, each time fitting the
/// coefficients to how often that very circuit selects them.
/// </summary>
internal sealed class BernsteinTuner
{
    private const double Work = 4e8;
    private const int FewestSteps = 12;
    private const int MostSteps = 600;

    // Tuning flatters the training error, so it aims below what is allowed.
    private const double Aim = 0.96;
    private const double Hopeless = 1.5;

    // How far below and above the function's range the counts may reach, as shares of it.
    private static readonly double[] Headrooms = [0, 0.06, 0.125, 0.25, 0.5, 1];

    private readonly Challenge challenge;
    private readonly BernsteinShape shape;
    private readonly SeededRandom random = new(14);
    private readonly int[][] codes;
    private readonly short[][] selections;
    private readonly double[][] occupancies;

    public BernsteinTuner(Challenge challenge, BernsteinShape shape)
    {
        this.challenge = challenge;
        this.shape = shape;
        codes = Array.ConvertAll(challenge.Training.Points, Encode);
        selections = Arrays.Jagged<short>(codes.Length, shape.Clocks);
        occupancies = Arrays.Jagged<double>(shape.Coefficients, codes.Length);
    }

    /// <summary>A circuit that is accurate enough on the test points, or null.</summary>
    public TunedBernstein? Tune()
    {
        double perPoint = (shape.Clocks * (1.0 + challenge.Outputs)) + (Math.Pow(shape.Coefficients, 2) / 4);
        int steps = (int)Math.Clamp(Work / perPoint / codes.Length, FewestSteps, MostSteps);
        (Choice choice, TunedBernstein best) = Headrooms.Select(FirstChoice)
            .Select(first => (first, tuned: Fit(first))).MinBy(pair => pair.tuned.Excess);
        for (int step = 0; step < steps && best.Excess > Aim && (step < steps / 4 || best.Excess < Hopeless); step++)
        {
            Choice next = Vary(choice);
            if (Fit(next) is { } tuned && tuned.Excess <= best.Excess)
            {
                choice = next;
                best = tuned;
            }
        }

        if (best.Excess is > Aim and < 1.2 && shape.Coefficients <= steps)
        {
            best = Polish(best);
        }

        return best.Excess < 1.02 && Passes(best) ? best : null;
    }

    private int[] Encode(double[] point) => Array.ConvertAll(point, share => Points.Code(share, shape.InputBits));

    /// <summary>Gates whose top bits are different source bits are nearly independent.</summary>
    private Choice FirstChoice(double headroom)
    {
        int bits = shape.SourceBits;
        int gates = shape.Degrees.Sum() + 1;
        int[][] orders = Arrays.Of(gates, gate =>
            (int[])[gate % bits, .. random.Permutation(bits).Where(source => source != gate % bits)]);
        return new Choice(orders, Arrays.Of(gates, _ => random.Next(shape.Clocks)), headroom, headroom);
    }

    private Choice Vary(Choice choice)
    {
        int gate = random.Next(choice.Orders.Length - (shape.Gate.Compares ? 0 : 1));
        int[][] orders = [.. choice.Orders];
        int[] inversions = [.. choice.Inversions];
        int[] order = [.. orders[gate]];
        orders[gate] = order;
        int a = random.Next(order.Length);
        int b = random.Next(order.Length);
        switch (random.Next(10))
        {
            case 0:
                return choice with { Below = Headrooms[random.Next(Headrooms.Length)] };
            case 1:
                return choice with { Above = Headrooms[random.Next(Headrooms.Length)] };
            case 2 or 3 or 4:
                inversions[gate] ^= 1 << a;
                break;
            case 5:
                orders[gate] = random.Permutation(order.Length);
                break;
            default:
                (order[a], order[b]) = (order[b], order[a]);
                break;
        }

        return choice with { Orders = orders, Inversions = inversions };
    }

    private TunedBernstein Fit(Choice choice)
    {
        challenge.Cancellation.ThrowIfCancellationRequested();
        var circuit = new BernsteinCircuit(shape, Arrays.Of(choice.Orders.Length, gate =>
        {
            int bits =
                gate + 1 < choice.Orders.Length ? shape.InputBits : Math.Min(shape.ThresholdBits, shape.SourceBits);
            return new Wiring(
                [.. choice.Orders[gate].Take(bits).Reverse()], choice.Inversions[gate] & ((1 << bits) - 1));
        }));
        Run(circuit);
        double[][] gram = LeastSquares.Gram(occupancies);
        int top = (1 << shape.ThresholdBits) - 1;
        var solver = new BoxQuadratic(shape.Coefficients);
        return Score(circuit, Array.ConvertAll(challenge.Training.Values, values =>
        {
            double[] targets =
                Array.ConvertAll(values, v => top * (v + choice.Below) / (1 + choice.Below + choice.Above));
            double[] fitted = Arrays.Of(shape.Coefficients, _ => top / 2.0);
            int[] thresholds = new int[shape.Coefficients];
            solver.Solve(gram, LeastSquares.Project(occupancies, targets), top, fitted, challenge.Cancellation);
            solver.Round(fitted, top, thresholds);
            return thresholds;
        }));
    }

    /// <summary>Records what the circuit selects at every training point, and for what share of the clocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(BernsteinCircuit circuit)
    {
        Span<int> visits = new int[shape.Coefficients];
        for (int point = 0; point < codes.Length; point++)
        {
            circuit.Select(codes[point], selections[point]);
            visits.Clear();
            foreach (short selected in selections[point])
            {
                visits[selected]++;
            }

            for (int coefficient = 0; coefficient < visits.Length; coefficient++)
            {
                occupancies[coefficient][point] = (double)visits[coefficient] / shape.Clocks;
            }
        }
    }

    private TunedBernstein Score(BernsteinCircuit circuit, int[][] thresholds)
    {
        var scales = new Scale[thresholds.Length];
        double excess = 0;
        foreach ((int output, double[] values) in challenge.Training.Values.Index())
        {
            int[] counts = Array.ConvertAll(selections, selected => circuit.Count(selected, thresholds[output]));
            scales[output] = Scale.Fit(counts, values);
            excess = Math.Max(excess, scales[output].MeanError(counts, values) / challenge.Allowed[output]);
        }

        return new TunedBernstein(circuit, thresholds, scales, excess);
    }

    /// <summary>Moves each threshold by one if that helps, since the fit cannot see the gate's noise.</summary>
    private TunedBernstein Polish(TunedBernstein best)
    {
        Run(best.Circuit);
        for (int move = 0; move < 2 * challenge.Outputs * shape.Coefficients; move++)
        {
            challenge.Cancellation.ThrowIfCancellationRequested();
            (int output, int index) = Math.DivRem(move / 2, shape.Coefficients);
            int[][] thresholds = Array.ConvertAll(best.Thresholds, table => table.ToArray());
            thresholds[output][index] += move % 2 == 0 ? 1 : -1;
            int moved = thresholds[output][index];
            if (moved >> shape.ThresholdBits == 0
                && Score(best.Circuit, thresholds) is var tuned && tuned.Excess < best.Excess)
            {
                best = tuned;
            }
        }

        return best;
    }

    private bool Passes(TunedBernstein tuned)
    {
        int[][] counts =
            Array.ConvertAll(challenge.Test.Points, p => tuned.Circuit.Evaluate(Encode(p), tuned.Thresholds));
        return Enumerable.Range(0, challenge.Outputs).All(output => challenge.Allowed[output] >= tuned.Scales[output]
            .MeanError(Array.ConvertAll(counts, count => count[output]), challenge.Test.Values[output]));
    }

    /// <summary>Each gate's source bits, most significant first, and its inverted bits; then the headroom.</summary>
    private sealed record Choice(int[][] Orders, int[] Inversions, double Below, double Above);
}
