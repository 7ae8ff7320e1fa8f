using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Declarations;

/// <summary>
/// Reads a method's attributes into settings. It reports only what has no value there; <see cref="SettingsCheck"/>
/// judges the rest.
/// </summary>
internal sealed class SettingsReader(IMethodSymbol method, AttributeData approx, Reporter reporter)
{
    public Settings Read(EquatableArray<Parameter> parameters, EquatableArray<Scalar> results)
    {
        _ = Usable(approx);
        Interval?[] ranges = Arrays.Of(results.Count, output => Range(Signature.AttributesOfResult(method, output)));
        FixedFormat?[] formats = ResultFormats(results, ranges);
        bool areRangesAlike = ranges.Distinct().Count() <= 1;
        IReadOnlyList<IParameterSymbol> inputs = Signature.InputsOf(method);
        return new Settings(
            [.. parameters.SelectMany(
                (parameter, i) => Enumerable.Repeat(Input(inputs[i], parameter), parameter.Length))])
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
            MaxLatency = approx.Named("MaxLatency") as int?,
            TargetMhz = approx.Named("TargetMhz") as double?,
            Device = Member("Device", Device.All.Count) is { } device ? Device.All[device] : null,
            Memories = approx.Named("Memories") as int?,
            Multipliers = approx.Named("Multipliers") as int?,
            Protocol = Protocol.All[Member("Interface", Protocol.All.Count) ?? 0],
            UserBits = approx.Named("UserBits") as int?,
            Coding = (Coding?)Member("Coding", Enum.GetValues(typeof(Coding)).Length),
            OutputRange = areRangesAlike ? ranges.FirstOrDefault() : null,
            ResultRanges = areRangesAlike ? [] : [.. ranges],
            OutputFormats = formats.All(format => format is null) ? [] : [.. formats],
            ExactPoints =
            [
                .. Attributes.All(method.GetAttributes(), Attributes.Exact)
                    .Select(exact => new EquatableArray<double>(List<double>(exact) ?? [])),
            ],
            WholeResults = results.All(result => result.IsReal) ? [] : [.. results.Select(result => !result.IsReal)],
            FloatResults = results.Any(result => result.IsFloat),
        };
    }

    public Reset ReadReset() => new(approx.Named("AsyncReset") is true, approx.Named("ActiveHighReset") is true);

    private FixedFormat?[] ResultFormats(EquatableArray<Scalar> results, Interval?[] ranges)
    {
        int returned = Signature.Returned(method).Length;
        ImmutableArray<AttributeData> onReturn = method.GetReturnTypeAttributes();
        AttributeData? stray =
            Attributes.Find(onReturn, Attributes.Format) ?? Attributes.Find(onReturn, Attributes.Range);
        if (returned == 0 && stray is not null)
        {
            reporter.Report(
                Descriptors.InvalidSetting, stray.Where(), "nothing is returned", "Put this on each 'out' parameter");
        }

        EquatableArray<FixedFormat?> ofReturned = Formats(onReturn, new Place(Setting.OutputFormat), returned);
        return Arrays.Of(results.Count, output =>
        {
            var place = new Place(Setting.OutputFormat, output);
            FixedFormat? given = output < returned
                ? ofReturned.ElementAtOrDefault(output)
                : Formats(Signature.AttributesOfResult(method, output), place, 1).SingleOrDefault();
            return FormatOf(results[output], given, ranges[output], place);
        });
    }

    private InputSettings Input(IParameterSymbol symbol, Parameter parameter)
    {
        ImmutableArray<AttributeData> attributes = symbol.GetAttributes();
        Interval? range = Range(attributes);
        var place = new Place(Setting.InputFormat, parameter.First);
        int[]? states = List<int>(Attributes.Find(attributes, Attributes.States));
        if (states is [])
        {
            reporter.Report(method, SettingsCheck.Invalid(
                new Place(Setting.InputStates, parameter.First),
                $"{Setting.InputStates} gives {new InputName(parameter.First)} no chain",
                $"Pass at least one number"));
        }

        return new InputSettings
        {
            Domain = range,
            States = new(states ?? []),
            Segments = Attributes.Find(attributes, Attributes.Segments) is { } segments && Usable(segments)
                ? segments.ConstructorArguments[0].Value as int?
                : null,
            Format = FormatOf(parameter.Item, Formats(attributes, place, 1).SingleOrDefault(), range, place),
        };
    }

    /// <summary>
    /// A whole number's format is its type's. If that is too wide, it is the narrowest that holds its range, or an
    /// enum's members.
    /// </summary>
    private FixedFormat? FormatOf(Scalar scalar, FixedFormat? given, Interval? range, Place place)
    {
        if (scalar.IsReal || scalar.Type == TypeCode.Empty)
        {
            return given;
        }

        Interval needed = scalar.NeedsWidth ? range ?? default : scalar.Enum?.Span ?? scalar.Range;
        FixedFormat? format = given ?? Enumerable.Range(1, FixedFormat.MaxBits)
            .Select(bits => new FixedFormat(needed.Min < 0, bits, 0))
            .FirstOrDefault(candidate => candidate.Range.Hull(needed) == candidate.Range);
        string type = Words.WithArticle(scalar.Enum is null ? CSharpNames.TypeOf(scalar) : "enum");
        if (format is null)
        {
            string cure =
                scalar.Enum is null ? "Narrow the range, or scale the value down" : "Give its members smaller values";
            reporter.Report(method, SettingsCheck.Invalid(
                place with { Setting = place.Setting == Setting.InputFormat ? Setting.Domain : Setting.OutputRange },
                $"{type} from {needed.Min} to {needed.Max} needs over {FixedFormat.MaxBits} bits",
                $"{cure}"));
        }
        else if (format.FractionBits > 0 || !scalar.Range.Contains(format.Range))
        {
            reporter.Report(method, SettingsCheck.Invalid(
                place,
                $"{format} has values that {type} cannot hold",
                $"Give a format of whole numbers within the type, or use double"));
        }

        return format;
    }

    private EquatableArray<FixedFormat?> Formats(ImmutableArray<AttributeData> attributes, Place place, int count)
    {
        string[]? texts = List<string>(Attributes.Find(attributes, Attributes.Format));
        Problem? problem = null;
        if (texts?.FirstOrDefault(text => FixedFormat.Parse(text) is null) is { } bad)
        {
            problem = SettingsCheck.BadFormat(place, bad);
        }
        else if (texts is not null && texts.Length != 1 && texts.Length != count)
        {
            problem = SettingsCheck.Invalid(
                place,
                $"{place.Setting} has {Words.Count(texts.Length, "format")} for {Words.Count(count, "value")}",
                $"Give one format{(count > 1 ? " for all, or one for each" : "")}");
        }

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
