// Operands that later operands change.
public static class C
{
    public static double SpreadThenWrite(double x) { double[] a = [1]; double[] b = [.. a, a[0] = 7]; return b[0] * x; }

    public static double WriteBetweenSpreads(double x) { double[] a = [1]; return Digits([.. a, a[0] = 7, .. a, a[0] = x]); }

    public static double ManySpreads(double x) { double[] a = [1]; return Digits([.. a, a[0] = 7, a[0]++, .. a, a[0] = x]); }

    public static double SpreadOfUnknownLength(double x) { double[] a = [1]; IEnumerable<double> e = a; return Digits([.. e, a[0] = x, .. a]); }

    public static double SpreadOfList(double x) { double[] a = [1]; IReadOnlyList<double> e = a; return Digits([.. e, a[0] = x, .. a]); }

    public static double SpreadOfQuery(double x) { double[] a = [1, 2]; return Digits([.. a, .. a.Select(t => a[0] += x)]); }

    public static double SpreadIntoOthers(double x)
    {
        double[] a = [1];
        Span<double> span = [.. a, a[0] = 2];
        ImmutableArray<double> fixedOnes = [.. a, a[0] = 3, .. a];
        IEnumerable<double> view = [.. span, span[0] = x];
        return Digits([.. span, .. fixedOnes, .. view]);
    }

    public static double InOperand(double x) { var a = new V(x); return (a - (a = new V(2))).X + (a * (a = new V(3))).X; }

    public static double InOperandChangedByCall(double x) { var a = new V(x); return (a - a.Grown()).X; }

    public static double InOperandElement(double x) { V[] a = [new(x)]; return (a[0] - (a[0] = new V(2))).X; }

    public static double InCompound(double x) { var a = new V(x); a -= a.Grown(); V[] b = [a]; b[0] -= b[0].Grown(); a *= a.Grown(); return a.X + b[0].X; }

    public static double InCompoundProperty(double x) { var h = new Holder { P = new V(x) }; h.P -= h.P = new V(2); return h.P.X; }

    public static double InLifted(double x) { V? a = new V(x); return (a - (a = new V(2))).Value.X; }

    public static double InUnary(double x) { Linked[] a = [new()]; a[0].All = a; a[0].X = x; return -a[0] + (double)a[0]; }

    public static double InArgument(double x) { double y = x; return Late(y, y = 2) + Late(in y, y = 3) + Late((double)y, y = 4) + Late(y + 0, y = 5); }

    public static double InArgumentNamed(double x) => Late(later: x = 2, early: x) + Late(early: x, later: x++);

    public static double InListElement(double x) { double[] a = [x]; IReadOnlyList<double> list = a; ReadOnlySpan<double> span = a; return Late(list[0], a[0] = 2) + Late(span[0], a[0] = 3); }

    public static double NumberReceiver(double x) { int n = 1; double[] a = [x]; return x.CompareTo(x = 9) + 2 * n.CompareTo(++n) + (a[0].Equals(a[0] = 7) ? 4 : 0); }

    public static double NullableReceiver(double x) { double? n = null; return n.GetValueOrDefault((n = x).Value + 1); }

    public static double EnumReceiver(double x) { var f = AttributeTargets.Class; return f.HasFlag(f = AttributeTargets.Enum) ? x : 1; }

    public static double SpanReceiver(double x)
    {
        Span<double> a = [1, 2], b = [x, 4, 5], s = a;
        double first = s[(s = b).Length - 3];
        s = a;
        return first + s.Slice((s = b).Length - 2)[0] * 10;
    }

    public static double SpanFromEnd(double x) { Span<double> a = [1, 2], b = [x, 4, 5], s = a; return s[^((s = b).Length - 1)]; }

    public static double SpanRange(double x) { Span<double> a = [1, 2], b = [x, 4, 5], s = a; return s[((s = b).Length - 2)..][0]; }

    public static double ArrayReceiver(double x) { double[] a = [1, 2], b = [x, 4, 5], s = a; return s[(s = b).Length - 3] + s[^(s = a).Length]; }

    public static double ImmutableReceiver(double x) { ImmutableArray<double> a = [1], b = [x]; return a[(a = b).Length - 1]; }

    public static double GetterBeforeGuard(double x)
    {
        var w = new Window { Items = [x] };
        return w switch { { First: > 0 } when (w.Items[0] = -9) > 0 => 1, { First: > 0 } => 2, { First: var first } => first };
    }

    public static double DeconstructBeforeGuard(double x)
    {
        var w = new Window { Items = [x] };
        double sum = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            switch (w)
            {
                case (> 0, _) when (w.Items[0] -= 2) > 9: break;
                case var (first, count): sum += first * count; break;
            }
        }

        return sum;
    }

    public static double GuardChangesInput(double x) { var v = new V(x); return v switch { { X: > 0 } when v.Grown().X > 9 => 1, { X: var old } => old }; }

    public static double Deconstructions(double x) { double[] a = [1, 2, 3]; int i = 0; (a[i], i, a[i]) = (x, 2, a[i++]); return Digits(a) + i; }

    public static double TupleComparison(double x) => (x, x++) == (x--, x) ? 1 : (x++, 1.0) != (x, 1.0) ? 2 : 3;

    public static double Initialisers(double x) { var p = new Positional(x); return p.A + 10 * p.B + 100 * new Chained(1).K; }

    private static double Late(in double early, double later) => early * 10 + later;

    private static double Digits(double[] values) => values.Aggregate(0.0, (sum, value) => sum * 10 + value);
}

internal struct V(double x)
{
    public double X = x;

    public static V operator -(in V a, in V b) => new(a.X * 10 - b.X);

    public static V operator *(V a, V b) => new(a.X * 10 + b.X);

    public V Grown() { X++; return this; }
}

internal struct Holder
{
    public V P { get; set; }
}

internal struct Linked
{
    public Linked[] All;
    public double X;

    public static double operator -(in Linked a) { a.All[0].X++; return a.X; }

    public static explicit operator double(in Linked a) { a.All[0].X *= 2; return a.X; }
}

internal struct Window
{
    public double[] Items;

    public double First { get { double[] copy = [0]; copy[0] = new V(Items[0]).X; return copy[0]; } }

    public void Deconstruct(out double first, out int count) => (first, count) = (Items[0], Items.Length);
}

internal record struct Positional(double A)
{
    public double B = A++;
}

internal struct Chained
{
    public double K = 3;

    public Chained(int n) : this() => K += n;
}
