namespace SmurfGen.Tool.Common;

public sealed record WrittenFile(string Path, bool Changed)
{
    /// <summary>What to tell the user of a saved design that this one replaced.</summary>
    internal string? Replaced { get; init; }
}
