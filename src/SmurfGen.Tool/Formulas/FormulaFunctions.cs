namespace SmurfGen.Tool.Formulas;

/// <summary>The functions that a formula can name, as C#.</summary>
internal static class FormulaFunctions
{
    /// <summary>
    /// Functions that use an argument twice are methods, so that nested calls do not double the text at each level.
    /// A spreadsheet keeps 15 digits, so _snap takes for whole what is that near to it.
    /// </summary>
    public const string Helpers = $$"""
        static double _sign(double x) => x > 0 ? 1 : x < 0 ? -1 : x;
        static double _hypot(double x, double y) => {{Basic}}Sqrt(x * x + y * y);
        static double _mod(double x, double y) => x - y * {{Basic}}Floor(x / y);
        static double _cas(double x) => {{Basic}}Sin(x) + {{Basic}}Cos(x);
        static double _swish(double x) => x / (1 + {{Basic}}Exp(-x));
        static double _gelu(double x) => x / 2 * (1 + {{Special}}Erf(x / {{Basic}}Sqrt(2)));
        static double _softplus(double x) => {{Basic}}Max(x, 0) + {{Basic}}Log(1 + {{Basic}}Exp(-{{Basic}}Abs(x)));
        static double _log1p(double x) => 1 + x == 1 ? x : {{Basic}}Log(1 + x) * (x / (1 + x - 1));
        static double _expm1(double x) =>
            {{Basic}}Abs(x) < 1 ? 2 * {{Basic}}Sinh(x / 2) * {{Basic}}Exp(x / 2) : {{Basic}}Exp(x) - 1;
        static double _logaddexp(double x, double y) => {{Basic}}Max(x, y) + _log1p({{Basic}}Exp(-{{Basic}}Abs(x - y)));
        static double _logit(double x) => {{Basic}}Log(x / (1 - x));
        static double _sinc(double x) => x == 0 ? 1 : {{Basic}}Sin({{Basic}}PI * x) / ({{Basic}}PI * x);
        static double _square(double x) => x * x;
        static double _heaviside(double x, double y) => x > 0 ? 1 : x < 0 ? 0 : y;
        static double _lerp(double x, double y, double t) => x + t * (y - x);
        static double _nthroot(double x, double n) =>
            x < 0 && {{Basic}}Abs(n % 2) == 1 ? -{{Basic}}Pow(-x, 1 / n) : {{Basic}}Pow(x, 1 / n);
        static double _snap(double x) =>
            {{Basic}}Abs(x - {{Basic}}Round(x)) <= 2e-15 * {{Basic}}Abs(x) ? {{Basic}}Round(x) : x;
        static double _scale(double n) => {{Basic}}Pow(10, {{Basic}}Truncate(n));
        static double _away(double x) => {{Basic}}Round(x, global::System.MidpointRounding.AwayFromZero);
        static double _floor(double x, double step) => {{Basic}}Floor(_snap(x / step)) * step;
        static double _ceiling(double x, double step) => {{Basic}}Ceiling(_snap(x / step)) * step;
        static double _round(double x, double n) => {{Basic}}Round(x * _scale(n)) / _scale(n);
        static double _roundaway(double x, double n) => _away(_snap(2 * x * _scale(n)) / 2) / _scale(n);
        static double _rounddown(double x, double n) => {{Basic}}Truncate(_snap(x * _scale(n))) / _scale(n);
        static double _roundup(double x, double n) =>
            _sign(x) * {{Basic}}Ceiling(_snap({{Basic}}Abs(x) * _scale(n))) / _scale(n);
        static double _pyround(double x, double n)
        {
            double scaled = x * _scale(n), lost = {{Basic}}FusedMultiplyAdd(x, _scale(n), -scaled);
            return n > 0 && {{Basic}}Abs(scaled % 1) == 0.5 && lost != 0
                ? (scaled + _sign(lost) / 2) / _scale(n)
                : _round(x, n);
        }
        static double _pymod(double x, double y) => x % y != 0 && x % y < 0 != y < 0 ? x % y + y : x % y;
        static double _pydivide(double x, double y) => {{Basic}}Round((x - _pymod(x, y)) / y);
        static double _median(double[] x) => (_ranked(x, (x.Length - 1) / 2) + _ranked(x, x.Length / 2)) / 2;
        static double _polyval(double[] x, int n) => n == 0 ? x[0] : _polyval(x, n - 1) * x[x.Length - 1] + x[n];
        static double _ranked(double[] x, int rank) { global::System.Array.Sort(x); return x[rank]; }
        """;

    private const string Basic = "global::System.Math.";
    private const string Special = "global::MathNet.Numerics.SpecialFunctions.";
    private const string Degree = $"({Basic}PI / 180)";

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private static readonly HashSet<string> PlainNames = new(Plain().Select(function => function.Name), AnyCase);

    // Each pattern's {n} stands for an argument, so the patterns of a name also say how many it takes.
    private static readonly ILookup<string, string> Patterns =
        Plain().Concat(Borrowed()).ToLookup(function => function.Name, function => function.Pattern, AnyCase);

    /// <summary>The functions of two or more arguments, besides those that fold a pattern.</summary>
    private static readonly Dictionary<string, Func<IReadOnlyList<string>, string>> Variadic = new(AnyCase)
    {
        ["sum"] = x => Join(" + ", "({0})", x),
        ["prod"] = x => Join(" * ", "({0})", x),
        ["sumsq"] = x => Join(" + ", "_square({0})", x),
        ["mean"] = x => $"({Join(" + ", "({0})", x)} / {x.Count})",
        ["median"] = x => $"_median([{string.Join(", ", x)}])",
        ["polyval"] = x => $"_polyval([{string.Join(", ", x)}], {x.Count - 2})",
        ["and"] = x => $"({Join(" && ", "({0}) != 0", x)} ? 1d : 0d)",
        ["or"] = x => $"({Join(" || ", "({0}) != 0", x)} ? 1d : 0d)",
        ["xor"] = x => $"({Join(" ^ ", "({0}) != 0", x)} ? 1d : 0d)",
    };

    private static readonly Dictionary<string, string> Aliases = Synonyms().ToDictionary(AnyCase);

    /// <summary>Those of plain notation first.</summary>
    public static IEnumerable<string> Names => Patterns.Select(group => group.Key)
        .Concat(Variadic.Keys).Concat(Aliases.Keys).Where(name => !name.Contains(' '));

    public static bool IsPlain(string name) => PlainNames.Contains(name);

    public static bool Exists(string name) => Patterns.Contains(Usual(name)) || Variadic.ContainsKey(Usual(name));

    /// <summary>The name under which a function is defined.</summary>
    public static string Usual(string name) => Aliases.GetValueOrDefault(name, name.ToLowerInvariant());

    /// <summary>Whether it takes any number of arguments from two up, and so a list.</summary>
    public static bool TakesList(string name) => IsFold(name) || Variadic.ContainsKey(Usual(name));

    public static bool Takes(string name, int arguments) =>
        TakesList(name) ? arguments >= 2 : Patterns[Usual(name)].Any(pattern => Arity(pattern) == arguments);

    /// <summary>A call as C#, or null if the function does not take that many arguments.</summary>
    public static string? Call(string name, params IReadOnlyList<string> arguments) =>
        !Takes(name, arguments.Count) ? null
        : Variadic.TryGetValue(Usual(name), out Func<IReadOnlyList<string>, string>? write) ? write(arguments)
        : IsFold(name) && arguments.Count > 2 ? arguments.Aggregate((left, right) => Call(name, left, right)!)
        : string.Format(null, Patterns[Usual(name)].First(p => Arity(p) == arguments.Count), [.. arguments]);

    public static string DescribeArity(string name) =>
        TakesList(name) ? "2 or more" : string.Join(" or ", Patterns[Usual(name)].Select(Arity).Order());

    private static bool IsFold(string name) => Usual(name) is "min" or "max" or "hypot";

    private static int Arity(string pattern) => pattern.Count(c => c == '{');

    private static string Join(string separator, string pattern, IEnumerable<string> items) =>
        $"({string.Join(separator, items.Select(item => string.Format(null, pattern, item)))})";

    private static IEnumerable<(string Name, string Pattern)> Plain() =>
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

    // A name with a space is one language's own meaning, which only Meanings can choose.
    private static IEnumerable<(string Name, string Pattern)> Borrowed() =>
    [
        .. Words("log1p expm1 logit sinc square").Select(name => (name, $"_{name}({{0}})")),
        .. Words("logaddexp heaviside nthroot floor ceiling round rounddown roundup")
            .Select(name => (name, $"_{name}({{0}}, {{1}})")),
        .. Words("ErfInv ErfcInv GammaLn DiGamma").Select(name => (name.ToLowerInvariant(), Special + name + "({0})")),
        .. Words("Beta BesselJ BesselY BesselI BesselK")
            .Select(name => (name.ToLowerInvariant(), Special + name + "({0}, {1})")),
        .. Words("Sin Cos Tan").SelectMany(name => ((string, string)[])
        [
            ($"{name.ToLowerInvariant()}d", $"{Basic}{name}(({{0}}) * {Degree})"),
            ($"{name.ToLowerInvariant()}pi", $"{Basic}{name}(({{0}}) * {Basic}PI)"),
            ($"a{name.ToLowerInvariant()}d", $"({Basic}A{name.ToLowerInvariant()}({{0}}) / {Degree})"),
        ]),
        .. Words("add:+ subtract:- multiply:* divide:/ fmod:%")
            .Select(entry => (entry[..^2], $"(({{0}}) {entry[^1]} ({{1}}))")),
        ("atan2d", $"({Basic}Atan2({{0}}, {{1}}) / {Degree})"),
        ("radians", $"(({{0}}) * {Degree})"),
        ("degrees", $"(({{0}}) / {Degree})"),
        ("coth", "(1 / " + Basic + "Tanh({0}))"),
        ("csch", "(1 / " + Basic + "Sinh({0}))"),
        ("asec", Basic + "Acos(1 / ({0}))"),
        ("acsc", Basic + "Asin(1 / ({0}))"),
        ("acot", Basic + "Atan(1 / ({0}))"),
        ("acoth", Basic + "Atanh(1 / ({0}))"),
        ("exp10", Basic + "Pow(10, {0})"),
        ("rsqrt", "(1 / " + Basic + "Sqrt({0}))"),
        ("sqrtpi", Basic + "Sqrt(({0}) * " + Basic + "PI)"),
        ("reciprocal", "(1 / ({0}))"),
        ("negative", "(-({0}))"),
        ("float", "({0})"),
        ("int", Basic + "Truncate({0})"),
        ("rint", Basic + "Round({0})"),
        ("trunc", "_rounddown({0}, {1})"),
        ("quotient", Basic + "Truncate(({0}) / ({1}))"),
        ("floor_divide", Basic + "Floor(({0}) / ({1}))"),
        ("remainder", Basic + "IEEERemainder({0}, {1})"),
        ("copysign", Basic + "CopySign({0}, {1})"),
        ("fdim", Basic + "Max(({0}) - ({1}), 0)"),
        ("fma", Basic + "FusedMultiplyAdd({0}, {1}, {2})"),
        ("ldexp", "(({0}) * " + Basic + "Pow(2, " + Basic + "Truncate({1})))"),
        ("lerp", "_lerp({0}, {1}, {2})"),
        ("clip", Basic + "Min(" + Basic + "Max({0}, {1}), {2})"),
        ("heaviside", "_heaviside({0}, 0.5)"),
        ("normcdf", "(" + Special + "Erfc(-({0}) / " + Basic + "Sqrt(2)) / 2)"),
        ("where", "(({0}) != 0 ? {1} : {2})"),
        ("if", "(({0}) != 0 ? {1} : {2})"),
        ("if", "(({0}) != 0 ? {1} : 0d)"),
        ("not", "(({0}) == 0 ? 1d : 0d)"),
        ("round away", "_away({0})"),
        ("round away", "_roundaway({0}, {1})"),
        ("round decimal", "_roundaway({0}, 0)"),
        ("round decimal", "_roundaway({0}, {1})"),
        ("python round", "_pyround({0}, {1})"),
        ("python mod", "_pymod({0}, {1})"),
        ("python floor_divide", "_pydivide({0}, {1})"),
        .. Words("BesselJ BesselY BesselI BesselK")
            .Select(name => ($"excel {name}", $"{Special}{name}({Basic}Truncate({{1}}), {{0}})")),
        ("excel atan2", Basic + "Atan2({1}, {0})"),
        ("excel acot", "(" + Basic + "PI / 2 - " + Basic + "Atan({0}))"),
    ];

    private static IEnumerable<(string Alias, string Name)> Synonyms()
    {
        const string Groups = """
            abs fabs absolute, sign sgn signum, max maximum fmax amax, min minimum fmin amin, hypot norm,
            pow power float_power realpow, sqrt realsqrt, ln reallog, exp2 pow2, atan2 arctan2, trunc fix,
            round around, rint nearbyint, fmod rem, sigmoid expit logistic, gamma tgamma, gammaln lgamma,
            normcdf normsdist ndtr, radians deg2rad, degrees rad2deg, add plus, subtract minus, multiply times,
            divide true_divide rdivide, float double single float32 float64, prod product, mean average,
            and logical_and, or logical_or, xor logical_xor, not logical_not
            """;
        const string InC = """
            fabs fmax fmin fmod fdim fma sqrt cbrt hypot pow exp exp2 expm1 log log2 log10 log1p ldexp sin cos tan asin
            acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma floor ceil round trunc rint
            nearbyint remainder copysign
            """;
        Dictionary<string, string> usual = Groups.Split(',').Select(Words)
            .SelectMany(group => group.Skip(1), (group, alias) => (alias, group[0])).ToDictionary();
        return usual.Select(pair => (pair.Key, pair.Value))
            .Concat(Words(InC).Select(name => (name + "f", usual.GetValueOrDefault(name, name))));
    }

    private static string[] Words(string text) => text.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
}
