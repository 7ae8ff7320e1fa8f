// Which variable a struct's method works on, and what default values and casts of sequences do.
public static class C
{
    private static readonly Outer Shared = default;
    private static readonly ImmutableArray<double> Line = [0.5, 0.25];

    public static double ForEachField(double x) { foreach (var o in new Outer[1]) { o.M.Inc(); x += o.M.V + o.M.Next + o.M.V; } return x; }

    public static double ForEachVariable(double x) { foreach (var m in new Mut[1]) { m.Inc(); x += m.V + m.Next + m.V; } return x; }

    public static double ForEachLent(double x) { foreach (var m in new Mut[1]) x += Late(m.V, m.Next); return x; }

    public static double ForEachDeconstructed(double x) { foreach (var (o, m) in new (Outer, Mut)[1]) { o.M.Inc(); m.Inc(); x += o.M.V + 2 * m.V; } return x; }

    public static double ForEachTuple(double x) { foreach (var t in new (Mut M, int)[1]) { t.M.Inc(); x += t.M.V; } return x; }

    public static double ForEachCaptured(double x) { foreach (var o in new Outer[1]) { Action bump = () => { o.M.Inc(); o.Bump(); }; bump(); x += o.M.V; } return x; }

    public static double ForEachReference(double x)
    {
        Span<Outer> all = new Outer[1];
        foreach (ref var o in all) o.M.Inc();
        foreach (ref readonly var o in all) o.M.Inc();
        return x + all[0].M.V;
    }

    public static double ReadOnlyVariables(double x)
    {
        Outer o = default;
        ref readonly Outer r = ref o;
        r.M.Inc(); Shared.M.Inc(); o.Fixed.Inc(); o.Property.Inc(); Lent(o); ((Outer)o).Bump(); (x > 0 ? o : o).Bump();
        return x + o.M.V + Shared.M.V + o.Fixed.V + o.Property.V + o.Peek();
    }

    public static double ReadOnlyIndexer(double x) { Mut m = default; ref readonly Mut r = ref m; return x * r[m.Next] + m[m.Next]; }

    public static double ReadOnlyMethod(double x) { Mut m = default; ref readonly Mut r = ref m; return x * r.Plus(m.Next); }

    public static double ListElement(double x) { Mut[] a = [default]; IReadOnlyList<Mut> list = a; list[0].Inc(); return x * list[0].Plus(a[0].Next); }

    public static double Nullables(double x) { Mut? m = new Mut(); m?.Inc(); m.Value.Inc(); return x + m.Value.V; }

    public static double Generics(double x) { Mut m = default; Maybe(ref m); MaybeLent(m); return x * m.V + Generic(in m, ref m); }

    public static double DeconstructedCopy(double x) { Mut m = default; var (a, b) = m; return x + a + b + m.V; }

    public static double ImmutableLiteral(double x) => Line[0] + Line[1] * x;

    public static double DefaultImmutable(double x)
    {
        ImmutableArray<double> none = default;
        IEnumerable<double> boxed = none;
        return (none is { } ? x : 1) + (boxed is null ? 2 : 4) + (IsNull(none) ? 8 : 16) + none.AsSpan().Length;
    }

    public static double DefaultImmutableThrows(double x) { IReadOnlyList<double> boxed = default(ImmutableArray<double>); return x > 0 ? boxed.Count : x < -1 ? boxed.Sum() : x; }

    public static double ImmutableOfNull(double x) => ImmutableArray.Create((double[])null).Length + x;

    public static double TryCasts(double x)
    {
        double[] array = [x];
        return Kind(array) + 2 * Kind([x]) + 4 * Kind(Line) + 8 * Kind(null) + 16 * Kind([.. array]);
    }

    public static double TryCastOfRange(double x) => Enumerable.Range(0, 2) as int[] is null ? x : 1;

    public static double Casts(double x)
    {
        IEnumerable<double> items = x > 1 ? new[] { x } : x > 0 ? Line : (IEnumerable<double>)[x];
        return x > 2 || x is > 0.5 and < 1 || x < -2 ? ((double[])items)[0] : ((ImmutableArray<double>)items)[0];
    }

    public static double OptionalArguments(double x) => Optional() * x + Optional(n: null);

    private static double Optional([Optional] int i, Mut m = new(), double? n = 2, float f = 0.1f, [CallerLineNumber] int line = 0) => m.V + (n ?? 7) + f + i + line;

    private static double Kind(IEnumerable<double> items) => items as double[] is null ? 0 : 1;

    private static bool IsNull<T>(T value) => value is null;

    private static double Late(in double early, double later) => early * 10 + later;

    private static void Lent(in Outer o) => o.M.Inc();

    private static void Maybe<T>(ref T value) where T : IMut => value?.Inc();

    private static void MaybeLent<T>(in T value) where T : IMut => value?.Inc();

    private static double Generic<T>(in T value, ref Mut same) where T : IMut => value.Plus(same.Next);
}

internal interface IMut
{
    void Inc();

    double Plus(double other);
}

internal struct Mut : IMut
{
    public double V;

    public double Next => ++V;

    public double this[double other] => V * 10 + other;

    public void Inc() => V++;

    public readonly double Plus(double other) => V * 10 + other;

    public void Deconstruct(out double a, out double b) => (a, b) = (++V, ++V);
}

internal struct Outer
{
    public Mut M;
    public readonly Mut Fixed;

    public Mut Property { get; set; }

    public void Bump() => M.Inc();

    public readonly double Peek() { M.Inc(); return M.V; }
}
