using System.CommandLine;
using System.Globalization;
using SmurfGen.Core;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Commands;

/// <summary>The argument and flags that every command takes: the function, and one flag for each setting.</summary>
internal sealed class SharedOptions
{
    private readonly Argument<string[]> sources = new("function")
    {
        Description = "A formula in quotes, such as \"sqrt(x^2 + y^2)\", or .cs files with [SmurfApprox] methods.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> ranges = Flag<string[]>(
        "--range", "[input=]min:max", "An input's domain, such as x=-2:2; without a name, every input's. "
        + "Repeatable. [default: 0:1]");

    private readonly Option<string> outputRange = Flag<string>(
        "--output-range", "min:max", "Results beyond this saturate. [default: the function's own range]");

    private readonly Option<string[]> states = Flag<string[]>(
        "--states", "[input=]n,...", $"States per chain, {Limits.MinStates} to {Limits.MaxStates}; x=4,4 gives x "
        + $"two chains. Repeatable. [default: {Limits.DefaultStates}]");

    private readonly Option<string> streamLength = Flag<string>(
        "--stream-length", "clocks", $"Clocks per result, a power of two from {Limits.MinStreamLength} to "
        + $"{Limits.MaxStreamLength}. [default: {Limits.DefaultStreamLength}]");

    private readonly Option<string> gate = Flag<string>(
        "--gate", "theta|sigma-delta", "The output gate; sigma-delta is more accurate and larger. [default: theta]");

    private readonly Option<string> thresholdBits = Flag<string>(
        "--threshold-bits", "bits", $"Width of the thresholds, {Limits.MinThresholdBits} to "
        + $"{Limits.MaxThresholdBits}. Narrow ones save area.");

    private readonly Option<string> targetMeanError = Flag<string>(
        "--target-mean-error", "error", "The mean error to reach, in the function's units. Settings left unset are "
        + "chosen to meet it.");

    private readonly Option<string> targetMaxError = Flag<string>(
        "--target-max-error", "error", "The same for the largest error.");

    private readonly Option<bool> asyncReset = new("--async-reset") { Description = "Make rst_ni asynchronous." };

    private readonly Option<string> name = Flag<string>(
        "--name", "name", "The module's name for a formula [default: smurf], or the class's for a method.");

    private readonly Option<string[]> methods = Flag<string[]>(
        "--method", "name", "Take only this method from the files. Repeatable.");

    private readonly Option<string[]> defines = Flag<string[]>(
        "--define", "symbol", "Define a symbol for #if in the files. Repeatable.");

    public Option<bool> Json { get; } = new("--json")
    {
        Description = "Print one JSON document instead of text.",
        Arity = ArgumentArity.Zero,
    };

    public Option<bool> Quiet { get; } = new("--quiet", "-q")
    {
        Description = "Print no progress.",
        Arity = ArgumentArity.Zero,
    };

    private Option[] Settings =>
    [
        ranges, outputRange, states, streamLength, gate, thresholdBits, targetMeanError, targetMaxError, asyncReset,
        name, methods, defines,
    ];

    public static Option<T> Flag<T>(string flag, string value, string description) =>
        new(flag) { HelpName = value, Description = description };

    public static int Whole(string text, string flag) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw ToolException.Usage($"{flag} needs a whole number where it has '{text}'.");

    public void AddTo(Command command)
    {
        command.Add(sources);
        foreach (Option option in (Option[])[.. Settings, Json, Quiet])
        {
            command.Add(option);
        }
    }

    public Request Read(ParseResult parsed) => new(Sources(parsed))
    {
        Ranges = PerInput(parsed, ranges, Range),
        States = PerInput(parsed, states, (text, flag) => text.Split(',').Select(n => Whole(n, flag)).ToArray()),
        OutputRange = Value(parsed, outputRange, Range),
        StreamLength = Value(parsed, streamLength, Whole),
        Gate = Value(parsed, gate, Gate),
        ThresholdBits = Value(parsed, thresholdBits, Whole),
        TargetMeanError = Value(parsed, targetMeanError, Constants.Evaluate),
        TargetMaxError = Value(parsed, targetMaxError, Constants.Evaluate),
        AsyncReset = parsed.GetResult(asyncReset) is { Implicit: false } ? parsed.GetValue(asyncReset) : null,
        Name = parsed.GetValue(name),
        Methods = parsed.GetValue(methods) ?? [],
        Defines = parsed.GetValue(defines) ?? [],
        Flags =
        [
            .. from option in Settings
               let result = parsed.GetResult(option)
               where result is { Implicit: false }
               from word in result.Tokens.Count == 0
                   ? [option.Name]
                   : result.Tokens.SelectMany(token => (string[])[option.Name, token.Value])
               select word,
        ],
    };

    private static T? Value<T>(ParseResult parsed, Option<string> option, Func<string, string, T> read)
        where T : struct =>
        parsed.GetValue(option) is { } text ? read(text, option.Name) : null;

    private static List<PerInput<T>> PerInput<T>(
        ParseResult parsed, Option<string[]> option, Func<string, string, T> read)
    {
        var values = new List<PerInput<T>>();
        foreach (string[] parts in (parsed.GetValue(option) ?? []).Select(text => text.Split('=', 2)))
        {
            string? input = parts.Length == 2 ? parts[0].Trim() : null;
            values.Add(values.Exists(value => value.Input == input)
                ? throw ToolException.Usage($"{option.Name} is given twice for {input ?? "all inputs"}. Keep one.")
                : new PerInput<T>(input, read(parts[^1], option.Name)));
        }

        return values;
    }

    private static (double Min, double Max) Range(string text, string flag) => text.Split(':') is [var min, var max]
        ? (Constants.Evaluate(min, flag), Constants.Evaluate(max, flag))
        : throw ToolException.Usage($"{flag} needs min:max where it has '{text}'. Write, for example, -2:2.");

    private static SmurfGate Gate(string text, string flag) => text.Replace("-", "").ToUpperInvariant() switch
    {
        "THETA" => SmurfGate.Theta,
        "SIGMADELTA" => SmurfGate.SigmaDelta,
        _ => throw ToolException.Usage($"{flag} is '{text}'. Use theta or sigma-delta."),
    };

    private string[] Sources(ParseResult parsed)
    {
        // A formula may begin with a minus, so the parser hands us whatever it does not know as a flag.
        string[] words = parsed.GetValue(sources) ?? [];
        string command = $"smurfgen {parsed.CommandResult.Command.Name}";
        return Array.Find(words, word => word is ['-', '-', ..] || (words.Length > 1 && word is ['-', _])) is { } flag
            ? throw ToolException.Usage($"There is no option '{flag}'. '{command} --help' lists them.")
            : words.Length == 0
            ? throw ToolException.Usage($"Give a formula or a .cs file, as in: {command} \"sqrt(x^2 + y^2)\"")
            : words;
    }
}
