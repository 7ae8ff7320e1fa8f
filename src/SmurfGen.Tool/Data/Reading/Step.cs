using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>A value that a simulator steps: each block of rows has a title such as <c>Vg=1.5</c>.</summary>
/// <param name="Name">What the titles call it.</param>
/// <param name="Lines">The first line of each block.</param>
/// <param name="Values">Its value in each.</param>
internal sealed partial record Step(string Name, int[] Lines, double[] Values)
{
    // M is left out, since SPICE programs differ on whether it is milli or mega.
    private static readonly Dictionary<string, int> Prefixes = new()
    {
        [""] = 0,
        ["f"] = -15,
        ["p"] = -12,
        ["n"] = -9,
        ["u"] = -6,
        ["µ"] = -6,
        ["μ"] = -6,
        ["m"] = -3,
        ["k"] = 3,
        ["K"] = 3,
        ["Meg"] = 6,
        ["G"] = 9,
    };

    /// <summary>Whatever differs between the titles, if every block has one and they are worded alike.</summary>
    public static Step[] Find(IReadOnlyList<Block> blocks)
    {
        string[][] titles = [.. blocks.Select(block => block.Above.Where(IsTitle).Select(row => row.Text).ToArray())];
        if (titles.Length < 2 || titles[0].Length == 0 || titles.Skip(1).Any(title => title.Length != 1))
        {
            return [];
        }

        // Anywhere but in a SPICE export, letters after a number are a unit, and must be the same in every title.
        bool isSpice = IsSpice(titles[0][^1]);
        Match[][] settings = [.. titles.Select(title => Setting().Matches(title[^1]).ToArray())];
        bool areAlike =
            titles.Select(title => Digits().Replace(Setting().Replace(title[^1], Wording), "")).Distinct().Count() == 1;
        return !areAlike || settings.Any(ofTitle => ofTitle.Any(setting => ValueOf(setting) is null)) ? [] :
        [
            .. settings[0]
                .Select((setting, index) => new Step(
                    setting.Groups["name"].Value,
                    [.. blocks.Select(block => block.First.Line)],
                    [.. settings.Select(ofTitle => ValueOf(ofTitle[index])!.Value)]))
                .Where(step => step.Values.Distinct().Count() > 1),
        ];

        string Wording(Match setting) => $"{setting.Groups["name"]}=\n{(isSpice ? "" : setting.Groups["unit"])}";

        double? ValueOf(Match setting) =>
            Prefixes.TryGetValue(isSpice ? setting.Groups["unit"].Value : "", out int power)
                ? Numbers.Read($"{setting.Groups["value"]}{(power == 0 ? "" : $"e{power}")}", '.')
                : null;
    }

    public static bool IsTitle(Row row) => Setting().IsMatch(row.Text);

    /// <summary>Whether a line is a title in a SPICE export.</summary>
    public static bool IsSpice(string text) => text.StartsWith("Step Information", StringComparison.Ordinal);

    public double At(int line) =>
        Values[Array.BinarySearch(Lines, line) is var at && at >= 0 ? at : Math.Max(~at - 1, 0)];

    // The value ends the word, so that a date or a decimal comma is none.
    [GeneratedRegex(@"\b(?<name>\p{L}\w*) ?= ?(?<value>(?>[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?))"
        + @"(?<unit>(?>[\p{L}°%]*))(?![-/:.,]?[0-9])")]
    private static partial Regex Setting();

    [GeneratedRegex(@"[0-9 \t]")]
    private static partial Regex Digits();
}
