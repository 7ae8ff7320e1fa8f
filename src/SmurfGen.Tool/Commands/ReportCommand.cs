using System.CommandLine;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;
using SmurfGen.Tool.Reports;

namespace SmurfGen.Tool.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Option<string> destination = new("--out", "-o")
    {
        HelpName = "path",
        Description = "The .html file to write, or a folder for it. [default: the module's name, here]",
    };

    public ReportCommand()
        : base("report", "Write one self-contained HTML page with plots of the circuit's accuracy and weights.") =>
        Add(destination);

    public override Task RunAsync(Invocation invocation)
    {
        string? path = invocation.Parsed.GetValue(destination);
        bool isFile = Path.GetExtension(path)?.ToUpperInvariant() is ".HTML" or ".HTM" && !Directory.Exists(path);
        OutputFiles.CheckFolder(isFile ? Path.GetDirectoryName(Path.GetFullPath(path!))! : path ?? ".");
        IReadOnlyList<Subject> subjects = invocation.LoadWithFunctions();
        string name = subjects is [var only] ? only.Names.Module
            : Path.GetFileNameWithoutExtension(invocation.Request.Sources[0]);

        string page = ReportPage.Write(name, subjects, invocation.Terminal, invocation.Cancellation);
        List<WrittenFile> files =
            OutputFiles.Write([(isFile ? path! : Path.Combine(path ?? "", name + ".html"), page)]);
        invocation.Finish(subjects, files);
        return Task.CompletedTask;
    }
}
