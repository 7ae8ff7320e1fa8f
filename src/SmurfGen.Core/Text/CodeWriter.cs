using System.Text;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Text;

/// <summary>Builds indented source text that is the same under every culture and on every platform.</summary>
public sealed class CodeWriter(int indentSize)
{
    /// <summary>The longest line that we write by choice.</summary>
    public const int Width = 120;

    private readonly StringBuilder text = new();
    private int depth;
    private int blockStart;

    /// <summary>The column at which lines begin.</summary>
    public int Margin => depth * indentSize;

    /// <summary>Writes each line of the text at the present depth.</summary>
    public void Line(string lines = "")
    {
        foreach (string line in lines.Split('\n'))
        {
            string trimmed = line.TrimEnd();
            text.Append(' ', trimmed.Length == 0 ? 0 : Margin).Append(trimmed).Append('\n');
        }
    }

    /// <summary>Writes each line of each text behind a comment's mark.</summary>
    public void Comment(string mark, params IEnumerable<string> texts) =>
        List(texts.SelectMany(text => text.Split('\n')).Select(line => $"{mark} {line}"), "");

    /// <summary>Breaks a line of code that is too long before an operator, within as few brackets as it can.</summary>
    public string Wrap(string line) => Wrap(line, "//", ["|", "+", ":", "^"]);

    /// <summary>The same for a language with another comment mark and other operators.</summary>
    public string Wrap(string line, string mark, string[] operators)
    {
        const string Indent = "    ";
        int room = Width - Margin;
        int depth = 0;
        int at = -1;
        int least = int.MaxValue;
        int length = line.IndexOf(" " + mark, StringComparison.Ordinal) is >= 0 and var remark ? remark : line.Length;
        for (int i = 0; length > room && i < room; i++)
        {
            depth += line[i] is '(' or '{' ? 1 : line[i] is ')' or '}' ? -1 : 0;
            bool breaks = line[i] == ' ' && i > room / 3 && (line[i - 1] == ','
                || operators.Any(op => string.CompareOrdinal(line, i + 1, op, 0, op.Length) == 0));
            if (breaks && depth <= least)
            {
                at = i;
                least = depth;
            }
        }

        return at < 0 ? line : $"{line.Substring(0, at)}\n{Wrap(Indent + line.Substring(at + 1), mark, operators)}";
    }

    /// <summary>
    /// A table's items, in lines that follow its shape, given its sides with the fastest first. A line holds a whole
    /// row or, of short rows, as many sides as fit. A long row takes several lines of its own.
    /// </summary>
    public static IEnumerable<string> Rows(IEnumerable<string> items, IEnumerable<int> sides)
    {
        // The deepest margin, and the most items that the eye can still count along: the ends of 16 segments.
        const int Indent = 20;
        const int MostPerLine = 17;
        const int MostInShortRows = 8;
        string[] all = [.. items];
        int most = Binary.Clamp((Width - Indent) / (all.Max(item => item.Length) + 2), 1, MostPerLine);
        int row = 1;
        foreach (int side in sides.TakeWhile(side => row == 1 || row * side <= Math.Min(most, MostInShortRows)))
        {
            row *= side;
        }

        int perLine = row <= most ? row : 1 << Binary.Log2(most);
        return all.Select((item, at) => (item, at))
            .GroupBy(one => (one.at / row, one.at % row / perLine), one => one.item)
            .Select(line => string.Join(", ", line));
    }

    /// <summary>Writes an empty line, unless a block has just opened.</summary>
    public void Gap() => text.Append('\n', text.Length == blockStart ? 0 : 1);

    /// <summary>Writes text as it is, for a literal that indentation would change.</summary>
    public void Verbatim(string lines) => text.Append(lines).Append('\n');

    /// <summary>Writes items one to a line, with a separator after all but the last.</summary>
    public void List(IEnumerable<string> items, string separator = ",") => Line(string.Join(separator + "\n", items));

    /// <summary>
    /// Writes <paramref name="open"/> and indents until the result is disposed, then writes <paramref name="close"/>.
    /// </summary>
    public Scope Block(string open, string? close)
    {
        Line(open);
        depth++;
        blockStart = text.Length;
        return new Scope(this, close);
    }

    public override string ToString() => text.ToString();

    public readonly struct Scope(CodeWriter writer, string? close) : IDisposable
    {
        public void Dispose()
        {
            writer.depth--;
            if (close is not null)
            {
                writer.Line(close);
            }
        }
    }
}
