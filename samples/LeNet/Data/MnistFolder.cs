namespace LeNet.Data;

/// <summary>A folder that holds MNIST's four files under their usual names.</summary>
internal static class MnistFolder
{
    public const string Training = "train";
    public const string Test = "t10k";

    public static Digits Read(string folder, string set)
    {
        string imageFile = Find(folder, $"{set}-images", "idx3");
        string labelFile = Find(folder, $"{set}-labels", "idx1");
        byte[] pixels = IdxFile.Read(imageFile, "images", Digits.Side, Digits.Side);
        byte[] labels = IdxFile.Read(labelFile, "labels");
        if (labels.Length != pixels.Length / Digits.Area)
        {
            throw new InvalidDataException(
                $"{imageFile} has {pixels.Length / Digits.Area} images but {labelFile} has {labels.Length} labels. "
                + "Use two files from the same set.");
        }

        return labels.Max() < Digits.Classes
            ? new Digits(pixels, labels)
            : throw IdxFile.Bad(labelFile, $"has the label {labels.Max()}, which is not a digit");
    }

    /// <summary>Writes gzip images and plain labels, so that reading them back tries both forms.</summary>
    public static void Write(string folder, string set, Digits digits)
    {
        string prefix = Path.Combine(folder, set);
        IdxFile.Write($"{prefix}-images-idx3-ubyte.gz", digits.Pixels, digits.Count, Digits.Side, Digits.Side);
        IdxFile.Write($"{prefix}-labels-idx1-ubyte", digits.Labels, digits.Count);
    }

    private static string Find(string folder, string stem, string format)
    {
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"'{folder}' is not a folder. Name the one with MNIST's four files.");
        }

        // Some archivers unpack to the name with a dot.
        string[] names = [$"{stem}-{format}-ubyte", $"{stem}-{format}-ubyte.gz", $"{stem}.{format}-ubyte"];
        return names.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException(
                $"{folder} has neither {names[0]} nor {names[1]}. Put MNIST's four files there.");
    }
}
