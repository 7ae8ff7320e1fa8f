using System.CommandLine;
using System.CommandLine.Help;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Commands;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into a message.</summary>
internal static class Cli
{
    private const int Failure = 1;
    private const int BadUsage = 2;
    private const int Interrupted = 130;

    private const string About = """
        Compiles a function into a small circuit: a stochastic SMURF or, if you ask, a binary one.

        smurfgen build "sqrt(x^2 + y^2)" --out rtl
        smurfgen build "tanh(x)" --format x=s3.5 --output-format s1.7
        smurfgen build Maths.cs --out rtl
        smurfgen build measurements.csv --target-mean-error 1%
        smurfgen report "tanh(x)" --range x=-2:2 --stream-length 64
        smurfgen compare "x * exp(-y)" --target-mean-error 0.01 --liberty cells.lib
        """;

    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var shared = new SharedOptions();

        // A RootCommand would take its name from the assembly, and not from what users type.
        var root = new Command("smurfgen", About) { new HelpOption { Recursive = true }, new VersionOption() };
        foreach (ToolCommand command in (ToolCommand[])[new BuildCommand(), new ReportCommand(), new CompareCommand()])
        {
            shared.AddTo(command);
            command.SetAction((parsed, cancellation) => Task.Run(async () =>
            {
                var terminal = new Terminal(output, error, parsed.GetValue(shared.Json), parsed.GetValue(shared.Quiet));
                return await GuardAsync(
                    terminal, () => command.RunAsync(new(parsed, shared.Read(parsed), terminal, cancellation)));
            }));
            root.Add(command);
        }

        var parsing = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult result =
            root.Parse(arguments.Length == 0 ? ["--help"] : SharedOptions.RepeatFlags(arguments), parsing);
        if (result.Errors.Count > 0)
        {
            string problem = result.CommandResult.Command == root
                ? $"'{arguments[0]}' is not a command. Begin with build, report or compare."
                : $"{result.Errors[0].Message} See 'smurfgen {result.CommandResult.Command.Name} --help'.";
            var terminal = new Terminal(output, error, json: arguments.Contains(shared.Json.Name));
            return Fail(terminal, ToolException.Usage(problem));
        }

        return await result.InvokeAsync(new InvocationConfiguration { Output = output, Error = error });
    }

    private static async Task<int> GuardAsync(Terminal terminal, Func<Task> run)
    {
        try
        {
            await run();
            return 0;
        }
        catch (ToolException exception)
        {
            return Fail(terminal, exception);
        }
        catch (OperationCanceledException)
        {
            Fail(terminal, new ToolException("Interrupted."));
            return Interrupted;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return Fail(terminal, new ToolException(exception.Message));
        }
        catch (Exception exception) when (exception.GetBaseException() is OutOfMemoryException)
        {
            return Fail(terminal, new ToolException(
                "There is not enough memory. Allow the tool 1 GB, or give it fewer rows or a looser target."));
        }
        catch (Exception exception)
        {
            return Fail(terminal, new ToolException(
                $"{exception.GetType().Name}: {exception.Message} "
                + "This is a fault in SmurfGen: please report it with the command that you ran."));
        }
    }

    private static int Fail(Terminal terminal, ToolException exception)
    {
        foreach (Message message in exception.Messages)
        {
            terminal.Report(message);
        }

        terminal.Finish([], []);
        return exception.Messages.Any(message => message.IsUsage) ? BadUsage : Failure;
    }
}
