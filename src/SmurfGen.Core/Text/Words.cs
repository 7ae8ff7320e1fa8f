namespace SmurfGen.Core.Text;

public static class Words
{
    /// <summary>A number and a noun that takes an s.</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The name of a type after "a" or "an". A u is spoken as the letter.</summary>
    public static string WithArticle(string type) => type is "int" or "enum" or "sbyte" ? $"an {type}" : $"a {type}";

    /// <summary>Items as a sentence lists them: a, b and c.</summary>
    public static string List(IReadOnlyList<string> items) => items.Count < 2
        ? string.Concat(items)
        : $"{string.Join(", ", items.Take(items.Count - 1))} and {items[items.Count - 1]}";

    /// <summary>The words of a text.</summary>
    public static HashSet<string> Set(string text) =>
        [.. text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>The same words for a language whose comments must be ASCII.</summary>
    public static string Ascii(string text) =>
        text.Replace('×', 'x').Replace("θ", "theta").Replace('µ', 'u').Replace('²', '2');
}
