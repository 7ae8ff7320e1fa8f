using System.CommandLine;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

/// <summary>What a command's action is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Request Request, Terminal Terminal, CancellationToken Cancellation)
{
    public IReadOnlyList<Subject> Load() => Loader.Load(Request, Terminal, Cancellation);

    /// <summary>For a command that can do only part of its work on a saved design without its function.</summary>
    public IReadOnlyList<Subject> LoadWithFunctions()
    {
        IReadOnlyList<Subject> subjects = Loader.Load(Request with { NeedsFunction = true }, Terminal, Cancellation);
        foreach (Subject subject in subjects.Where(subject => !subject.HasFunction))
        {
            Terminal.Report(new Message($"{subject.Names.Module}: {UnknownFunction.Notice}") { IsWarning = true });
        }

        return subjects;
    }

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

        foreach (string notice in files.Select(file => file.Replaced).OfType<string>())
        {
            Terminal.Report(new Message($"{notice} Delete that copy unless you need it.") { IsWarning = true });
        }

        Terminal.Finish(subjects.Select(CircuitSummary.Json), files);
    }
}
