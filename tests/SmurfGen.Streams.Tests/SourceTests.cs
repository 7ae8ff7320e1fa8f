namespace SmurfGen.Streams.Tests;

public class SourceTests
{
    public static TheoryData<int> LfsrWidths => [.. Enumerable.Range(2, 29)];

    [Fact]
    public void LfsrGivesEveryNumberOncePerPeriod()
    {
        for (int bits = 2; bits <= 16; bits++)
        {
            var source = new LfsrSource(bits, seed: 3);
            Assert.Equal(Enumerable.Range(0, 1 << bits), Take(source, 1 << bits, bits).Order());
            Assert.Equal(3, source.Next(bits));
        }
    }

    // Wide registers are too long to walk. A step is linear over GF(2), so find its matrix and check that its order
    // is 2^bits - 1: that power is the identity and no power (2^bits - 1) / prime is.
    [Theory]
    [MemberData(nameof(LfsrWidths))]
    public void LfsrFeedbackIsPrimitive(int bits)
    {
        int[] identity = [.. Enumerable.Range(0, bits).Select(bit => 1 << bit)];
        int[] step = [.. identity.Select(unit => Take(new LfsrSource(bits, unit), 2, bits)[1])];
        Assert.Equal(0, step[^1]);
        step[^1] = 1; // The top bit alone leads to the inserted zero state, and from there to 1.

        int period = (1 << bits) - 1;
        Assert.Equal(identity, Power(period));
        int rest = period;
        for (int prime = 3; rest > 1; prime = prime * prime > rest ? rest : prime + 2)
        {
            for (; rest % prime == 0; rest /= prime)
            {
                Assert.NotEqual(identity, Power(period / prime));
            }
        }

        int[] Power(int n) => n == 0 ? identity : n % 2 == 1 ? Times(step, Power(n - 1)) : Square(Power(n / 2));
        static int[] Square(int[] m) => Times(m, m);
        static int[] Times(int[] a, int[] b) =>
            [.. b.Select(column => a.Where((_, bit) => ((column >> bit) & 1) == 1).Aggregate(0, (x, y) => x ^ y))];
    }

    // Points of the sequence with Joe and Kuo's direction numbers, in 32nds.
    [Theory]
    [InlineData(0, new[] { 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData(2, new[] { 24, 8, 8, 8, 24, 24, 8, 24 })]
    [InlineData(4, new[] { 12, 12, 20, 28, 12, 4, 12, 28 })]
    [InlineData(8, new[] { 6, 10, 30, 14, 18, 10, 14, 30 })]
    [InlineData(16, new[] { 3, 15, 15, 21, 9, 31, 17 })]
    [InlineData(19, new[] { 11, 23, 23, 13, 1, 23, 9 })]
    public void SobolMatchesReferencePoints(int index, int[] point) =>
        Assert.Equal(point, point.Select((_, dimension) => Take(new SobolSource(dimension), index + 1, 5)[index]));

    [Fact]
    public void SobolFillsEveryIntervalOnce()
    {
        for (int dimension = 0; dimension < SobolSource.Dimensions; dimension++)
        {
            Assert.Equal(Enumerable.Range(0, 4096), Take(new SobolSource(dimension), 4096, 12).Order());
        }
    }

    [Fact]
    public void RandomIsSplitMix64()
    {
        ulong[] reference = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F];
        Assert.Equal(reference.Select(number => (int)(number >> 34)), Take(new RandomSource(0), 3, 30));
    }

    [Theory]
    [InlineData(1, 0b1)]
    [InlineData(3, 0b101)]
    [InlineData(4, 0b1011)]
    [InlineData(6, 0b101100)]
    public void NextTakesTopBitsAndPadsWithZeros(int bits, int expected) =>
        Assert.Equal(expected, new LfsrSource(4, 0b1011).Next(bits));

    [Fact]
    public void TapsLagByTheirDelaysInWhateverOrderTheyAreRead()
    {
        NumberSource[] taps = new Counter().Share(0, 5, 2);
        Assert.Equal([3, 4], Take(taps[2], 2, 4));
        Assert.Equal([5, 6, 7, 8], Take(taps[0], 4, 4));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], Take(taps[1], 10, 4));
        Assert.Equal([5, 6], Take(taps[2], 2, 4));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("bits", () => new LfsrSource(1));
        Assert.Throws<ArgumentOutOfRangeException>("seed", () => new LfsrSource(4, 16));
        Assert.Throws<ArgumentOutOfRangeException>("dimension", () => new SobolSource(8));
        Assert.Throws<ArgumentOutOfRangeException>("bits", () => new RandomSource(1).Next(31));
        Assert.Throws<ArgumentOutOfRangeException>("delays", () => new RandomSource(1).Share(0, -1));
        Assert.Throws<ArgumentException>("delays", () => new RandomSource(1).Share());
        Assert.Contains("gave 16", Assert.Throws<InvalidOperationException>(() => Take(new Counter(), 17, 4)).Message);
    }

    private static int[] Take(NumberSource source, int count, int bits) =>
        [.. Enumerable.Range(0, count).Select(_ => source.Next(bits))];

    private sealed class Counter() : NumberSource(4)
    {
        private int count;

        protected override int Advance() => count++;
    }
}
