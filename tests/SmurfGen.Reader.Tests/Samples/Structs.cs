public static class C
{
    private static readonly Counter Fixed = new() { Count = 5 };

    private interface IShape
    {
        double Bias { get; }

        double At(double x);
    }

    public static double Operators(double x, double y)
    {
        Dual a = new(x, 1), b = y;
        Dual c = a * a + b * 2;
        c += -a;
        return c.Slope + (double)c + Dual.One.Value + c[1];
    }

    public static double Records(double x, double y)
    {
        var p = new Point(x, y);
        Point q = p with { Y = 2 };
        var (a, b) = q;
        return p.Norm + a * b + q.Sum + q switch { { X: > 1, Y: var v } => v, (< 0, _) => -1, _ => 0 };
    }

    public static double Mutation(double x)
    {
        var counter = new Counter { Total = x };
        Counter copy = counter;
        counter.Add(2);
        counter.Total *= 2;
        counter.Doubled += 4;
        Counter[] many = [copy, default];
        many[1].Add(x);
        Fixed.Add(1);
        Peek(counter);
        double seen = 0;
        foreach (Counter each in many)
        {
            each.Add(1);
            seen += each.Count;
        }

        (double total, int count) = counter;
        return total + count + copy.Total + many[1].Total + Fixed.Count + seen + many[0].Count;
    }

    public static double Constructors(double x) => new Line(x).At(2) + new Line().At(1) + default(Line).At(1) + new Ramp(x).Next() + Sample(new Line(2, x), 3);

    private static void Peek(in Counter counter) => counter.Add(100);

    private static double Sample<T>(T shape, double x) where T : struct, IShape => shape.At(x) + shape.Bias;

    private readonly struct Dual
    {
        public static readonly Dual One = new(1, 0);

        public Dual(double value, double slope) => (Value, Slope) = (value, slope);

        public double Value { get; }

        public double Slope { get; }

        public double this[int order] => order == 0 ? Value : Slope;

        public static implicit operator Dual(double value) => new(value, 0);

        public static explicit operator double(Dual dual) => dual.Value;

        public static Dual operator +(in Dual a, in Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

        public static Dual operator -(Dual a) => a * -1;

        public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);
    }

    private readonly record struct Point(double X, double Y)
    {
        public double Sum { get; } = X + Y;

        public double Norm => Math.Sqrt(X * X + Y * Y);
    }

    private struct Counter
    {
        public int Count;

        public double Total { get; set; }

        public double Doubled { readonly get => Total * 2; set => Total = value / 2; }

        public void Add(double x)
        {
            Count++;
            Total += x;
        }

        public readonly void Deconstruct(out double total, out int count) => (total, count) = (Total, Count);
    }

    private struct Line : IShape
    {
        private readonly double slope = 4;
        private readonly double offset = 1;

        public Line() { }

        public Line(double slope) : this(slope, 3) => offset += 1;

        public Line(double slope, double offset)
        {
            this.slope *= slope;
            this.offset = offset;
        }

        public double Bias { get; } = 0.5;

        public double At(double x) => slope * x + offset;
    }

    private struct Ramp(double start)
    {
        private readonly double first = start * 2;

        public double Next() => ++start + first;
    }
}
