using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SmurfGen.Tests;

/// <summary>Holds the source to the layers of docs/architecture.md. A folder is a namespace.</summary>
public sealed class LayerTests
{
    // Each may use only the rows above its own. Those in one row know nothing of each other.
    private static readonly string[][] CoreLayers =
    [
        ["Numerics"],
        ["Text"],
        ["Netlists"],
        ["Targets"],
        ["Circuits"],
        ["Lowering"],
        ["Functions"],
        ["Verification"],
        ["Synthesis"],
        ["Synthesis.Stochastic", "Synthesis.Grid", "Synthesis.Piecewise", "Synthesis.Dataflow", "Synthesis.Exact"],
        ["Backends", "Serialization"],
        ["Driver"],
    ];

    private static readonly string[][] GeneratorLayers =
    [
        ["Symbols"],
        ["Signatures"],
        ["Diagnostics", "Reading"],
        ["Declarations"],
        ["Emit"],
        ["Fitting"],
        [""],
    ];

    private static readonly string[][] ToolLayers =
    [
        ["Common"],
        ["Formulas", "Data", "Hardware"],
        ["Loading"],
        ["Output", "Rivals"],
        ["Reports", "Comparing"],
        ["Commands"],
        [""],
    ];

    private static readonly ConcurrentDictionary<string, List<Use>> Uses = [];

    [Theory]
    [InlineData("Core")]
    [InlineData("Generator")]
    [InlineData("Tool")]
    public void AFolderUsesOnlyEarlierLayers(string project)
    {
        string[][] layers = project switch
        {
            "Core" => CoreLayers,
            "Generator" => GeneratorLayers,
            _ => ToolLayers,
        };
        Assert.Empty(
            from use in Uses.GetOrAdd(project, FindUses)
            let user = LayerOf(use.From)
            let used = LayerOf(use.To)
            where user != used && RowOf(used) >= RowOf(user)
            select $"{use.File} uses {use.To}");

        string LayerOf(string folder) => layers.SelectMany(row => row)
            .Where(layer => folder == layer || folder.StartsWith(layer + ".", StringComparison.Ordinal))
            .MaxBy(layer => layer.Length) ?? throw new InvalidOperationException($"'{folder}' is in no layer.");

        int RowOf(string layer) => Array.FindIndex(layers, row => row.Contains(layer));
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("Generator")]
    [InlineData("Tool")]
    public void TheFoldersWithinALayerFormNoCycleEither(string project)
    {
        List<Use> uses = [.. Uses.GetOrAdd(project, FindUses)];
        Assert.NotEmpty(uses);

        // A folder that uses nothing, or that nothing uses, is on no cycle. Taking those away leaves only cycles.
        for (int before = -1; before != uses.Count;)
        {
            before = uses.Count;
            HashSet<string> users = [.. uses.Select(use => use.From)];
            HashSet<string> used = [.. uses.Select(use => use.To)];
            uses.RemoveAll(use => !users.Contains(use.To) || !used.Contains(use.From));
        }

        Assert.True(uses.Count == 0, string.Join("\n", uses.Select(use => $"{use.File} uses {use.To}")));
    }

    /// <summary>Each use of a type in another of the project's folders, as the compiler binds it.</summary>
    private static List<Use> FindUses(string project)
    {
        string root = Path.Combine(Programs.RepositoryRoot, "src", $"SmurfGen.{project}");
        SyntaxTree[] trees =
        [
            .. from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
               let name = Path.GetRelativePath(root, path)
               where FolderOf(name).Split('.')[0] is not ("bin" or "obj")
               select CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: name),
        ];

        // Looking names up needs no other assembly, and takes far less time than binding whole methods.
        var compilation = CSharpCompilation.Create(project, trees);
        return
        [
            .. from tree in trees
               from folder in FoldersUsedBy(compilation.GetSemanticModel(tree)).Distinct()
               where folder != FolderOf(tree.FilePath)
               select new Use(tree.FilePath, FolderOf(tree.FilePath), folder),
        ];
    }

    private static IEnumerable<string> FoldersUsedBy(SemanticModel model)
    {
        SyntaxNode root = model.SyntaxTree.GetRoot();
        int position = root.DescendantNodes().OfType<BaseTypeDeclarationSyntax>().FirstOrDefault()?.SpanStart ?? 0;
        HashSet<string> names =
        [
            .. from name in root.DescendantNodes().OfType<SimpleNameSyntax>()
               where name.Parent is not InvocationExpressionSyntax
               where !name.Identifier.GetPreviousToken().IsKind(SyntaxKind.DotToken)
               select name.Identifier.Text,
        ];
        HashSet<string> dotted =
        [
            .. from dot in root.DescendantTokens()
               where dot.IsKind(SyntaxKind.DotToken)
               select $"{dot.GetPreviousToken().Text}.{dot.GetNextToken().Text}",
        ];

        // A type is seen through a using or an enclosing namespace, or follows the name of its namespace.
        ISymbol[] visible = [.. model.LookupNamespacesAndTypes(position)];
        return visible.Where(symbol => names.Contains(symbol.Name))
            .Concat(visible.OfType<INamespaceSymbol>().SelectMany(Qualified))
            .OfType<INamedTypeSymbol>()
            .Where(type => type.Locations[0].IsInSource)
            .Select(type => FolderOf(type.Locations[0].SourceTree!.FilePath));

        IEnumerable<ISymbol> Qualified(INamespaceSymbol space) =>
        [
            .. space.GetTypeMembers().Where(type => dotted.Contains($"{space.Name}.{type.Name}")),
            .. space.GetNamespaceMembers().SelectMany(Qualified),
        ];
    }

    private static string FolderOf(string file) =>
        Path.GetDirectoryName(file)!.Replace(Path.DirectorySeparatorChar, '.');

    private sealed record Use(string File, string From, string To);
}
