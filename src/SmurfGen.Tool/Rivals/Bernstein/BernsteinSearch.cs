using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Bernstein;

/// <summary>Searches degrees, gates, lengths and widths for the smallest circuit that is accurate enough.</summary>
internal sealed class BernsteinSearch(Challenge challenge)
{
    private const int HighestDegree = 12;
    private const int MostCoefficients = 256;
    private const int Synthesised = 2;

    // Beyond this many doublings past the shortest possible stream, the fault is the degree's and not the stream's.
    private const int LengthsTried = 5;

    private readonly Dictionary<BernsteinShape, TunedBernstein?> tried = [];

    private IEnumerable<TunedBernstein> Found =>
        tried.Values.OfType<TunedBernstein>().OrderBy(t => Cost(t.Circuit.Shape));

    public Shortlist Run()
    {
        int highest =
            Enumerable.Range(1, HighestDegree).Last(n => Math.Pow(n + 1, challenge.Inputs) <= MostCoefficients);
        int longest = Binary.Log2(Limits.MaxStreamLength);
        int shortest = Math.Clamp(Enumerable.Range(0, challenge.Outputs).Max(challenge.FewestResultBits), 3, longest);
        int[] lengths = [.. Enumerable.Range(shortest, LengthsTried).Where(bits => bits <= longest)];
        foreach (int degree in Enumerable.Range(1, highest).SkipWhile(degree => !MightDo(degree)))
        {
            bool foundBefore = Found.Any();
            foreach (Gate gate in (Gate[])[Gate.SigmaDelta, Gate.Theta])
            {
                // A sigma-delta gate is the more accurate, so where it fails a θ-gate will too.
                IEnumerable<BernsteinShape> shapes = lengths.Select(bits => Ample(degree, bits, gate))
                    .TakeWhile(shape => Found.FirstOrDefault() is { } best
                        ? Cost(shape) < 1.3 * Cost(best.Circuit.Shape)
                        : !gate.Compares);
                foreach (BernsteinShape shape in shapes.Where(Does).Take(2))
                {
                    Shrink(shape);
                }
            }

            if (foundBefore)
            {
                break;
            }
        }

        IEnumerable<RivalCandidate> candidates =
            Found.Take(Synthesised).SelectMany(t => BernsteinUnit.Spellings(challenge, t));
        return !Found.Any()
            ? Shortlist.None($"none up to degree {highest} and {1 << lengths[^1]} clocks is accurate enough")
            : new Shortlist([.. candidates.Select(challenge.Finish)]);
    }

    private static IEnumerable<BernsteinShape> Smaller(BernsteinShape shape) =>
    [
        .. shape.Degrees.Select((degree, input) => shape with { Degrees = shape.Degrees.With(input, degree - 1) }),
        shape with { ThresholdBits = shape.ThresholdBits - 1 },
        shape with { InputBits = shape.InputBits - 1 },
    ];

    private double Cost(BernsteinShape shape) => shape.Cost(challenge.Outputs);

    private BernsteinShape Ample(int degree, int bits, Gate gate) =>
        new([.. Enumerable.Repeat(degree, challenge.Inputs)], bits, bits, gate, gate.Compares ? bits : bits + 1);

    /// <summary>Whether the exact polynomial of this degree, with free coefficients, comes near enough.</summary>
    private bool MightDo(int degree)
    {
        double[][] basis = Arrays.Of(Ample(degree, 0, Gate.Theta).Coefficients, index => Array.ConvertAll(
            challenge.Training.Points,
            point => point.Select((p, input) => (p, k: index / (int)Math.Pow(degree + 1, input) % (degree + 1)))
                .Aggregate(1.0, (product, term) => product * SpecialFunctions.Binomial(degree, term.k)
                    * Math.Pow(term.p, term.k) * Math.Pow(1 - term.p, degree - term.k))));
        Matrix<double> gram = Matrix<double>.Build.DenseOfRowArrays(LeastSquares.Gram(basis));
        return challenge.Training.Values.Zip(challenge.Allowed, (values, allowed) =>
        {
            Vector<double> fitted = gram.Solve(Vector<double>.Build.Dense(LeastSquares.Project(basis, values)))
                * Matrix<double>.Build.DenseOfRowArrays(basis);

            // Tuned wirings bend the polynomial, which can help.
            return fitted.Zip(values, (a, b) => Math.Abs(a - b)).Average() <= 1.5 * allowed;
        }).All(near => near);
    }

    /// <summary>Takes one step down in each size in turn, and gives up on a size once a step in it fails.</summary>
    private void Shrink(BernsteinShape shape)
    {
        var open = new Queue<int>(Smaller(shape).Select((_, size) => size));
        while (open.TryDequeue(out int size))
        {
            BernsteinShape next = Smaller(shape).ElementAt(size);
            if (next is { InputBits: > 0, ThresholdBits: > 0 } && next.Degrees.Min() >= 0 && next.Degrees.Max() > 0
                && Does(next))
            {
                shape = next;
                open.Enqueue(size);
            }
        }
    }

    private bool Does(BernsteinShape shape)
    {
        if (!tried.TryGetValue(shape, out TunedBernstein? tuned))
        {
            tuned = new BernsteinTuner(challenge, shape).Tune();
            tried[shape] = tuned;
        }

        return tuned is not null;
    }
}
