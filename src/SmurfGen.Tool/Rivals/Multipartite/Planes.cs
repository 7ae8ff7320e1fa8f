using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>The plane that fits a result best in each cell of an address.</summary>
/// <param name="Means">For each cell.</param>
/// <param name="Slopes">For each input and cell, in ranges per domain.</param>
internal sealed record Planes(double[] Means, double[][] Slopes)
{
    // Walsh functions of odd parity: no slope is confused with the product of two inputs.
    private static readonly int[] Walsh = [1, 2, 4, 7, 8, 11];

    // The two-point Gauss rule gives the least-squares line of a parabola.
    private static readonly double Reach = 0.5 / Math.Sqrt(3);

    public static Planes Fit(Challenge challenge, int output, int[] topBits)
    {
        InputBit[] address = Decomposition.Address(topBits);
        int inputs = topBits.Length, perCell = 2 << int.Log2(Walsh[inputs - 1]);
        double[][] cells =
            [.. challenge.Sample(Arrays.Of(perCell << address.Length, Point)).Values[output].Chunk(perCell)];
        return new Planes(
            Array.ConvertAll(cells, cell => cell.Average()),
            Arrays.Of(inputs, input => Array.ConvertAll(cells, cell =>
                cell.Select((value, point) => value * Side(input, point)).Average() * (1 << topBits[input]) / Reach)));

        double[] Point(int index)
        {
            double[] point = Arrays.Of(inputs, i => (0.5 + (Reach * Side(i, index % perCell))) / (1 << topBits[i]));
            foreach ((int at, InputBit bit) in address.Index())
            {
                point[bit.Input] += (((index / perCell) >> (address.Length - 1 - at)) & 1) / (double)(2 << bit.Place);
            }

            return point;
        }
    }

    private static int Side(int input, int point) => 1 - (2 * (int.PopCount(Walsh[input] & point) & 1));
}
