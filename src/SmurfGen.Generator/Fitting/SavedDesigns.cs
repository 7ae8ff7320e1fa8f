using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Serialization;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Fitting;

/// <summary>Finds and reads the design that a method names among a project's additional files.</summary>
internal static class SavedDesigns
{
    // The analyzer asks on every edit, and a text stays the same object until its file changes.
    private static readonly ConditionalWeakTable<SourceText, SavedDesign> Parsed = new();

    /// <summary>
    /// The method with its design in its request; null if that cannot be, which is explained if there is a symbol.
    /// </summary>
    public static AnnotatedMethod? Resolve(
        AnnotatedMethod? method,
        IReadOnlyList<AdditionalText> files,
        (IMethodSymbol Symbol, Reporter Reporter)? explain,
        CancellationToken cancellation)
    {
        if (method?.DesignReference is not { } reference)
        {
            return method;
        }

        AdditionalText[] found = Find(reference, files, StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Find(reference, files, StringComparison.OrdinalIgnoreCase);
        if (found is not [var file] || file.GetText(cancellation) is not { } text)
        {
            (string cause, string cure) = WhyNot(reference, found);
            return Refuse(Descriptors.DesignNotFound, reference.Name, cause, cure);
        }

        SavedDesign saved;
        try
        {
            saved = text.Length > DesignFile.Longest
                ? throw DesignFile.TooLong
                : Parsed.GetValue(text, _ => DesignFile.Read(text.ToString()));
        }
        catch (DesignFileException fault)
        {
            return Refuse(
                Descriptors.BadDesign, $"{file.Path}({fault.Line},{fault.Column})", fault.Message.TrimEnd('.'));
        }

        Declaration declaration = method.Declaration;
        if (DesignCheck.Mismatch(declaration.Module, saved.Module) is Problem problem)
        {
            explain?.Reporter.Report(explain.Value.Symbol, problem);
            return null;
        }

        ModuleOptions module = reference.Merge(declaration.Module, saved.Module);
        return method with
        {
            Declaration = declaration with { Module = module },
            Request = method.Request with
            {
                Settings = method.Request.Settings with { Protocol = module.Protocol },
                Saved = saved.Design,
            },
        };

        AnnotatedMethod? Refuse(DiagnosticDescriptor descriptor, params object[] arguments)
        {
            if (explain is var (symbol, reporter))
            {
                AttributeData approx = Attributes.Find(symbol.GetAttributes(), Attributes.Approx)!;
                reporter.Report(descriptor, approx.Where(DesignReference.Setting), arguments);
            }

            return null;
        }
    }

    private static AdditionalText[] Find(
        DesignReference reference, IEnumerable<AdditionalText> files, StringComparison comparison) =>
    [
        .. files.Where(file => reference.Matches(file.Path, comparison)).GroupBy(file => file.Path)
            .Select(same => same.First()),
    ];

    private static (string Cause, string Cure) WhyNot(DesignReference reference, AdditionalText[] found) => found switch
    {
        [] => (
            "is not among the project's additional files",
            $"Add <AdditionalFiles Include=\"{reference.Name}\" /> to an ItemGroup, with its path from the project"),
        [var file] => ($"cannot be read at '{file.Path}'", "Put the file there, or correct the AdditionalFiles item"),
        _ => (
            $"could be {string.Join(" or ", found.Select(file => $"'{file.Path}'"))}",
            "Give more of its path, or begin with ./ for a path from this C# file"),
    };
}
