using System.Text;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>A file that is known to be text, in a known encoding and within the limits.</summary>
internal sealed class TextFile
{
    public const int MostLines = 2_000_000;
    public const int MostMegabytes = 512;

    private const int SampleBytes = 1 << 20, LongestLine = 1_000_000;

    private readonly string path;
    private readonly Encoding encoding;

    public TextFile(DataRequest request)
    {
        path = request.Path;

        // A pipe or a device has no length, so it is refused before opening it could block.
        long length = File.Exists(path) && (File.ResolveLinkTarget(path, true) ?? new FileInfo(path)) is
            FileInfo { Exists: true } file
            ? file.Length
            : throw new ToolException($"There is no file '{path}'. Check the path.");
        if (length is 0 or > (long)MostMegabytes << 20)
        {
            throw new ToolException(length == 0
                ? $"'{path}' is empty, or not an ordinary file. Save a header and rows of numbers in it."
                : $"'{path}' is over {MostMegabytes} MB. Keep a random part of its rows.");
        }

        using FileStream stream = OpenStream();
        byte[] buffer = new byte[Math.Min(length, SampleBytes)];
        Span<byte> start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        encoding = request.Encoding is { } name ? Named(name) : Encodings.Guess(start, length <= SampleBytes);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw NotText();
        }

        // Lines are measured before any is held, so that one without an end cannot fill the memory.
        using TextReader reader = Open();
        char[] text = new char[buffer.Length];
        (int lines, int run, char before) = (1, 0, ' ');
        for (int read, block = 0; (read = reader.ReadBlock(text)) > 0; block++)
        {
            for (ReadOnlySpan<char> rest = text.AsSpan(0, read); !rest.IsEmpty;)
            {
                int end = rest.IndexOfAny('\n', '\r'), size = end < 0 ? rest.Length : end;
                if (block == 0 && rest[..size].Contains('\0'))
                {
                    throw NotText();
                }

                if ((run += size) > LongestLine || (lines > MostLines && size > 0))
                {
                    throw new ToolException(run > LongestLine
                        ? request.At(lines, 0,
                            $"Line {lines} has over {LongestLine:N0} characters. Give each point a line of its own.")
                        : new Message($"'{path}' has over {MostLines:N0} lines. Keep a random part of its rows."));
                }

                lines += end < 0 || (end == 0 && before == '\r' && rest[0] == '\n') ? 0 : 1;
                (run, before) = end < 0 ? (run, ' ') : (0, rest[end]);
                rest = rest[(end < 0 ? size : end + 1)..];
            }
        }
    }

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

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw ToolException.Usage(
                $"{DataRequest.EncodingFlag} is '{name}'. Use a name such as utf-8, utf-16 or windows-1250.");
        }
    }

    private StreamReader Open() => new(OpenStream(), encoding, detectEncodingFromByteOrderMarks: true);

    private ToolException NotText() =>
        new($"'{path}' is not text. Save a workbook as CSV, or give {DataRequest.EncodingFlag}.");

    // A spreadsheet that shows the file keeps it open for writing.
    private FileStream OpenStream() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
}
