namespace LeNet.Tests;

public sealed class ModelFileTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Model model = Model.Random(new Random(1));

    public ModelFileTests() => ModelFile.Save(model, Saved);

    private string Saved => Path.Combine(folder.Path, "network");

    [Fact]
    public void ASavedNetworkLoads() => Assert.Equal(model.Parameters, ModelFile.Load(Saved).Parameters);

    [Fact]
    public void SavingReplacesAnEarlierNetworkAndLeavesNothingElse()
    {
        var other = Model.Random(new Random(2));
        ModelFile.CheckDestination(Saved);
        ModelFile.Save(other, Saved);
        Assert.Equal(other.Parameters, ModelFile.Load(Saved).Parameters);
        Assert.Equal([Saved], Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100_000)]
    public void ATruncatedFileIsRefused(int lost)
    {
        File.WriteAllBytes(Saved, File.ReadAllBytes(Saved)[..^lost]);
        Assert.Contains("truncated", Refusal());
    }

    [Theory]
    [InlineData(0, "not a saved network")]
    [InlineData(5000, "damaged")]
    public void OneFlippedBitIsFound(int position, string fault)
    {
        byte[] content = File.ReadAllBytes(Saved);
        content[position] ^= 1;
        File.WriteAllBytes(Saved, content);
        Assert.Contains(fault, Refusal());
    }

    public void Dispose() => folder.Dispose();

    private string Refusal() => Assert.Throws<InvalidDataException>(() => ModelFile.Load(Saved)).Message;
}
