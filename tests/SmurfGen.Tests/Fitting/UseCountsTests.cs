using SmurfGen.Core.Targets;

namespace SmurfGen.Tests.Fitting;

public class UseCountsTests
{
    /// <summary>Keys that differ only in their low or their high bits all want the same few slots.</summary>
    [Fact]
    public void ItKnowsTheFirstAndTheLastUseAsAListDoes()
    {
        var random = new Random(1);
        var counts = new UseCounts();
        List<ulong> uses = [];
        for (int step = 0; step < 5000; step++)
        {
            if (uses.Count == 0 || random.Next(100) < 55)
            {
                ulong key = ((ulong)random.Next(8) << 40) + (ulong)random.Next(-64, 64);
                Assert.Equal(!uses.Contains(key), counts.Add(key));
                uses.Add(key);
            }
            else
            {
                ulong key = uses[random.Next(uses.Count)];
                uses.Remove(key);
                Assert.Equal(!uses.Contains(key), counts.Remove(key));
            }
        }
    }
}
