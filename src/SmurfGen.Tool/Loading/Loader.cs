using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;

namespace SmurfGen.Tool.Loading;

/// <summary>Reads what the user named, applies the flags, and compiles it.</summary>
public static class Loader
{
    public const string DefaultName = "smurf";

    /// <summary>Compiles every chosen function, or throws with all that is wrong with any of them.</summary>
    public static IReadOnlyList<Subject> Load(Request request, Terminal terminal, CancellationToken cancellation)
    {
        request = request with { Name = CheckName(request.Name) };
        if (request.Data is not null && !SourceFiles.IsTable(request.Sources))
        {
            throw ToolException.Usage(
                "--inputs, --results, --grid, --header, --no-header, --lines, --delimiter and --decimal "
                + "apply to a table only. Check the table's path, or leave them out.");
        }

        bool isTable = SourceFiles.IsTable(request.Sources);
        bool hasDesign = request.Sources.Any(DesignSource.IsDesign);
        bool areFiles = isTable || hasDesign || SourceFiles.AreFiles(request.Sources);
        IReadOnlyList<Source> sources = isTable ? [DataSource.Read(request, terminal, cancellation)]
            : hasDesign ? [DesignSource.Read(request, terminal, cancellation)]
            : areFiles ? [.. MethodSources.Read(request, terminal, cancellation).Select(DesignSource.Resolve)]
            : [FormulaSource.Read(request, terminal, cancellation)];
        Overrides.CheckNames(request, [.. sources.Select(source => source.Module)]);
        IEnumerable<string> words =
            request.Sources.Select(word => areFiles && File.Exists(word) ? Path.GetFileName(word) : word);
        string arguments = string.Join(" ", words.Concat(request.Flags).Select(ShellWords.Of));
        return ToolException.Collect(sources, source => Compile(request, source, arguments, terminal, cancellation));
    }

    private static string? CheckName(string? name)
    {
        if (name is ['@', .. var rest])
        {
            name = rest;
        }

        return name is null || SyntaxFacts.IsValidIdentifier(name) ? name : throw ToolException.Usage(
            $"--name is '{name}', but a module's name has only letters, digits and underscores, and no digit first. "
            + $"Use one such as {Regex.Replace(Regex.Replace(name, @"\W", "_"), @"\A(?=\d|\z)", DefaultName)}.");
    }

    private static Subject Compile(
        Request request, Source source, string arguments, Terminal terminal, CancellationToken cancellation)
    {
        ModuleOptions module =
            Overrides.Apply(request, source.Module) with { Regenerate = $"smurfgen build {arguments}" };
        Settings settings = Overrides.Apply(request, source.Settings, module);
        if (source.Saved is { } saved)
        {
            ReferenceFunction? known = source.Reference is UnknownFunction ? null : source.Reference;
            Outcome adopted = DesignCheck.Adopt(saved, known, settings, cancellation);
            Report(adopted.Problems);
            settings = DesignCheck.SettingsOf(saved, settings);
            return new Subject(source.Reference, settings, adopted.Design!, module, arguments);
        }

        Report(SettingsCheck.Of(settings, source.Reference.Outputs, source.IsFloat));
        terminal.Progress($"Fitting {new PortNames(module).Module}");
        Outcome outcome = DataCompiler.Compile(source.Reference, settings, cancellation);
        Report(outcome.Problems);
        return new Subject(source.Reference, settings, outcome.Design!, module, arguments)
        {
            Alternatives = outcome.Alternatives,
            Space = outcome.SearchSpace,
        };

        void Report(IEnumerable<Problem> problems)
        {
            Message[] messages = [.. problems.Select(Word).OfType<Message>()];
            if (messages.Any(message => !message.IsWarning))
            {
                throw new ToolException(messages);
            }

            Array.ForEach(messages, terminal.Report);
        }

        // A setting that a flag gave is spoken of as that flag, even for a method.
        Message? Word(Problem problem) =>
            source.Locate is null || (problem.Place is { } place && Overrides.Gives(request, place, module))
                ? ProblemMessages.InFlags(problem, source.Title, module.InputNames)
                : source.Locate(problem);
    }
}
