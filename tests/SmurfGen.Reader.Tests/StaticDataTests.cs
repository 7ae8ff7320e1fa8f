using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Reader.Tests;

public class StaticDataTests
{
    private const string Table = "static readonly double[] T = { 1, 2 };";

    [Theory]
    [InlineData("static void W() { var d = new Dictionary<string, double[]> { [\"gain\"] = T }; d[\"gain\"][0] = 5; }")]
    [InlineData("static void W() { List<double[]> all = [T]; all.ForEach(t => t[0] = 5); }")]
    [InlineData("static void W() { foreach (var t in new[] { T }.Where(t => t.Length > 0)) t[0] = 5; }")]
    [InlineData("static void W() => new[] { T }.Sum(t => t[0] = 5);")]
    [InlineData("static void W() => new[] { T }.Sum(Set); static double Set(double[] t) => t[0] = 5;")]
    [InlineData("static void W() => (from t in new[] { T } let u = t select u[0] = 5).Sum();")]
    [InlineData("static void W() => new[] { T }.Select(t => t).First()[0] = 5;")]
    [InlineData("static void W() { var into = new double[1][]; Array.Copy(new[] { T }, into, 1); into[0][0] = 5; }")]
    [InlineData("static void W() { var all = new List<double[]>(); all.AddRange([T]); all[0][0] = 5; }")]
    [InlineData("interface I { double[] A { get; } } class K : I { public double[] A { get; set; } } "
        + "static void W() { I k = new K { A = T }; k.A[0] = 5; }")]
    [InlineData("interface I { double[] A { get; set; } } class K : I { public double[] A { get; set; } } "
        + "static void W() { K k = new(); ((I)k).A = T; k.A[0] = 5; }")]
    [InlineData("interface I { double[] A { get; } } class K : I { double[] I.A { get; } = T; } "
        + "static void W() => ((I)new K()).A[0] = 5;")]
    [InlineData("abstract class B { public abstract double[] A { get; } } "
        + "class K : B { public override double[] A { get; } = T; } static void W() => ((B)new K()).A[0] = 5;")]
    [InlineData("interface I { static abstract double[] G(); } class K : I { public static double[] G() => T; } "
        + "static void V<U>() where U : I => U.G()[0] = 5; static void W() => V<K>();")]
    [InlineData("static IReadOnlyList<double> P => T; static void W() => ((double[])P)[0] = 5;")]
    [InlineData("static void W() { if (T.AsEnumerable() is double[] a) a[0] = 5; }")]
    [InlineData("static void W() { Action<object> act = o => ((double[])o)[0] = 5; act(T); }")]
    [InlineData("static void W() { Action<IEnumerable<double>> act = o => ((double[])o)[0] = 5; act(T); }")]
    [InlineData("static void W() { var all = new System.Collections.ArrayList { T }; ((double[])all[0])[0] = 5; }")]
    [InlineData("static void W() => Unsafe.As<double[]>(T)[0] = 5;")]
    [InlineData("static void W() => Unsafe.AsRef(in T[0]) = 5;")]
    [InlineData("static void W() { ReadOnlySpan<double> s = T; MemoryMarshal.GetReference(s) = 5; }")]
    [InlineData("static void W() => ((ReadOnlySpan<double>)[5]).CopyTo(T);")]
    [InlineData("static void W() => ImmutableArray.Create(5.0).CopyTo(T);")]
    [InlineData("static void W() { var e = T.AsSpan().GetEnumerator(); e.MoveNext(); e.Current = 5; }")]
    [InlineData("static void W() => _ = T switch { var a => a[0] = 5 };")]
    [InlineData("static void W() { double[] a = T; (a ??= [])[0] = 5; }")]
    [InlineData("static void W() { (double[] A, int) t = default; t.A = T; t.Item1[0] = 5; }")]
    [InlineData("record K(double[] A, int N); static void W() { var (a, _) = new K(T, 1); a[0] = 5; }")]
    [InlineData("record K(double[] A, int N); static void W() { if (new K(T, 1) is (var a, _)) a[0] = 5; }")]
    [InlineData("record K(double[] A, int N); static void W() { double[] a; (a, _) = new K(T, 1); a[0] = 5; }")]
    [InlineData("class K { public double[] A = T; } static void W() { if (new K() is { A: var a }) a[0] = 5; }")]
    [InlineData("class K { public K GetEnumerator() => this; public bool MoveNext() => true; "
        + "public double[] Current => T; } static void W() { foreach (var t in new K()) { t[0] = 5; break; } }")]
    [InlineData("class K : List<double[]> { public new void Add(double[] a) => a[0] = 5; } "
        + "static void W() { K k = [T]; }")]
    [InlineData("static void W() { var box = new StrongBox<double[]> { Value = T }; "
        + "((double[])((IStrongBox)box).Value)[0] = 5; }")]
#if !OLDEST_ROSLYN
    [InlineData("extension(double[] a) { double Next => a[0] = 5; } static void W() => _ = T.Next;")]
    [InlineData("extension(ref double a) { void Set() => a = 5; } static void W() => T[0].Set();")]
    [InlineData("static double[] P { get { field[0] = 5; return []; } } = T; static void W() => _ = P;")]
#endif
    public void NoticesAChangeThroughAnAlias(string writer) => NoticesAChangeToOtherData("T[0]", Table + writer);

    [Theory]
    [InlineData(
        "S.A[0]",
        "struct K { public double[] A; public double Next => A[0] = 5; } "
        + "static readonly K S = new() { A = [1] }; static void W() => _ = S.Next;")]
    [InlineData(
        "S.A[0]",
        "struct K { public double[] A; public double Next => A[0] = 5; } "
        + "static readonly K S = new() { A = [1] }; static void W() => _ = S is { Next: 1 };")]
    [InlineData(
        "S.A[0]",
        "struct K { public double[] A; public static double operator +(K k, int n) => k.A[0] = n; } "
        + "static readonly K S = new() { A = [1] }; static void W() => _ = S + 5;")]
    [InlineData(
        "S.A[0]",
        "struct K { public double[] A; public override string ToString() => $\"{A[0] = 5}\"; } "
        + "static readonly K S = new() { A = [1] }; static void W() => _ = $\"{S}\";")]
    [InlineData(
        "S[0].V",
        "struct K { public double V; public double Next => V = 5; } "
        + "static readonly K[] S = [new() { V = 1 }]; static void W() => _ = S[0].Next;")]
    [InlineData(
        "S[0]",
        "static readonly IReadOnlyList<double> S = new double[] { 1 }; "
        + "static void W() => ((double[])S)[0] = 5;")]
    [InlineData(
        "S[0]",
        "static readonly ImmutableArray<double> S = [1]; "
        + "static void W() => ImmutableCollectionsMarshal.AsArray(S)[0] = 5;")]
    [InlineData(
        "S.Get()",
        "static readonly (Func<double> Get, Action Set) S = Make(); "
        + "static (Func<double>, Action) Make() { double v = 1; return (() => v, () => v = 5); } "
        + "static void W() => S.Set();")]
    [InlineData(
        "S[0]",
        "static readonly double[] S; static readonly Action Set; static C() { double[] t = [1]; S = t; "
        + "Set = () => t[0] = 5; } static void W() => Set();")]
    public void NoticesAChangeToOtherData(string read, string members)
    {
        UserCode code = UserCode.Method($"return {read} * x;", members);
        Assert.Equal(1.0, code.Call("F", 1.0));
        code.Call("W");
        Assert.Equal(5.0, code.Call("F", 1.0));

        MethodReading reading = code.Read();
        Assert.Contains("change", (reading.Refusal ?? Assert.Single(reading.Doubts)).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("static void R(Action<object> log) => log(T);")]
    [InlineData("interface I { void G(IReadOnlyList<double> t); } static void R(I sink) => sink.G(T);")]
    [InlineData("static readonly Dictionary<string, double[]> Named = new() { [\"t\"] = T };")]
    [InlineData("static C() => GCHandle.Alloc(T);")]
    public void OnlyWarnsOfAUseThatIsUsuallyHarmless(string user)
    {
        UserCode code = UserCode.Method("return T[0] * x + T[1];", Table + user);
        code.AssertAgrees("F", Points.Ordinary);
        Assert.Equal("T", UserCode.TextAt(Assert.Single(code.Read().Doubts).Location));
    }

    [Theory]
    [InlineData(
        "S[0] + S.Degree",
        "readonly struct K { readonly double[] c; public K(int n) { c = new double[n]; c[0] = 2; } "
        + "public double this[int i] => c[i]; public int Degree => c.Length; } static readonly K S = new(2);")]
    [InlineData(
        "S[0].Twice",
        "struct K { public double V; public double Twice => Once * 2; double Once => V; } "
        + "static readonly K[] S = [new() { V = 1 }];")]
    [InlineData(
        "S[0]",
        "static readonly double[] S = new double[1]; static C() => ((ReadOnlySpan<double>)[5]).CopyTo(S);")]
    [InlineData(
        "S.V",
        "struct K { public double V; public double Next => ++V; } static readonly K S; "
        + "static C() => _ = S.Next;")]
    [InlineData(
        "S[0]",
        "static readonly ImmutableArray<double> S = [0.5, 0.25]; static void R(Action<object> log) => log(S);")]
    [InlineData(
        "S(2)",
        "static readonly Func<int, double> S = Make([1, 2, 3]); "
        + "static Func<int, double> Make(double[] t) => i => t[i];")]
    public void TrustsOtherDataThatStaysAsItIs(string read, string members)
    {
        UserCode code = UserCode.Method($"return x * {read};", members);
        code.AssertAgrees("F", Points.Ordinary);
        Assert.Empty(code.Read().Doubts);
    }

    [Theory]
    [InlineData("static void W() => T[0] = 3;")]
    [InlineData("static void W() => C.T[^1]++;")]
    [InlineData("static void W() => (T[0], T[1]) = (3, 4);")]
    [InlineData("static void W() => double.TryParse(\"1\", out T[0]);")]
    [InlineData("static void W() { ref double r = ref T[0]; r = 1; }")]
    [InlineData("static void W() { var alias = T; alias[0] = 3; }")]
    [InlineData("static void W() { double[] a, b; b = a = T; b[0] = 3; }")]
    [InlineData("static void W() { var (a, _) = (T, 1); a[0] = 3; }")]
    [InlineData("static void W() { if (T is { } a) a[0] = 3; }")]
    [InlineData("static void W() { Span<double> s = T; s[1..][0] = 3; }")]
    [InlineData("static void W() { foreach (ref double item in T.AsSpan()) item = 3; }")]
    [InlineData("static void W() { double[][] rows = [T]; rows[0][0] = 3; }")]
    [InlineData("static void W() { object o = T; ((double[])o)[0] = 3; }")]
    [InlineData("static void W() { var list = new List<double[]> { T }; list[0][0] = 3; }")]
    [InlineData("static void W() { IList<double> list = T; list[0] = 3; }")]
    [InlineData("static void W() => Array.Sort(T);")]
    [InlineData("static void W() => T.AsSpan().Reverse();")]
    [InlineData("static void W() => T.AsSpan(1).Fill(0);")]
    [InlineData("static void W() => T.AsMemory().Span.Clear();")]
    [InlineData("static void W() => T?.SetValue(3.0, 0);")]
#if !OLDEST_ROSLYN
    [InlineData("static void W() => T?[0] = 3;")]
#endif
    [InlineData(@"static void W() => \u0054[0] = 3;")]
    [InlineData("static void W() { switch (T) { case var a: a[0] = 3; break; } }")]
    [InlineData("private static partial double[] G(); private static partial double[] G() => T; "
        + "static void W() => G()[0] = 3;")]
    [InlineData("static void W() => new double[2].CopyTo(T, 0);")]
    [InlineData("static void W() => Random.Shared.Shuffle(T);")]
    [InlineData("static void W(Action<double[]> act) => act(T);")]
    [InlineData("static void W() => Set(T); static void Set(double[] a) => a[0] = 3;")]
    [InlineData("static void W() => T.Set(); static void Set(this double[] a) => a[0] = 3;")]
    [InlineData("static double[] P => T; static void W() => P[0] = 3;")]
    [InlineData("static double[] G() { return T; } static void W() => G()[0] = 3;")]
    [InlineData("static double[] G() => T; static void W() { Func<double[]> f = G; f()[0] = 3; }")]
    [InlineData("interface I { double[] G(); } class K : I { public double[] G() => T; }")]
    [InlineData("static ref double G() => ref T[0];")]
    [InlineData("static readonly double[] U = T; static void W() => U[0] = 3;")]
    [InlineData("static readonly double U = T[0] = 3;")]
    [InlineData("record R(double[] A); static void W() => new R(T).A[0] = 3;")]
    [InlineData("static C() => Set(); static void Set() => T[0] = 3; static void W() => Set();")]
    [InlineData("static Action A; static C() => A = () => T[0] = 3;")]
    [InlineData("static readonly Action A; static C() { A = Set; void Set() => T[0] = 3; }")]
    [InlineData("static double[] U; static C() => U = T; static void W() => U[0] = 3;")]
    [InlineData("static unsafe void W() { fixed (double* p = T) *p = 3; }")]
    public void RefusesAnArrayThatAnyCodeMayChange(string writer)
    {
        Refusal refusal = UserCode.Method("return T[0] * x;", $"{Table} {writer}").Refusal();
        Assert.Equal("T", UserCode.TextAt(refusal.Location));
        Assert.Contains("may be changed by", refusal.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("static void R() => Console.WriteLine(string.Join(\",\", T) + $\"{T} {T.Length} {nameof(T)}\");")]
    [InlineData("static double R() => T.Select(t => t * 2).Sum() + new List<double>(T).Count + Array.IndexOf(T, 1);")]
    [InlineData("static void R(double[] into) { Array.Copy(T, into, 2); T.CopyTo(into, 0); into[0] = T[0]; }")]
    [InlineData("static void R(double[] T) => T[0] = 3;")]
    [InlineData("static double R() { var a = T; foreach (var t in a) return t; return a is null ? 0 : a[0]; }")]
    [InlineData("internal static IReadOnlyList<double> P => T; internal static ReadOnlySpan<double> S => T;")]
    [InlineData("static double R() => G(in T[0]); static double G(in double t) => t; // T[0] = 3\n")]
    [InlineData("static double R() { double[][] rows = [T]; "
        + "return rows.Sum(r => r[0]) + rows.Where(r => r.Length > 0).First()[0]; }")]
    [InlineData("static void R() { foreach (var copy in new[] { T }.Select(r => r.ToArray())) copy[0] = 3; }")]
    [InlineData("static double R() => (from r in new[] { T } "
        + "where r.Length > 0 select r[0]).Sum() + new[] { T }.SelectMany(r => r).Max();")]
    [InlineData("static double R() => G(T) + H(T); static double G(IReadOnlyList<double> t) => t[0] + t.Sum(); "
        + "static double H(ReadOnlySpan<double> t) => t[0];")]
    [InlineData("static void R(System.Text.StringBuilder b) { b.Append(T).Append($\"{T}\"); "
        + "Console.WriteLine(\"{0}{1}{2}{3}\", T, 1, 2, 3); }")]
    [InlineData("static double R() { List<double[]> all = [T]; all.Add([]); double s = 0; "
        + "all.ForEach(t => s += t[0]); return s; }")]
    [InlineData("static double R() => T switch { { Length: 0 } => 0, [var a, ..] => a, var all => all[0] };")]
    [InlineData("static double R() => T.GetLength(0) + (double)T.GetValue(0) + T.AsSpan().IndexOf(1) + "
        + "Polynomial.Evaluate(1, T);")]
    [InlineData("static double R() => MathNet.Numerics.Statistics.Statistics.Mean(T) + (T.Contains(1) ? "
        + "T.GetType().Name.Length : 0);")]
    [InlineData("static void R() { ArgumentNullException.ThrowIfNull(T); _ = T; double[] c = [.. T, .. T.Skip(1)]; "
        + "c[0] = 3; }")]
    [InlineData("record K(double[] A); static double R() { var (a, b) = (new int[1], 2); a[0] = b; "
        + "return new K(T).A[0]; }")]
    [InlineData("class K { public double[] A { get; init; } } static double R() => new K { A = T }.A[0];")]
    [InlineData("static void R(Action<ImmutableArray<double>> act) { act(T.ToImmutableArray()); T.ToList().Sort(); }")]
    [InlineData("static void R() { foreach (object item in T) Array.Fill(new object[1], item); }")]
    [InlineData("static void R() => G(T); static void G(ICollection<double> all) => all.ToArray()[0] = 3;")]
    [InlineData("static double R() => T is [_, .. var rest] ? rest[0] = 3 : 0;")]
    public void TrustsAnArrayThatOtherCodeOnlyReads(string reader)
    {
        UserCode code = UserCode.Method("return T[0] * x;", $"{Table} {reader}");
        code.AssertAgrees("F", Points.Ordinary);
        Assert.Empty(code.Read().Doubts);
    }

    [Fact]
    public void FindsAWriteInAnotherFile()
    {
        var code = new UserCode(
            "public static class C { internal static readonly double[][] T = [[1]]; "
                + "public static double F(double x) => T[0][0]; }",
            "foreach (double[] row in C.T) row[0] = 2;");
        Assert.Contains("'row[0] = 2' in File1.cs", code.Read().Refusal?.Reason, StringComparison.Ordinal);
    }
}
