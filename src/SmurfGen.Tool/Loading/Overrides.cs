using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Puts a request's flags before a function's own settings.</summary>
internal static class Overrides
{
    /// <summary>Throws if a flag names an input or a result that none of the functions has.</summary>
    public static void CheckNames(Request request, IReadOnlyList<ModuleOptions> modules)
    {
        string[] inputs = [.. modules.SelectMany(module => module.InputNames).Distinct()];
        Check("--range", request.Ranges, "input", inputs);
        Check("--states", request.States, "input", inputs);
        Check("--segments", request.Segments, "input", inputs);
        Check("--format", request.Formats, "input", inputs);
        Check("--exact", request.ExactPoints.SelectMany(point => point), "input", inputs);
        Check(
            "--output-format",
            request.OutputFormats,
            "result",
            [.. modules.SelectMany(Subject.OutputNames).Distinct()]);

        static void Check<T>(string flag, IEnumerable<Named<T>> values, string kind, string[] known)
        {
            if (values.FirstOrDefault(value => value.Name is not null && !known.Contains(value.Name)) is { } unknown)
            {
                throw ToolException.Usage(
                    $"{flag} names '{unknown.Name}', which is no {kind}. The {kind}s are: {string.Join(", ", known)}.");
            }
        }
    }

    public static ModuleOptions Apply(Request request, ModuleOptions module) => module with
    {
        QualifiedName =
            request.Name is null ? module.QualifiedName : [.. module.QualifiedName.SkipLast(1), request.Name],
        Reset = new Reset(
            request.AsyncReset ?? module.Reset.Asynchronous, request.ActiveHighReset ?? module.Reset.ActiveHigh),
        Protocol = request.Protocol ?? module.Protocol,
    };

    public static Settings Apply(Request request, Settings declared, ModuleOptions module) => declared with
    {
        Inputs = [.. declared.Inputs.Zip(module.InputNames, (input, name) => Apply(request, input, name))],
        States = request.States.FirstOrDefault(IsForAllChains)?.Value[0] ?? declared.States,
        StreamLength = request.StreamLength ?? declared.StreamLength,
        Gate = request.Gate ?? declared.Gate,
        ThresholdBits = request.ThresholdBits ?? declared.ThresholdBits,
        TargetMeanError = request.TargetMeanError ?? declared.TargetMeanError,
        TargetMaxError = request.TargetMaxError ?? declared.TargetMaxError,
        TargetCoreError = request.TargetCoreError ?? declared.TargetCoreError,
        Rounding = request.Rounding ?? declared.Rounding,
        Monotonic = request.Monotonic ?? declared.Monotonic,
        Wraps = request.Wraps ?? declared.Wraps,
        Minimize = request.Minimize ?? declared.Minimize,
        MaxClocks = request.MaxClocks ?? declared.MaxClocks,
        MaxLatency = request.MaxLatency ?? declared.MaxLatency,
        TargetMhz = request.TargetMhz ?? declared.TargetMhz,
        Device = request.Device ?? declared.Device,
        Memories = request.Memories ?? declared.Memories,
        Multipliers = request.Multipliers ?? declared.Multipliers,
        UserBits = request.UserBits ?? declared.UserBits,
        Protocol = module.Protocol,
        Coding = request.Coding ?? declared.Coding,
        OutputRange = request.OutputRange ?? declared.OutputRange,
        OutputFormats = Subject.OutputNames(module).Any(name => For(request.OutputFormats, name) is not null)
            ? [.. Subject.OutputNames(module)
                .Select((name, output) => For(request.OutputFormats, name)?.Value ?? declared.FormatOf(output))]
            : declared.OutputFormats,
        ExactPoints = request.ExactPoints.Count > 0
            ? [.. request.ExactPoints.Select(point => InOrder(point, module.InputNames))]
            : declared.ExactPoints,
    };

    /// <summary>Whether a flag gave the setting that a problem is about.</summary>
    public static bool Gives(Request request, Place place, ModuleOptions module) => place.Setting switch
    {
        Setting.Domain => For(request.Ranges, module.InputNames[place.Index]) is not null,
        Setting.InputStates => For(request.States, module.InputNames[place.Index]) is not null,
        Setting.Segments => For(request.Segments, module.InputNames[place.Index]) is not null,
        Setting.InputFormat => For(request.Formats, module.InputNames[place.Index]) is not null,
        Setting.States => request.States.Count > 0,
        Setting.StreamLength => request.StreamLength is not null,
        Setting.Gate => request.Gate is not null,
        Setting.ThresholdBits => request.ThresholdBits is not null,
        Setting.TargetMeanError => request.TargetMeanError is not null,
        Setting.TargetMaxError => request.TargetMaxError is not null,
        Setting.TargetCoreError => request.TargetCoreError is not null,
        Setting.Rounding => request.Rounding is not null,
        Setting.Monotonic => request.Monotonic is not null,
        Setting.Wraps => request.Wraps is not null,
        Setting.Minimize => request.Minimize is not null,
        Setting.MaxClocks => request.MaxClocks is not null,
        Setting.MaxLatency => request.MaxLatency is not null,
        Setting.TargetMhz => request.TargetMhz is not null,
        Setting.Device => request.Device is not null,
        Setting.Memories => request.Memories is not null,
        Setting.Multipliers => request.Multipliers is not null,
        Setting.UserBits => request.UserBits is not null,
        Setting.Interface => request.Protocol is not null,
        Setting.Coding => request.Coding is not null,
        Setting.OutputRange => request.OutputRange is not null,
        Setting.OutputFormat => request.OutputFormats.Count > 0,
        _ => request.ExactPoints.Count > 0,
    };

    private static InputSettings Apply(Request request, InputSettings declared, string name) => new()
    {
        Domain = For(request.Ranges, name)?.Value ?? declared.Domain,
        States =
            For(request.States, name) is not { } states ? declared.States
            : IsForAllChains(states) ? []
            : new(states.Value),
        Segments = For(request.Segments, name)?.Value ?? declared.Segments,
        Format = For(request.Formats, name)?.Value ?? declared.Format,
    };

    /// <summary>One number without a name is the States setting.</summary>
    private static bool IsForAllChains(Named<int[]> states) => states is { Name: null, Value.Length: 1 };

    public static Named<T>? For<T>(IReadOnlyList<Named<T>> values, string name) =>
        values.FirstOrDefault(value => value.Name == name) ?? values.FirstOrDefault(value => value.Name is null);

    private static EquatableArray<double> InOrder(IReadOnlyList<Named<double>> point, EquatableArray<string> inputs) =>
        point.All(value => value.Name is null) ? [.. point.Select(value => value.Value)]
        : point.Count == inputs.Count && inputs.All(input => point.Any(value => value.Name == input))
            ? [.. inputs.Select(input => For(point, input)!.Value)]
        : throw ToolException.Usage(
            $"--exact needs one value for each input, as in {string.Join(",", inputs.Select(input => $"{input}=0"))}.");
}
