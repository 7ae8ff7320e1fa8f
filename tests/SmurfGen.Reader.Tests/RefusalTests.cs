using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Reading;

namespace SmurfGen.Reader.Tests;

public class RefusalTests
{
    private const string Table = "static readonly double[] T = { 1, 2 };";

    [Theory]
    [InlineData("return x * Random.Shared.NextDouble();", "", "Random.Shared.NextDouble()", "no source")]
    [InlineData("Console.WriteLine(x); return x;", "", "Console.WriteLine(x)", "no source")]
    [InlineData("return x + DateTime.Now.Second;", "", "DateTime.Now.Second", "no source")]
    [InlineData("return G(x);", "static double G(double x) => x * Environment.TickCount;", "Environment.TickCount",
        "no source")]
    [InlineData("return double.Parse(\"1\");", "", "double.Parse(\"1\")", "no source")]
    [InlineData("return x * \"ab\".Length;", "", "\"ab\".Length", "no source")]
    [InlineData(
        "return G(\"a\");", "static double G(string s) => s == \"a\" ? 1 : 0;", "s == \"a\"", "only be passed on")]
    [InlineData("object o = x; return (double)o;", "", "(double)o", "only be passed on")]
    [InlineData("return x * gain;", "static double gain = 2;", "gain", "static readonly")]
    [InlineData("return x * Gain;", "static double Gain { get; set; } = 2;", "Gain", "get-only")]
    [InlineData("return x * Gain;", "[ThreadStatic] static readonly double Gain = 2;", "Gain", "can change")]
    [InlineData(
        "return x * K;", "static readonly double K = Environment.TickCount;", "Environment.TickCount", "no source")]
    [InlineData("try { return x; } catch { return 0; }", "", "try { return x; } catch { return 0; }", "try statement")]
    [InlineData("try { return x; } finally { x = 0; }", "", "try { return x; } finally { x = 0; }", "try statement")]
    [InlineData("return (double)((decimal)x / 3);", "", "(decimal)x", "Use double")]
    [InlineData("return (nint)x;", "", "(nint)x", "int or long")]
    [InlineData("var list = new List<double> { x }; return list[0];", "", "new List<double> { x }", "arrays")]
    [InlineData("return new Complex(x, 1).Magnitude;", "", "new Complex(x, 1).Magnitude", "no source")]
    [InlineData("return new K().G(x);", "class K { public double G(double x) => x; }", "new K().G(x)", "struct")]
    [InlineData("var q = T.Select(t => t * x); x++; return q.Sum();", Table, "T.Select(t => t * x)", "as a loop")]
    [InlineData("return x * K;", "static readonly double K = 1, Unused = K++;", "K", "changed by 'K++'")]
    [InlineData("S s = new(); s++; return s.N;", "struct S { public int N; public void operator ++() => N++; }", "s++",
        "not supported")]
    [InlineData("return G(x);", "static extern double G(double x);", "G(x)", "no C# body")]
    [InlineData(
        "return G().Sum();", "static IEnumerable<double> G() { yield return 1; }", "yield return 1;", "iterator")]
    [InlineData("Action<double> f = Console.WriteLine; f(x); return x;", "", "Console.WriteLine", "no source")]
    [InlineData("unsafe { double* p = &x; return *p; }", "", "&x", "cannot be evaluated")]
    [InlineData("return G(x, 9);", "static double G<T>(T t, int n) => n == 0 ? 0 : G((t, t), n - 1);",
        "G((t, t), n - 1)", "ever larger")]
    [InlineData(
        "return new U { D = x }.L;",
        "[StructLayout(LayoutKind.Explicit)] "
            + "struct U { [FieldOffset(0)] public double D; [FieldOffset(0)] public long L; }",
        "new U { D = x }",
        "plain struct")]
    [InlineData(
        "return A.X;",
        "class A { public static readonly double X = B.Y + 1; } class B { public static readonly double Y = A.X + 1; }",
        "A.X",
        "initialise each other")]
    public void RefusesAtTheVeryExpression(string body, string members, string refused, string reason)
    {
        Refusal refusal = Refuse(UserCode.Method(body, members));
        Assert.Equal(refused, TextAt(refusal.Location));
        Assert.Contains(reason, refusal.Reason, StringComparison.Ordinal);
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
    [InlineData("static void W() => T?[0] = 3;")]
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
        Refusal refusal = Refuse(UserCode.Method("return T[0] * x;", $"{Table} {writer}"));
        Assert.Equal("T", TextAt(refusal.Location));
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
    public void AcceptsAnArrayThatOtherCodeOnlyReads(string reader) =>
        UserCode.Method("return T[0] * x;", $"{Table} {reader}").AssertAgrees("F", Points.Ordinary);

    [Fact]
    public void FindsAWriteInAnotherFile()
    {
        var code = new UserCode(
            "public static class C { internal static readonly double[][] T = [[1]]; "
                + "public static double F(double x) => T[0][0]; }",
            "foreach (double[] row in C.T) row[0] = 2;");
        Assert.Contains("'row[0] = 2' in File1.cs", code.Read().Refusal?.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesSourceThatOnlyTheIdeCanSee()
    {
        Compilation library =
            new UserCode("public static class L { public static double G(double x) => x; }").Compilation;
        Compilation user = UserCode.Method("return L.G(x);").Compilation
            .AddReferences(library.WithAssemblyName("L").ToMetadataReference());
        Assert.Equal("L.G(x)", TextAt(Refuse(new UserCode(user)).Location));
    }

    [Fact]
    public void RefusesWhatDependsOnTheContainersTypeArgument()
    {
        Compilation code = new UserCode("""
            class G<T> where T : INumber<T>
            {
                static readonly double K = 2;
                static double Plain(double x) => x * K;
                static double Typed(double x) => double.CreateChecked(T.One);
            }
            """).Compilation;
        MethodReading Read(string name) =>
            MethodReader.Read((IMethodSymbol)code.GetSymbolsWithName(name).Single(), code, CancellationToken.None);
        Assert.NotNull(Read("Plain").Function);
        Assert.Contains("depend on 'T'", Read("Typed").Refusal?.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("public static double F(double x) => x +;")]
    [InlineData("public static double F(double x) => Missing(x);")]
    [InlineData("public static double F(double x) => Math.Sin(x, x);")]
    [InlineData("public static double F(double x) => \"text\";")]
    [InlineData("public static double F(double x) { return x }")]
    [InlineData("public static double F(double x) { }")]
    [InlineData("public static double F(double x) { return; }")]
    [InlineData("public static double F(double x) { if (x > 0) return x; }")]
    [InlineData("public static double F(double x) { double y; return y; }")]
    [InlineData("public static double F(double x) { int n = x; return n; }")]
    [InlineData("public static double F(double x) { goto nowhere; }")]
    [InlineData("public static double F(double x) { Console.WriteLine(x); return y; }")]
    [InlineData("public static double F(double x) => K; const double K = K;")]
    [InlineData("public static double F(double x) => K; static readonly double K = ;")]
    [InlineData("public static double F(double x) => G(x); static double G(Missing x) => 1;")]
    [InlineData("public static double F(double x);")]
    [InlineData("public static double F(double x)")]
    [InlineData("public static partial double F(double x);")]
    public void LeavesCompileErrorsToTheCompiler(string members)
    {
        UserCode code = UserCode.Class(members);
        Assert.NotEmpty(code.Errors);
        Assert.Equal(new MethodReading(null, null, null), code.Read());
    }

    [Fact]
    public void SurvivesCodeOnWhichTheCompilerItselfThrows()
    {
        UserCode code = UserCode.Class("""
            public static double F(double x) => x.Half + Missing;
            extension(ref double x) * public void Twice() => x *= 2; }
            extension<T>(T[] items) { public T Second => items[1]; }
            """);
        Assert.Equal(new MethodReading(null, null, null), code.Read());
    }

    [Fact]
    public void IgnoresErrorsInCodeThatItDoesNotRead() =>
        Assert.Equal(6,
            UserCode.Method("double y; y = x * 2; return y;", "static double G() => FSmurf.Evaluate(1);").Interpret(3));

    [Theory]
    [InlineData("return x * Made.K;", "Made.K")]
    [InlineData("return x * Twice + Made.G(x);", "Twice")]
    [InlineData("return Helper(x);", "Made.G(x)")]
    [InlineData("return x < 0 ? throw new ArgumentException(Made.Text) : x;", null)]
    public void FindsTheFirstUseOfGeneratedCode(string body, string? use)
    {
        const string Made = "static class Made { public const double K = 2; public const string Text = \"\"; "
            + "public static double G(double x) => x; }";
        Compilation code =
            UserCode.Method(body, "const double Twice = 2 * Made.K; static double Helper(double x) => Made.G(x);")
            .Compilation.AddSyntaxTrees(UserCode.Parse(Made, "obj/Made.g.cs"));
        MethodReading reading = new UserCode(code).Read();
        Assert.NotNull(reading.Function);
        Assert.Equal(use, reading.GeneratedUse is null ? null : TextAt(reading.GeneratedUse));
    }

    private static Refusal Refuse(UserCode code)
    {
        Assert.Empty(code.Errors);
        MethodReading reading = code.Read();
        Assert.Null(reading.Function);
        Assert.NotNull(reading.Refusal);
        return reading.Refusal;
    }

    private static string TextAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);
}
