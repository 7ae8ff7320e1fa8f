using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Testing;

/// <summary>Chooses inputs against a circuit, by a search that owes nothing to the compiler's own.</summary>
internal static class Adversary
{
    /// <summary>
    /// The largest error that comes of changing one or two inputs at a time, from flat windows, corners and random
    /// points.
    /// </summary>
    public static double LargestError(Circuit circuit, Func<double[], double> error, int starts, int moves)
    {
        var random = new Random(1);
        return Enumerable.Range(0, starts).Max(start =>
        {
            double level = start % 8 < 3 ? start % 8 / 2.0 : random.NextDouble();
            double[] shares = Arrays.Of(circuit.Inputs.Count, _ =>
                start % 8 < 4 ? level : start % 8 < 6 ? random.Next(2) : random.NextDouble());
            double worst = At(shares);
            for (int move = 0; move < moves; move++)
            {
                double[] next = [.. shares];
                for (int changes = random.Next(1, 3); changes > 0; changes--)
                {
                    int input = random.Next(next.Length);
                    next[input] =
                        Math.Clamp(next[input] + Math.ScaleB(random.NextDouble() - 0.5, 1 - random.Next(10)), 0, 1);
                }

                if (At(next) is var reached && reached >= worst)
                {
                    shares = next;
                    worst = reached;
                }
            }

            return worst;
        });

        double At(double[] shares) => Math.Abs(error([.. circuit.Inputs.Zip(shares, (input, share) =>
            input.Format is { } format
                ? format.CodeOf(input.Domain.At(share)) * format.Step
                : input.Domain.At(share))]));
    }
}
