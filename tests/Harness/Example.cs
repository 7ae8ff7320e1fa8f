using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;

namespace SmurfGen.Testing;

/// <summary>A function as a user would write it, to be given settings and compiled.</summary>
internal sealed record Example(string Name, string Parameters, string Body, string Returns = "double")
{
    /// <summary>The return value's range, if any.</summary>
    public string OutputRange { get; init; } = "";

    public string OutputFormat { get; init; } = "";

    public string Method(string settings, string name = "F") => $"[SmurfApprox({settings})]{Unannotated(name)}";

    private string Format => OutputFormat.Length > 0 ? $" [return: SmurfFormat(\"{OutputFormat}\")]" : "";

    public UserProject Project(string settings = "") => new(UserProject.Class(Method(settings)));

    /// <summary>The function and its attributes' settings, for calling the compiler without the generator.</summary>
    public (ReferenceFunction Reference, Settings Settings) Read(string settings = "") => Job(settings).Read();

    public Smurf Compile(string settings = "") => Probe.Attach(Project(settings));

    private SampleJob Job(string settings) => new(Name, settings, Unannotated("F"));

    private string Unannotated(string name) => $"""
        {(OutputRange.Length > 0 ? $" [return: SmurfRange({OutputRange})]" : "")}{Format}
        public static {Returns} {name}({Parameters}) => {Body};
        """;
}
