namespace SmurfGen.Tool.Tests;

/// <summary>
/// Writes random functions of x and y in C or Python. They lean on what the languages read differently from paper and
/// from each other, and their comments hold what looks like code.
/// </summary>
internal sealed class Snippets(int seed, bool isC)
{
    private static readonly string[] Remarks =
        ["halve it...", "a = 0;", "np.sqrt(x) .^ 2", "50% (or so", "see \\", "lambda x: M_PI", "# /* //", "= IF("];

    private readonly Random random = new(seed);
    private string[] names = [];

    public string Function(string name)
    {
        names = ["x", "y"];
        string first = Value(2);
        names = ["x", "y", "a"];
        IEnumerable<string> lines = Enumerable.Range(0, random.Next(4)).Select(_ => Line());
        string last = $"return a {Pick("+", "-", "*")} {Value(3)}";
        string text = isC
            ? $"double {name}(double x, double y) {{\n  {Pick("double", "double", "static double")} a = 0;\n"
                + $"  a += {first};\n{string.Concat(lines)}  {last};\n}}"
            : $"def {name}(x, y):\n  a = {first}\n{string.Concat(lines)}  {last}";

        // Beside NumPy, ~ is read as it is on arrays, and these run on numbers.
        return isC || !text.Contains("np.") ? text : text.Replace("~", "");
    }

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Line()
    {
        string step = $"a {Pick("=", "+=", "-=", "*=")} a + {Value(2)}";
        string remark = Pick(Remarks);
        return isC
            ? Pick($"  {step};\n", $"  {step}; // {remark}.\n", $"  // {remark}\n  {step};\n",
                $"  /* {remark}\n  {step}; */\n", Pick($"#if 0\n  {step};\n#endif\n", $"  {step}\n  - 1;\n"))
            : Pick($"  {step}\n", $"  {step} # {remark}\n", $"  # {remark}\n  {step}\n",
                $"  '''\n  {step}\n  '''\n", Pick($"  {step}\n  - 1\n", $"  {step} \\\n  - 1\n"));
    }

    private string Value(int depth)
    {
        if (depth == 0)
        {
            return Pick(Pick(names), Pick(names), Pick(names), Pick("1", "2", "3", "0.5", "0.1", "2.5", "1e-1", "4."));
        }

        string a = Value(random.Next(depth));
        string b = Value(depth - 1);
        string test = Test(depth - 1);
        string call = isC
            ? Pick($"{Pick("round", "floor", "ceil", "trunc", "rint", "fabs", "abs", "tanh", "cbrt", "erf")}({b})",
                $"{Pick("fmod", "remainder", "fmin", "fmax", "hypot", "fdim")}({a}, {b})", $"ldexp({a}, 1.5)",
                $"({Pick("int", "double")})({b})", $"({test} ? {a} : {b})", $"{a} * {Pick("0.5f", "2.f", "010")}")
            : Pick($"{Pick("round", "math.floor", "math.trunc", "abs", "int", "float", "math.tanh", "np.round")}({b})",
                $"{Pick("math.fmod", "math.remainder", "min", "max", "np.mod", "np.remainder", "np.fmod")}({a}, {b})",
                $"round({b}, 1)", $"{a} {Pick("//", "%")} {b}", $"({a} if {test} else {b})", $"-{a} ** 2");
        return Pick(
            call,
            call,
            $"{a} {Pick("+", "-", "*", "/")} {b}",
            $"({a} - {b})",
            Pick($"- {b}", $"- {b}", "--y"),
            $"({test})");
    }

    private string Test(int depth)
    {
        string test = $"{Value(random.Next(depth + 1))} {Pick("<", ">", "<=", ">=")} {Value(0)}";
        return random.Next(3) > 0 || depth == 0 ? test : Pick(
            $"{test} {(isC ? Pick("&&", "||") : Pick("and", "or"))} {Test(depth - 1)}",
            $"({test}) {Pick("&", "|", "^", "+")} ({Test(depth - 1)})",
            $"{(isC ? "!" : "not ")}({test}) {Pick("&", "|")} ({Test(0)})",
            Pick($"{test} < {Value(0)}", $"~({test})"));
    }
}
