public static class C
{
    private static readonly double Root = Math.Sqrt(2), Double = Root * 2;
    private static readonly double TooEarly = Late + 1;
    private static readonly double Late = 5;
    private static readonly double Unset;
    private static readonly Random Unused = new();
    private static readonly double[] Table = Build(8);
    private static readonly double[] Alias = Table;
    private static readonly double[][] Rows = [[1, 2], Build(3)];
    private static readonly Func<double, double> Scaled = x => x * Gain;
    private static readonly (double Low, double High) Bounds = (-1, Root);

    private static double Gain { get; } = 3;

    private static double[] Shared => Table;

    private static double Computed { get { return Root + Gain; } }

    public static double Fields(double x) => x * Double + TooEarly + Late + Unset + Computed + Bounds.High + Scaled(x);

    public static double Tables(double x) => Table[(int)x] + Alias[1] + Shared[2] + Rows[1][2] + Sum(Table) + Table.Sum() + Sum(Rows[0]);

    public static double Copies(double x)
    {
        double[] clone = (double[])Table.Clone(), cut = Table[1..], spread = [.. Table], linq = Table.ToArray();
        clone[1] = cut[0] = spread[1] = linq[1] = x;
        return clone[1] + Table[1] + Table.AsSpan(2)[0];
    }

    public static double Constructed(double x) => Filled.Squares[3] * x + Filled.Reassigned + Filled.Before + Filled.ByHelper[1] + Filled.Lent[0];

    public static double Untouched(double x) => x * Noisy.Gain;

    private static double[] Build(int n)
    {
        var table = new double[n];
        for (int i = 0; i < n; i++) table[i] = i * Root;
        return table;
    }

    private static double Sum(double[] values) => values.Length == 0 ? 0 : values[0] + Sum(values[1..]);
}

internal static class Filled
{
    public static readonly double[] Squares = new double[5];
    public static readonly double[] ByHelper = new double[2];
    public static readonly double[] Lent = new double[1];
    public static readonly double Reassigned = 1;
    public static readonly double Before = Reassigned;

    static Filled()
    {
        for (int i = 0; i < Squares.Length; i++) Squares[i] = i * i;
        Reassigned += Noisy.Gain;
        Fill();
        Set(Lent);
    }

    private static void Fill() => ByHelper[1] = 7;

    private static void Set(double[] values) => values[0] = 9;
}

internal static class Noisy
{
    public static readonly double Gain = 4;
    public static readonly DateTime Started;

    static Noisy() => Started = DateTime.Now.AddDays(Gain);
}
