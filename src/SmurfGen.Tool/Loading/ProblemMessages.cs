using System.Globalization;
using System.Text.Json;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Puts the compiler's problems in terms of flags.</summary>
internal static class ProblemMessages
{
    /// <param name="problem">The problem.</param>
    /// <param name="function">What to call the function at the start of a sentence.</param>
    /// <param name="inputs">Its inputs' names.</param>
    public static Message InFlags(Problem problem, string function, IReadOnlyList<string> inputs)
    {
        var words = new FlagVocabulary(inputs);
        string cause = words.Say(problem.Cause);
        string text = problem.Kind switch
        {
            ProblemKind.InvalidSetting or ProblemKind.TargetMissed or ProblemKind.Contradiction =>
                char.ToUpperInvariant(cause[0]) + cause[1..],
            _ => $"{function} {cause}",
        };
        return new Message($"{text}. {words.Say(problem.Cure)}.")
        {
            Code = ProblemDiagnostics.DescriptorOf(problem.Kind).Id,
            IsWarning = !problem.IsError,
            IsUsage = problem.Kind is ProblemKind.InvalidSetting or ProblemKind.TooManyWeights
                or ProblemKind.Contradiction,
        };
    }

    public static string InFlags(FormattableString text, IReadOnlyList<string> inputs) =>
        new FlagVocabulary(inputs).Say(text);

    private sealed class FlagVocabulary(IReadOnlyList<string> inputs) : Vocabulary(inputs)
    {
        protected override string Name(Setting setting) => "--" + setting switch
        {
            Setting.Domain => "range",
            Setting.InputStates => "states",
            Setting.InputFormat => "format",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(setting.ToString()),
        };

        protected override string Name(MathFunction function) => function.Name.ToLowerInvariant();

        protected override string Assign(Setting setting, object value) => $"{Name(setting)} " + value switch
        {
            Tolerance { IsRelative: true } share => NumberText.Short(100 * share.Value) + "%",
            Interval(var min, var max) => $"{NumberText.Exact(min)}:{NumberText.Exact(max)}",
            Tolerance tolerance => NumberText.Exact(tolerance.Value),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
    }
}
