using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Commands;

/// <summary>Reads the text of a flag's value. Each reader takes the flag's name, for its message.</summary>
internal static class FlagValues
{
    public static T? Value<T>(ParseResult parsed, Option<string> option, Func<string, string, T> read)
        where T : struct =>
        parsed.GetValue(option) is { } text ? read(text, option.Name) : null;

    public static bool? Switch(ParseResult parsed, Option<bool> option) =>
        parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;

    public static int Whole(string text, string flag) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw ToolException.Usage($"{flag} needs a whole number where it has '{text}'.");

    public static Interval Range(string text, string flag) => text.Split(':') is [var min, var max]
        ? new Interval(Constants.Evaluate(min, flag), Constants.Evaluate(max, flag))
        : throw ToolException.Usage($"{flag} needs min:max where it has '{text}'. Write, for example, -2:2.");

    public static Tolerance Tolerance(string text, string flag) => text.TrimEnd() is [.. var number, '%']
        ? new Tolerance(Constants.Evaluate(number, flag) / 100, IsRelative: true)
        : new Tolerance(Constants.Evaluate(text, flag));

    public static FixedFormat Format(string text, Setting setting) => FixedFormat.Parse(text)
        ?? throw new ToolException(ProblemMessages.InFlags(SettingsCheck.BadFormat(new Place(setting), text), "", []));

    /// <summary>A value with the name before its equals sign, if it has one.</summary>
    public static Named<T> Named<T>(string text, string flag, Func<string, string, T> read) =>
        text.Split('=', 2) is [var name, var value] ? new(name.Trim(), read(value, flag)) : new(null, read(text, flag));

    /// <summary>One of some choices by its name, in any case and with or without hyphens.</summary>
    public static T OneOf<T>(string text, string flag, IReadOnlyList<T> choices, Func<T, string> name)
    {
        string[] names = [.. choices.Select(name)];
        int index = Array.FindIndex(names, known => Plain(known) == Plain(text));
        return index >= 0
            ? choices[index]
            : throw ToolException.Usage($"{flag} is '{text}'. Use {string.Join(" or ", names)}.");

        static string Plain(string word) => word.Trim().Replace("-", "").ToUpperInvariant();
    }

    public static T OneOf<T>(string text, string flag)
        where T : struct, Enum =>
        OneOf(text, flag, Enum.GetValues<T>(), value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
}
