using LeNet.Data;

namespace LeNet.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly StringWriter output = new();
    private readonly StringWriter errors = new();

    private string Saved => Path.Combine(folder.Path, "network");

    [Fact]
    public void TheQuickRunLearnsInEveryArithmetic()
    {
        Assert.Equal((0, ""), (Run("--quick"), errors.ToString()));
        Assert.Contains("Every row reaches", output.ToString());
    }

    [Fact]
    public void TheQuickRunFailsOnAnUntrainedNetwork()
    {
        ModelFile.Save(Model.Random(new Random(1)), Saved);
        Assert.Equal(1, Run("--quick", "--validation", "--load", Saved));
        Assert.Contains("below", errors.ToString());
    }

    [Fact]
    public void ValidationNeedsNoTestFilesAndShowsThePaper()
    {
        MnistFolder.Write(folder.Path, MnistFolder.Training, DrawnDigits.Draw(120, seed: 1));
        Assert.Equal(0, Run("--data", folder.Path, "--validation", "--epochs", "1", "--save", Saved));
        Assert.Contains("Training on 110 digits, with 10 held out", output.ToString());
        Assert.Matches(@"4\. CNN/SMURF .* 98[.,]42%", output.ToString());

        Assert.Equal(1, Run("--data", folder.Path, "--load", Saved));
        Assert.Contains("t10k-images-idx3-ubyte", errors.ToString());
    }

    [Fact]
    public void SavingOverAnotherKindOfFileIsRefusedBeforeTraining()
    {
        string notes = folder.Write("notes.txt", "Keep this.");
        Assert.Equal((1, ""), (Run("--quick", "--save", notes), output.ToString()));
        Assert.Contains("is not a saved network", errors.ToString());
        Assert.Equal("Keep this.", File.ReadAllText(notes));
    }

    [Theory]
    [InlineData("", "either --data DIR")]
    [InlineData("--quick --data x", "either --data DIR")]
    [InlineData("--data no-such-folder", "'no-such-folder' is not a folder")]
    [InlineData("--quick --epochs 0", "--epochs is 0")]
    [InlineData("--quick --epochs 1.5", "--epochs is '1.5'. Pass a whole number.")]
    [InlineData("--quick --threads -1", "--threads is -1")]
    [InlineData("--quick --save no-such-folder/network", "Cannot save")]
    [InlineData("--quick --save a --load b", "--load skips training")]
    [InlineData("--quick --epochs 2 --load b", "--load skips training")]
    [InlineData("--quick --load no-such-file", "no file 'no-such-file'")]
    public void AMistakeGetsOneLine(string line, string cause)
    {
        Assert.Equal(1, Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Contains(cause, Assert.Single(errors.ToString().Trim().Split('\n')));
    }

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    private int Run(params string[] args) => CommandLine.Run(args, output, errors);
}
