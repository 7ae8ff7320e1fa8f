using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SmurfGen.Build;

/// <summary>What one project, built for one framework, last had in an output folder.</summary>
/// <param name="project">The project file's full path.</param>
/// <param name="framework">Empty unless the project has several.</param>
/// <param name="sources">The full paths of the files that its circuits were built from.</param>
internal sealed class Claim(string project, string framework, string[] sources)
{
    private const char Separator = '\t';

    private readonly Dictionary<string, string> hashes = new(StringComparer.OrdinalIgnoreCase);
    private string stamp = "";

    public string Project => project;

    public string Framework => framework;

    /// <summary>A claim for a build that has just ended.</summary>
    public static Claim Fresh(string project, string framework, string[] sources, string edition)
    {
        var claim = new Claim(project, framework, sources);
        claim.stamp = claim.Stamp(edition);
        return claim;
    }

    /// <summary>Null if the text is not a claim.</summary>
    public static Claim? Parse(string text, string folder)
    {
        ILookup<string, string[]> lines = text.Split('\n').Select(line => line.Split(Separator))
            .Where(words => words.Length > 1 && words[1].IndexOfAny(Path.GetInvalidPathChars()) < 0)
            .ToLookup(words => words[0]);
        string Full(string[] line) => Path.GetFullPath(Path.Combine(folder, line[1]));
        if (lines["project"].FirstOrDefault() is not { Length: 4 } head)
        {
            return null;
        }

        var claim = new Claim(Full(head), head[2], [.. lines["source"].Select(Full)]) { stamp = head[3] };
        foreach (string[] line in lines["file"].Where(line => line.Length == 3))
        {
            claim.hashes[line[1]] = line[2];
        }

        return claim;
    }

    /// <summary>Paths are relative to the folder, so that the text names no machine.</summary>
    public string ToText(string folder)
    {
        string[][] lines =
        [
            ["project", Relative(project, folder), framework, stamp],
            .. hashes.Select(file => new[] { "file", file.Key, file.Value }),
            .. sources.Select(source => new[] { "source", Relative(source, folder) }),
        ];
        return string.Concat(lines.Select(line => string.Join(Separator.ToString(), line) + "\n"));
    }

    public string FileName(string folder) => Hash($"{Relative(project, folder)} {framework}") + ".txt";

    /// <summary>Whether a new build would write the same again.</summary>
    public bool IsCurrent(string edition) => stamp == Stamp(edition);

    public bool Covers(string name, string text) => hashes.TryGetValue(name, out string? hash) && hash == Hash(text);

    public void Add(string name, string text) => hashes[name] = Hash(text);

    private static string Hash(string text)
    {
        using var algorithm = SHA256.Create();
        byte[] hash = algorithm.ComputeHash(Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n")));
        return BitConverter.ToUInt64(hash, 0).ToString("x16", CultureInfo.InvariantCulture);
    }

    private static string Relative(string path, string folder)
    {
        string[] Parts(string full) => full.TrimEnd(Path.DirectorySeparatorChar).Split(Path.DirectorySeparatorChar);
        string[] to = Parts(path);
        string[] from = Parts(folder);
        int shared = to.Zip(from, (a, b) => a == b).TakeWhile(same => same).Count();
        return shared == 0 ? path : string.Join("/", from.Skip(shared).Select(_ => "..").Concat(to.Skip(shared)));
    }

    private string Stamp(string edition) =>
        Hash(string.Join(" ", sources.Select(source => File.GetLastWriteTimeUtc(source).Ticks)) + edition);
}
