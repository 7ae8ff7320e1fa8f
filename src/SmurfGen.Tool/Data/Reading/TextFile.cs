using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>A file that is known to be text, and within the limits.</summary>
internal sealed class TextFile
{
    public const int MostLines = 2_000_000;
    public const int MostMegabytes = 512;

    private const int BlockSize = 1 << 20;
    private const int LongestLine = 1_000_000;

    private readonly DataRequest request;

    public TextFile(DataRequest request)
    {
        this.request = request;
        long length = CheckLength();
        using TextReader reader = Open();
        CheckLines(reader, new char[Math.Min(length, BlockSize)]);
    }

    /// <summary>The first line with bytes that are no character in the encoding, if any has.</summary>
    public int? FirstUnreadableLine { get; private set; }

    private string Path => request.Path;

    /// <summary>The lines, which are read afresh each time.</summary>
    public IEnumerable<string> Lines(CancellationToken cancellation)
    {
        using TextReader reader = Open();
        for (int count = 0; count < MostLines && reader.ReadLine() is { } line; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return line;
        }
    }

    /// <summary>A pipe or a device has no length, so it is refused before opening it could block.</summary>
    private long CheckLength()
    {
        FileSystemInfo? target = File.Exists(Path) ? File.ResolveLinkTarget(Path, true) ?? new FileInfo(Path) : null;
        return target switch
        {
            not FileInfo { Exists: true } => throw new ToolException($"There is no file '{Path}'. Check the path."),
            FileInfo { Length: 0 } => throw new ToolException(
                $"'{Path}' is empty, or not an ordinary file. Save a header and rows of numbers in it."),
            FileInfo { Length: > (long)MostMegabytes << 20 } => throw new ToolException(
                $"'{Path}' is over {MostMegabytes} MB. Keep a random part of its rows."),
            FileInfo file => file.Length,
        };
    }

    /// <summary>Lines are measured before any is held, so that one without an end cannot fill the memory.</summary>
    private void CheckLines(TextReader reader, char[] block)
    {
        int line = 1;
        int lineLength = 0;
        bool followsReturn = false;
        int read = reader.ReadBlock(block);

        // A workbook has zeros in its first bytes, and so has UTF-16 that is read as anything else.
        if (block.AsSpan(0, read).Contains('\0'))
        {
            throw new ToolException($"'{Path}' is not text. Save a workbook as CSV, or name the file's encoding, "
                + $"as in {TextEncoding.Flag} utf-16.");
        }

        for (; read > 0; read = reader.ReadBlock(block))
        {
            ReadOnlySpan<char> rest = block.AsSpan(0, read);
            while (rest.IndexOfAny('\n', '\r') is >= 0 and var end)
            {
                CheckPart(rest[..end], line, lineLength);
                bool endsPair = followsReturn && end == 0 && rest[0] == '\n';
                line += endsPair ? 0 : 1;
                lineLength = 0;
                followsReturn = rest[end] == '\r';
                rest = rest[(end + 1)..];
            }

            CheckPart(rest, line, lineLength);
            lineLength += rest.Length;
            followsReturn &= rest.IsEmpty;
        }
    }

    /// <summary>Checks a part of a line, given the length of what came before it.</summary>
    private void CheckPart(ReadOnlySpan<char> part, int line, int before)
    {
        if (before + part.Length > LongestLine)
        {
            throw new ToolException(request.At(
                line, 0, $"Line {line} has over {LongestLine:N0} characters. Give each point a line of its own."));
        }

        if (line > MostLines && !part.IsEmpty)
        {
            throw new ToolException($"'{Path}' has over {MostLines:N0} lines. Keep a random part of its rows.");
        }

        if (FirstUnreadableLine is null && part.Contains(TextEncoding.Unreadable))
        {
            FirstUnreadableLine = line;
        }
    }

    // A spreadsheet that shows the file keeps it open for writing.
    private StreamReader Open() => TextEncoding.Open(
        new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), request.Encoding);
}
