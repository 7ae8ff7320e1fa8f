using LeNet.Data;

namespace LeNet;

/// <summary>The whole experiment in seconds, files included, on digits that it draws.</summary>
internal static class QuickRun
{
    public const int Epochs = 5;

    // Every row of a sound build scores 99% or more, and guessing scores 10%.
    private const double LeastPercent = 97;

    public static void Run(Options options, TextWriter output)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("lenet-");
        try
        {
            MnistFolder.Write(folder.FullName, MnistFolder.Training, DrawnDigits.Draw(3000, seed: 1));
            MnistFolder.Write(folder.FullName, MnistFolder.Test, DrawnDigits.Draw(400, seed: 2));
            Score worst = new Experiment(options, output).Run(folder.FullName).MinBy(score => score.Percent)!;
            if (worst.Percent < LeastPercent)
            {
                throw new CheckException($"{worst.Arithmetic.Name} scored {worst.Percent:F2}%, below {LeastPercent}%.");
            }

            output.WriteLine($"Every row reaches {LeastPercent}%. Drawn digits are easy; pass --data DIR for MNIST.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
