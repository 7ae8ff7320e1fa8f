using System.Globalization;

namespace SmurfGen.Core.Text;

public static class StableHash
{
    /// <summary>
    /// FNV-1a as eight hex digits. Unlike <see cref="string.GetHashCode()"/> it is the same in every process.
    /// </summary>
    public static string Of(string text) =>
        text.Aggregate(2166136261, (hash, c) => unchecked((hash ^ c) * 16777619))
            .ToString("x8", CultureInfo.InvariantCulture);
}
