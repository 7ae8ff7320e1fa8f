namespace SmurfGen.Reader.Tests;

/// <summary>
/// Writes a method in which most variables have several names, some of them read-only, and most expressions change one.
/// A wrong order of evaluation, or a copy too many or too few, then shows in the result.
/// </summary>
internal sealed class RandomAliasing(Random random)
{
    public const string Helpers = """
        interface IStep { double Step(double by); }
        struct M(double v) : IStep
        {
            public double V = v;
            public double Next => V = (V * 3 + 1) % 97;
            public double Half { readonly get => V / 2; set => V = value % 97; }
            public double this[double k] { get => ++V + k; set => V = (V + k + value) % 97; }
            public double Step(double by) => V = (V * 2 + by) % 97;
            public readonly double Peek(double by) => V * 2 + by;
            public void Deconstruct(out double a, out double b) => (a, b) = (Next, Next);
            public static M operator +(in M a, in M b) => new((a.V * 2 + b.V) % 97);
            public static M operator -(M a, in M b) => new((a.V * 3 - b.V) % 97);
            public static M operator ++(in M a) => new(a.V + 1);
            public static implicit operator double(in M a) => a.V;
        }
        struct O
        {
            public M Inner;
            public readonly M Fixed;
            public M Auto { get; set; }
            public double[] Items;
            public readonly double First => Items[0];
        }
        static double Late(in double early, double later) => early * 2 + later;
        static double Late(in M early, double later) => early.Step(later) + early.V;
        static double Lent<T>(in T item, double by) where T : IStep => item.Step(by);
        static double Kept<T>(ref T item, double by) where T : IStep => item?.Step(by) ?? 0;
        static ref M Either(bool first, ref M a, ref M b) => ref first ? ref a : ref b;
        static double Mix(ReadOnlySpan<double> values)
        {
            double sum = 0;
            foreach (double value in values) sum = (sum * 3 + value) % 97;
            return sum;
        }
        """;

    private readonly List<string> loopVariables = [];
    private int names;

    public string Method(string name) => $$"""
        public static (double, double, double, double) {{name}}(double x, double y)
        {
            double[] p = [x, 2], q = [y, 3], r = p;
            Span<double> s = q;
            IReadOnlyList<double> list = p;
            M a = new(x), b = new(y);
            M[] ms = [new(5), new(6)];
            IReadOnlyList<M> items = ms;
            O o = new() { Items = q };
            O[] os = [o];
            M? maybe = a;
            ref M alias = ref b;
            ref readonly M view = ref a;
            ref readonly O outer = ref o;
            double sum = 0;
            double Local() => x += a.Next;
            {{string.Join("\n", Enumerable.Range(0, 8).Select(_ => Statement(1)))}}
            return (sum + Local(), Mix([x, y, .. p, .. q, .. r, .. s]), Mix([a, b, ms[0], ms[1], maybe.Value]),
                Mix([o.Inner, o.Fixed, o.Auto, os[0].Inner, os[0].Auto]));
        }
        """;

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Statement(int depth)
    {
        string name = $"n{names++}";
        string Loop(string header, params string[] variables)
        {
            loopVariables.AddRange(variables);
            string body = Statement(depth - 1) + Statement(depth - 1);
            loopVariables.RemoveRange(loopVariables.Count - variables.Length, variables.Length);
            return $"foreach ({header}) {{ {body} sum += {variables[0]}.V; }}";
        }

        return random.Next(depth == 0 ? 7 : 10) switch
        {
            < 4 => $"sum = (sum * 3 + {Number(3)}) % 97;",
            4 => $"({Slot(1)}, {Slot(1)}) = {Pick($"({Number(1)}, {Number(1)})", Struct(1))};",
            5 => $"({Variable(1)}, {Slot(1)}) = ({Struct(1)}, {Number(1)});",
            6 => $"{Pick("alias", "view")} = ref {Variable(1)};",
            7 => Loop($"{Pick("", "ref ", "ref readonly ")}var {name} in ms.AsSpan()", name),
            8 => Loop($"var {name} in os", $"{name}.Inner", $"{name}.Auto"),
            _ => Loop($"var ({name}, _) in new[] {{ ({Struct(1)}, 0) }}", name),
        };
    }

    private string Index(int depth) => depth <= 0 ? Pick("0", "1") : $"{Number(depth - 1)} > 9 ? 0 : 1";

    /// <summary>A double that can be assigned.</summary>
    private string Slot(int depth) => random.Next(5) switch
    {
        0 => Pick("x", "y"),
        1 => $"{Pick("p", "r", "s", "o.Items")}[{Index(depth)}]",
        2 => $"{Variable(depth)}[{Number(depth - 1)}]",
        _ => Variable(depth) + Pick(".V", ".Half"),
    };

    /// <summary>A struct that can be assigned.</summary>
    private string Variable(int depth) => random.Next(depth <= 0 ? 4 : 6) switch
    {
        < 4 => Pick("a", "a", "b", "alias", "o.Inner", "os[0].Inner"),
        4 => $"ms[{Index(depth)}]",
        _ => $"Either({Number(depth - 1)} > 9, ref {Variable(0)}, ref {Variable(0)})",
    };

    private string Struct(int depth) => random.Next(depth <= 0 ? 4 : 9) switch
    {
        0 or 1 => Variable(depth),
        2 when loopVariables.Count > 0 => Pick([.. loopVariables]),
        2 or 3 => Pick("view", "view", "outer.Inner", "o.Fixed", "o.Auto", "items[0]", "maybe.Value"),
        4 or 5 => $"({Struct(depth - 1)} {Pick("+", "-")} {Struct(depth - 1)})",
        6 => $"({Pick(Variable(depth - 1), "o.Auto")} {Pick("=", "+=", "-=")} {Struct(depth - 1)})",
        7 => Pick(
            $"({Variable(depth - 1)}++)", $"(++{Variable(depth - 1)})", $"(maybe {Pick("+", "=")} {Struct(0)}).Value"),
        _ => $"({Struct(depth - 1)} with {{ V = {Number(depth - 1)} }})",
    };

    private string Number(int depth)
    {
        string Next() => Number(depth - 1);
        string Element() =>
            random.Next(2) == 0 ? $".. {Pick("p", "q", "r", "s", "list", "(IEnumerable<double>)p")}" : Next();
        return random.Next(depth <= 0 ? 3 : 14) switch
        {
            0 => Pick("x", "y", "p[0]", "q[0]", "list[0]", "Local()", "(p[0]++)", "(q[0] += 2)"),
            1 or 2 => Struct(depth - 1) + Pick(".V", ".Next", ".Next"),
            3 or 4 => $"{Struct(depth - 1)}.{Pick("Step", "Peek")}({Next()})",
            5 => $"{Struct(depth - 1)}[{Next()}]",
            6 => $"({Slot(depth - 1)} {Pick("=", "+=", "-=")} {Next()})",
            7 => $"Late({Pick(Next(), Struct(depth - 1))}, {Next()})",
            8 => Pick($"Lent({Struct(depth - 1)}, {Next()})", $"Kept(ref {Variable(depth - 1)}, {Next()})"),
            9 => $"Mix([{string.Join(", ", Enumerable.Range(0, random.Next(2, 6)).Select(_ => Element()))}])",
            10 => Pick($"({Pick("r", "s")} = {Pick("p", "q")})[0]", $"(x.CompareTo({Next()}) * 1.0)"),
            11 => $"(o switch {{ {{ First: > 1 }} when {Next()} > 9 => 1.0, {{ First: > 1 }} => 2, _ => 3 }})",
            12 => $"({Next()} switch {{ > 9 => {Next()}, _ => {Next()} }})",
            _ => $"({Next()} - {Next()})",
        };
    }
}
