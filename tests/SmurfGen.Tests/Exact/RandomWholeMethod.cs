using System.Globalization;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Exact;

/// <summary>Writes a seeded method on whole numbers, with every operation that is lowered as it stands.</summary>
internal sealed class RandomWholeMethod(int seed)
{
    private const string Members = """
        static readonly short[] Table = [7, -300, 12, 0, 255, 1024, -1, 99, 64, 3, -77, 31000, 5, 5, 18, -2];
        public enum Mode { A, B, C, D }
        """;

    private readonly Random random = new(seed);
    private readonly List<string> values = [];

    public SampleJob Write()
    {
        string[] parameters = Arrays.Of(random.Next(1, 5), Parameter);
        string body = string.Concat(Enumerable.Range(0, random.Next(2, 7)).Select(Statement));
        (string type, string result) = Pick(
            ("byte", $"(byte)({values[^1]})"),
            ("short", $"(short)({values[^1]} ^ {Any()})"),
            ("ushort", $"(ushort)({values[^1]} >> {random.Next(20)})"),
            ("sbyte", $"(sbyte)Math.Clamp({values[^1]}, -128, 127)"),
            ("Mode", $"(Mode)({values[^1]} & 3)"));
        return new SampleJob($"seed {seed}", Pick("", "MaxClocks = 1"), $$"""
            public static {{type}} F({{string.Join(", ", parameters)}}, [SmurfFormat("s24")] out int low, out bool flag)
            {
            {{body}}
                low = {{values[^2]}} << 8 >> 8;
                flag = {{Test()}};
                return {{result}};
            }
            {{Members}}
            """);
    }

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    // Later values are the likelier, which makes long chains.
    private string Any() => values[Math.Max(random.Next(values.Count), random.Next(values.Count))];

    private string Constant() => $"({(random.Next(1 << random.Next(1, 31)) + 1) * Pick(1, 1, -1)})";

    private string Parameter(int index)
    {
        string name = $"x{index}";
        string type = Pick(
            "byte", "sbyte", "short", "ushort", "bool", "Mode", "[SmurfFormat(\"s24\")] int",
            "[SmurfFormat(\"u5\")] int", "[SmurfRange(-100, 3000)] int", "[SmurfFormat(\"u18\")] uint");
        values.Add(type == "bool" ? $"({name} ? 1 : 0)" : $"((int){name})");
        return $"{type} {name}";
    }

    private string Test() => Pick(
        $"{Any()} {Pick("<", "<=", "==", "!=")} {Any()}",
        $"{Any()} > {Constant()}",
        $"({Any()} & {1 << random.Next(12)}) != 0",
        $"(uint){Any()} < (uint){Any()} || {Any()} == 0");

    private string Statement(int index)
    {
        string a = Any();
        string b = Any();
        string c = Any();
        string costly = Pick("({0} * {1})", "({0} >> {1})", "((short){0} / ({1} & 63 | 1))", "(43 * {0} - {1})");
        string value = Pick(
            $"{a} {Pick("&", "|", "^", "+", "-", "*")} {b}",
            $"{a} {Pick("&", "|", "^", "+", "*", "/", "%")} {Constant()}",
            $"~{a} {Pick("&", "+")} {b} << {random.Next(20)}",
            $"{a} {Pick("<<", ">>", ">>>")} {b}",
            $"{a} {Pick("<<", ">>", ">>>")} ({b} & 7)",
            $"{a} {Pick(">>", ">>>")} {random.Next(32)}",
            $"({Pick("byte", "sbyte", "short", "ushort")})({a} + {b} - {c})",
            $"(sbyte){b} == 0 ? {c} : (short){a} {Pick("/", "%")} (sbyte){b}",
            $"(int)((uint){a} {Pick("/", "%")} (uint)((byte){b} + 1))",
            $"int.{Pick("LeadingZeroCount", "TrailingZeroCount", "PopCount")}({a})",
            $"int.Rotate{Pick("Left", "Right")}({a}, {Pick(b, "5")})",
            $"(int)((long){a} * ({b} >> 4) + {c} >> {random.Next(31)})",
            $"Table[{a} & 15] + {b}",
            $"Math.{Pick("Min", "Max")}({a}, {b})",
            $"Math.Abs((int)(short){a}) - Math.Sign({b})",
            $"{Test()} ? {a} {Pick("+", "-")} {b} : {a} {Pick("+ 0 *", "- 4 *", "+", "-")} {Pick(b, c, "77")}",
            $"{Test()} ? {Costly(a, b)} : {Test()} ? {Costly(c, a)} + 9 : {Costly(Costly(b, c), a)}",
            $"System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(({Pick("short", "ushort", "int")}){a})",
            $"(int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint){a})",
            $"{Test()} ? {a} : {b}");
        values.Add($"v{index}");
        return $"int v{index} = {value};\n";

        string Costly(string x, string y) => string.Format(CultureInfo.InvariantCulture, costly, x, y);
    }
}
