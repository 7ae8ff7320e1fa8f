namespace SmurfGen.Tool.Common;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The first of the nearest names, or null if over a third of the letters would have to change.</summary>
    public static string? Nearest(string word, IEnumerable<string> names) => names
        .Where(name => Math.Abs(name.Length - word.Length) <= word.Length)
        .Select(name => (Name: name, Distance: Distance(word.ToUpperInvariant(), name.ToUpperInvariant())))
        .Where(near => 3 * near.Distance <= Math.Max(word.Length, near.Name.Length))
        .OrderBy(near => near.Distance)
        .ThenByDescending(near => near.Name.AsSpan().CommonPrefixLength(word))
        .FirstOrDefault().Name;

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        int[] older = [];
        int[] last = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int[] row = [i, .. new int[b.Length]];
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            older = last;
            last = row;
        }

        return last[^1];
    }
}
