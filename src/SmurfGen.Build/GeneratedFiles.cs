using System.Text;

namespace SmurfGen.Build;

/// <summary>Writes generated files whole, only when they change, and never over a file that we did not write.</summary>
internal static class GeneratedFiles
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>
    /// Whether the path is free, or holds a file of ours: a saved design, or one with the new text's first line.
    /// </summary>
    public static bool MayWrite(string path, string text) =>
        !File.Exists(path) ? !Directory.Exists(path)
        : DesignCopies.Covers(path) ? DesignCopies.IsDesign(File.ReadAllText(path))
        : File.ReadLines(path).FirstOrDefault() == text.Split('\n')[0];

    /// <summary>Whether the file holds this text, in any line endings, since git may have changed them.</summary>
    public static bool Holds(string path, string text) =>
        File.Exists(path) && File.ReadAllText(path).Replace("\r\n", "\n") == text;

    /// <summary>Returns whether the file changed. A reader sees the old text or the new, never a part.</summary>
    public static bool Write(string path, string text)
    {
        if (Holds(path, text))
        {
            return false;
        }

        string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        string temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            File.WriteAllText(temporary, text, Utf8);
            if (File.Exists(path))
            {
                File.Replace(temporary, path, null);
            }
            else
            {
                File.Move(temporary, path);
            }
        }
        catch (IOException) when (Holds(path, text))
        {
            // Another process has just written the same.
        }
        finally
        {
            File.Delete(temporary);
        }

        return true;
    }
}
