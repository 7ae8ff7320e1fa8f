namespace SmurfGen.Testing;

/// <summary>A function as a user would write it, to be given settings and compiled.</summary>
internal sealed record Example(string Name, string Parameters, string Body, string Returns = "double")
{
    /// <summary>The return value's attribute, if any.</summary>
    public string OutputRange { get; init; } = "";

    public string Method(string settings, string name = "F") => $"""
        [SmurfApprox({settings})]{(OutputRange.Length > 0 ? $" [return: SmurfRange({OutputRange})]" : "")}
        public static {Returns} {name}({Parameters}) => {Body};
        """;

    public UserProject Project(string settings = "") => new(UserProject.Class(Method(settings)));

    public Smurf Compile(string settings = "") => Probe.Attach(Project(settings));
}
