namespace SmurfGen.Streams.Tests;

public class BitStreamTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(200)]
    public void OperatorsAgreeWithBooleansAcrossWordBoundaries(int length)
    {
        var random = new Random(length);
        bool[] a = [.. Enumerable.Range(0, length).Select(_ => random.Next(2) == 1)];
        bool[] b = [.. Enumerable.Range(0, length).Select(_ => random.Next(2) == 1)];
        BitStream left = BitStream.Create(length, t => a[t]);
        BitStream right = BitStream.Create(length, t => b[t]);

        Check(a, left);
        Check([.. a.Select(x => !x)], ~left);
        Check([.. a.Zip(b, (x, y) => x & y)], left & right);
        Check([.. a.Zip(b, (x, y) => x | y)], left | right);
        Check([.. a.Zip(b, (x, y) => x ^ y)], left ^ right);

        static void Check(bool[] expected, BitStream stream)
        {
            Assert.Equal(expected, Enumerable.Range(0, stream.Length).Select(t => stream[t]));
            Assert.Equal(expected.Count(bit => bit), stream.Ones);
        }
    }

    [Fact]
    public void CreateAsksForEachClockOnceAndInOrder()
    {
        List<int> asked = [];
        BitStream.Create(130, clock =>
        {
            asked.Add(clock);
            return false;
        });
        Assert.Equal(Enumerable.Range(0, 130), asked);
    }

    [Fact]
    public void TextGivesValuesAndWords()
    {
        BitStream stream = BitStream.Parse("11010111");
        Assert.Equal((0.75, 0.5, "11010111"), (stream.Unipolar, stream.Bipolar, stream.ToString()));
        Assert.Equal([0b11101011UL], stream.Words.ToArray());
    }

    [Fact]
    public void EqualityIsByBitsAndLength()
    {
        Assert.Equal(BitStream.Parse("010"), ~BitStream.Parse("101"));
        Assert.Equal(BitStream.Parse("010").GetHashCode(), (~BitStream.Parse("101")).GetHashCode());
        Assert.NotEqual(BitStream.Parse("010"), BitStream.Parse("0100"));
        Assert.NotEqual(BitStream.Parse("010"), BitStream.Parse("100"));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        BitStream three = BitStream.Parse("010");
        Assert.Throws<ArgumentOutOfRangeException>("length", () => BitStream.Create(0, _ => true));
        Assert.Throws<ArgumentNullException>("bitAt", () => BitStream.Create(1, null!));
        Assert.Throws<ArgumentOutOfRangeException>("clock", () => three[3]);
        Assert.Throws<ArgumentOutOfRangeException>("clock", () => three[-1]);
        Assert.Throws<FormatException>(() => BitStream.Parse(""));
        Assert.Contains("'2' at position 1", Assert.Throws<FormatException>(() => BitStream.Parse("12")).Message);
        Assert.Contains("3 clocks", Assert.Throws<ArgumentException>(() => three & BitStream.Parse("01")).Message);
    }
}
