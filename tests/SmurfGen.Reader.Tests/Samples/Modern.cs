public static partial class C
{
    private static readonly double[] Table = [1, 2, 3];

    private static partial double Split { get; }

    private static partial double Split => 6;

    public static double ParamsSpans(double x) => Sum() + Sum(x, 2) + Sum(1, 2, 3) + Sum(Table) + Table.First2();

    public static double Properties(double x) => new Gain { Value = x }.Value + Split;

    public static double ExtensionMembers(double x)
    {
        x.Twice();
        return x.Cubed + x.Plus(x++) + double.Third + Extensions.Plus(x, 1) + new[] { x, 2 }.Second;
    }

    public static double ExtensionProperties(double x)
    {
        double[] a = [1], b = [x], c = a;
        c.Head += (c = b)[0];
        var gain = new Gain { Value = 1 };
        var cell = new Cell { Items = a };
        cell.Front += (cell = new Cell { Items = b }).Front;
        cell.Front = (cell = new Cell { Items = a }).Front + 1;
        return a[0] + 10 * b[0] + gain.Scaled(gain.Value = x);
    }

    private static double Sum(params ReadOnlySpan<double> terms) => terms.IsEmpty ? 0 : terms[0] + Sum(terms[1..]);

    private static double First2(this ReadOnlySpan<double> values) => values[0] + values[1];
}

internal struct Gain
{
    public double Value { get; set => field = Math.Abs(value); }
}

internal struct Cell
{
    public double[] Items;
}

internal static class Extensions
{
    extension(Cell cell)
    {
        public double Front { get => cell.Items[0]; set => cell.Items[0] = value; }
    }

    extension(double x)
    {
        public static double Third => 1.0 / 3;

        public double Cubed => x * x * x;

        public double Plus(double y)
        {
            double Local() => x * 2;
            return Local() + y;
        }
    }

    extension(ref double x)
    {
        public void Twice() => x *= 2;
    }

    extension(in Gain gain)
    {
        public double Scaled(double by) => gain.Value * by;
    }

    extension<T>(T[] items)
    {
        public T Head { get => items[0]; set => items[0] = value; }

        public T Second => items[1];
    }
}
