using System.CommandLine;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

/// <summary>What a command's action is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Request Request, Terminal Terminal, CancellationToken Cancellation)
{
    public IReadOnlyList<Subject> Load() => Loader.Load(Request, Terminal, Cancellation);

    /// <summary>Describes each circuit, and the files that were written.</summary>
    public void Finish(IReadOnlyList<Subject> subjects, List<WrittenFile> files)
    {
        foreach (Subject subject in subjects)
        {
            CircuitSummary.Print(subject, Terminal);
            if (CircuitSummary.CoreWarning(subject) is { } warning)
            {
                Terminal.Report(warning);
            }
        }

        Terminal.Finish(subjects.Select(CircuitSummary.Json), files);
    }
}
