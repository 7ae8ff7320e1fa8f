using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Diagnostics;

/// <summary>Puts the compiler's problems in terms of attributes, at the argument that is at fault.</summary>
public static class ProblemDiagnostics
{
    public static DiagnosticDescriptor DescriptorOf(ProblemKind kind) => kind switch
    {
        ProblemKind.InvalidSetting => Descriptors.InvalidSetting,
        ProblemKind.TooManyWeights => Descriptors.TooManyWeights,
        ProblemKind.TooManyInputs => Descriptors.Arity,
        ProblemKind.Uncut => Descriptors.Uncut,
        ProblemKind.NotFinite => Descriptors.NotFinite,
        ProblemKind.EvaluationFailed => Descriptors.EvaluationFailed,
        ProblemKind.TargetMissed => Descriptors.TargetMissed,
        ProblemKind.Contradiction => Descriptors.Contradiction,
        ProblemKind.OtherPorts or ProblemKind.Drifted => Descriptors.Drifted,
        ProblemKind.PoorFit => Descriptors.PoorFit,
        ProblemKind.Oversized => Descriptors.Oversized,
        _ => Descriptors.InternalError,
    };

    /// <summary>Reports a problem, given the code that each of the function's instructions came from.</summary>
    public static void Report(
        this Reporter reporter, IMethodSymbol method, Problem problem, IReadOnlyList<SyntaxNode?>? sites = null)
    {
        // What is wrong with every element of an array is said once.
        EquatableArray<Parameter> parameters = Signature.Parameters(method);
        if (problem.Place is { Setting: >= Setting.Domain and <= Setting.InputFormat, Index: var input }
            && parameters.All(parameter => parameter.First != input))
        {
            return;
        }

        var words = new AttributeVocabulary([.. parameters.SelectMany(parameter =>
            Arrays.Of(
                parameter.Length,
                index => parameter.Item.Name + (parameter.Holder == Holder.Value ? "" : $"[{index}]")))]);
        Location? code = problem.Site is { } site ? sites?[site]?.GetLocation() : null;
        reporter.ReportFixable(
            DescriptorOf(problem.Kind),
            problem.Place is { } place ? SettingLocations.Of(method, place) : code ?? method.Locations[0],
            problem.Replacement?.ToString(CultureInfo.InvariantCulture),
            words.Say(problem.Cause),
            words.Say(problem.Cure));
    }

    private sealed class AttributeVocabulary(IReadOnlyList<string> inputs) : Vocabulary(inputs)
    {
        protected override string Name(Setting setting) => setting switch
        {
            Setting.Domain => "[SmurfRange]",
            Setting.InputStates => "[SmurfStates]",
            Setting.Segments => "[SmurfSegments]",
            Setting.InputFormat => "[SmurfFormat]",
            Setting.OutputRange => "[return: SmurfRange]",
            Setting.OutputFormat => "[return: SmurfFormat]",
            Setting.Exact => "[SmurfExact]",
            Setting.Wraps => "[return: SmurfWraps]",
            _ => setting.ToString(),
        };

        protected override string Name(MathFunction function) => "Math." + function.Name;

        protected override string Assign(Setting setting, object value) => value is Interval(var min, var max)
            ? $"{Name(setting).TrimEnd(']')}({NumberText.Exact(min)}, {NumberText.Exact(max)})]"
            : $"{Name(setting)} = {Constant(setting, value)}";

        private static string? Constant(Setting setting, object value) => value switch
        {
            Tolerance tolerance => NumberText.Exact(tolerance.Value),
            string name => $"Smurf{(setting == Setting.Minimize ? "Cost" : setting.ToString())}."
                + string.Concat(name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1))),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
    }
}
