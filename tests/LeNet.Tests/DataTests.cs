using System.IO.Compression;
using LeNet.Data;

namespace LeNet.Tests;

public sealed class DataTests : IDisposable
{
    private const string Images = "t10k-images-idx3-ubyte";
    private const string Labels = "t10k-labels-idx1-ubyte";

    // Two digits, spelt out as the format's description has them.
    private static readonly byte[] Pixels = [.. Enumerable.Range(0, 2 * 784).Select(i => (byte)(i * i / 7))];
    private static readonly byte[] ImageFile = [0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 28, 0, 0, 0, 28, .. Pixels];
    private static readonly byte[] LabelFile = [0, 0, 8, 1, 0, 0, 0, 2, 7, 9];

    private readonly TempFolder folder = new();

    public DataTests()
    {
        Write(Images, ImageFile);
        Write(Labels, LabelFile);
    }

    public static TheoryData<string, byte[], string> Faults => new()
    {
        { Images, [], "ends after 0 of its header's 16 bytes" },
        { Images, ImageFile[..10], "ends after 10 of its header's 16 bytes" },
        { Images, ImageFile[..^1], "is truncated: 2 images take 1568 bytes, and it holds 1567" },
        { Images, [.. ImageFile, 0], "is too long" },
        { Images, [0, 0, 8, 3, 255, 255, 255, 255, .. ImageFile[8..]], "is truncated: 4294967295 images" },
        { Images, [.. ImageFile[..15], 32, .. Pixels], "has images of side 32, not 28" },
        { Images, LabelFile, "is not an IDX file of images: it starts with 0x00000801" },
        { Images, "<html>Not found</html>"u8.ToArray(), "is not an IDX file of images" },
        { Images, Gzip([.. ImageFile, 0]), "is too long" },
        { Images, Gzip(Gzip(ImageFile)), "is not an IDX file of images" },
        { Images, Gzip(ImageFile)[..200], "is truncated" },
        { Images, [.. Gzip(ImageFile)[..^8], 1, 2, 3, 4, 5, 6, 7, 8], "is a damaged gzip file" },
        { Labels, [0, 0, 8, 1, 0, 0, 0, 0], "holds no labels" },
        { Labels, [0, 0, 8, 1, 0, 0, 0, 1, 7], "has 1 labels" },
        { Labels, [0, 0, 8, 1, 0, 0, 0, 2, 7, 10], "has the label 10" },
    };

    [Theory]
    [InlineData(Images, false)]
    [InlineData(Images + ".gz", true)]
    [InlineData(Images + ".gz", false)]
    [InlineData("t10k-images.idx3-ubyte", false)]
    public void ReadsPlainAndGzipFiles(string name, bool packed)
    {
        File.Delete(Path.Combine(folder.Path, Images));
        Write(name, packed ? Gzip(ImageFile) : ImageFile);
        Digits digits = Read();
        Assert.Equal([7, 9], digits.Labels);
        Assert.Equal(Pixels[784..], digits.Image(1).ToArray());
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void ABadFileIsNamedWithItsFault(string name, byte[] content, string fault)
    {
        Write(name, content);
        string message = Assert.Throws<InvalidDataException>(Read).Message;
        Assert.Contains(name, message);
        Assert.Contains(fault, message);
    }

    [Fact]
    public void AMissingFileIsNamed()
    {
        File.Delete(Path.Combine(folder.Path, Labels));
        Assert.Contains(Labels + ".gz", Assert.Throws<FileNotFoundException>(Read).Message);
    }

    public void Dispose() => folder.Dispose();

    private static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private Digits Read() => MnistFolder.Read(folder.Path, MnistFolder.Test);

    private void Write(string name, byte[] content) => File.WriteAllBytes(Path.Combine(folder.Path, name), content);
}
