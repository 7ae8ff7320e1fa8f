using Microsoft.CodeAnalysis;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Fitting;

namespace SmurfGen.Testing;

/// <summary>A function of several inputs, as a user would write it, with any outside design's area in µm².</summary>
internal sealed record SampleJob(string Name, string Settings, string Method, double? Reference = null)
{
    public UserProject Project() => new(Source());

    public string Source() => "using System.Linq;\n" + UserProject.Class($"[SmurfApprox({Settings})]\n{Method}");

    public AnnotatedMethod Open()
    {
        Compilation source = UserProject.Empty.AddSyntaxTrees(UserProject.Parse(Source(), "C.cs"));
        return FrontEnd.Read((IMethodSymbol)source.GetTypeByMetadataName("C")!.GetMembers("F")[0], source, default)
            ?? throw new InvalidOperationException(
                string.Join("\n", [.. Project().Analyze(), .. Project().Complaints()]));
    }

    public Design Compile()
    {
        (ReferenceFunction reference, Settings settings) = Read();
        return DesignCompiler.Compile(reference, settings, default).Design
            ?? throw new InvalidOperationException($"{Name} was refused.");
    }

    /// <summary>The function and its settings, for calling the compiler without the generator.</summary>
    public (ReferenceFunction Reference, Settings Settings) Read()
    {
        FitRequest request = Open().Request;
        return (request.Reference!, request.Settings);
    }
}
