using SmurfGen.Core.Functions.Interpreting;

namespace SmurfGen.Reader.Tests;

public class EqualityTests
{
    private const string Main = """
        public static partial class C
        {
            static readonly double First = 1.5;
            public static double F(double x)
            {
                double sum = Helper(x) * First;
                return x < 0 ? throw new Bad("low") : sum + Second;
            }
            static double Unused(double x) => x - 1;
        }
        """;

    private const string Other = """
        public static partial class C
        {
            const double Gain = 0.0;
            static readonly double Second = 2.5;
            static readonly double[] Table = { 7, double.NaN };
            static double Helper(double value) => value * Gain + Table[0];
        }
        class Bad(string text) : Exception(text);
        """;

    private static readonly Function Original = new UserCode(Main, Other).Function();

    [Theory]
    [InlineData("sum", "total")]
    [InlineData("Helper", "Aid")]
    [InlineData("value", "v")]
    [InlineData("Table", "Knots")]
    [InlineData("Bad", "Worse")]
    [InlineData("\"low\"", "\"too low\"")]
    [InlineData("x - 1", "x - 2")]
    [InlineData("{ ", "{ /* comment */\r\n")]
    [InlineData("const double", "static readonly double Spare = 9; const double")]
    public void IsUnchangedBy(string before, string after)
    {
        Function edited = Edit(before, after);
        Assert.Equal(Original, edited);
        Assert.Equal(Original.GetHashCode(), edited.GetHashCode());
    }

    [Fact]
    public void IsUnchangedByTheOrderOfFiles() => Assert.Equal(Original, new UserCode(Other, Main).Function());

    [Theory]
    [InlineData("0.0", "-0.0")]
    [InlineData("2.5", "2.75")]
    [InlineData("7,", "8,")]
    [InlineData("value * Gain", "value / Gain")]
    [InlineData("x < 0", "x <= 0")]
    [InlineData("F(double x)", "F(float x)")]
    [InlineData("F(double x)", "F(double x, double y)")]
    public void IsChangedBy(string before, string after) => Assert.NotEqual(Original, Edit(before, after));

    private static Function Edit(string before, string after)
    {
        Assert.Contains(before, Main + Other, StringComparison.Ordinal);
        string Edited(string file) => file.Replace(before, after, StringComparison.Ordinal);
        return new UserCode(Edited(Main), Edited(Other)).Function();
    }
}
