using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Pipeline;
using SmurfGen.Tool.Formulas;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Loading;

/// <summary>Takes a formula or C# files through the generator's own front end.</summary>
public sealed class Loader
{
    private const string DefaultName = "smurf";
    private const int MostCompilerErrors = 10;

    private readonly Request request;
    private readonly Terminal terminal;
    private readonly CancellationToken cancellation;
    private readonly bool isFormula;
    private readonly SyntaxTree[] trees;

    private Loader(Request request, Terminal terminal, CancellationToken cancellation)
    {
        (this.request, this.terminal, this.cancellation) = (request, terminal, cancellation);
        isFormula = !SourceFiles.AreFiles(request.Sources);
        if (isFormula)
        {
            Formula formula = ReadFormula(request);
            this.request = request with { Name = request.Name ?? formula.Name ?? DefaultName };
            trees = [Compilations.Parse(formula.ToCSharp(), "", [])];
        }
        else
        {
            trees =
            [
                .. request.Sources.DistinctBy(Path.GetFullPath)
                    .Select(path => Compilations.Parse(SourceFiles.Read(path), path, request.Defines)),
            ];
        }
    }

    /// <summary>Compiles every chosen function, or throws with all that is wrong with any of them.</summary>
    public static IReadOnlyList<Subject> Load(Request request, Terminal terminal, CancellationToken cancellation) =>
        new Loader(request, terminal, cancellation).Load();

    private static Formula ReadFormula(Request request)
    {
        if (request.Methods.Count + request.Defines.Count > 0)
        {
            throw ToolException.Usage("--method and --define apply to .cs files only. Leave them out for a formula.");
        }

        Formula formula = FormulaParser.Parse(request.Sources[0]);
        return formula.Inputs.Count == 0
            ? throw new ToolException("The formula has no input. Use a variable such as x; e and pi are constants.")
            : formula.Results.Count > Limits.MaxOutputs
            ? throw new ToolException($"The formula has over {Limits.MaxOutputs} results. Split it in two.")
            : formula;
    }

    private static bool IsCalled(IMethodSymbol method, string name) =>
        $".{method.ContainingType}.{method.Name}".EndsWith("." + name, StringComparison.Ordinal)
        || ClassNames.Of(method, Attributes.Find(method.GetAttributes(), Attributes.Approx)!) == name;

    private static string ShellWord(string word) =>
        Regex.IsMatch(word, @"\A[\w./:=,+-]+\z") ? word
        : word.AsSpan().ContainsAny("\"$`\\!") ? $"'{word.Replace("'", @"'\''")}'"
        : $"\"{word}\"";

    private List<Subject> Load()
    {
        Fail(trees.SelectMany(tree => tree.GetDiagnostics(cancellation)), original: location => location);
        Compilation written = Compilations.Of(trees);
        List<IMethodSymbol> annotated = Compilations.AnnotatedMethods(written);
        Fail(MisspeltAttributes(written), original: location => location);
        int[] chosen = Choose(annotated);

        var overrides = new Overrides(request, written, [.. chosen.Select(index => annotated[index])]);
        List<IMethodSymbol> methods = Compilations.AnnotatedMethods(overrides.Compilation);
        var subjects = new List<Subject>();
        var errors = new List<Message>();
        foreach (int index in chosen)
        {
            try
            {
                subjects.Add(Compile(methods[index], overrides));
            }
            catch (ToolException exception)
            {
                errors.AddRange(exception.Messages);
            }
        }

        return errors.Count > 0 ? throw new ToolException([.. errors.Distinct()]) : subjects;
    }

    private int[] Choose(List<IMethodSymbol> annotated)
    {
        if (annotated.Count == 0)
        {
            throw new ToolException(
                $"No method in {string.Join(", ", request.Sources)} has [SmurfApprox]. Put it on a static method.");
        }

        if (request.Methods.FirstOrDefault(name => !annotated.Exists(method => IsCalled(method, name))) is { } unknown)
        {
            throw ToolException.Usage($"--method names '{unknown}', but the methods with [SmurfApprox] are: "
                + $"{string.Join(", ", annotated.Select(method => method.Name).Distinct())}.");
        }

        int[] chosen =
        [
            .. Enumerable.Range(0, annotated.Count).Where(index =>
                request.Methods.Count == 0 || request.Methods.Any(name => IsCalled(annotated[index], name))),
        ];
        return request.Name is not null && chosen.Length > 1
            ? throw ToolException.Usage($"--name cannot name {chosen.Length} circuits. Choose one with --method.")
            : chosen;
    }

    /// <summary>A misspelt [SmurfApprox] would otherwise drop its method without a word.</summary>
    private IEnumerable<Diagnostic> MisspeltAttributes(Compilation compilation) =>
        from tree in trees
        let model = compilation.GetSemanticModel(tree)
        from attribute in tree.GetRoot(cancellation).DescendantNodes().OfType<AttributeSyntax>()
        where attribute.Name.ToString().Contains("Smurf", StringComparison.OrdinalIgnoreCase)
            && model.GetTypeInfo(attribute, cancellation).Type is null or { TypeKind: TypeKind.Error }
        from diagnostic in model.GetDiagnostics(attribute.Name.Span, cancellation)
        select diagnostic;

    private Subject Compile(IMethodSymbol method, Overrides overrides)
    {
        // Errors elsewhere matter only if the method needs that code: files often use the classes yet to be generated.
        Compilation compilation = overrides.Compilation;
        Fail(
            from part in (IMethodSymbol?[])[method, method.PartialImplementationPart]
            from syntax in part?.DeclaringSyntaxReferences ?? []
            from diagnostic in compilation.GetSemanticModel(syntax.SyntaxTree).GetDiagnostics(syntax.Span, cancellation)
            select diagnostic,
            overrides.Original);

        terminal.Progress($"Fitting {(isFormula ? request.Name : method.Name)}");
        Compiled compiled = FrontEnd.Compile(method, compilation, cancellation);
        Message[] messages = [.. compiled.Diagnostics.Select(diagnostic => Describe(diagnostic, overrides.Original))];
        if (compiled is not { Target: { Declaration.Verilog: { } options } target, Design: { } design }
            || messages.Any(message => !message.IsWarning))
        {
            if (messages.Length == 0)
            {
                Fail(compilation.GetDiagnostics(cancellation), overrides.Original);
            }

            throw new ToolException(messages.Length > 0 ? messages : [new($"'{method.Name}' does not compile.")]);
        }

        Array.ForEach(messages, terminal.Report);
        IEnumerable<string> sources = isFormula ? request.Sources : request.Sources.Select(p => Path.GetFileName(p));
        string arguments = string.Join(" ", sources.Concat(request.Flags).Select(ShellWord));
        options = isFormula ? options with { QualifiedName = [request.Name!], Source = request.Sources[0] } : options;
        return new Subject(target, design, options with { Regenerate = $"smurfgen build {arguments}" }, arguments);
    }

    private void Fail(IEnumerable<Diagnostic> diagnostics, Func<Location, Location?> original)
    {
        Message[] errors =
        [
            .. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .Select(diagnostic => Describe(diagnostic, original))
                .DistinctBy(message => (message.File, message.Line, message.Column))
                .Take(MostCompilerErrors),
        ];
        if (errors.Length > 0)
        {
            throw new ToolException(errors);
        }
    }

    private Message Describe(Diagnostic diagnostic, Func<Location, Location?> original)
    {
        Location? location = original(diagnostic.Location);
        return isFormula || location is null
            ? DiagnosticMessages.InFlags(diagnostic, isUsage: location is null)
            : DiagnosticMessages.At(diagnostic, location);
    }
}
