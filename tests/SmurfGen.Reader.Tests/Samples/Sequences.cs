using System.Collections.Immutable;

public static class C
{
    private static readonly ImmutableArray<double> Frozen = [1, 2, 3], Created = ImmutableArray.Create(4.0, 5);

    private static ReadOnlySpan<double> Coefficients => [1, 0.5, 1.0 / 6, -0.0];

    private static ReadOnlySpan<byte> Bytes => new byte[] { 3, 1, 4, 200 };

    public static double Horner(double x)
    {
        double sum = 0;
        for (int i = Coefficients.Length - 1; i >= 0; i--) sum = sum * x + Coefficients[i];
        return sum + Bytes[^1] + Evaluate([x, 2, 3f], x) + Evaluate(new[] { 1.0, 2 }, x) + Evaluate(default, x) + Evaluate(null, x);
    }

    public static double Lookup(double x)
    {
        float[] table = { 1, 2.5f, 3 };
        return table[(int)x] + table[(long)x] + table[^((int)x + 1)];
    }

    public static double FreshEachCall(double x)
    {
        double[] values = [1, 2, 3];
        int i = 0;
        values[i++] += x;
        values[i] = i = 2;
        values[i]++;
        double[] before = values;
        values[0] = (values = new double[3]).Length;
        (before[0], before[1]) = (before[1], before[0]);
        return before[0] + 10 * before[1] + 100 * before[2] + values[0];
    }

    public static double Stack(double x)
    {
        Span<double> buffer = stackalloc double[4];
        Span<int> listed = stackalloc[] { 1, (int)x };
        ReadOnlySpan<float> one = stackalloc float[] { 2 };
        Span<double> either = x > 0 ? stackalloc double[2] : new double[3];
        buffer.Fill(x);
        buffer[1..3].Clear();
        foreach (ref double item in buffer) item += listed[1];
        buffer.Slice(2).CopyTo(buffer);
        return Evaluate(buffer, 2) + one[0] + either.Length + (buffer[4..].IsEmpty ? 1 : 0);
    }

    public static double Ranges(double x, double y)
    {
        double[] values = [1, 2, 3, 4, 5];
        Range range = (int)x..^(int)y;
        Index last = ^1;
        double[] copy = values[1..];
        copy[0] = 9;
        values.AsSpan(1, 2)[1] = 7;
        return Evaluate(values[range], 10) + Evaluate(values.AsSpan(..2), 3) + values[last] + values.AsSpan()[range].Length;
    }

    public static double Jagged(double x)
    {
        double[][] rows = [[1], [2, x], Row(x), null];
        var made = new double[2][];
        Put(made, x);
        double sum = Row(3)[0] + made[1][1];
        foreach (double[] row in rows[..3]) foreach (int item in row) sum += item;
        return sum + (x > 3 ? rows[3].Length : 0);
    }

    public static double Rectangular(double x, double y)
    {
        double[,] matrix = { { 1, 2, 3 }, { 4, x, 6 } };
        var cube = new int[2, 3, 4];
        cube[1, 2, 3] = 5;
        var copy = (double[,])matrix.Clone();
        copy[0, 1] *= 2;
        double sum = cube.Length + cube.Rank + cube.GetLength(2) + matrix.GetUpperBound(1);
        foreach (double item in copy) sum = sum * 2 + item;
        return sum + matrix[(int)x, (int)y] + cube[1, 2, 3];
    }

    public static double Spreads(double x)
    {
        int[] whole = [1, 2];
        double[] all = [x, .. whole, .. Coefficients, 4];
        return Evaluate(all, 2);
    }

    public static double Pairs(double x)
    {
        (double At, float Gain)[] knots = [(0, 1), (1, 3), (2, 0.1f)];
        knots[1].Gain += 1;
        double sum = 0;
        foreach (var (at, gain) in knots) sum += gain * (x - at);
        return sum + knots[2].At;
    }

    public static double ArrayMethods(double x, double y)
    {
        double[] values = [3, x + 0.0, 1, y + 0.0, 2], other = new double[6];
        Array.Sort(values);
        int found = Array.BinarySearch(values, 2.5) + Array.BinarySearch(values, x);
        Array.Fill(other, 1);
        Array.Copy(values, 1, other, 2, 3);
        values.CopyTo(other, 1);
        Array.Reverse(other);
        Array.Clear(other, 0, 1);
        return found + Evaluate(other, 2) + Array.Empty<int>().Length + Polynomial.Evaluate(x, 1, 2, 3);
    }

    public static (double, double, double, float, double, double) Linq(double x, double y)
    {
        double[] values = [x, y, 1];
        float[] floats = [(float)x, 0.1f, 1e-8f];
        return (values.Max(), values.Min(), values.Sum(v => Math.Exp(v - x)), floats.Sum(), new[] { 1, (int)x }.Average(), Total(values));
    }

    public static double Queries(double x)
    {
        double[] weights = [.. Enumerable.Range(1, 3).Select(k => x / k)];
        foreach (int k in Enumerable.Range(-1, (int)(x % 5))) weights[0] += k;
        return Enumerable.Range(1, 5).Sum(k => Math.Sin(k * x) / k) + weights.Select(Math.Exp).Max()
            + weights.Select((w, i) => w * i).ToArray().Last() + weights.Zip(new[] { 2, 3 }, (w, n) => w * n).Sum()
            + weights.Aggregate(0f, (sum, w) => sum * 2 + (float)w) + weights.Aggregate((a, b) => a - b) + weights.First();
    }

    public static double Immutable(double x) =>
        Frozen[(int)x] + Frozen[^1] + Created.Length + Evaluate(Created.AsSpan(), x) + Total(ImmutableArray.Create(x, 1, 2, 3, 4));

    public static double Length(double x) => new double[(int)(x % 100)].Length;

    // Together these arrays would pass the memory limit, were they not freed as each call returns.
    public static double Scratch(double x)
    {
        for (int i = 0; i < (x == 7 ? 10_000 : 1); i++) Work();
        return x;

        static void Work() => _ = new double[1000];
    }

    private static double Total(IReadOnlyList<double> values)
    {
        double sum = values[0] * values.Count;
        foreach (double value in values) sum += value;
        return sum;
    }

    private static double[] Row(double x) => new[] { x, x * 2 };

    private static void Put(double[][] rows, double x) => rows[1] = Row(x);

    private static double Evaluate(ReadOnlySpan<double> coefficients, double x)
    {
        double sum = 0;
        foreach (double c in coefficients) sum = sum * x + c;
        return sum;
    }
}
