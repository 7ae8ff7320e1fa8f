namespace SmurfGen.Build;

/// <summary>
/// Who wrote which file in an output folder, so that one project or framework does not replace another's. It is kept
/// beside the files, whatever their kind, and is locked for as long as this object lives.
/// </summary>
internal sealed class OutputManifest : IDisposable
{
    private const int LockAttempts = 1200;
    private const int LockPauseMilliseconds = 50;

    private readonly string folder;
    private readonly string edition;
    private readonly Claim mine;
    private readonly Claim? previous;
    private readonly List<Claim> others = [];
    private readonly FileStream turn;

    /// <param name="folder">The output folder.</param>
    /// <param name="mine">This build's claim, as yet to no file.</param>
    /// <param name="frameworks">The frameworks that this project can now claim files for.</param>
    /// <param name="edition">What a circuit depends on beside its sources.</param>
    public OutputManifest(string folder, Claim mine, string[] frameworks, string edition)
    {
        this.folder = folder;
        this.mine = mine;
        this.edition = edition;
        turn = Lock(Path.Combine(Directory.CreateDirectory(Home(folder)).FullName, "lock"));
        try
        {
            foreach (string path in Directory.GetFiles(Home(folder), "*.txt"))
            {
                Claim? claim = Claim.Parse(File.ReadAllText(path), folder);
                if (claim is null || !File.Exists(claim.Project)
                    || (claim.Project == mine.Project && !frameworks.Contains(claim.Framework)))
                {
                    File.Delete(path);
                }
                else if ((claim.Project, claim.Framework) == (mine.Project, mine.Framework))
                {
                    previous = claim;
                }
                else
                {
                    others.Add(claim);
                }
            }
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    public static bool Exists(string folder) => Directory.Exists(Home(folder));

    /// <summary>Claims a path for a file: its own, or one in a subfolder if a rival's file is there.</summary>
    public string Place(string name, string text, out Claim? rival)
    {
        rival = Rival(name, text);
        string place = rival is null ? name : Aside(name, fromOwnProject: rival.Project == mine.Project);
        mine.Add(place, text);
        foreach (string copy in new[] { Aside(name, true), Aside(name, false) }.Where(copy => copy != place))
        {
            if (Read(copy) is { } old && previous?.Covers(copy, old) == true)
            {
                File.Delete(Path.Combine(folder, copy));
            }
        }

        return Path.GetFullPath(Path.Combine(folder, place));
    }

    public void Save()
    {
        // The times in a claim mean nothing in another clone.
        GeneratedFiles.Write(Path.Combine(Home(folder), ".gitignore"), "*\n");
        GeneratedFiles.Write(Path.Combine(Home(folder), mine.FileName(folder)), mine.ToText(folder));
    }

    public void Dispose() => turn.Dispose();

    private static string Home(string folder) => Path.Combine(folder, ".smurfgen");

    private static FileStream Lock(string path)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException) when (attempt < LockAttempts && File.Exists(path))
            {
                Thread.Sleep(LockPauseMilliseconds);
            }
        }
    }

    private Claim? Rival(string name, string text)
    {
        if (Read(name) is not { } present || GeneratedFiles.Holds(Path.Combine(folder, name), text))
        {
            return null;
        }

        // Builds that agreed on a file are brought up to date one at a time, and the first must be let through.
        bool Agreed(Claim other) => previous?.Covers(name, present) == true
            || (other.Project == mine.Project && Read(Aside(name, fromOwnProject: true)) is null);
        return others.Find(other => other.Covers(name, present) && (other.IsCurrent(edition) || !Agreed(other)));
    }

    private string Aside(string name, bool fromOwnProject) => fromOwnProject && mine.Framework is not ""
        ? $"{mine.Framework}/{name}"
        : $"{Path.GetFileNameWithoutExtension(mine.Project)}.{mine.Framework}".TrimEnd('.') + $"/{name}";

    private string? Read(string name) =>
        Path.Combine(folder, name) is var path && File.Exists(path) ? File.ReadAllText(path) : null;
}
