using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Turns the C# compiler's and the generator's diagnostics into messages.</summary>
internal static class DiagnosticMessages
{
    /// <summary>A message at its place, if that is in one of the user's files.</summary>
    public static Message Of(Diagnostic diagnostic)
    {
        var message = new Message(diagnostic.GetMessage(CultureInfo.InvariantCulture))
        {
            Code = diagnostic.Id,
            IsWarning = diagnostic.Severity != DiagnosticSeverity.Error,
        };
        if (diagnostic.Location.SourceTree is not { FilePath.Length: > 0 } tree)
        {
            return message;
        }

        var start = diagnostic.Location.GetLineSpan().StartLinePosition;
        return message with
        {
            File = tree.FilePath,
            Line = start.Line + 1,
            Column = start.Character + 1,
            Excerpt = tree.GetText().Lines[start.Line].ToString(),
        };
    }
}
