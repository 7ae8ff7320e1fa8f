using System.CommandLine;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Commands;

/// <summary>What a command's action is given.</summary>
internal sealed record Invocation(
    ParseResult Parsed, Request Request, Terminal Terminal, CancellationToken Cancellation)
{
    public IReadOnlyList<Subject> Load() => Loader.Load(Request, Terminal, Cancellation);
}
