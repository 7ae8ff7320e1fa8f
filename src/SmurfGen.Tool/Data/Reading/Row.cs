using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// A line of a file that is not blank, cut into cells. A quoted cell may carry it over several lines.
/// </summary>
internal sealed partial class Row
{
    // A note may have this many lines.
    private const int MostLinesInCell = 64;

    // Text that ends in a DOS end-of-file mark, or was joined from files with byte-order marks, is still clean.
    private const string Padding = " \t\f\v\u00A0\u202F\u3000\u001A\uFEFF";

    private static readonly SearchValues<char> Blank = SearchValues.Create(Padding);

    private readonly List<Range> cells = new(8);

    /// <summary>Cuts some text at a delimiter. A space stands for any run of white space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Row(string text, char delimiter)
    {
        Text = text;
        bool mayEndInComment = text.AsSpan().ContainsAny('#', '/', '!');
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            while (start < text.Length && Blank.Contains(text[start])
                && (delimiter == ' ' || text[start] != delimiter))
            {
                start++;
            }

            bool opens = start < text.Length && text[start] == '"';
            int quote = opens ? NextQuote(text, start + 1) : -1;
            if (quote >= 0 && EndsCell(text, quote, delimiter))
            {
                end = End(text, quote, delimiter);
                Add(start + 1, quote);
                continue;
            }

            OpenCell = opens && quote < 0 ? cells.Count : OpenCell;
            end = End(text, start, delimiter);
            if (mayEndInComment && EndComment().Match(text, start, end - start) is { Success: true } comment)
            {
                Add(start, comment.Groups[1].Index);
                break;
            }

            Add(start, end);
        }

        while (Count > 0 && this[Count - 1].IsEmpty)
        {
            cells.RemoveAt(Count - 1);
        }

        IsComment = Count > 0 && Cells.IsComment(this[0]);
    }

    public string Text { get; }

    /// <summary>Its number in a spreadsheet.</summary>
    public int Number { get; init; }

    /// <summary>The line on which it begins.</summary>
    public int Line { get; init; }

    /// <summary>The line on which it ends.</summary>
    public int LastLine { get; init; }

    /// <summary>Its cells, up to the last that is not empty.</summary>
    public int Count => cells.Count;

    public bool IsComment { get; }

    /// <summary>Whether it is only a line drawn across the table.</summary>
    public bool IsRuleLine => !Text.AsSpan().ContainsAnyExcept("-–—─=_~*+.:|,;\"" + Padding);

    public IEnumerable<int> NumberCells => Enumerable.Range(0, Count).Where(cell => Numbers.IsNumber(this[cell]));

    /// <summary>The cell, if any, that begins with a quotation mark which the text does not close.</summary>
    private int? OpenCell { get; }

    /// <summary>A cell without its padding and outer quotes; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int cell] => cell < Count ? Text.AsSpan(cells[cell]) : [];

    /// <summary>
    /// The rows of some lines. A quotation mark counts only where it encloses a whole cell, so one in a title or a
    /// comment is plain text.
    /// </summary>
    public static IEnumerable<Row> Read(IEnumerable<string> lines, char delimiter, DataRequest request)
    {
        using IEnumerator<string> source = lines.GetEnumerator();
        List<string> ahead = [];
        for (int line = 1, number = 1; Peek(0) is { } text; number++)
        {
            var row = new Row(text, delimiter) { Number = number, Line = line, LastLine = line };
            int taken = 1;
            while (row is { OpenCell: { } open, IsComment: false } && Closing(taken) is int last)
            {
                if (ahead[taken..(last + 1)].Exists(next => row.BeginsLike(new Row(next, delimiter), open)))
                {
                    throw new ToolException(request.At(line, open, $"A quotation mark in row {number} joins it to the "
                        + "rows below. Remove it, or write \"a \"\" mark\"."));
                }

                taken = last + 1;
                row = new Row(string.Join('\n', ahead[..taken]), delimiter)
                {
                    Number = number,
                    Line = line,
                    LastLine = line + last,
                };
            }

            ahead.RemoveRange(0, taken);
            line += taken;
            if (row.Count > 0)
            {
                yield return row;
            }
        }

        string? Peek(int index)
        {
            while (ahead.Count <= index && source.MoveNext())
            {
                ahead.Add(source.Current);
            }

            return index < ahead.Count ? ahead[index] : null;
        }

        int? Closing(int first)
        {
            for (int index = first; index < MostLinesInCell && Peek(index) is { } next; index++)
            {
                if (NextQuote(next, 0) is >= 0 and int quote)
                {
                    return EndsCell(next, quote, delimiter) ? index : null;
                }
            }

            return null;
        }
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    /// <summary>The next quotation mark that is not one of a pair, or −1.</summary>
    private static int NextQuote(string text, int from)
    {
        int quote = text.IndexOf('"', from);
        while (quote >= 0 && text.AsSpan(quote + 1) is ['"', ..])
        {
            quote = text.IndexOf('"', quote + 2);
        }

        return quote;
    }

    private static bool EndsCell(string text, int quote, char delimiter) =>
        !text.AsSpan((quote + 1)..End(text, quote, delimiter)).ContainsAnyExcept(Blank);

    private static int End(string text, int from, char delimiter) =>
        text.AsSpan(from).IndexOfAny(delimiter, delimiter == ' ' ? '\t' : delimiter) is >= 0 and int length
            ? from + length
            : text.Length;

    [GeneratedRegex(@"^[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?(\s+(?:#|//|!))")]
    private static partial Regex EndComment();

    private void Add(int start, int end)
    {
        while (start < end && Blank.Contains(Text[start]))
        {
            start++;
        }

        while (start < end && Blank.Contains(Text[end - 1]))
        {
            end--;
        }

        cells.Add(start..end);
    }

    /// <summary>Whether a line inside a quoted cell would be another row like this one, up to that cell.</summary>
    private bool BeginsLike(Row other, int cell) => other.NumberCells.Count() >= 2
        && NumberCells.TakeWhile(index => index < cell)
            .SequenceEqual(other.NumberCells.TakeWhile(index => index < cell));
}
