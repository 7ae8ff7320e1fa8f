namespace SmurfGen.Reader.Tests;

/// <summary>
/// Writes a method that compiles and ends, mixing every number type with side effects in awkward places.
/// </summary>
internal sealed class RandomProgram(Random random)
{
    public const string Helpers = """
        static T Bump<T>(ref T value) where T : INumber<T> => value += T.One;
        static T Second<T>(T first, T second) => second;
        static T Id<T>(T value) => value;
        """;

    private static readonly string[] Reals = ["double", "float"];
    private static readonly string[] Wide = ["int", "uint", "long", "ulong"];
    private static readonly string[] Types = [.. Reals, .. Reals, .. Wide, "int", "byte", "sbyte", "short", "ushort"];
    private static readonly string[] Distinct = [.. Types.Distinct()];

    private int names;

    public string Method(string name)
    {
        string variables = string.Concat(Distinct.Select(type =>
            $"{type} {type}0 = ({type})(long)(x * 90), "
            + $"{type}1 = ({type}){(Reals.Contains(type) ? "y" : "(int)(y * 9)")}; "
            + $"{type}[] {type}s = [1, 2, 3];\n"));
        string Sum(IEnumerable<string> types) =>
            string.Join(
                " + ", types.Select(type => $"({type}0 % 1e9 + {type}1 * 0.5 % 1e9 + {type}s[0] + {type}s[2] * 0.25)"));
        string results = string.Join(", ", Distinct.Chunk(2).Select(Sum));
        return $$"""
            public static (double, double, double, double, double) {{name}}(double x, float y)
            {
                {{variables}}
                int Local() { {{Assignment(0)}}; return int0++; }
                {{string.Join("\n", Enumerable.Range(0, 6).Select(_ => Statement(2)))}}
                return ({{results}});
            }
            """;
    }

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Statement(int depth)
    {
        string Block() => $"{{ {Statement(depth - 1)} {Statement(depth - 1)} }}";
        string counter = $"n{names++}";
        string type = Pick(Types);
        return random.Next(depth == 0 ? 3 : 9) switch
        {
            0 or 1 => $"{Assignment(3)};",
            2 => $"({Variable(type)}, {Variable(type)}) = ({Value(type, 2)}, {Value(type, 2)});",
            3 => $"if ({Truth(2)}) {Block()} else {Block()}",
            4 => $"for (int {counter} = 0; {counter} < 3; {counter}++) "
                + $"{{ if ({Truth(1)}) {Pick("break", "continue")}; {Block()} }}",
            5 => $"int {counter} = 0; do {Block()} while (++{counter} < 2 && {Truth(1)});",
            6 => $"switch ({Value("int", 1)} % 3) {{ case 0: {Block()} goto default; "
                + $"case < 0: break; default: {Block()} break; }}",
            7 => $"foreach (var {counter} in {type}s) {{ {type}1 += {counter}; {Statement(depth - 1)} }}",
            _ => $"if (x > 3) checked {{ {Assignment(1)}; }} else int1 += Local();",
        };
    }

    private string Assignment(int depth)
    {
        string type = Pick(Types);
        return random.Next(4) == 0 && !Reals.Contains(type)
            ? $"{Variable(type)} {Pick("<<=", ">>=", ">>>=")} {Value("int", depth)}"
            : $"{Variable(type)} {Pick("", "+", "-", "*", Reals.Contains(type) ? "/" : "^")}= {Value(type, depth)}";
    }

    private string Variable(string type) => random.Next(4) == 0 ? $"{type}s[int1++ & 2]" : $"{type}{random.Next(2)}";

    private string Truth(int depth)
    {
        string type = Pick(Types);
        return random.Next(depth == 0 ? 2 : 4) switch
        {
            0 => $"({Value(type, depth)} {Pick("<", "<=", ">", ">=", "==", "!=")} {Value(type, depth)})",
            1 => $"({Value(type, depth)} is {Pick("> 1 and < 90", "not (0 or 1)", "<= 3 or 7")})",
            2 => $"({Truth(depth - 1)} {Pick("&&", "||", "&", "|", "^")} {Truth(depth - 1)})",
            _ => $"!{Truth(depth - 1)}",
        };
    }

    private string Value(string type, int depth)
    {
        string Next() => Value(type, depth - 1);
        bool real = Reals.Contains(type);
        return random.Next(depth <= 0 ? 3 : 14) switch
        {
            0 or 1 => Variable(type),

            // Id keeps the compiler from folding constants, which may not overflow.
            2 => $"Id(({type}){(real ? Pick("0.1", "3", "1e-3", "(-2.5)") : Pick("1", "2", "7", "100"))})",
            3 or 4 => $"({type})({Next()} {Pick("+", "-", "*")} {Next()})",
            5 => $"({type})({Next()} {Pick("/", "%")} {(real ? Next() : $"({type})({Next()} | 1)")})",
            6 => real
                ? $"{type}.{Pick("Sin", "Abs", "Tanh", "Floor", "Cbrt")}({Next()})"
                : $"({type})({Next()} {Pick("<<", ">>", ">>>")} {Value("int", depth - 1)})",
            7 => $"({type})({(real ? "-" : "~")}({Next()}))",
            8 => $"({type}){(real || Wide.Contains(type) ? "" : "(int)")}({Value(Pick(Types), depth - 1)})",
            9 => $"({Truth(depth - 1)} ? {Next()} : {Next()})",
            10 => $"({Variable(type)} {Pick("=", "+=", "*=")} {Next()})",
            11 => Pick($"({Variable(type)}++)", $"(--{Variable(type)})", $"Bump(ref {Variable(type)})"),
            12 => $"Second(second: {Next()}, first: {Next()})",
            _ => $"({Next()} switch {{ < 1 => {Next()}, 2 or 3 when {Truth(0)} => {Next()}, _ => {Next()} }})",
        };
    }
}
