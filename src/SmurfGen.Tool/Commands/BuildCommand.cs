using System.CommandLine;
using SmurfGen.Core.Backends;
using SmurfGen.Core.Driver;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

internal sealed class BuildCommand : ToolCommand
{
    private readonly Option<string> folder = new("--out", "-o")
    {
        HelpName = "folder",
        Description = "Where to write the files. [default: the current folder]",
    };

    private readonly Option<string[]> emit = SharedOptions.Flag<string[]>(
        "--emit",
        "language,...",
        $"What to write: {string.Join(", ", OutputLanguages.All.Select(language => language.Name))}. "
        + $"[default: {OutputLanguages.All[0].Name}]");

    public BuildCommand()
        : base("build", "Write the circuit's module, its stream core and a self-checking test bench.")
    {
        Add(folder);
        Add(emit);
    }

    public override Task RunAsync(Invocation invocation)
    {
        string? path = invocation.Parsed.GetValue(folder);
        OutputFiles.CheckFolder(path ?? ".");
        Language[] languages =
        [
            .. (invocation.Parsed.GetValue(emit) ?? []).SelectMany(list => list.Split(','))
                .Select(name => FlagValues.OneOf(name, emit.Name, OutputLanguages.All, language => language.Name))
                .Distinct().DefaultIfEmpty(OutputLanguages.All[0]),
        ];
        IReadOnlyList<Subject> subjects = invocation.Load();
        List<WrittenFile> files = OutputFiles.Write(
        [
            .. from subject in subjects
               from language in languages

               // Each file's header gives the command that writes that very file again.
               let more = language == OutputLanguages.All[0] ? "" : $" {emit.Name} {language.Name}"
               let module = subject.Module with { Regenerate = subject.Module.Regenerate + more }
               from file in language.FilesOf(subject.Design)
               let name = file.Stem(subject.Names.Module) + file.Ending
               select (Path.Combine(path ?? "", name), file.Write(subject.Design, module)),
        ]);
        invocation.Finish(subjects, files);
        return Task.CompletedTask;
    }
}
