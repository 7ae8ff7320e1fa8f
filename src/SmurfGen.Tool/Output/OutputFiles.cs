using SmurfGen.Build;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Output;

/// <summary>Writes a command's files. If any would replace a file that is not ours, none is written.</summary>
public static class OutputFiles
{
    /// <summary>Refuses, before any long work, a folder that could never be made.</summary>
    public static void CheckFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw ToolException.Usage("--out is empty. Give it a path.");
        }

        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new ToolException($"'{path}' is a file, so nothing can be written in it. Choose another --out.");
            }
        }
    }

    public static List<WrittenFile> Write(IReadOnlyList<(string Path, string Text)> files)
    {
        // Where case does not tell files apart, one would silently replace the other.
        if (files.GroupBy(file => file.Path, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1)
            is { } clash)
        {
            throw new ToolException($"Two modules would share the file '{clash.Key}'. Give one another Name.");
        }

        try
        {
            Message[] foreign =
            [
                .. files.Where(file => !GeneratedFiles.MayWrite(file.Path, file.Text)).Select(file => new Message(
                    $"'{file.Path}' was not written by SmurfGen, so nothing was written. "
                    + "Move it, or choose another --out or --name.")),
            ];
            return foreign.Length > 0
                ? throw new ToolException(foreign)
                : [.. files.Select(file => Write(file.Path, file.Text))];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"A file cannot be written: {exception.Message} Choose another --out.");
        }
    }

    private static WrittenFile Write(string path, string text)
    {
        string? replaced = DesignCopies.KeepIfReplaced(path, text);
        return new WrittenFile(path, GeneratedFiles.Write(path, text)) { Replaced = replaced };
    }
}
