using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using SmurfGen.Core;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Hardware;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Problems;
using SmurfGen.Generator.Diagnostics;

namespace SmurfGen.Generator.Declarations;

/// <summary>
/// Reads a method's attributes into settings. It reports only what has no value there; <see cref="SettingsCheck"/>
/// judges the rest.
/// </summary>
internal sealed class SettingsReader(IMethodSymbol method, AttributeData approx, Reporter reporter)
{
    public Settings Read(EquatableArray<Scalar> results)
    {
        _ = Usable(approx);
        return new Settings([.. method.Parameters.Select(Input)])
        {
            States = approx.Named("States") as int?,
            StreamLength = approx.Named("StreamLength") as int?,
            Gate = Member("Gate", Gate.All.Count) is { } gate ? Gate.All[gate] : null,
            ThresholdBits = approx.Named("ThresholdBits") as int?,
            TargetMeanError = Tolerance("TargetMeanError"),
            TargetMaxError = Tolerance("TargetMaxError"),
            TargetCoreError = Tolerance("TargetCoreError"),
            Rounding = (Rounding?)Member("Rounding", Enum.GetValues(typeof(Rounding)).Length),
            Monotonic = approx.Named("Monotonic") is true,
            Wraps = Attributes.Find(method.GetReturnTypeAttributes(), Attributes.Wraps) is not null,
            Minimize = (Objective?)Member("Minimize", Enum.GetValues(typeof(Objective)).Length),
            MaxClocks = approx.Named("MaxClocks") as int?,
            Coding = (Coding?)Member("Coding", Enum.GetValues(typeof(Coding)).Length),
            OutputRange = Range(method.GetReturnTypeAttributes()),
            OutputFormats = Formats(method.GetReturnTypeAttributes(), new Place(Setting.OutputFormat), results.Count),
            ExactPoints =
            [
                .. Attributes.All(method.GetAttributes(), Attributes.Exact)
                    .Select(exact => new EquatableArray<double>(List<double>(exact) ?? [])),
            ],
            FloatResults = results.Any(result => result.IsFloat),
        };
    }

    public Reset ReadReset() => new(approx.Named("AsyncReset") is true, approx.Named("ActiveHighReset") is true);

    public Protocol ReadProtocol() => Protocol.All[Member("Interface", Protocol.All.Count) ?? 0];

    private InputSettings Input(IParameterSymbol parameter)
    {
        ImmutableArray<AttributeData> attributes = parameter.GetAttributes();
        int[]? states = List<int>(Attributes.Find(attributes, Attributes.States));
        if (states is [])
        {
            reporter.Report(method, SettingsCheck.Invalid(
                new Place(Setting.InputStates, parameter.Ordinal),
                $"{Setting.InputStates} gives {new InputName(parameter.Ordinal)} no chain",
                $"Pass at least one number"));
        }

        return new InputSettings
        {
            Domain = Range(attributes),
            States = new(states ?? []),
            Segments = Attributes.Find(attributes, Attributes.Segments) is { } segments && Usable(segments)
                ? segments.ConstructorArguments[0].Value as int?
                : null,
            Format = Formats(attributes, new Place(Setting.InputFormat, parameter.Ordinal), 1) is [var format]
                ? format
                : null,
        };
    }

    private EquatableArray<FixedFormat?> Formats(ImmutableArray<AttributeData> attributes, Place place, int count)
    {
        string[]? texts = List<string>(Attributes.Find(attributes, Attributes.Format));
        Problem? problem = texts is null ? null
            : texts.FirstOrDefault(text => FixedFormat.Parse(text) is null) is { } bad
                ? SettingsCheck.BadFormat(place, bad)
            : texts.Length != 1 && texts.Length != count ? SettingsCheck.Invalid(
                place,
                $"{place.Setting} has {Words.Count(texts.Length, "format")} for {Words.Count(count, "value")}",
                $"Give one format{(count > 1 ? " for all, or one for each" : "")}")
            : null;
        if (problem is not null)
        {
            reporter.Report(method, problem);
        }

        return texts is null || problem is not null
            ? []
            : new(Arrays.Of(count, i => FixedFormat.Parse(texts[i % texts.Length])));
    }

    /// <summary>The items of an attribute's params array; null if there is no such attribute to use.</summary>
    private T[]? List<T>(AttributeData? attribute) => attribute is null || !Usable(attribute) ? null
        : attribute.ConstructorArguments[0].IsNull ? []
        : [.. attribute.ConstructorArguments[0].Values.Select(value => value.Value).OfType<T>()];

    private Interval? Range(ImmutableArray<AttributeData> attributes) =>
        Attributes.Find(attributes, Attributes.Range) is { } attribute && Usable(attribute)
        && attribute.ConstructorArguments is [{ Value: double min }, { Value: double max }]
            ? new Interval(min, max)
            : null;

    private Tolerance? Tolerance(string name) =>
        approx.Named(name) is double value ? new Tolerance(value, approx.Named("RelativeTargets") is true) : null;

    /// <summary>The value of a setting whose type is an enum with members 0 to count − 1.</summary>
    private int? Member(string name, int count)
    {
        int? value = approx.Named(name) as int?;
        if (!(value < 0 || value >= count))
        {
            return value;
        }

        ITypeSymbol type = approx.NamedArguments.First(argument => argument.Key == name).Value.Type!;
        IEnumerable<string> members =
            type.GetMembers().OfType<IFieldSymbol>().Select(field => $"{type.Name}.{field.Name}");
        reporter.Report(
            Descriptors.InvalidSetting,
            approx.Where(name),
            FormattableString.Invariant($"{name} is {value}"),
            $"Use {string.Join(" or ", members)}");
        return null;
    }

    private bool Usable(AttributeData attribute)
    {
        bool usable = attribute.IsWellFormed();
        if (!usable)
        {
            reporter.LeaveToCompiler();
        }

        return usable;
    }
}
