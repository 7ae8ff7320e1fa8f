using System.Text.RegularExpressions;

namespace SmurfGen.Build;

/// <summary>
/// Other files can be generated again, but a saved design may be the only record of a circuit that has been made. So
/// one is copied aside before another circuit takes its place.
/// </summary>
internal static class DesignCopies
{
    private const string Ending = ".design.json";

    public static bool Covers(string path) => path.EndsWith(Ending, StringComparison.Ordinal);

    /// <summary>Whether a text is a saved design, however a formatter has laid it out.</summary>
    public static bool IsDesign(string text) => Regex.IsMatch(text, @"""format""\s*:\s*""SmurfGen design""");

    /// <summary>
    /// Copies the file if it holds another circuit than the text, and then returns what to tell the user.
    /// </summary>
    public static string? KeepIfReplaced(string path, string text)
    {
        if (!Covers(path) || !File.Exists(path) || Circuit(File.ReadAllText(path)) == Circuit(text))
        {
            return null;
        }

        string copy = Enumerable.Range(1, int.MaxValue)
            .Select(number => $"{path.Remove(path.Length - Ending.Length)}.was-{number}{Ending}")
            .First(name => !File.Exists(name));
        File.Copy(path, copy);
        return $"'{path}' held another circuit, which is now in '{copy}'.";
    }

    // The stream core's checksum covers the ports, the datapath and every table.
    private static string Circuit(string text) => Regex.Match(text, @"""streamCore""\s*:\s*""(\w+)""").Groups[1].Value;
}
