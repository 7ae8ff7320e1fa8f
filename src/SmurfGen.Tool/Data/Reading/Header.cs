using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>The line that names a table's columns.</summary>
/// <param name="Row">The line.</param>
/// <param name="Headings">Its text for each column, which is empty for one that it does not name.</param>
internal sealed partial record Header(Row Row, string[] Headings)
{
    // A comment with more words than this in a cell is a sentence.
    private const int MostWords = 4;

    /// <summary>A line beside it that could have named the columns too, such as their units.</summary>
    public Header? Other { get; private init; }

    /// <summary>Why the choice between the two is a guess, if it is one.</summary>
    public string? Doubt { get; private init; }

    /// <summary>Whether a sign parts its cells. Any sentence has spaces, so those show less.</summary>
    private bool IsDelimited { get; init; }

    /// <summary>The most words in a cell, apart from its unit.</summary>
    private int Words =>
        Headings.Max(cell => Aside().Replace(cell, "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Length);

    /// <summary>A line as a header, cut in whichever way gives the table's columns; or else as its rows are.</summary>
    public static Header Of(Row row, Pattern pattern) =>
        Matching(row, pattern) ?? new Header(row, [.. row.ToArray().Select(Cells.Tidy)]);

    /// <summary>The header among some lines above a table, the nearest first; null if none of them can be.</summary>
    public static Header? Find(IEnumerable<Row> above, Pattern pattern)
    {
        // A line with numbers may be a bad row, as it is if it follows a row. Several are a preamble of settings.
        int settings = 0;
        Row[] rows = [.. above.Where(row => !row.IsRuleLine)];
        rows = [.. rows.Where((row, i) => !(pattern.MayBeValues(row) && rows.Skip(i + 1).Take(1).Any(pattern.Fits)))];
        int at = 0;
        while (at < rows.Length && Named(rows[at], pattern) is null)
        {
            bool isSetting = pattern.MayBeValues(rows[at]) && !pattern.Fits(rows[at]);
            settings = isSetting ? settings + 1 : 0;
            if (settings > 1)
            {
                return null;
            }

            at++;
        }

        if (at == rows.Length || Named(rows[at], pattern) is not { } header)
        {
            return null;
        }

        // Units and the like stand directly under the names, which are then the better header.
        for (at++; at < rows.Length && rows[at].Number + 1 == header.Row.Number; at++)
        {
            if (Matching(rows[at], pattern) is not { } upper || !upper.IsBetterThan(header, pattern))
            {
                break;
            }

            bool isClear = (header.CannotName(pattern) && !pattern.MayBeValues(header.Row))
                || (upper.IsDelimited && !header.IsDelimited);
            header = upper with { Other = header, Doubt = isClear ? null : "units or a remark" };
        }

        Header? title = header.Other is null && at < rows.Length ? Named(rows[at], pattern) : null;
        bool isRival = title is not null && (header.Row.IsComment || !title.Row.IsComment)
            && title.IsDelimited == header.IsDelimited && !title.CannotName(pattern);
        return isRival ? header with { Other = title, Doubt = "a title" } : header;
    }

    /// <summary>A line as a header, if it has a cell for each column, no number in those, and is no setting.</summary>
    public static Header? Named(Row row, Pattern pattern) =>
        Matching(row, pattern) is { } header && !header.Over(pattern).Any(cell => Numbers.IsNumber(cell))
            && !Aside().Replace(header.Over(pattern)[0], "").Contains('=')
            && (header.IsDelimited || row[0] is not ['@', ..])
            ? header
            : null;

    /// <summary>
    /// Ways to cut a line, the plainest first. Some leave out a comment's mark, and a label such as Data:.
    /// </summary>
    public static IEnumerable<string[]> Cuts(Row row, char delimiter)
    {
        string bare = row.IsComment ? Mark().Replace(row.Text, "") : row.Text;
        string unlabelled = Label().Replace(bare, "");
        return delimiter != ' '
            ? [row.ToArray(), row.IsComment || delimiter == '\t' ? new Row(unlabelled, ' ').ToArray() : []]
            : ((string[])[unlabelled, bare]).SelectMany(text => (string[][])
            [
                List().IsMatch(text) ? new Row(text, ',').ToArray() : [],
                new Row(text, ' ').ToArray(),
                [.. WordWithUnit().Matches(text).Select(word => word.Value)],
                WideGap().Split(text.Trim()),
            ]);
    }

    private static Header? Matching(Row row, Pattern pattern) => (
        from cut in Cuts(row, pattern.Delimiter).Index()
        let isDelimited = cut.Index == 0 && pattern.Delimiter != ' '
        let header = new Header(row, [.. cut.Item.Select(Cells.Tidy)]) { IsDelimited = isDelimited }
        where cut.Item.Length > pattern.Columns[^1] && (header.IsDelimited || cut.Item.Length <= pattern.Width)
        where header.Over(pattern).Any(cell => cell.Length > 0) && !(row.IsComment && header.Words > MostWords)
        select header).FirstOrDefault();

    [GeneratedRegex(@"\A(?!.*[0-9],[0-9]).*,")]
    private static partial Regex List();

    [GeneratedRegex(@"\A\W*?(?:[#%!*;@]+|//)")]
    private static partial Regex Mark();

    [GeneratedRegex(@"\A\s*\p{L}+(?: \p{L}+)?\s*[:=]\s")]
    private static partial Regex Label();

    [GeneratedRegex(@"\S+(?: ?(?:\([^()]*\)|\[[^\[\]]*\]))?")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\(.*\)|\[.*\]|\A[#%!*;@/]+")]
    private static partial Regex Aside();

    /// <summary>Its cells over the table's numbers.</summary>
    private string[] Over(Pattern pattern) => Array.ConvertAll(
        pattern.Columns, c => c == 0 && Row.IsComment ? Mark().Replace(Headings[0], "").Trim() : Headings[c]);

    private bool HasGaps(Pattern pattern) => Over(pattern).Skip(1).Contains("");

    /// <summary>Whether its cells are plainly no names: they have gaps, repeat or are all in brackets.</summary>
    private bool CannotName(Pattern pattern) => HasGaps(pattern)
        || Over(pattern).Distinct().Count() < pattern.Columns.Length
        || Over(pattern).All(cell => cell is ['(' or '[', ..]);

    /// <summary>Whether it names the columns better than the line below it does.</summary>
    private bool IsBetterThan(Header lower, Pattern pattern)
    {
        if (HasGaps(pattern) || (lower.IsDelimited && !IsDelimited))
        {
            return false;
        }

        // A remark has several words where a name has one. Where spaces part the cells, it is at least longer.
        bool isWordier = IsDelimited
            ? lower.Words > 1 && (!Row.IsComment || Words == 1)
            : string.Concat(Headings).Length < string.Concat(lower.Headings).Length;
        bool isRemark =
            IsDelimited != lower.IsDelimited || (lower.Row.IsComment && Headings.Length <= pattern.Width && isWordier);
        bool isUnfit = lower.CannotName(pattern) && (lower.Row.IsComment || !Row.IsComment);
        return Cells.AreUnits(lower.Over(pattern))
            || ((isRemark || isUnfit) && Named(Row, pattern) is not null && !pattern.MayBeValues(Row));
    }
}
