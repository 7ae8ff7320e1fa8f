using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions;
using SmurfGen.Generator.Pipeline;
using SmurfGen.Tool.Formulas;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

public class FormulaTests
{
    // Every formula is evaluated at x = 3 and y = 2.
    [Theory]
    [InlineData("x^2", 9)]
    [InlineData("x**2 + y²", 13)]
    [InlineData("1/2*x", 1.5)]
    [InlineData("-x^2", -9)]
    [InlineData("y^-x", 0.125)]
    [InlineData("y^x^2", 512)]
    [InlineData("x^(1/2)^2", 1.3160740129524924)]
    [InlineData("x - y - 1", 0)]
    [InlineData("x / y / 2", 0.75)]
    [InlineData("x - -y + +1", 6)]
    [InlineData("2x + 3(y + 1)", 15)]
    [InlineData("(x + 1)(x - 1)", 8)]
    [InlineData("x²y + x^2 y", 36)]
    [InlineData("2pi x", 6 * Math.PI)]
    [InlineData("2πx", 6 * Math.PI)]
    [InlineData("2e-1x + 2e", 0.6 + (2 * Math.E))]
    [InlineData(".5x + 1.", 2.5)]
    [InlineData("x − y × 2 ÷ 4 · 3", 0)]
    [InlineData("√(x + 1) + √4", 4)]
    [InlineData("|y - x| + ||y| - |x + 4||", 6)]
    [InlineData("x > y ? x : y", 3)]
    [InlineData("x < y ? 1 : x == 3 ? 5 : 7", 5)]
    [InlineData("(x > 0) * y + (x < 0 || y != 2) + !(x >= 3 && y <= 2)", 2)]
    [InlineData("(x > 0) / ((x > 0) + (y > 0))", 0.5)]
    [InlineData("Math.Sqrt(x * x + 16) + np.abs(-y) + SIN(Math.PI) * 0", 7)]
    [InlineData("max(1, x, y) + min(x, y) + clamp(x, 0, 1)", 6)]
    [InlineData("mod(-x, y) + sign(-x) + relu(-x) + round(y + 0.6)", 3)]
    [InlineData("hypot(x, 4, 12) + log(8, y) + ln(e) + log(e) + exp2(x)", 26)]
    [InlineData("atan2(y, 0) + arccos(-1) + 0x", 1.5 * Math.PI)]
    [InlineData("sigmoid(x - y)", 0.7310585786300049)]
    [InlineData("swish(x - y) + silu(0)", 0.7310585786300049)]
    [InlineData("gelu(x - y)", 0.8413447460685429)]
    [InlineData("softplus(x - y) + softplus(1000) - 1000", 1.3132616875182228)]
    [InlineData("erf(x - y) + gamma(x + 1)", 6.8427007929497149)]
    [InlineData("cas(x - 3) + sec(0) + csc(pi/2) + cot(pi/4) + sech(0)", 5)]
    [InlineData("f(e, gamma) = e - gamma", 1)]
    [InlineData("f(Math, int) = sqrt(Math * 3) - int", 1)]
    [InlineData("z = x\n\t+ y", 5)]
    public void MeansWhatItDoesOnPaper(string formula, double expected) =>
        Assert.Equal(expected, Evaluate(formula)[0], 1e-9);

    [Fact]
    public void ATupleKeepsItsOrderAndNames()
    {
        const string Text = "(sum: x + y, max(x, y) * 2, ratio = x / y)";
        Assert.Equal([5, 6, 1.5], Evaluate(Text));
        Assert.Equal(["sum", "", "ratio"], FormulaParser.Parse(Text).Results.Select(result => result.Name));
    }

    [Fact]
    public void InputsAreAlphabeticalUnlessAHeadOrdersThem()
    {
        Assert.Equal(["x", "y"], FormulaParser.Parse("atan2(y, x)").Inputs);
        Assert.Equal(["y", "x", "unused"], FormulaParser.Parse("f(y, x, unused) = x - y").Inputs);
    }

    [Theory]
    [InlineData("", 1, "formula ends")]
    [InlineData("x +", 4, "formula ends")]
    [InlineData("x * * y", 5, "found '*'")]
    [InlineData("sin(x", 4, "no ')'")]
    [InlineData("x + y)", 6, "no '('")]
    [InlineData("|x", 1, "no '|'")]
    [InlineData("x > 0 ? 1", 7, "no ':'")]
    [InlineData("x 2", 3, "operator is missing")]
    [InlineData("1/2x", 4, "two ways")]
    [InlineData("e^2x", 4, "two ways")]
    [InlineData("e^-2x", 5, "two ways")]
    [InlineData("√2x", 3, "two ways")]
    [InlineData("x % 2", 3, "mod(a, b)")]
    [InlineData("0 < x < 1", 7, "do not chain")]
    [InlineData("x(1 - x)", 1, "x*(...)")]
    [InlineData("2 * sqr(x)", 5, "not a function")]
    [InlineData("sin x", 1, "sin(x)")]
    [InlineData("sin^2(x)", 1, "sin(x)^2")]
    [InlineData("1 + sinx", 5, "sin(x)")]
    [InlineData("x^2 + xy", 7, "x*y")]
    [InlineData("pow(x)", 1, "takes 2")]
    [InlineData("0,5 * x", 2, "point")]
    [InlineData("x * 0.5f", 5, "plain number")]
    [InlineData("x * 0x10", 5, "plain number")]
    [InlineData("x * 1.2.3", 5, "plain number")]
    [InlineData("x * 1e999", 5, "too large")]
    [InlineData("x!", 2, "gamma")]
    [InlineData("x + 1 = y", 7, "==")]
    [InlineData("[x + 1]", 1, "round brackets")]
    [InlineData("x; File.Delete(\"a\")", 2, "no meaning")]
    [InlineData("f(x) = x + k", 12, "not among the inputs")]
    [InlineData("f(x, x) = x", 6, "twice")]
    [InlineData("(a: x, a: y)", 8, "twice")]
    public void AMistakeIsPointedAt(string formula, int column, string words)
    {
        Message error = Assert.Throws<ToolException>(() => FormulaParser.Parse(formula)).Messages.Single();
        Assert.Contains(words, error.Text);
        Assert.Equal(column, error.Column);
    }

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("x^")]
    [InlineData("√")]
    [InlineData("x?x:")]
    public void DeepNestingIsRefusedBeforeItOverflowsTheStack(string prefix) => Assert.Contains(
        "nests",
        Assert.Throws<ToolException>(() => FormulaParser.Parse(string.Concat(Enumerable.Repeat(prefix, 2000)) + "x"))
            .Message);

    [Fact]
    public void WhateverParsesIsValidCSharp()
    {
        string[] words = "x x x y 2 0.5 pi + - * / ^ ( ) ( ) | , ? : < == && ! ² √ sin( max( =".Split(' ');
        var random = new Random(1);
        var parsed = new List<Formula>();
        for (int trial = 0; trial < 20_000 && parsed.Count < 150; trial++)
        {
            Exception? error = Record.Exception(
                () => parsed.Add(FormulaParser.Parse(string.Join(" ", random.GetItems(words, random.Next(3, 9))))));
            Assert.True(error is null or ToolException, error?.ToString());
        }

        Compilation all = Compilations.Of(parsed.Select((formula, index) =>
            Compilations.Parse($"namespace N{index};\n{formula.ToCSharp()}", "", [])));
        Assert.Equal(150, parsed.Count);
        Assert.DoesNotContain(all.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }

    [Fact]
    public void EveryFunctionCanBeInterpreted()
    {
        IEnumerable<string> calls = FormulaFunctions.Names.Select(name =>
        {
            int arguments = int.Parse(FormulaFunctions.DescribeArity(name)[..1], null);
            string argument = name.Contains("cosh", StringComparison.Ordinal) ? "x" : "1/x";
            return $"{name}({string.Join(", ", Enumerable.Repeat(argument, arguments))})";
        });
        Assert.True(double.IsFinite(Evaluate(string.Join(" + ", calls))[0]));
    }

    private static double[] Evaluate(string text)
    {
        Formula formula = FormulaParser.Parse(text);
        Compilation compilation = Compilations.Of([Compilations.Parse(formula.ToCSharp(), "", [])]);
        Target target = FrontEnd.Read(Compilations.AnnotatedMethods(compilation)[0], compilation, default)!;
        double[] results = new double[formula.Results.Count];
        new Interpreter(target.Request.Function, default)
            .Evaluate(((double[])[3, 2]).AsSpan(0, formula.Inputs.Count), results);
        return results;
    }
}
