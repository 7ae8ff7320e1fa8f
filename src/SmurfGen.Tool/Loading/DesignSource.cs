using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Stands for the function of a saved design that came without one.</summary>
internal sealed record UnknownFunction(int Inputs, int Outputs) : ReferenceFunction(Inputs, Outputs)
{
    public const string Notice = "The saved design does not hold its function, so its errors are as they were saved, "
        + "and whatever needs the function is left out. Name its formula or its .cs files after the design.";

    public override FunctionEvaluator NewEvaluator(CancellationToken cancellation) => throw new ToolException(Notice);
}

/// <summary>
/// Reads a saved design, with the function that the user names beside it or the formula that it holds.
/// </summary>
internal static class DesignSource
{
    public static bool IsDesign(string source) => source.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    public static Source Read(Request request, Terminal terminal, CancellationToken cancellation)
    {
        string path = request.Sources.Where(IsDesign).ToArray() is [var only] ? only
            : throw ToolException.Usage("Give one saved design at a time.");
        SavedDesign saved = Open(path);
        Request rest = request with { Sources = [.. request.Sources.Where(source => !IsDesign(source))] };
        if (rest.Sources.Count == 0)
        {
            return request.Methods.Count + request.Defines.Count == 0
                ? Alone(saved, request.NeedsFunction || request.ExactPoints.Count > 0, terminal, cancellation)
                : throw ToolException.Usage("--method and --define apply to .cs files only. Name those too.");
        }

        if (SourceFiles.IsTable(rest.Sources))
        {
            throw ToolException.Usage("A saved design can be measured against a formula or a method, but not a table, "
                + "whose rows its fit may have seen. Leave the table out.");
        }

        Source function = SourceFiles.AreFiles(rest.Sources)
            ? Choose(MethodSources.Read(rest, terminal, cancellation), path, saved.Module)
            : FormulaSource.Read(rest, terminal, cancellation, saved.Module.InputNames);
        return Join(function, saved) with { Module = saved.Module };
    }

    /// <summary>A method with the design that its attribute names, if it names one.</summary>
    public static Source Resolve(Source method)
    {
        if (method.DesignReference is not { } reference)
        {
            return method;
        }

        // There is no project here to list the file, so it is looked for where a project would have it.
        string name = reference.Name.Replace('\\', '/');
        var folder = new DirectoryInfo(reference.Folder is "" ? "." : reference.Folder);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, name)))
        {
            folder = folder.EnumerateFiles("*.csproj").Any() ? null : folder.Parent;
        }

        SavedDesign saved = Open(Path.GetRelativePath(".", Path.Combine(
            folder?.FullName ?? throw new ToolException($"{method.Title} has {DesignReference.Setting} = \"{name}\", "
                + "which is not in its file's folder or above it in the project. Name the design before the .cs file."),
            name)));
        return Join(method, saved) with { Module = reference.Merge(method.Module, saved.Module) };
    }

    private static SavedDesign Open(string path)
    {
        string text = "";
        try
        {
            text = File.Exists(path) && new FileInfo(path).Length > DesignFile.Longest
                ? throw DesignFile.TooLong
                : SourceFiles.Read(path);
            return DesignFile.Read(text);
        }
        catch (DesignFileException fault)
        {
            string? line = text.Split(["\r\n", "\r", "\n"], fault.Line + 1, default).ElementAtOrDefault(fault.Line - 1);
            throw new ToolException(new Message(fault.Message)
            {
                Code = Generator.Diagnostics.Descriptors.BadDesign.Id,
                File = path,
                Line = fault.Line,
                Column = fault.Column,
                Excerpt = line is { Length: > 0 } && fault.Column <= line.Length + 1 ? line : null,
            });
        }
    }

    /// <summary>Building needs nothing from the formula, so no change in how formulas are read can stop it.</summary>
    private static Source Alone(
        SavedDesign saved, bool needsFunction, Terminal terminal, CancellationToken cancellation)
    {
        (Design design, ModuleOptions module) = saved;
        if (needsFunction && module.SourceIsFormula)
        {
            Source formula = FormulaSource.Read(new Request(module.Source), terminal, cancellation, module.InputNames);
            return Join(formula, saved) with { Module = module };
        }

        if (design.Evidence != design.Accuracy.Coverage && module.SourceIsFormula)
        {
            design = Confirmed(saved, terminal, cancellation) ?? design;
        }

        return new Source(
            "The design",
            new UnknownFunction(module.InputNames.Count, design.Circuit.Results.Count),
            new Settings([.. module.InputNames.Select(_ => new InputSettings())]),
            module)
        {
            Saved = design,
        };
    }

    /// <summary>A design from before the verifier, if its own formula still reads and bears its figures out.</summary>
    private static Design? Confirmed(SavedDesign saved, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            Source formula =
                FormulaSource.Read(new Request(saved.Module.Source), terminal, cancellation, saved.Module.InputNames);
            ReferenceFunction function = Join(formula, saved).Reference;
            return DesignCheck.Adopt(saved.Design, function, formula.Settings, cancellation).Design;
        }
        catch (ToolException)
        {
            return null;
        }
    }

    private static Source Choose(IReadOnlyList<Source> methods, string path, ModuleOptions saved) =>
        methods is [var only] ? only
        : methods.Where(method => method.Module.QualifiedName == saved.QualifiedName
            || Path.GetFileName(method.DesignReference?.Name) == Path.GetFileName(path)).ToArray() is [var named]
            ? named
            : throw ToolException.Usage(
            $"'{path}' could belong to {string.Join(" or ", methods.Select(m => m.Title))}. Choose one with --method.");

    private static Source Join(Source function, SavedDesign saved) =>
        DesignCheck.Mismatch(function.Module, saved.Module) is not { } problem
            ? function with { Saved = saved.Design }
            : throw new ToolException(
                function.Locate?.Invoke(problem) ?? ProblemMessages.InFlags(problem, function.Title, []));
}
