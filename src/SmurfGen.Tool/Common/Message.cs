namespace SmurfGen.Tool.Common;

/// <summary>An error or a warning for the user. Lines and columns count from 1; a formula has a column only.</summary>
public sealed record Message(string Text)
{
    public bool IsWarning { get; init; }

    /// <summary>Whether the command line is at fault, and not the function or the machine.</summary>
    public bool IsUsage { get; init; }

    public string? Code { get; init; }

    public string? File { get; init; }

    public int? Line { get; init; }

    public int? Column { get; init; }

    /// <summary>The line of text that <see cref="Column"/> points into.</summary>
    public string? Excerpt { get; init; }

    public string Severity => IsWarning ? "warning" : "error";
}
