using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Numerics;

/// <summary>
/// The Cholesky factor of a matrix's rows and columns in a changing subset. A change costs O(n²), where MathNet would
/// factor again in O(n³), and an active-set solve makes thousands.
/// </summary>
internal sealed class SubsetCholesky(int size)
{
    private readonly List<int> members = new(size);
    private readonly List<double[]> rows = [.. Arrays.Jagged<double>(size, size)];
    private readonly double[] cosines = new double[size];
    private readonly double[] sines = new double[size];

    public int Count => members.Count;

    /// <summary>The matrix index at a place in the factor.</summary>
    public int this[int place] => members[place];

    /// <summary>Sums in a fixed order, on which the last bits of the paper's weights depend.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Dot(double[] a, double[] b, int length)
    {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < length; i += 4)
        {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }

        for (; i < length; i++)
        {
            s0 += a[i] * b[i];
        }

        return s0 + s1 + (s2 + s3);
    }

    public double[] Row(int place) => rows[place];

    public bool Contains(int index) => members.Contains(index);

    public void Clear() => members.Clear();

    [MethodImpl(Hot.Loop)]
    public void Add(double[][] matrix, int index)
    {
        double[] row = rows[Count];
        for (int place = 0; place < Count; place++)
        {
            row[place] = matrix[index][members[place]];
        }

        SolveLower(row);
        double diagonal = matrix[index][index];
        row[Count] = Math.Sqrt(Math.Max(diagonal - Dot(row, row, Count), 1e-15 * diagonal));
        members.Add(index);
    }

    /// <summary>Drops a row, then restores the triangle with Givens rotations.</summary>
    [MethodImpl(Hot.Loop)]
    public void RemoveAt(int place)
    {
        members.RemoveAt(place);
        rows.Add(rows[place]);
        rows.RemoveAt(place);
        for (int i = place; i < Count; i++)
        {
            double[] row = rows[i];
            double carried = row[place];
            for (int j = place; j < i; j++)
            {
                double next = row[j + 1];
                row[j] = (cosines[j] * carried) + (sines[j] * next);
                carried = (cosines[j] * next) - (sines[j] * carried);
            }

            row[i] = Math.Sqrt((carried * carried) + (row[i + 1] * row[i + 1]));
            cosines[i] = carried / row[i];
            sines[i] = row[i + 1] / row[i];
        }
    }

    /// <summary>Replaces b, in the order of the places, by the solution of L Lᵀ x = b.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(double[] b)
    {
        SolveLower(b);
        for (int i = Count - 1; i >= 0; i--)
        {
            double[] row = rows[i];
            double value = b[i] / row[i];
            b[i] = value;
            for (int j = 0; j < i; j++)
            {
                b[j] -= row[j] * value;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SolveLower(double[] b)
    {
        for (int i = 0; i < Count; i++)
        {
            double[] row = rows[i];
            b[i] = (b[i] - Dot(row, b, i)) / row[i];
        }
    }
}
