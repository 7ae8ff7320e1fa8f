namespace SmurfGen.Reader.Tests;

/// <summary>
/// Writes a method whose inputs steer every kind of branch, early exit and index, and whose loops all end.
/// </summary>
internal sealed class RandomBranches(Random random)
{
    private int loops;

    public string Method(string name) => $$"""
        public static double {{name}}(double x, double y, double z)
        {
            double[] a = [x, y, z, 1];
            int k = 0;
            double Local(double v) { if ({{Test(1)}}) return v; k = (k + 1) & 3; return a[k] - v; }
            {{Statement(3, false)}} {{Statement(3, false)}} {{Statement(2, false)}}
            return x + 2 * y - z + a[k] + a[0] / 4 - a[3] + k + Local(x);
        }

        """;

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Variable() => Pick("x", "y", "z", "a[k]", "a[1]", "a[3 - k]");

    private string Test(int depth) => random.Next(depth == 0 ? 3 : 6) switch
    {
        0 => $"{Variable()} {Pick("<", ">=")} {Variable()}",
        1 => $"{Variable()} {Pick(">", "<=")} {random.Next(-2, 3)}",
        2 => $"k {Pick("==", "!=", "<")} {random.Next(1, 4)}",
        3 => $"!({Test(depth - 1)})",
        _ => $"({Test(depth - 1)}) {Pick("&&", "||", "&&", "||", "^", "&")} ({Test(depth - 1)})",
    };

    private string Statement(int depth, bool inLoop)
    {
        string Block(bool loop) => $"{{ {Statement(depth - 1, loop)} {Statement(depth - 1, loop)} }}";
        string i = $"i{loops++}";
        return random.Next(depth == 0 ? 5 : 11) switch
        {
            0 => $"{Variable()} = {Variable()} / 2 - {Variable()};",
            1 => $"{Variable()} = {Test(1)} ? {Variable()} : {Pick("-x", "0", "y", "Local(z)")};",
            2 => $"k = {Pick("(k + 1) % 4", "3 - k", "2", "Math.Clamp((int)y, 0, 3)")};",
            3 => $"if ({Test(1)}) {(inLoop ? Pick("break;", "continue;") : $"return {Variable()};")}",
            4 => $"if (({Test(0)}) && x > 3) throw new InvalidOperationException();",
            5 or 6 => $"if ({Test(2)}) {Block(inLoop)} else {Block(inLoop)}",
            7 => $"if ({Test(2)}) {Block(inLoop)}",
            8 => $"for (int {i} = 0; {i} < 3; {i}++) {Block(true)}",
            9 => $"{{ int {i} = 0; while ({i}++ < 3 && ({Test(1)})) {Block(true)} }}",
            _ => $"switch (k) {{ case 0: {Block(false)} break; case 2 when {Test(0)}: break;"
                + $" default: {Block(false)} break; }}",
        };
    }
}
