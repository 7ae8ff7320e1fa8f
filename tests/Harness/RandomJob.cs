using System.Globalization;

namespace SmurfGen.Testing;

/// <summary>
/// Writes a seeded method of many inputs, with loops, branches, helpers and local arrays around sums, products,
/// quotients and curves. Every value stays within ±2, and the result within its format.
/// </summary>
internal sealed class RandomJob(int seed)
{
    private const string Helpers = """
        static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));
        static double Leaky(double x) { if (x < 0) return x / 8; return x; }
        static double Limit(double x) => x < -1 ? -1 : x > 1 ? 1 : x;
        static void Order(ref double a, ref double b) { if (a > b) (a, b) = (b, a); }
        static double Root(double x) { double r = 1; while (Math.Abs(r * r - x) > 1e-9) r = (r + x / r) / 2; return r; }
        """;

    private readonly Random random = new(seed);
    private readonly List<string> values = [];

    /// <summary>The seed's remainders choose the inputs' type, the result's, and the kind of target.</summary>
    public SampleJob Write()
    {
        int inputs = random.Next(7, 13);
        (string parameter, string element) = (seed % 4) switch
        {
            0 => ("ReadOnlySpan<byte>", "(p[{0}] / 255.0)"),
            1 => ("sbyte[]", "(p[{0}] / 128.0)"),
            2 => ("[SmurfFormat(\"s1.9\"), SmurfRange(-0.75, 0.9)] Span<float>", "p[{0}]"),
            _ => ("[SmurfRange(-0.5, 1)] double[]", "p[{0}]"),
        };
        string Element(object index) => string.Format(CultureInfo.InvariantCulture, element, index);
        values.AddRange(Enumerable.Range(0, inputs).Select(index => Element(index)));
        string weights = string.Join(", ", Enumerable.Range(0, inputs).Select(_ => Number(2.0 / inputs)));
        string body = $"double[] w = [{weights}]; double v0 = 0;"
            + $" for (int i = 0; i < p.Length; i++) v0 += w[i] * {Element("i")};\n";
        values.Add("v0");
        body += string.Concat(Enumerable.Range(1, random.Next(2, 6)).Select(Statement));

        string result = $"({values[^1]} + {values[^2]} + v0) / 3";
        (string type, result, string code) = (seed % 3) switch
        {
            0 => ("[return: SmurfFormat(\"s3.6\")] public static double", result, "/ 64.0"),
            1 => ("public static byte", $"(byte)Math.Clamp({Pick("Math.Round", "")}(128 + 90 * {result}), 0, 255)", ""),
            _ => ("public static double", result, "/ 128.0"),
        };
        string target =
            seed % 5 == 4 ? $"TargetMeanError = 0.8 {code}" : $"TargetMaxError = {random.Next(1, 4)} {code}";
        return new SampleJob(
            $"seed {seed}",
            $"{target}, Minimize = SmurfCost.{Pick("Area", "Area", "AreaClocks")}"
                + Pick("", ", MaxClocks = 1", ", MaxClocks = 30"),
            $"{type} F([SmurfLength({inputs})] {parameter} p)\n{{\n{body}return {result};\n}}\n{Helpers}");
    }

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Number(double size) =>
        Math.Round(size * ((2 * random.NextDouble()) - 1), random.Next(1, 5)).ToString(CultureInfo.InvariantCulture);

    // Later values are the likelier, which makes long chains.
    private string Any() => values[random.Next(2) == 0 ? random.Next(values.Count) : values.Count - 1 - random.Next(2)];

    private string Statement(int index)
    {
        string v = $"v{index}";
        string a = Any();
        string b = Any();
        string c = Any();
        values.Add(v);
        return random.Next(16) switch
        {
            0 => $"double {v} = {Number(0.4)} * {a} + {Number(0.4)} * {b} + {Number(0.4)};",
            1 => $"double {v} = {a} * {b} / 2;",
            2 => $"double {v} = {a} / (1.5 + Math.Abs({b}));",
            3 => $"double {v} = Math.Tanh(2 * {a} + {b});",
            4 => $"double {v} = Sigmoid(3 * {a}) * {b};",
            5 => $"double {v} = Math.Abs({a} - {b}) / 2;",
            6 => $"double {v} = Math.Max({a}, Math.Min({b}, {Number(1)}));",
            7 => $"double {v} = Leaky({a} - {b}) / 2;",
            8 => $"double {v} = Limit(2 * {a} + {b});",
            9 => $"double {v} = Math.Sqrt({a} * {a} + {b} * {b}) / 1.5;",
            10 => $"double {v} = {a}, u{index} = {b}, t{index} = {c};"
                + $" Order(ref u{index}, ref {v}); Order(ref {v}, ref t{index});",
            11 =>
                $"double {v} = 0; foreach (double x in new double[] {{ {a}, {b}, {c} }}) {v} += Math.Exp(-x * x) / 2;",
            12 => $"double {v} = Root(1 + Math.Abs({a}));",
            13 => $"double {v} = Math.Sqrt(Math.Abs({a}));",
            14 when seed % 4 < 2 => $"double {v} = p[0] > p[1] && p[2] != 7 ? {a} : -{b};",
            _ => $"double {v} = {a} * {a} / 4 - {a} / 2;",
        } + "\n";
    }
}
