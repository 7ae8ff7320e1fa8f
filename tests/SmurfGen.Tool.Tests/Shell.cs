using System.Text.Json.Nodes;
using SmurfGen.Tool.Commands;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

/// <summary>Runs the tool within the test's process, which saves starting Roslyn each time.</summary>
internal static class Shell
{
    public static Terminal Silent => new(TextWriter.Null, TextWriter.Null);

    public static async Task<ProgramResult> RunAsync(params string[] arguments)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        int exitCode = await Cli.RunAsync(arguments, output, error);
        return new ProgramResult(exitCode, output.ToString(), error.ToString());
    }

    public static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await RunAsync([.. arguments, "--json"])).Succeeded().Output)!;

    public static Subject Load(Request request) => Loader.Load(request, Silent, default).Single();

    public static ProgramResult Succeeded(this ProgramResult result)
    {
        Assert.True(result.ExitCode == 0, result.Text);
        return result;
    }

    public static string Read(this TempFolder folder, string name) => File.ReadAllText(Path.Combine(folder.Path, name));
}
