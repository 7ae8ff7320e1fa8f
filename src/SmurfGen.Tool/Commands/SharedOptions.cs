using System.CommandLine;
using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;
using static SmurfGen.Tool.Commands.FlagValues;

namespace SmurfGen.Tool.Commands;

/// <summary>The argument and flags that every command takes: the function, and one flag for each setting.</summary>
internal sealed class SharedOptions
{
    private readonly Argument<string[]> sources = new("function")
    {
        Description = "A formula in quotes, such as \"sqrt(x^2 + y^2)\", .cs files with [SmurfApprox] methods, "
            + "a table of measurements, or a saved .design.json with any formula or .cs files to measure it by.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> ranges = Flag<string[]>(
        "--range", "[input=]min:max", "An input's domain, such as x=-2:2; without a name, every input's. "
        + "Repeatable. [default: 0:1, the format's range, or the span of the data]");

    private readonly Option<string> outputRange = Flag<string>(
        "--output-range", "min:max", "Results beyond this saturate. [default: the function's own range]");

    private readonly Option<string[]> states = Flag<string[]>(
        "--states", "[input=]n,...", $"States per chain, {Limits.MinStates} to {Limits.MaxStates}; x=4,4 gives x "
        + $"two chains. Repeatable. [default: {Limits.DefaultStates}, or the most that fit]");

    private readonly Option<string> streamLength = Flag<string>(
        "--stream-length", "clocks", $"Clocks per result, a power of two from {Limits.MinStreamLength} to "
        + $"{Limits.MaxStreamLength}; from {Limits.MinUnaryClocks} without chains; 1 to {Limits.MaxBinaryClocks} in "
        + $"binary coding. [default: {Limits.DefaultStreamLength}; {Limits.DefaultBinaryClocks} in binary coding]");

    private readonly Option<string> gate = Flag<string>(
        "--gate",
        "theta|sigma-delta|sum",
        "The output stage; each is more accurate and larger than the last. "
        + "[default: theta; sum with segments or binary coding]");

    private readonly Option<string> thresholdBits = Flag<string>(
        "--threshold-bits", "bits", $"Width of the thresholds, {Limits.MinThresholdBits} to "
        + $"{Limits.MaxThresholdBits}, or to {Limits.MaxEntryBits} without chains. Narrow ones save area.");

    private readonly Option<string> targetMeanError = Flag<string>(
        "--target-mean-error", "error", "The mean error to reach, in the function's units or as a share of its "
        + "range, such as 1%. Settings left unset are chosen to meet it.");

    private readonly Option<string> targetMaxError = Flag<string>(
        "--target-max-error", "error", "The same for the largest error.");

    private readonly Option<string> targetCoreError = Flag<string>(
        "--target-core-error", "error", "The same for the stream core, which then gets chains of its own.");

    private readonly Option<string> rounding = Flag<string>(
        "--rounding", "faithful|nearest", "A target for a result with a format: at every input, less than one code "
        + "off, or at most half a code.");

    private readonly Option<bool> monotonic = new("--monotonic")
    {
        Description = "From one input code to the next, no result moves against the function, or a table's trend.",
    };

    private readonly Option<bool> wraps = new("--wraps")
    {
        Description = "The result is an angle: it wraps at the ends of its format.",
    };

    private readonly Option<string> minimize = Flag<string>(
        "--minimize", "area|area-clocks", "With a target, search every kind of circuit for the least of this. "
        + "[default: area with a format; otherwise only the paper's machine is searched]");

    private readonly Option<string> maxClocks = Flag<string>(
        "--max-clocks",
        "clocks",
        "The most clocks per result that a search may choose; with --target-mhz, from one input to the next. "
        + "[default: no limit; 1 for a pipeline]");

    private readonly Option<string> coding = Flag<string>(
        "--coding", "unary|binary", "Allow only stochastic circuits (unary), or only those that are not (binary).");

    private readonly Option<string[]> segments = Flag<string[]>(
        "--segments", "[input=]n", "Split an input's domain into this many parts, a power of two. Repeatable. "
        + $"[default: none; {Limits.DefaultSegments} in binary coding]");

    private readonly Option<string[]> formats = Flag<string[]>(
        "--format", "[input=]format", "A fixed-point input, such as x=u8 or x=s3.5. Repeatable.");

    private readonly Option<string[]> outputFormats = Flag<string[]>(
        "--output-format", "[result=]format", "A fixed-point result. With no target, it is faithful: less than "
        + "one code off at every input. Repeatable.");

    private readonly Option<string[]> exact = Flag<string[]>(
        "--exact", "input=value,...", "A point where the result must be exact in its format. Repeatable.");

    private readonly Option<string> name = Flag<string>(
        "--name", "name", "The module's name for a formula [default: smurf], or the class's for a method.");

    private readonly Option<string[]> methods = Flag<string[]>(
        "--method", "name", "Take only this method from the files. Repeatable.");

    private readonly Option<string[]> defines = Flag<string[]>(
        "--define", "symbol", "Define a symbol for #if in the files. Repeatable.");

    private readonly ModuleFlags module = new();
    private readonly DataOptions data = new();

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
        ranges, outputRange, formats, outputFormats, wraps, exact, rounding, monotonic, targetMeanError, targetMaxError,
        targetCoreError, minimize, maxClocks, coding, states, segments, streamLength, gate, thresholdBits,
        .. module.All, name, methods, defines, .. data.All,
    ];

    public static Option<T> Flag<T>(string flag, string value, string description) =>
        new(flag) { HelpName = value, Description = description };

    /// <summary>
    /// Reads <c>--range x=0:1 y=0:2</c> as if the flag stood before each value. No formula looks like those.
    /// </summary>
    public static string[] RepeatFlags(string[] arguments)
    {
        var words = new List<string>();
        foreach (string word in arguments)
        {
            string? value = (words is [.., var flag, _] ? flag : null) switch
            {
                "--range" => "[^=?:]+:[^=?:]+",
                "--states" or "--segments" => "[0-9,]+",
                "--format" or "--output-format" => "[us][0-9.]+",
                _ => null,
            };
            words.AddRange(value is not null && Regex.IsMatch(word, $@"\A\w+={value}\z") ? [words[^2], word] : [word]);
        }

        return [.. words];
    }

    public void AddTo(Command command)
    {
        command.Add(sources);
        foreach (Option option in (Option[])[.. Settings, Json, Quiet])
        {
            command.Add(option);
        }
    }

    public Request Read(ParseResult parsed) => module.Read(parsed, ReadFunction(parsed));

    private Request ReadFunction(ParseResult parsed) => new(Sources(parsed))
    {
        Ranges = ByName(parsed, ranges, FlagValues.Range),
        States = ByName(parsed, states, (text, flag) => text.Split(',').Select(n => Whole(n, flag)).ToArray()),
        Segments = ByName(parsed, segments, Whole),
        Formats = ByName(parsed, formats, (text, _) => Format(text, Setting.InputFormat)),
        OutputFormats = ByName(parsed, outputFormats, (text, _) => Format(text, Setting.OutputFormat)),
        ExactPoints =
        [
            .. (parsed.GetValue(exact) ?? []).Select(point =>
                Array.ConvertAll(point.Split(','), text => Named(text, exact.Name, Constants.Evaluate))),
        ],
        OutputRange = Value(parsed, outputRange, FlagValues.Range),
        StreamLength = Value(parsed, streamLength, Whole),
        Gate = parsed.GetValue(gate) is { } stage ? OneOf(stage, gate.Name, Gate.All, known => known.Name) : null,
        ThresholdBits = Value(parsed, thresholdBits, Whole),
        TargetMeanError = Value(parsed, targetMeanError, FlagValues.Tolerance),
        TargetMaxError = Value(parsed, targetMaxError, FlagValues.Tolerance),
        TargetCoreError = Value(parsed, targetCoreError, FlagValues.Tolerance),
        Rounding = Value(parsed, rounding, OneOf<Rounding>),
        Monotonic = Switch(parsed, monotonic),
        Wraps = Switch(parsed, wraps),
        Minimize = Value(parsed, minimize, OneOf<Objective>),
        MaxClocks = Value(parsed, maxClocks, Whole),
        Coding = Value(parsed, coding, OneOf<Coding>),
        Name = parsed.GetValue(name),
        Methods = parsed.GetValue(methods) ?? [],
        Defines = parsed.GetValue(defines) ?? [],
        Encoding = data.EncodingOf(parsed),
        Data = data.Read(parsed, Sources(parsed)[0]),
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

    private static List<Named<T>> ByName<T>(ParseResult parsed, Option<string[]> option, Func<string, string, T> read)
    {
        List<Named<T>> values = [.. (parsed.GetValue(option) ?? []).Select(text => Named(text, option.Name, read))];
        return values.GroupBy(value => value.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw ToolException.Usage($"{option.Name} is given twice for {twice.Key ?? "all"}. Keep one.")
            : values;
    }

    private string[] Sources(ParseResult parsed)
    {
        // A formula may begin with a minus, so the parser hands us whatever it does not know as a flag.
        string[] words = parsed.GetValue(sources) ?? [];
        string command = $"smurfgen {parsed.CommandResult.Command.Name}";
        return Array.Find(words, word => word is ['-', '-', ..] || (words.Length > 1 && word is ['-', _])) is { } flag
            ? throw ToolException.Usage($"There is no option '{flag}'. '{command} --help' lists them.")
            : words.Length == 0
            ? throw ToolException.Usage(
                $"Give a formula, a .cs file or a .csv file, as in: {command} \"sqrt(x^2 + y^2)\"")
            : words;
    }
}
