using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using SmurfGen.Generator.Fitting;

namespace SmurfGen.Tool.Loading;

/// <summary>Binds source as a new .NET 10 project that references SmurfGen and MathNet would. Nothing is run.</summary>
internal static class Compilations
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using SmurfGen;
        """;

    private static readonly string[] FrameworkSymbols =
    [
        "NET", "NET10_0", "NETCOREAPP", "TRACE",
        .. Enumerable.Range(5, 6).Select(version => $"NET{version}_0_OR_GREATER"),
        .. "1_0 1_1 2_0 2_1 2_2 3_0 3_1".Split(' ').Select(version => $"NETCOREAPP{version}_OR_GREATER"),
    ];

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "User",
        [CSharpSyntaxTree.ParseText(Usings)],
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Append(typeof(SmurfApproxAttribute).Assembly.Location)
            .Append(typeof(MathNet.Numerics.Trig).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    public static SyntaxTree Parse(string text, string path, IEnumerable<string> defines) => CSharpSyntaxTree.ParseText(
        SourceText.From(text), new CSharpParseOptions(preprocessorSymbols: [.. FrameworkSymbols, .. defines]), path);

    public static Compilation Of(IEnumerable<SyntaxTree> trees) => Empty.AddSyntaxTrees(trees);

    /// <summary>Whatever carries our attribute, in source order, even where no class could be generated.</summary>
    public static List<IMethodSymbol> AnnotatedMethods(Compilation compilation)
    {
        IEnumerable<IMethodSymbol> methods =
            from tree in compilation.SyntaxTrees
            let model = compilation.GetSemanticModel(tree)
            from list in tree.GetRoot().DescendantNodes().OfType<AttributeListSyntax>()
            let method = (model.GetDeclaredSymbol(list.Parent!)
                ?? (list.Parent is LambdaExpressionSyntax ? model.GetSymbolInfo(list.Parent).Symbol : null))
                as IMethodSymbol
            where method is not null && FrontEnd.IsAnnotated(method)
            select method.PartialDefinitionPart ?? method;
        return [.. methods.Distinct<IMethodSymbol>(SymbolEqualityComparer.Default)];
    }
}
