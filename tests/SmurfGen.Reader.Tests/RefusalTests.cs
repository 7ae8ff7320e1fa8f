using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Symbols;
using static SmurfGen.Reader.Tests.UserCode;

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
#if !OLDEST_ROSLYN
    [InlineData("S s = new(); s++; return s.N;", "struct S { public int N; public void operator ++() => N++; }", "s++",
        "not supported")]
#endif
    [InlineData("Func<double[], double, double> f = G; return f([], x);", "static double G(object o, double y) => y;",
        "G", "not supported")]
    [InlineData("_ = string.Create(1, 0, (_, _) => x++); return x;", "", "string.Create(1, 0, (_, _) => x++)",
        "no source")]
    [InlineData("return G(x) ?? 0;", "static int? G<T>(T value) => value as int?;", "value as int?", "not supported")]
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
        Refusal refusal = UserCode.Method(body, members).Refusal();
        Assert.Equal(refused, TextAt(refusal.Location));
        Assert.Contains(reason, refusal.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesSourceThatOnlyTheIdeCanSee()
    {
        Compilation library =
            new UserCode("public static class L { public static double G(double x) => x; }").Compilation;
        Compilation user = UserCode.Method("return L.G(x);").Compilation
            .AddReferences(library.WithAssemblyName("L").ToMetadataReference());
        Assert.Equal("L.G(x)", TextAt(new UserCode(user).Refusal().Location));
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
            MethodReader.Read((IMethodSymbol)code.GetSymbolsWithName(name).Single(), code, [], CancellationToken.None);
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
}
