using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Verifying;

/// <summary>
/// A seeded method with a trap in it, as a class that also calls the method and its circuit on doubles.
/// </summary>
internal sealed class TrappedMethod
{
    private readonly Random random;
    private readonly int min;
    private readonly int max;
    private readonly int inputs;

    /// <summary>Most have many inputs, whose searches are the quickest and whose figures need the most care.</summary>
    public TrappedMethod(int seed)
    {
        Seed = seed;
        random = new Random(seed);
        (string type, min, max) =
            Pick(("byte", 0, 255), ("sbyte", -128, 127), ("ushort", 0, 65535), ("short", -32768, 32767));
        inputs = seed % 16 == 0 ? 3 : seed % 16 == 8 ? 4 : 7;
        Trap = new Traps(random, min, max).Next();
        IsWhole = !Trap.Overflows && random.Next(2) == 0;
        (Settings, Allowed) = Pick(
            ("", IsWhole ? 0 : 0.9999),
            ("", IsWhole ? 0 : 0.9999),
            ("TargetMaxError = 1", 1),
            ("TargetMaxError = 3, MaxClocks = 1", 3),
            ("TargetMeanError = 1", double.PositiveInfinity));
        string value = Trap.Code($"({Usual()})");
        string arguments = $"[{Probe.List(inputs, i => $"({type})x[{i}]")}]";
        int shift = int.Log2(max - min + 1) - 8;
        Method = $$"""
            [SmurfApprox({{Settings}})]
            {{(IsWhole ? "public static byte" : "[return: SmurfFormat(\"u8\")] public static double")}} F(
                [SmurfLength({{inputs}})] ReadOnlySpan<{{type}}> p)
            {
                int a = p[0], b = p[1], c = p[2], d = p[{{inputs - 1}}];
                int u = (d - {{min}}) >> {{shift}}, v = (p[{{inputs - 2}}] - {{min}}) >> {{shift}};
                return {{(IsWhole ? $"(byte)({value})" : value)}};
            }
            """;
        Source = $"public static partial class C{seed}\n{{\n{Method}\n}}\n";
        Calls = $$"""
            public static double Exact{{seed}}(double[] x) => C{{seed}}.F({{arguments}});
            public static double Circuit{{seed}}(double[] x) => C{{seed}}.FSmurf.Evaluate({{arguments}});
            """;
    }

    public int Seed { get; }

    public Trap Trap { get; }

    public bool IsWhole { get; }

    public string Settings { get; }

    /// <summary>The largest error that its settings allow.</summary>
    public double Allowed { get; }

    public string Method { get; }

    public string Source { get; }

    /// <summary>Members for another class, which can be compiled only if the method has a circuit.</summary>
    public string Calls { get; }

    /// <summary>The trap's inputs, with random values and ends for whatever it leaves open.</summary>
    public IEnumerable<double[]> Hidden() =>
        from key in Trap.Inputs
        from turn in Enumerable.Range(0, 4)
        select Arrays.Of<double>(inputs, input => input < 3 ? key[input] : Any());

    public IEnumerable<double[]> Ordinary(int count) =>
        Enumerable.Range(0, count).Select(_ => Arrays.Of<double>(inputs, _ => Any()));

    private int Any() => random.Next(4) == 0 ? Pick(min, max) : random.Next(min, max + 1);

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    /// <summary>A value from 0 to 255, of the bytes u and v. A result that is to be exact gets whole numbers.</summary>
    private string Usual() => IsWhole && Settings.Length == 0
        ? Pick("u", "(u + v) / 2", "Math.Max(u, v)", "Math.Abs(u - v)", "(3 * u + v + 2) >> 2", "255 - u", "90")
        : Pick(
            "u",
            "(u + v) / 2.0",
            "Math.Min(u, v)",
            "0.3 * u + 0.55 * v",
            "15.9 * Math.Sqrt(u)",
            "127 + 120 * Math.Tanh((u - v) / 90.0)",
            "u * v / 256.0",
            "90");
}
