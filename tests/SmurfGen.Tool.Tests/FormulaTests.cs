using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using SmurfGen.Tool.Common;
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

    // The values are those that each language gives.
    [Theory]
    [InlineData("np.maximum(x, y) + np.clip(x, 0, 1) + np.clip(-x, None, 1) + np.log1p(x - 2)", 1.6931471805599454)]
    [InlineData("lambda y, x: np.where((y > 2) & ~(x > 2) | (x < 0), y**2, -1)", 9)]
    [InlineData("lambda x, y: x if 0 < y < 1 or not x > 5 and y == 2 else y", 3)]
    [InlineData("lambda x, y: -x // y + -x % y + np.remainder(-x, y) + math.remainder(x, y) + int(-x / y)", -2)]
    [InlineData("np.sinc(x / y) * math.tau + np.round(x - 0.5) + 1_000", 1002 - (4.0 / 3))]
    [InlineData("np.polyval([1,-2,5], x) + np.mean([x, y]) + np.linalg.norm([x, 4])", 15.5)]
    [InlineData("import math\ndef f(x: float, y) -> float:\n  a = x * y  # area\n  a += 1\n  return a / y", 3.5)]
    [InlineData("@(x,y) x.^2 ./ y .* 2.^-y + (x ~= y) + rem(-x, y) + round(x - 0.5) + sind(30)", 4.625)]
    [InlineData("function z = f(x, y)\n% Comment (one\nz = nthroot(-x * 9, 3) + ...\n y; % two\nend", -1)]
    [InlineData("sqrtf(x + 1.0f) * 0.5f + fabs(-y) + cos(M_PI) + fmod(-x, y) + (int)(x / y) + (double)1 / 2;", 2.5)]
    [InlineData("static float f(float x, float y)\n{\n  const float d = x - y; // d\n  return d /* ! */ + 1;\n}", 2)]
    [InlineData("=IF(AND($A$1>2, B1<>3, NOT(A1=B1)), POWER(A1, B1), 0) + COS(PI()) + 50%", 8.5)]
    [InlineData("=LOG(A1*100/3) + ATAN2(0, B1)/PI() + INT(-A1/B1) + ROUND(A1-0.5, 0) + MOD(-A1, B1)", 4.5)]
    [InlineData("=MAX(A1;3,5) + AVERAGE(A1;B1;1) + MEDIAN(0;A1;1) + SUMSQ(A1;B1) + FLOOR(A1;B1)", 21.5)]
    [InlineData("a = x*y; a + a^2", 42)]
    [InlineData("gamma = 2\ne = x - y\nz = (e + x)^gamma", 16)]
    [InlineData("k = 2; f(y, x) = k*y - x;", 4)]
    [InlineData("x = 2x - 1; x = x^2; sgn(y) * x", 25)]
    [InlineData("x if x > y else y;", 3)]
    [InlineData("double f(double x) {\n  double y = x*x;\n  // now halve it...\n  y /= 2;\n  return y;\n}", 4.5)]
    [InlineData("#include <math.h>\r\ndouble f(double x) { // np.\\\r\n  x = 0;\r\n  return x // 2\r\n  + 1; }", 4)]
    [InlineData("function y = f(x)\ny = x.^2 % /* or...\ny = y / 2 ... and\n + 1;\nend", 5.5)]
    [InlineData("function y = f(x)\ny = x.^2;\n%{\ny = 1;\n %{\n%}\ny = 2;\n%}\n%{ no block\ny = -y;\nend", -9)]
    [InlineData("y = x*x;\n%{\ny = y / 2;\n%}\n% and...\ny = y + 1;\ny", 10)]
    [InlineData("def f(x):\r  y = fabs(x) # a path\\\r  y = y % 2# /*\r  return y", 1)]
    [InlineData("=BESSELJ(A1,1) + BESSELK(A1,B1+0.7)", 0.3390589585259365 + 0.06151045847174205)]
    [InlineData("@(x) besselj(1, x)", 0.3390589585259365)]
    [InlineData("std::round(x/6)", 1)]
    [InlineData("round(1.5.*x)", 5)]
    [InlineData("Math.Round(x/6) + np.round(x/6)", 0)]
    [InlineData("lambda x: round(x/20, 1) + round(x*1.5)", 4.1)]
    [InlineData("=ROUNDUP((A1+4)/100,2)*100 + ROUNDDOWN((A1+26)/100,2) + FLOOR(A1/10,0.1)", 7.59)]
    [InlineData("=ROUND(1.005*A1/3, 2)", 1.01)]
    [InlineData("lambda x, y: (x - y) // 0.1 + np.floor_divide(x - y, 0.1) + (x - y) % 0.1", 18.1)]
    [InlineData("lambda x: (x > 1) + (x > 2)", 2)]
    [InlineData("(1.0*(x > 1) + (x > 2)) * np.sqrt(x + 1)", 4)]
    [InlineData("0.5f*x", 1.5)]
    [InlineData("double f(double x) { double up = x > 0; return up / 2; }", 0.5)]
    public void PastedCodeMeansWhatItDidAtHome(string formula, double expected)
    {
        Assert.Equal(expected, Evaluate(formula)[0], 1e-9);
        Assert.Empty(FormulaParser.Parse(formula).Warnings);
    }

    [Theory]
    [InlineData("@(x, y) [x + y; x - y]")]
    [InlineData("lambda x, y: np.array([x + y, x - y])")]
    [InlineData("def f(x, y): return x + y, x - y")]
    [InlineData("function [s, d] = f(x, y)\nd = x - y\ns = d + 2*y")]
    public void PastedCodeMayHaveSeveralResults(string formula) => Assert.Equal([5, 1], Evaluate(formula));

    [Theory]
    [InlineData("(a+b+c+d+e)/5", "a b c d", 10, "taken for 2.718")]
    [InlineData("sqrt(d^2 + e^2)", "d", 12, "f(d, e) =")]
    [InlineData("E * strain", "strain", 1, "taken for 2.718")]
    [InlineData("c + 4*d + 5e+1", "c d", 11, "one number")]
    [InlineData("sin(M_PI*x)", "M_PI x", 5, "not a constant")]
    [InlineData("x * math.tau", "tau x", 5, "not a constant")]
    [InlineData("x / (y + eps)", "eps x y", 10, "not a constant")]
    [InlineData("x and y", "and x y", 3, "not a keyword")]
    [InlineData("x / sqrt2", "sqrt2 x", 5, "( )")]
    [InlineData("x + x2", "x x2", 5, "x^2")]
    [InlineData("x * (1 - X)", "X x", 10, "one case")]
    [InlineData("exp(1j * x)", "j x", 6, "complex")]
    [InlineData("2x\ny", "x y", 4, "multiplied")]
    [InlineData("max(x,0,5)", "x", 8, "point")]
    [InlineData("log(1,5 + x)", "x", 6, "point")]
    [InlineData("(x + 0,5)", "x", 7, "point")]
    [InlineData("LOG(A1)", "A1", 1, "base 10")]
    [InlineData("EXP(-A1^2)", "A1", 8, "(-a)^b")]
    [InlineData("powf(x, 1/3)", "x", 10, "fraction")]
    [InlineData("std::pow(x, 1/3)", "x", 14, "fraction")]
    [InlineData("sqrtf(x) * ((x > 0) / 2)", "x", 21, "fraction")]
    [InlineData("double f(double x) { return abs(x); }", "x", 29, "fabs")]
    [InlineData("sqrtf(x)^2", "x", 9, "exclusive or")]
    [InlineData("lambda x: x ^ (x // 2)", "x", 13, "exclusive or")]
    [InlineData("round(x / 2)", "x", 1, "even")]
    [InlineData("np.max(x, 0)", "x", 1, "np.maximum")]
    [InlineData("BESSELJ(A1, 1)", "A1", 1, "order second")]
    [InlineData("=(A1+0,5)", "A1", 7, "point")]
    [InlineData("=LOG(A1+0,5)", "A1", 10, "point")]
    [InlineData("x = 5; f = @(x) x^2", "x", 1, "never used")]
    [InlineData("a = x; b = y; a", "x y", 8, "never used")]
    public void ALikelySlipIsAWarning(string text, string inputs, int column, string words)
    {
        Formula formula = FormulaParser.Parse(text);
        Message warning = Assert.Single(formula.Warnings);

        Assert.Equal((inputs, column, true), (string.Join(" ", formula.Inputs), warning.Column, warning.IsWarning));
        Assert.Contains(words, warning.Text);
    }

    [Theory]
    [InlineData("a * e^(b*x) + d * e^-x")]
    [InlineData("x / e")]
    [InlineData("f(a, d, e, eps) = a + d + e + eps")]
    [InlineData("clamp(x,0,1) + max(0,1-x) + max(x, 0, 5) + max(x,0.5,1)")]
    [InlineData("exp(-x^2 / tau) + x1 + x2")]
    [InlineData("power * mean + sum + lambda + sumx + end")]
    public void OrdinaryFormulasGetNoWarning(string formula) => Assert.Empty(FormulaParser.Parse(formula).Warnings);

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
    [InlineData("2 * sqr(x)", 5, "nearest is sqrt")]
    [InlineData("np.maximun(x, 0)", 1, "nearest is maximum")]
    [InlineData("tnah(x)", 1, "nearest is tanh")]
    [InlineData("zeta(x)", 1, "not a function")]
    [InlineData("=EXP(-A1^2)", 9, "(-a)^b")]
    [InlineData("=2^A1^2", 6, "(a^b)^c")]
    [InlineData("x.^y.^2", 5, "(a^b)^c")]
    [InlineData("=log(x)", 2, "ln or log10")]
    [InlineData("POWER(x, 2) + LOG(x)", 15, "ln or log10")]
    [InlineData("=SUM(A1:A3)", 8, "no ranges")]
    [InlineData("=A1 & B1", 5, "comparison")]
    [InlineData("x // 2", 3, "floor(a/b)")]
    [InlineData("sinc(x)", 1, "np.sinc(x/pi)")]
    [InlineData("remainder(x, 2)", 1, "mod or")]
    [InlineData("np.mean(x, 1)", 1, "one list")]
    [InlineData("np.clip(x, a_min=0, a_max=1)", 17, "without names")]
    [InlineData("lambda x, y: x or y", 16, "comparison")]
    [InlineData("lambda x: x[0]", 12, "no arrays")]
    [InlineData("@(x, y) max([x y])", 16, "comma")]
    [InlineData("@(x, y) [x -y, x]", 12, "two items")]
    [InlineData("pow(x,0,5)", 1, "point")]
    [InlineData("s = sin(x); c = cos(x)", 1, "never used")]
    [InlineData("a = b + 1; b = x; a * b", 5, "before")]
    [InlineData("x; y", 2, "last step")]
    [InlineData("double f(double x) { if (x < 0) return 0; return x; }", 22, "c ? a : b")]
    [InlineData("function y = f(x)\nz = x;\nend", 10, "never given")]
    [InlineData("sin x", 1, "sin(x)")]
    [InlineData("sin^2(x)", 1, "sin(x)^2")]
    [InlineData("1 + sinx", 5, "sin(x)")]
    [InlineData("x^2 + xy", 7, "x*y")]
    [InlineData("pow(x)", 1, "takes 2")]
    [InlineData("0,5 * x", 2, "point")]
    [InlineData("x * 5f", 5, "plain number")]
    [InlineData("double f(double x) {\n#if 0\n  x /= 2;\n#endif\n  return x; }", 22, "preprocessor")]
    [InlineData("y = x;\n#if 0\ny /= 2;\n#endif\ny", 8, "preprocessor")]
    [InlineData("double f(double x) { return 010 * x; }", 29, "plain number")]
    [InlineData("double f(double x) { return --x; }", 29, "changes a variable")]
    [InlineData("double f(double x) { return x, 2; }", 30, "drops")]
    [InlineData("double f(double x) { return ~(x > 0); }", 29, "'~'")]
    [InlineData("double f(double x) { return (x > 0) ^ (x > 1); }", 37, "exclusive or")]
    [InlineData("double f(double x) { static double s = 0; s += x; return s; }", 22, "'static'")]
    [InlineData("double f(double x) { return gamma(x); }", 29, "tgamma")]
    [InlineData("@(x) x > 0 && x > 1 | x < 0", 21, "brackets")]
    [InlineData("2.^x^2", 5, "(a^b)^c")]
    [InlineData("((x>0.3)+(x>0.6))*np.sqrt(x)", 9, "count")]
    [InlineData("def f(x):\n  return x\n  + 1", 21, "last step")]
    [InlineData("from numpy import log10 as log\nlambda x: log(x)", 19, ".cs file")]
    [InlineData("=IF((A1>0)=1, 1, 0)", 11, "TRUE")]
    [InlineData("Math.round(x)", 1, "Java")]
    [InlineData("np.log(x, y)", 1, "no value")]
    [InlineData("np.maximum(x, y, z)", 1, "no value")]
    [InlineData("np.reciprocal(2) * x", 1, "whole number")]
    [InlineData("double f(int x) { return x / 2; }", 8, "real number")]
    [InlineData("def f(x, a=0.1):\n  return a * x", 5, "default")]
    [InlineData("x * 0x10", 5, "plain number")]
    [InlineData("x * 1.2.3", 5, "plain number")]
    [InlineData("x * 1e999", 5, "too large")]
    [InlineData("x!", 2, "gamma")]
    [InlineData("x + 1 = y", 7, "==")]
    [InlineData("[x + 1]", 1, "round brackets")]
    [InlineData("x; File.Delete(\"a\")", 4, "not known")]
    [InlineData("x + \"a\"", 5, "no meaning")]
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
    [InlineData("- ")]
    [InlineData("x^")]
    [InlineData("√")]
    [InlineData("x?x:")]
    public void DeepNestingIsRefusedBeforeItOverflowsTheStack(string prefix) => Assert.Contains(
        "nests",
        Assert.Throws<ToolException>(() => FormulaParser.Parse(string.Concat(Enumerable.Repeat(prefix, 2000)) + "x"))
            .Message);

    [Theory]
    [InlineData("x x x y 2 0.5 pi + - * / ^ ( ) ( ) | , ? : < == && ! ² √ sin( max( =")]
    [InlineData("x x y a= ; ; \n 2 - .^ % // & ~ < and not if else return end ) , [ ] } IF( @(x) = (int) np.e +=")]
    public void WhateverParsesIsValidCSharp(string vocabulary)
    {
        string[] words = vocabulary.Split(' ');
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
        IEnumerable<string> calls = FormulaFunctions.Names.Except(["polyval", "not"]).Select(name =>
        {
            int arguments = int.Parse(FormulaFunctions.DescribeArity(name)[..1], null);
            string argument = Regex.IsMatch(name, "cosh|coth|asec|acsc") ? "x" : "1/x";
            string list = string.Join(", ", Enumerable.Repeat(argument, arguments));
            return FormulaFunctions.TakesList(name) ? $"np.{name}([{list}])" : $"np.{name}({list})";
        });
        Assert.True(double.IsFinite(Evaluate(string.Join(" + ", calls))[0]));
    }

    private static double[] Evaluate(string text)
    {
        Formula formula = FormulaParser.Parse(text);
        double[] results = new double[formula.Results.Count];
        FormulaSource.Lower(formula, default)
            .NewEvaluator(default)(((double[])[3, 2]).AsSpan(0, formula.Inputs.Count), results);
        return results;
    }
}
