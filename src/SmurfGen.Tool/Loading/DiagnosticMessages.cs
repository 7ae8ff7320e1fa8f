using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using SmurfGen.Core;
using SmurfGen.Generator.Diagnostics;

namespace SmurfGen.Tool.Loading;

/// <summary>Turns the compiler's and the front end's diagnostics into messages.</summary>
internal static class DiagnosticMessages
{
    // The front end names attributes and C#, where the writer of a formula needs flags. Order matters.
    private static readonly (string Pattern, string Flag)[] Vocabulary =
    [
        (@"^On 'formula', ", ""),
        (@"^'formula'", "The formula"),
        (@"'formula'", "the formula"),
        (@"\[return: SmurfRange\]", "--output-range"),
        (@"\[SmurfRange\]", "--range"),
        (@"\[SmurfStates\] of", "--states of"),
        (@"\[SmurfStates\]", "--states INPUT=N"),
        (@"\bStates\b( =)?", "--states"),
        (@"\bStreamLength\b", "--stream-length"),
        (@"\bThresholdBits\b", "--threshold-bits"),
        (@"\bTargetMeanError\b", "--target-mean-error"),
        (@"\bTargetMaxError\b", "--target-max-error"),
        (@"\bSmurfGate\.SigmaDelta\b", "--gate sigma-delta"),
        (@"\bGate\b", "--gate"),
        (@"\bMath\.Min and Math\.Max\b", "min and max"),
        (@"^The class generated for (.*) Set Name = .*", "The module for $1 Choose another with --name."),
        (@" parameters, but", " inputs, but"),
    ];

    /// <summary>A message at a place in one of the user's files.</summary>
    public static Message At(Diagnostic diagnostic, Location location)
    {
        var message = new Message(diagnostic.GetMessage(CultureInfo.InvariantCulture))
        {
            Code = diagnostic.Id,
            IsWarning = diagnostic.Severity != DiagnosticSeverity.Error,
        };
        if (location.SourceTree is not { } tree)
        {
            return message;
        }

        var start = location.GetLineSpan().StartLinePosition;
        return message with
        {
            File = tree.FilePath,
            Line = start.Line + 1,
            Column = start.Character + 1,
            Excerpt = tree.GetText().Lines[start.Line].ToString(),
        };
    }

    /// <summary>Why a function that compiled cannot be sampled at further points.</summary>
    public static ToolException Explain(Outcome outcome, Subject subject)
    {
        var reporter = new Reporter(subject.Names.Module);
        OutcomeDiagnostics.Report(reporter, Location.None, subject.Target.Declaration, subject.Settings, outcome);
        return new ToolException(InFlags(reporter.Diagnostics[0], isUsage: false));
    }

    /// <summary>A message about a formula or a flag's value, for which there is no C# to point at.</summary>
    public static Message InFlags(Diagnostic diagnostic, bool isUsage)
    {
        Message message = At(diagnostic, Location.None);
        string text = Vocabulary.Aggregate(message.Text, (so, word) => Regex.Replace(so, word.Pattern, word.Flag));
        return message with { Text = char.ToUpperInvariant(text[0]) + text[1..], IsUsage = isUsage };
    }
}
