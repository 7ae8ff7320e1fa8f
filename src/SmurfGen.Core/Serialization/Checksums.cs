using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>
/// Ties a file's figures to its circuit. Each section's sum covers its values and the sum before it, so the first that
/// fails names the edited section, and sections of two files cannot be mixed. Layout, the order of members and the
/// spelling of numbers do not count. This finds accidents; it is no signature.
/// </summary>
internal static class Checksums
{
    private const int Bytes = 8;

    // The circuit comes first, so that the stream core's sum stands for all of the hardware's behaviour. A design
    // without a stream core has that sum too.
    private static readonly string[] Sections =
        ["inputs", "datapath", "blocks", "results", "streamCore", "errors", "module", "function"];

    public static Members Of(JsonValue file)
    {
        using var hash = SHA256.Create();
        Members sums = [];
        string sum = "";
        foreach (string section in Sections.Where(name => name == "streamCore" || file.Find(name) is not null))
        {
            byte[] digest = hash.ComputeHash(Encoding.ASCII.GetBytes(sum + Canonical(file.Find(section)?.Content)));
            sum = string.Concat(digest.Take(Bytes).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
            sums.Add(section, sum);
        }

        return sums;
    }

    public static void Verify(JsonValue file)
    {
        foreach ((string section, object? sum) in Of(file))
        {
            if (file["checksums"][section].Text() != (string)sum!)
            {
                throw (file.Find(section) ?? file["checksums"][section]).Fault(
                    "does not match its checksum, so the file was edited and its error figures may be untrue",
                    "Restore the file. To change a design, save it again with other settings");
            }
        }
    }

    private static string Canonical(object? content) => content switch
    {
        Dictionary<string, JsonValue> members => "{" + string.Concat(members.OrderBy(m => m.Key, StringComparer.Ordinal)
            .Select(member => $"{JsonText.Of(member.Key)}:{Canonical(member.Value.Content)},")) + "}",
        List<JsonValue> items => $"[{string.Concat(items.Select(item => Canonical(item.Content) + ","))}]",
        double number => BitConverter.DoubleToInt64Bits(number).ToString("x16", CultureInfo.InvariantCulture),
        null => "null",
        _ => JsonText.Of(content),
    };
}
