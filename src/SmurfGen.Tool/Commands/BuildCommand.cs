using System.CommandLine;
using SmurfGen.Core.Verilog;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

internal sealed class BuildCommand : ToolCommand
{
    private readonly Option<string> folder = new("--out", "-o")
    {
        HelpName = "folder",
        Description = "Where to write the .v files. [default: the current folder]",
    };

    public BuildCommand()
        : base("build", "Write the circuit's Verilog module, its stream core and a self-checking test bench.") =>
        Add(folder);

    public override Task RunAsync(Invocation invocation)
    {
        string? path = invocation.Parsed.GetValue(folder);
        OutputFiles.CheckFolder(path ?? ".");
        IReadOnlyList<Subject> subjects = invocation.Load();
        List<WrittenFile> files = OutputFiles.Write(
            [.. subjects.SelectMany(Modules).Select(m => (Path.Combine(path ?? "", m.Name + ".v"), m.Text))]);
        invocation.Finish(subjects, files);
        return Task.CompletedTask;
    }

    private static (string Name, string Text)[] Modules(Subject subject) =>
    [
        (subject.Names.Module, ModuleWriter.Write(subject.Design, subject.Verilog)),
        (subject.Names.StreamCore, StreamCoreWriter.Write(subject.Design, subject.Verilog)),
        (subject.Names.Testbench, TestbenchWriter.Write(subject.Design, subject.Verilog)),
    ];
}
