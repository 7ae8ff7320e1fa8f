using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Reader.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("while (true) { }", "million steps")]
    [InlineData("while (true) Array.Clear(new double[1000]);", "MB of memory")]
    [InlineData("return F(x) + 1;", "nest more than 10,000 deep")]
    [InlineData("return new double[1_000_000_000].Length;", "MB of memory")]
    [InlineData("return new double[100_000, 100_000].Length;", "MB of memory")]
    [InlineData("return SpecialFunctions.GeneralHarmonic(int.MaxValue, x);", "might not end")]
    [InlineData("return SpecialFunctions.GammaLowerRegularized(1e18, 1e18);", "might not end")]
    [InlineData("throw new ArgumentOutOfRangeException();", "It throws ArgumentOutOfRangeException.")]
    [InlineData("return 1 / (int)x;", "by zero")]
    [InlineData("return checked(int.MaxValue + (int)(x + 1));", "overflows")]
    [InlineData("return (new double[1])[(int)(x + 1)];", "out of range")]
    [InlineData("return Math.Clamp(x, 1, 0);", "Math.Clamp throws ArgumentException")]
    [InlineData("return (byte)(x * 1000);", "depends on the runtime")]
    [InlineData("return x switch { > 1 => 0 };", "No arm")]
    [InlineData("Func<double> f = null; return f();", "null")]
    public void ExplainsWhyACallFails(string body, string cause)
    {
        var failure = Assert.Throws<EvaluationException>(() => UserCode.Method(body).Interpret(0.5));
        Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
        Assert.EndsWith(".", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void StopsStateThatAStaticDelegateHides()
    {
        UserCode code = UserCode.Method(
            "return Next();",
            "static readonly Func<int> Next = Counter(); static Func<int> Counter() { int n = 0; return () => n++; }");
        Assert.Equal(Failures.ChangesStaticData, Assert.Throws<EvaluationException>(() => code.Interpret(0)).Message);
    }

    [Theory]
    [InlineData("s is { Next: 1 }")]
    [InlineData("s is { Next: _ }")]
    [InlineData("s is (1, _)")]
    [InlineData("s switch { { Count: 2 } => true, _ => false }")]
    public void StopsAPatternWhoseCallsChangeAVariable(string test)
    {
        UserCode code = UserCode.Method($"S s = new() {{ A = [0] }}; return {test} ? s.N : x;", """
            struct S
            {
                public int N;
                public int[] A;
                public int Next => ++N;
                public readonly int Count => ++A[0];
                public void Deconstruct(out int a, out int b) => a = b = ++N;
            }
            """);
        Assert.Equal(Failures.PatternChangesData, Assert.Throws<EvaluationException>(() => code.Interpret(0)).Message);
    }

    [Fact]
    public void StopsACallWhoseDefensiveCopyMayBeMadeAtEitherTime()
    {
        UserCode code = UserCode.Method(
            "S s = new(); ref readonly S r = ref s; return r.Plus(x switch { > 0 => s.N++, _ => 7 });",
            "struct S { public int N; public int Plus(int n) => N + n; }");
        Assert.Equal(7, code.Interpret(0));
        Assert.Equal(Failures.UncertainCopy, Assert.Throws<EvaluationException>(() => code.Interpret(1)).Message);
    }

    [Fact]
    public void KeepsTheEffectsOfAMessageButNeverFormatsIt() =>
        Assert.Equal(2, UserCode.Method("""string text = string.Format("{0} {9}", x++); return x;""").Interpret(1));

    [Fact]
    public void ChecksAssertionsOnlyWhereTheyAreCompiled()
    {
        var code = new UserCode("""
            #define DEBUG
            public static class C
            {
                public static double F(double x)
                {
                    Debug.Assert(x > 0, $"{x} is low");
                    Debug.WriteLine($"{x}");
                    return x;
                }
            }
            """);
        Assert.Equal(2, code.Interpret(2));
        Assert.Equal(Failures.AssertionFails, Assert.Throws<EvaluationException>(() => code.Interpret(-2)).Message);
    }

    [Fact]
    public void DoesNotGuessAnOutOfRangeCastForOlderRuntimes()
    {
        const string Source = """
            namespace System { public class Object; public class ValueType; public struct Void; }
            namespace System { public struct Int32; public struct Double; }
            public static class C { public static double F(double x) => (int)x; }
            """;
        var code = new UserCode(UserCode.Class("").Compilation.RemoveAllReferences().RemoveAllSyntaxTrees()
            .AddSyntaxTrees(UserCode.Parse(Source, "Runtime.cs")));
        Assert.Equal(-2, code.Interpret(-2.5));
        Assert.Equal(Failures.UnspecifiedCast, Assert.Throws<EvaluationException>(() => code.Interpret(1e10)).Message);
    }

    [Fact]
    public void RunsInitialisersOnceAndRecoversFromAFailure()
    {
        Function function = UserCode.Method(
            "return x < 0 ? F(x) : x * K;",
            "static readonly double K = Slow(); "
                + "static double Slow() { double s = 0; while (s < 1000) s++; return s; }").Function();
        var interpreter = new Interpreter(function, CancellationToken.None);
        double[] result = [0];
        long first = interpreter.Evaluate([1], result);
        long second = interpreter.Evaluate([1], result);
        Assert.InRange(first - second, 1000, 10_000);
        Assert.Throws<EvaluationException>(() => interpreter.Evaluate([-1], result));
        Assert.Equal(second, interpreter.Evaluate([2], result));
        Assert.Equal(2000, result[0]);
    }

    [Fact]
    public void AllocatesNothingForScalarCode()
    {
        var interpreter = new Interpreter(
            UserCode.Method(
                "return G(x) * MathF.Exp((float)x);", "static double G(double x) => Math.Sin(x);").Function(),
            CancellationToken.None);
        double[] point = [0.5];
        interpreter.Evaluate(point, point);
        long before = GC.GetAllocatedBytesForCurrentThread();
        interpreter.Evaluate(point, point);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void HonoursCancellation()
    {
        UserCode code = UserCode.Method("return x;");
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(
            () => MethodReader.Read(code.Methods.Single(), code.Compilation, [], cancelled));
        Assert.ThrowsAny<OperationCanceledException>(
            () => new Interpreter(code.Function(), cancelled).Evaluate([0], [0]));
    }

    [Theory]
    [InlineData("return {0}0{1};", "x + ", "", 10_000, 10_000)]
    [InlineData("return {0}true ? 1 : 0{1};", "x > 0 && ", "", 3_000, 1)]
    [InlineData("return {0}0{1};", "x + (", ")", 300, 300)]
    [InlineData("{0}return 2;{1}", "if (x < 0) return 1; else ", "", 300, 2)]
    public void ReadsLongAndDeepCodeOnASmallStack(string form, string open, string close, int count, double expected)
    {
        UserCode code = Repeated(form, open, close, count);
        double result = 0;
        var thread = new Thread(() => result = code.Interpret(1), 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(expected, result);
    }

    [Fact]
    public void RefusesCodeThatIsTooDeepForAnyStack() =>
        Assert.Equal(Refusals.TooDeep, Repeated("return {0}0{1};", "x + ", "", 50_000).Read().Refusal?.Reason);

    [Fact]
    public void FollowsALongChainOfHelpersWithoutRecursion()
    {
        string helpers =
            string.Concat(Enumerable.Range(0, 1000).Select(n => $"static double G{n}(double x) => G{n + 1}(x) + 1;"));
        Assert.Equal(
            1000, UserCode.Method("return G0(x);", helpers + "static double G1000(double x) => x;").Interpret(0));
    }

    private static UserCode Repeated(string form, string open, string close, int count) =>
        UserCode.Method(string.Format(
        null, form, string.Concat(Enumerable.Repeat(open, count)), string.Concat(Enumerable.Repeat(close, count))));
}
