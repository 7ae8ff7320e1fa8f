using System.Text;

namespace SmurfGen.Tool.Data;

/// <summary>A file that is known to be text, in a known encoding and within the limits.</summary>
internal sealed class TextFile
{
    public const int MostLines = 2_000_000;
    public const int MostMegabytes = 512;

    private const int SampleBytes = 1 << 20;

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
        byte[] buffer = new byte[SampleBytes];
        Span<byte> start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        encoding = request.Encoding is { } name ? Named(name) : Encodings.Guess(start, length <= SampleBytes);
        using (TextReader reader = Open())
        {
            char[] text = new char[SampleBytes / 4];
            Sample = new string(text, 0, reader.ReadBlock(text));
            Sample = reader.Peek() < 0 ? Sample : Sample[..(Sample.LastIndexOfAny(['\n', '\r']) + 1)];
        }

        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] || Sample.Contains('\0'))
        {
            throw new ToolException(
                $"'{path}' is not text. Save a workbook as CSV, or give {DataRequest.EncodingFlag}.");
        }

        byte ending = (byte)(Sample.Contains('\n') ? '\n' : '\r');
        for (int read = start.Length, lines = 0; read > 0; read = stream.Read(buffer))
        {
            if ((lines += buffer.AsSpan(0, read).Count(ending)) > MostLines)
            {
                throw TooLong();
            }
        }
    }

    /// <summary>The first whole lines.</summary>
    public string Sample { get; }

    public TextReader Open() => new StreamReader(OpenStream(), encoding, detectEncodingFromByteOrderMarks: true);

    public ToolException TooLong() => new($"'{path}' has over {MostLines:N0} lines. Keep a random part of its rows.");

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

    // A spreadsheet that shows the file keeps it open for writing.
    private FileStream OpenStream() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
}
