using System.CommandLine;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Commands;

/// <summary>A command that compiles functions and does something with them.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <exception cref="ToolException">The command failed, for a reason that the user can act on.</exception>
    public abstract Task RunAsync(Invocation invocation);
}
