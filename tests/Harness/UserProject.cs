using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator;

namespace SmurfGen.Testing;

/// <summary>A user's source files after the generator has run on them, as in a build.</summary>
internal sealed class UserProject
{
    public static readonly CSharpParseOptions Language = new(LanguageVersion.Latest, DocumentationMode.Parse);

    public static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "User",
        [Parse("global using System;\nglobal using SmurfGen;", "Usings.cs")],
        [
            .. Basic.Reference.Assemblies.Net100.References.All,
            .. new[] { typeof(SmurfGate), typeof(MathNet.Numerics.Trig), typeof(Smurf) }
                .Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
        ],
        new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable,
            warningLevel: 9999));

    public UserProject(params string[] files)
        : this([], files)
    {
    }

    public UserProject(DesignText[] designs, params string[] files)
        : this(Empty.AddSyntaxTrees(Arrays.Of(files.Length, i => Parse(files[i], $"File{i}.cs"))), null, designs)
    {
    }

    public UserProject(Compilation source, GeneratorDriver? driver = null, DesignText[]? designs = null)
    {
        Source = source;
        Designs = designs ?? [];
        driver ??= CSharpGeneratorDriver.Create(
            [new SmurfGenerator().AsSourceGenerator()],
            Designs,
            parseOptions: Language,
            driverOptions: new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));
        Driver = driver.RunGeneratorsAndUpdateCompilation(source, out Compilation output, out _);
        Output = output;
    }

    public Compilation Source { get; }

    public DesignText[] Designs { get; }

    /// <summary>The user's files with the generated ones.</summary>
    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public GeneratorRunResult Run => Driver.GetRunResult().Results[0];

    /// <summary>The text of each generated file.</summary>
    public string[] Generated => [.. Run.GeneratedSources.Select(source => source.SourceText.ToString())];

    public static SyntaxTree Parse(string text, string path) => CSharpSyntaxTree.ParseText(text, Language, path);

    /// <summary>A static class C with these members.</summary>
    public static string Class(string members) => $"public static partial class C\n{{\n{members}\n}}\n";

    /// <summary>
    /// The same project with text replaced in every file that has it, as an editor would hand it over.
    /// </summary>
    public UserProject Edit(string from, string to)
    {
        SyntaxTree[] trees = [.. Source.SyntaxTrees.Where(tree => tree.ToString().Contains(from))];
        return trees.Length == 0
            ? throw new ArgumentException($"No file has '{from}'.", nameof(from))
            : new UserProject(
                trees.Aggregate(Source, (source, tree) =>
                    source.ReplaceSyntaxTree(tree, Parse(tree.ToString().Replace(from, to), tree.FilePath))),
                Driver,
                Designs);
    }

    /// <summary>What the generator and the analyzer report, a crash of either included.</summary>
    public Diagnostic[] Analyze()
    {
        ImmutableArray<Diagnostic> found = Output
            .WithAnalyzers([new SmurfAnalyzer()], new AnalyzerOptions([.. Designs]))
            .GetAnalyzerDiagnosticsAsync().GetAwaiter().GetResult();
        return [.. Run.Diagnostics, .. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    /// <summary>The time that the compiler charges to the analyzer.</summary>
    public TimeSpan AnalyzerTime()
    {
        var options = new CompilationWithAnalyzersOptions(
            new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: true);
        return Output.WithAnalyzers([new SmurfAnalyzer()], options).GetAnalysisResultAsync(CancellationToken.None)
            .GetAwaiter().GetResult().AnalyzerTelemetryInfo.Values.Single().ExecutionTime;
    }

    /// <summary>The compiler's own errors and warnings.</summary>
    public Diagnostic[] Complaints() =>
        [.. Output.GetDiagnostics().Where(d => d.Severity >= DiagnosticSeverity.Warning && d.Id != "CS1701")];

    public Assembly Load(params string[] moreFiles)
    {
        using var image = new MemoryStream();
        var result = Output.AddSyntaxTrees(Array.ConvertAll(moreFiles, text => Parse(text, "More.cs"))).Emit(image);
        image.Position = 0;
        return result.Success
            ? new AssemblyLoadContext(null).LoadFromStream(image)
            : throw new InvalidOperationException(string.Join("\n", [.. Analyze(), .. result.Diagnostics]));
    }
}
