using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Generator.Diagnostics;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Generator.Declarations;

/// <summary>Reads a method's attributes into settings, and checks them against <see cref="Limits"/>.</summary>
internal sealed class SettingsReader(IMethodSymbol method, AttributeData approx, Reporter reporter)
{
    public Settings Read(bool floatResults)
    {
        _ = Usable(approx);
        var settings = new Settings([.. method.Parameters.Select(Input)])
        {
            States = Between("States", Limits.MinStates, Limits.MaxStates),
            StreamLength = StreamLength(),
            Gate = ReadGate(),
            ThresholdBits = Between("ThresholdBits", Limits.MinThresholdBits, Limits.MaxThresholdBits),
            TargetMeanError = Target("TargetMeanError"),
            TargetMaxError = Target("TargetMaxError"),
            OutputRange = Range(
                Attributes.Find(method.GetReturnTypeAttributes(), Attributes.Range), "the output range", floatResults),
            FloatResults = floatResults,
        };
        CheckThresholdBits(settings);
        CheckWeights(settings);
        return settings;
    }

    private static string Text(int value) => value.ToString(CultureInfo.InvariantCulture);

    private InputSettings Input(IParameterSymbol parameter)
    {
        bool isFloat = parameter.Type.SpecialType == SpecialType.System_Single;
        Interval? domain = Range(
            Attributes.Find(parameter.GetAttributes(), Attributes.Range), $"the domain of '{parameter.Name}'", isFloat);
        return new InputSettings(domain ?? Interval.Unit, Chains(parameter));
    }

    private EquatableArray<int> Chains(IParameterSymbol parameter)
    {
        if (Attributes.Find(parameter.GetAttributes(), Attributes.States) is not { } attribute || !Usable(attribute))
        {
            return default;
        }

        int[] states = attribute.ConstructorArguments[0].IsNull
            ? []
            : [.. attribute.ConstructorArguments[0].Values.Select(value => value.Value).OfType<int>()];
        if (states.Length == 0)
        {
            reporter.Report(
                Descriptors.InvalidSetting,
                attribute.Where(),
                $"[SmurfStates] gives '{parameter.Name}' no chain",
                "Pass at least one number");
        }

        // Numbers written out one by one can each be pointed at and fixed; those inside an array are not followed.
        SeparatedSyntaxList<AttributeArgumentSyntax> written = attribute.Arguments();
        bool separate = written.Count == states.Length
            && written.All(argument => argument.Expression.GetLastToken().Text is not ("}" or "]"));
        return [.. states.Select((count, i) => Between(
            count,
            Limits.MinStates,
            Limits.MaxStates,
            $"[SmurfStates] of '{parameter.Name}'",
            separate ? written[i].Expression.GetLocation() : attribute.Where()))];
    }

    private Interval? Range(AttributeData? attribute, string what, bool isFloat)
    {
        if (attribute is null || !Usable(attribute)
            || attribute.ConstructorArguments is not [{ Value: double min }, { Value: double max }])
        {
            return null;
        }

        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        double largest = isFloat ? 1e36 : 1e300;
        double narrowest = isFloat ? Math.Max(size * 1e-6, 1e-36) : Math.Max(size * 1e-12, 1e-280);
        string? cure = !(size <= largest) ? $"Use finite numbers within ±{Short(largest)}"
            : min >= max ? "Give the lower end first, and an upper end above it"
            : max - min < narrowest ? "Widen it, or shift and scale the quantity: its type has too few values there"
            : null;
        if (cure is not null)
        {
            reporter.Report(
                Descriptors.InvalidSetting, attribute.Where(), $"{what} is {Exact(min)} to {Exact(max)}", cure);
        }

        return new Interval(min, max);
    }

    private int? Between(string name, int min, int max) =>
        approx.Named(name) is int value ? Between(value, min, max, name, approx.Where(name)) : null;

    /// <summary>
    /// The value or, having reported it, the nearest valid one, so that later checks do not repeat the error.
    /// </summary>
    private int Between(int value, int min, int max, string what, Location location)
    {
        int nearest = Math.Min(Math.Max(value, min), max);
        if (nearest != value)
        {
            reporter.ReportFixable(
                Descriptors.InvalidSetting, location, Text(nearest), $"{what} is {Text(value)}", $"Use {min} to {max}");
        }

        return nearest;
    }

    private int? StreamLength()
    {
        if (approx.Named("StreamLength") is not int value)
        {
            return null;
        }

        int nearest = Limits.StreamLengths.OrderBy(length => Math.Abs((long)length - value))
            .ThenByDescending(length => length).First();
        if (nearest != value)
        {
            reporter.ReportFixable(
                Descriptors.InvalidSetting,
                approx.Where("StreamLength"),
                Text(nearest),
                $"StreamLength is {Text(value)}",
                $"Use a power of two from {Limits.MinStreamLength} to {Limits.MaxStreamLength}, such as {nearest}");
        }

        return nearest;
    }

    private Gate? ReadGate()
    {
        var gate = (Gate?)(approx.Named("Gate") as int?);
        if (gate is not (null or Gate.Theta or Gate.SigmaDelta))
        {
            reporter.Report(
                Descriptors.InvalidSetting,
                approx.Where("Gate"),
                $"Gate is {Text((int)gate)}",
                "Use SmurfGate.Theta or SmurfGate.SigmaDelta");
        }

        return gate;
    }

    private double? Target(string name)
    {
        double? value = approx.Named(name) as double?;
        if (value is { } target && !(target > 0 && target < double.PositiveInfinity))
        {
            reporter.Report(
                Descriptors.InvalidSetting,
                approx.Where(name),
                $"{name} is {Exact(target)}",
                "Use a positive error in the function's units, or leave it unset");
        }

        return value;
    }

    private void CheckThresholdBits(Settings settings)
    {
        bool theta = settings.Gate == Gate.Theta || (settings.Gate is null && !settings.HasTarget);
        int length = settings.StreamLength
            ?? (settings.HasTarget ? Limits.MaxStreamLength : Limits.DefaultStreamLength);
        int most = Binary.Log2(length);
        if (theta && settings.ThresholdBits is { } bits && bits > most)
        {
            reporter.ReportFixable(
                Descriptors.InvalidSetting,
                approx.Where("ThresholdBits"),
                Text(most),
                $"ThresholdBits is {bits}, but in {length} clocks a θ-gate can use only {most}",
                "Lower it, raise StreamLength or use SmurfGate.SigmaDelta");
        }
    }

    private void CheckWeights(Settings settings)
    {
        double weights = Weights(settings);
        if (weights <= Limits.MaxWeights || settings.Inputs.Count > Limits.MaxInputs)
        {
            return;
        }

        int fitting = Enumerable.Range(Limits.MinStates, Limits.MaxStates - 1)
            .LastOrDefault(n => Weights(settings with { States = n }) <= Limits.MaxWeights);
        reporter.ReportFixable(
            Descriptors.TooManyWeights,
            approx.Where("States"),
            fitting == 0 ? null : Text(fitting),
            Short(weights, 12),
            fitting == 0
                ? "Give fewer or smaller numbers in [SmurfStates]"
                : $"Set States = {fitting}, or give some inputs fewer with [SmurfStates]");

        static double Weights(Settings s) => s.Inputs
            .SelectMany((_, input) => s.StatesOf(input, s.HasTarget ? Limits.MinStates : Limits.DefaultStates))
            .Aggregate(1.0, (product, states) => product * states);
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
