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

    private static double Sum(params ReadOnlySpan<double> terms) => terms.IsEmpty ? 0 : terms[0] + Sum(terms[1..]);

    private static double First2(this ReadOnlySpan<double> values) => values[0] + values[1];
}

internal struct Gain
{
    public double Value { get; set => field = Math.Abs(value); }
}

internal static class Extensions
{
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

    extension<T>(T[] items)
    {
        public T Second => items[1];
    }
}
