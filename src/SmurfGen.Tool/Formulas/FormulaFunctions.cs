namespace SmurfGen.Tool.Formulas;

/// <summary>The functions and constants that a formula can name, as C#.</summary>
internal static class FormulaFunctions
{
    /// <summary>
    /// Functions that use an argument twice are methods, so that nested calls do not double the text at each level.
    /// </summary>
    public const string Helpers = $"""
        static double _sign(double x) => x > 0 ? 1 : x < 0 ? -1 : x;
        static double _hypot(double x, double y) => {Basic}Sqrt(x * x + y * y);
        static double _mod(double x, double y) => x - y * {Basic}Floor(x / y);
        static double _cas(double x) => {Basic}Sin(x) + {Basic}Cos(x);
        static double _swish(double x) => x / (1 + {Basic}Exp(-x));
        static double _gelu(double x) => x / 2 * (1 + {Special}Erf(x / {Basic}Sqrt(2)));
        static double _softplus(double x) => {Basic}Max(x, 0) + {Basic}Log(1 + {Basic}Exp(-{Basic}Abs(x)));
        """;

    private const string Basic = "global::System.Math.";
    private const string Special = "global::MathNet.Numerics.SpecialFunctions.";

    // Each pattern's {n} stands for an argument, so the patterns of a name also say how many it takes.
    private static readonly ILookup<string, string> Patterns = Define().ToLookup(
        function => function.Name, function => function.Pattern, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<string> Names => Patterns.Select(group => group.Key).Order(StringComparer.Ordinal);

    public static bool Exists(string name) => Patterns.Contains(name);

    public static string? Constant(string name) => name switch
    {
        "pi" or "Pi" or "PI" or "π" => Basic + "PI",
        "e" or "E" => Basic + "E",
        "Tau" => Basic + "Tau",
        _ => null,
    };

    /// <summary>A call as C#, or null if the function does not take that many arguments.</summary>
    public static string? Call(string name, params IReadOnlyList<string> arguments)
    {
        if (IsFold(name) && arguments.Count > 2)
        {
            return arguments.Aggregate((left, right) => Call(name, left, right)!);
        }

        string? pattern = Patterns[name].FirstOrDefault(candidate => Arity(candidate) == arguments.Count);
        return pattern is null ? null : string.Format(null, pattern, [.. arguments]);
    }

    public static string DescribeArity(string name) =>
        string.Join(" or ", Patterns[name].Select(Arity)) + (IsFold(name) ? " or more" : "");

    private static bool IsFold(string name) => name.ToUpperInvariant() is "MIN" or "MAX" or "HYPOT";

    private static int Arity(string pattern) => pattern.Count(c => c == '{');

    private static IEnumerable<(string Name, string Pattern)> Define() =>
    [
        .. Words("Abs Sqrt Cbrt Exp Log Log2 Log10 Floor Ceiling Round Truncate Sin Cos Tan Sinh Cosh Tanh")
            .Select(name => (name.ToLowerInvariant(), Basic + name + "({0})")),
        .. from name in Words("sin cos tan sinh cosh tanh")
           from prefix in Words("a arc")
           select (prefix + name, $"{Basic}A{name}({{0}})"),
        .. Words("Pow Atan2 Min Max Log").Select(name => (name.ToLowerInvariant(), Basic + name + "({0}, {1})")),
        .. Words("Erf Erfc Gamma").Select(name => (name.ToLowerInvariant(), Special + name + "({0})")),
        .. Words("sign cas swish gelu softplus").Select(name => (name, $"_{name}({{0}})")),
        ("hypot", "_hypot({0}, {1})"),
        ("mod", "_mod({0}, {1})"),
        ("silu", "_swish({0})"),
        ("ln", Basic + "Log({0})"),
        ("ceil", Basic + "Ceiling({0})"),
        ("trunc", Basic + "Truncate({0})"),
        ("exp2", Basic + "Pow(2, {0})"),
        ("clamp", Basic + "Clamp({0}, {1}, {2})"),
        ("relu", Basic + "Max({0}, 0)"),
        ("sigmoid", "(1 / (1 + " + Basic + "Exp(-({0}))))"),
        ("sec", "(1 / " + Basic + "Cos({0}))"),
        ("csc", "(1 / " + Basic + "Sin({0}))"),
        ("cot", "(1 / " + Basic + "Tan({0}))"),
        ("sech", "(1 / " + Basic + "Cosh({0}))"),
    ];

    private static string[] Words(string text) => text.Split(' ');
}
