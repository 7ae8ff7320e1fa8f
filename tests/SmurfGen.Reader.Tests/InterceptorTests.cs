using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SmurfGen.Reader.Tests;

public class InterceptorTests
{
    [Fact]
    public void RefusesOnlyTheCallThatIsReplaced()
    {
        CSharpParseOptions options = new CSharpParseOptions(LanguageVersion.Preview).WithFeatures(
            [new("InterceptorsNamespaces", "Made"), new("InterceptorsPreviewNamespaces", "Made")]);
        SyntaxTree tree = CSharpSyntaxTree.ParseText(
            """
            public static class C
            {
                public static double F(double x) => C.G(x);
                public static double Plain(double x) => G(x);
                internal static double G(double x) => x;
            }
            """,
            options,
            "C.cs");
        Compilation user = new UserCode().Compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(tree);
        InvocationExpressionSyntax call = tree.GetRoot().DescendantNodes().OfType<InvocationExpressionSyntax>().First();
#if OLDEST_ROSLYN
        int column = call.GetLocation().GetLineSpan().StartLinePosition.Character + "C.G".Length;
        (string place, string parameters) = ($"\"C.cs\", 3, {column}", "string path, int line, int column");
#else
        InterceptableLocation at = user.GetSemanticModel(tree).GetInterceptableLocation(call)!;
        string place = $"{at.Version}, \"{at.Data}\"";
        string parameters = "int version, string data";
#endif
        var code = new UserCode(user.AddSyntaxTrees(CSharpSyntaxTree.ParseText(
            $$"""
            namespace System.Runtime.CompilerServices { class InterceptsLocationAttribute({{parameters}}) : Attribute; }
            namespace Made
            {
                static class Swap
                {
                    [System.Runtime.CompilerServices.InterceptsLocation({{place}})]
                    public static double G(double x) => 1 - x;
                }
            }
            """,
            options)));

        Assert.Equal(0.75, code.Call("F", 0.25));
        Assert.Equal("C.G(x)", UserCode.TextAt(code.Refusal().Location));
        code.AssertAgrees("Plain", Points.Ordinary);
    }
}
