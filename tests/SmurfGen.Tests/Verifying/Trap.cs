using System.Globalization;

namespace SmurfGen.Tests.Verifying;

/// <summary>
/// Something that samples miss, as C# on the whole numbers a, b, c and d, and the inputs that show it.
/// </summary>
/// <param name="Kind">What it is.</param>
/// <param name="Code">A double from 0 to 255, given such a value for all other inputs.</param>
/// <param name="Inputs">Values of a, b, c and d.</param>
internal sealed record Trap(string Kind, Func<string, string> Code, int[][] Inputs)
{
    /// <summary>Whether a circuit cannot follow it, so that a refusal is right too.</summary>
    public bool MayBeRefused { get; init; }

    /// <summary>Whether it takes the result out of its format.</summary>
    public bool Overflows { get; init; }
}

/// <summary>Writes seeded traps for inputs of some range.</summary>
internal sealed class Traps(Random random, int min, int max)
{
    private static readonly int[] Steps = [0, -1, 1];

    private readonly int[] key = [.. Enumerable.Range(0, 4).Select(_ => random.Next(min + 8, max - 8))];

    private int A => key[0];

    private int B => key[1];

    private int C => key[2];

    public Trap Next() => random.Next(7) switch
    {
        0 => RareBranch(),
        1 => DeadZone(),
        2 => Guard(),
        3 => Tie(),
        4 => WrappingCast(),
        5 => BitPattern(),
        _ => Overflow(),
    };

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    /// <summary>The key, and every input within one of it.</summary>
    private int[][] AroundKey() =>
        [.. from a in Steps from b in Steps from c in Steps select (int[])[A + a, B + b, C + c, key[3]]];

    private Trap Branch(string kind, string test, int[][] inputs)
    {
        string other = Pick("0", "255", "200", "17");
        return new Trap(kind, usual => $"({test}) ? {other} : {usual}", inputs);
    }

    private Trap RareBranch()
    {
        string test = Pick(
            $"a == {A} && b == {B} && c == {C}",
            $"a == {A} & b == {B} & c != {C + 1}",
            $"(a, b, c) is ({A}, {B}, {C})",
            $"a + b == {A + B} && a - b == {A - B} && c >= {C}",
            $"(a == {A} ? 1 : 0) + (b == {B} ? 1 : 0) + (c == {C} ? 1 : 0) == 3",
            $"3 * a + b == {(3 * A) + B} && c / 2 == {C / 2} && a > {A - 3}",
            $"!(a != {A} || b < {B} || b > {B} || c % 16 != {C % 16})",
            $"(a ^ b) == {A ^ B} && (c | 3) == {C | 3} && a == {A}");
        return Branch("rare branch", test, AroundKey());
    }

    /// <summary>A branch on whole-number operations, which the key takes and few other inputs do.</summary>
    private Trap BitPattern()
    {
        (string code, long value) = Pick<(string, long)>(
            ("(a ^ b << 3) & ~c", (A ^ (B << 3)) & ~C),
            ("a << (b & 15) | c", (A << (B & 15)) | C),
            ("(a * 64 + c) >> (b & 3)", ((A * 64) + C) >> (B & 3)),
            ("int.PopCount(a ^ c) + 64 * int.Log2(b & 255)", int.PopCount(A ^ C) + (64 * int.Log2(B & 255))),
            ("a * 99 / (b | 1) + c % (b | 1)", (A * 99 / (B | 1)) + (C % (B | 1))),
            ("a * 1664525 + b * 22695477", (A * 1664525) + (B * 22695477)),
            ("(long)a * b * c >> 9", ((long)A * B * C) >> 9),
            ("new[] { 3, 1, 4, 159 }[b & 3] + 256 * c", ((int[])[3, 1, 4, 159])[B & 3] + (256 * C)));
        return Branch("bit pattern", $"({code}) == {value} && a == {A}", AroundKey());
    }

    private Trap DeadZone()
    {
        int size = random.Next(1, 4);
        string test = Pick(
            $"Math.Abs(a - {A}) < {size} && Math.Abs(b - {B}) < {size}",
            $"Math.Abs(a - {A}) + Math.Abs(b - {B}) + Math.Abs(c - {C}) <= {size}",
            $"Math.Max(Math.Abs(a - {A}), Math.Abs(c - {C})) < {size}",
            $"a is >= {A} and < {A + size} && b is > {B - size} and <= {B}",
            $"Math.Sqrt(Math.Abs(a - {A}) + Math.Abs(b - {B})) < {size}",
            $"(double)(a - {A}) * (a - {A}) + (double)(b - {B}) * (b - {B}) < {size * size}");
        return Branch("dead zone", test, AroundKey()) with
        {
            MayBeRefused = max > byte.MaxValue && test.Contains("(double)", StringComparison.Ordinal)
                || test.Contains("Sqrt", StringComparison.Ordinal),
        };
    }

    private Trap Guard()
    {
        string part = $"(double)Math.Abs(a - {A})";
        string whole = $"({part} + Math.Abs(b - {B}))";
        string zero = $"(a + b - {A + B})";
        (string test, bool mayBeRefused) = Pick(
            ($"double.IsNaN({part} / {whole})", false),
            ($"!({part} / {whole} <= 2)", true),
            ($"double.IsInfinity(1 / {whole})", false),
            ($"!double.IsFinite((c - {min - 1}) / {whole})", false),
            ($"double.IsNaN(Math.Sqrt({whole} - 1))", false),
            ($"double.IsNegative(-0.5 * {whole}) && double.IsNegative(-{whole} + 0.0) == false", false),
            ($"Math.CopySign(1, -0.25 * {zero}) < 0 && {zero} <= 0 && c == {C}", false),
            ($"1 / (-1.0 * {whole}) < -2", true));
        return Branch("guard", test, AroundKey()) with { MayBeRefused = mayBeRefused };
    }

    private Trap Tie()
    {
        double scale = Pick(0.1, 0.01, 0.3, 1 / 255.0, 0.7);
        string s = Text(scale);
        string sign = Pick(">", ">=", "<", "==");
        int[][] sums =
        [
            .. Enumerable.Range(0, 200)
                .Select(_ => (A: random.Next(min / 2, max / 2), B: random.Next(min / 2, max / 2)))
                .Select(pair => (int[])[pair.A, pair.B, pair.A + pair.B, key[3]]),
        ];
        int[][] equals = [.. sums.Select(p => (int[])[p[0], p[0], p[2], p[3]])];
        return random.Next(6) switch
        {
            0 => Branch("tie", $"a * {s} + b * {s} {sign} c * {s}", sums) with { MayBeRefused = true },
            1 => Branch("tie", $"a * {s}f + b * {s}f {sign} c * {s}f", sums) with { MayBeRefused = true },
            2 => Branch("tie", $"a * {s} {sign} b * {s}", equals),
            3 => Branch("tie", $"a + b {sign} c + {Pick("1e-7", "-1e-9", "0.5")}", sums),
            4 => Branch("tie", $"(a + b - c) * {s} {sign} {Text(3 * scale)}",
                [.. sums.Select(p => (int[])[p[0], p[1], Math.Max(p[2] - 3, min), p[3]])]) with
            {
                MayBeRefused = max > byte.MaxValue,
            },
            _ => new Trap(
                "tie",
                usual => $"Math.Min({usual} / 2.0 + Math.Floor(Math.Abs(a * {s} + b * {s} - c * {s}) / {s}), 255)",
                [.. sums.Select(p => (int[])[p[0], p[1], Math.Max(p[2] - random.Next(40), min), p[3]])])
            {
                MayBeRefused = true,
            },
        };
    }

    /// <summary>The sum passes its type only at the very corner of the domain.</summary>
    private Trap WrappingCast()
    {
        int shift = int.Log2(max - min + 1) - 8;
        int over = random.Next(1, 4);
        string sum = $"((a - {min} >> {shift}) + (b - {min} >> {shift}) + (c - {min} >> {shift}) + {over}) / 3";
        string wrapped = Pick($"(byte)({sum} + 1)", $"(sbyte)({sum} - 127) + 128", $"({sum} + 1 & 255)");
        int near = max - 1;
        int[][] corner =
            [.. AroundKey().Select(p => (int[])[near + p[0] - A, near + p[1] - B, near + p[2] - C, key[3]])];
        return new Trap("wrapping cast", usual => $"({wrapped}) / 2 + {usual} / 2.0", corner);
    }

    private Trap Overflow()
    {
        string width = Text(max - min);
        string product = $"((double)(a - b) / {width}) * ((double)(c - b) / {width})";
        int[][] corners = [[max, min, max, key[3]], [min, max, min, key[3]]];
        return Pick(
            new Trap(
                "overflow", usual => $"a == {A} && b == {B} ? {Pick("1000", "-40", "258")} : {usual}", AroundKey()),
            new Trap("overflow", usual => $"{usual} / 64.0 + 265 * {product} * 0.5 + 128", corners)) with
        {
            Overflows = true,
        };
    }
}
