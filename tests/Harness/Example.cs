using Microsoft.CodeAnalysis;
using SmurfGen.Core;
using SmurfGen.Generator.Pipeline;

namespace SmurfGen.Testing;

/// <summary>A function as a user would write it, to be given settings and compiled.</summary>
internal sealed record Example(string Name, string Parameters, string Body, string Returns = "double")
{
    /// <summary>The return value's range, if any.</summary>
    public string OutputRange { get; init; } = "";

    public string OutputFormat { get; init; } = "";

    public string Method(string settings, string name = "F") => $"""
        [SmurfApprox({settings})]{(OutputRange.Length > 0 ? $" [return: SmurfRange({OutputRange})]" : "")}{Format}
        public static {Returns} {name}({Parameters}) => {Body};
        """;

    private string Format => OutputFormat.Length > 0 ? $" [return: SmurfFormat(\"{OutputFormat}\")]" : "";

    public UserProject Project(string settings = "") => new(UserProject.Class(Method(settings)));

    /// <summary>The function and its attributes' settings, for calling the compiler without the generator.</summary>
    public (Core.Original Original, Settings Settings) Read(string settings = "")
    {
        Compilation source =
            UserProject.Empty.AddSyntaxTrees(UserProject.Parse(UserProject.Class(Method(settings)), "C.cs"));
        var method = (IMethodSymbol)source.GetTypeByMetadataName("C")!.GetMembers("F")[0];
        FitRequest request = FrontEnd.Read(method, source, CancellationToken.None)!.Request;
        return (request.Original!, request.Settings);
    }

    public Smurf Compile(string settings = "") => Probe.Attach(Project(settings));
}
