public static partial class C
{
    private delegate void Update(ref double value);

    public static double Arguments(double x) =>
        Affine(x) + Affine(offset: x++, value: x++, scale: x) + Sum() + Sum(x, 1, 2) + Sum(new[] { x }) + Optional(x) + Optional(x, 4);

    public static double References(double x, double y)
    {
        Swap(ref x, ref y);
        Split(x, out double whole, out var part);
        Split(y, out _, out y);
        ref double larger = ref Larger(ref x, ref y);
        larger += 1;
        larger = ref whole;
        larger *= 2;
        Larger(ref whole, ref part) = 5;
        return x + Bump(ref x) + y + whole + part + Watch(in x, ref x) + Watch(x + 0, ref x);
    }

    public static double Recursive(in double x) => x is > 0 and < 50 ? x * Recursive(x - 1) : Fibonacci(10);

    public static double LocalFunctions(double x)
    {
        double total = 0;
        int calls = 0;
        Add(1);
        Twice(3);
        return total + Count() + total + Square(x);

        void Add(double term) { total += term * x; calls++; }
        void Twice(int n) { if (n > 0) { Add(n); Inner(); } void Inner() => Twice(n - 1); }
        int Count() { total = 0; return calls; }
        static T Square<T>(T value) where T : INumber<T> => value * value;
    }

    public static double Lambdas(double x)
    {
        double scale = 2;
        Func<double, double> f = t => t * scale + x;
        scale = 3;
        Update twice = (ref double v) => v *= 2;
        twice(ref x);
        double Local(double t) => t - scale;
        return Integrate(f, 0, x) + Integrate(Math.Sin, 0, x) + Integrate(Cube, 0, 1) + Integrate(Local, x, 1) + Adder(x)(2);
    }

    public static double LoopCaptures(double x)
    {
        var getters = new Func<double>[4];
        for (int i = 0; i < 2; i++)
        {
            double copy = x + i;
            getters[i] = () => copy * 10 + i;
        }

        int n = 2;
        foreach (double item in new[] { x, 5 })
        {
            getters[n++] = delegate { return item; };
        }

        Func<double> missing = x > 0 ? null : getters[0];
        return getters[0]() + getters[1]() * 3 + getters[2]() * 7 + getters[3].Invoke() + (missing?.Invoke() ?? 1);
    }

    public static double Generic(double x) => Logistic(x) + Logistic((float)x) + Mean<int>((int)(x % 9), 4) + Box<float>.Twice((float)x);

    public static double Extensions(double x) => x.Squared().Squared() + Other.Squared(x) + Other.Golden + Partial(x);

    private static double Affine(double value, double scale = 2, float offset = 0.1f) => value * scale + offset;

    private static double Affine(double value, double offset, double scale) => value * scale - offset;

    private static double Optional(double x, double? gain = null, int power = default, double[] table = null) =>
        x * (gain ?? 2) + power + (table?.Length ?? 0) + (table == null ? 1 : 0);

    private static double Sum(params double[] terms)
    {
        double sum = 0;
        foreach (double term in terms) sum += term;
        return sum;
    }

    private static void Swap<T>(ref T a, ref T b) => (a, b) = (b, a);

    private static void Split(double x, out double whole, out double part) => part = x - (whole = Math.Floor(x));

    private static ref double Larger(ref double a, ref double b) => ref a > b ? ref a : ref b;

    private static double Bump(ref double x) => ++x;

    private static double Watch(in double seen, ref double changed)
    {
        changed++;
        return seen;
    }

    private static long Fibonacci(int n) => n < 2 ? n : Fibonacci(n - 1) + Fibonacci(n - 2);

    private static double Cube(double x) => x * x * x;

    private static Func<double, double> Adder(double x) => y => x + y;

    private static double Integrate(Func<double, double> f, double a, double b) => (b - a) / 6 * (f(a) + 4 * f((a + b) / 2) + f(b));

    private static T Logistic<T>(T x) where T : IFloatingPointIeee754<T> =>
        T.IsZero(x) || x > T.Pi ? T.CreateChecked(0.1) : T.One / (T.One + T.Exp(-x));

    private static T Mean<T>(T a, T b) where T : INumber<T>
    {
        a += b;
        a++;
        return T.Max(a, T.Zero) / T.CreateTruncating(2.5);
    }

    private static partial double Partial(double x);

    private static partial double Partial(double renamed)
    {
        Unimplemented(renamed++);
        return renamed;
    }

    static partial void Unimplemented(double x);
}

internal static class Other
{
    public static double Golden => (1 + Math.Sqrt(5)) / 2;

    public static double Squared(this double x) => x * x;
}

internal static class Box<T> where T : INumber<T>
{
    private static readonly T Two = T.One + T.One;

    public static T Twice(T x) => x * Two;
}
