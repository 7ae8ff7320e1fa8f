using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Serialization;

namespace SmurfGen.Tests.Saving;

public class SavedMethodTests
{
    private const string Named = "Design = \"distance.design.json\"";
    private const string Distance = "Math.Sqrt(x * x + y * y)";
    private const string Tanh = "Design = \"tanh.design.json\"";

    private static readonly DesignText[] Files =
    [
        .. ((string[])["distance", "tanh", "sum"]).Select(name => File($"/p/designs/{name}", FixtureTests.Text(name))),
    ];

    [Theory]
    [InlineData("StreamLength = 16, States = 3, Gate = SmurfGate.Theta", "", "x * y")]
    [InlineData("Coding = SmurfCoding.Binary, States = 3", "[return: SmurfRange(0, 1)]", "Math.Exp(x) * y")]
    [InlineData("StreamLength = 16", "[return: SmurfFormat(\"s3.5\")] [SmurfExact(0, 0)]", "x * y")]
    public void ASavedCircuitGivesTheSameClassUnderItsOwnSettings(string settings, string more, string body)
    {
        string Source(string design) => UserProject.Class(
            $"[SmurfApprox({design}{settings}, SaveDesign = true, Verilog = true)] {more}\n"
            + $"public static double F([SmurfRange(-1, 1)] double x, [SmurfFormat(\"u0.5\")] double y) => {body};");
        var tuned = new UserProject(Source(""));
        string text = Probe.Attach(tuned).Constant<string>("SavedDesign");

        var saved = new UserProject([File("f", text)], Source("Design = \"f.design.json\", "));
        Assert.Empty(saved.Analyze());
        Assert.Equal(tuned.Generated, saved.Generated);
    }

    /// <summary>These were measured by the release that saved them, whose meter this one may not share.</summary>
    [Theory]
    [InlineData(Named, "double x, double y", Distance)]
    [InlineData(Named + ", TargetMeanError = 0.1, MaxClocks = 999", "double a, double b", "double.Hypot(a, b)")]
    [InlineData(Tanh, "double x", "(float)Math.Tanh(x)")]
    public void AnUnchangedFunctionHasNotDrifted(string settings, string parameters, string body)
    {
        UserProject project = Project($"[SmurfApprox({settings})] public static double F({parameters}) => {body};");
        Assert.Empty(project.Analyze());
        Assert.Equal(
            DesignFile.Read(FixtureTests.Text(settings == Tanh ? "tanh" : "distance")).Design.Circuit,
            Probe.Attach(project).Design.Circuit);
    }

    [Theory]
    [InlineData("", "double x, double y", Distance + " + 0.01", "SMURF028", "has drifted")]
    [InlineData("", "double x, double y", Distance + " + (x + y < 0.02 ? 0.3 : 0)", "SMURF028", "has drifted")]
    [InlineData("", "double y, double x", Distance, "SMURF028", "(y, x), but the saved design has 2 inputs (x, y)")]
    [InlineData("", "double x", "x", "SMURF028", "has 1 input")]
    [InlineData("", "double x, double y", "1 / x", "SMURF008", "x = 0")]
    [InlineData(
        ", StreamLength = 32", "double x, double y", Distance, "SMURF027", "is 32, but the saved design has 64")]
    [InlineData(", States = 5", "double x, double y", Distance, "SMURF027", "is 5, but the saved design has 4")]
    [InlineData(", Gate = SmurfGate.Sum", "double x, double y", Distance, "SMURF027", "has theta")]
    [InlineData(", Coding = SmurfCoding.Binary", "double x, double y", Distance, "SMURF027", "has unary")]
    [InlineData(", ThresholdBits = 12", "double x, double y", Distance, "SMURF027", "is 12")]
    [InlineData(", MaxClocks = 8", "double x, double y", Distance, "SMURF027", "is 8")]
    [InlineData(", TargetMaxError = 0.001", "double x, double y", Distance, "SMURF027", "allows 0.001")]
    [InlineData(
        "", "[SmurfRange(0, 2)] double x, double y", Distance, "SMURF027", "0 to 2, but the saved design has 0")]
    [InlineData("", "double x, [SmurfFormat(\"u0.6\")] double y", Distance, "SMURF027", "has none")]
    [InlineData("", "double x, [SmurfSegments(2)] double y", Distance, "SMURF027", "has 1")]
    public void WhatDisagreesWithTheFileIsAnError(
        string settings, string parameters, string body, string id, string cause)
    {
        UserProject project = Project($"[SmurfApprox({Named}{settings})] static double F({parameters}) => {body};");
        AssertOnly(id, cause, project);
        Assert.Empty(project.Generated);
    }

    [Theory]
    [InlineData("a/f.design.json", null)]
    [InlineData(@"A\\F.design.json", null)]
    [InlineData("./a/f.design.json", null)]
    [InlineData("./b/../a/f.design.json", null)]
    [InlineData("f.design.json", "could be 'a/f.design.json' or 'ba/f.design.json'")]
    [InlineData("./f.design.json", "<AdditionalFiles")]
    [InlineData("", "<AdditionalFiles")]
    public void AFileIsNamedByTheEndOfItsPathOrFromTheSource(string name, string? cause)
    {
        var project = new UserProject(
            [File("a/f", FixtureTests.Text("tanh")), File("a/f", FixtureTests.Text("tanh")), File("ba/f", "")],
            UserProject.Class($"[SmurfApprox(Design = \"{name}\")] public static partial double F(double x);"));
        Assert.Empty(project.Complaints());
        if (cause is null)
        {
            Assert.Empty(project.Analyze());
        }
        else
        {
            AssertOnly("SMURF025", cause, project);
        }
    }

    [Fact]
    public void ABadFileIsNamedWithItsPlace() => AssertOnly("SMURF026", "distance.design.json(3,14): 'version'", new(
        [File("distance", FixtureTests.Text("distance").Replace("\"version\": 1", "\"version\": 4"))],
        UserProject.Class($"[SmurfApprox({Named})] static double F(double x, double y) => {Distance};")));

    [Fact]
    public void APartialMethodWithNoBodyIsTheCircuit()
    {
        var project = new UserProject(Files, $$"""
            namespace N.@event;
            public partial struct Box<T>
            {
                [SmurfApprox(Design = "sum.design.json")]
                internal static partial (double A, float) Two(in double TwoSmurf, float @class);
            }

            public static partial class C
            {
                [SmurfApprox({{Named}}, Verilog = true, AsyncReset = true)]
                public static partial double F(this double x, double y);

                [SmurfApprox({{Tanh}}, Name = "Other")]
                private static partial float F(float x);
            }
            """);
        Assert.Empty(project.Analyze());
        Assert.Empty(project.Complaints());
        Type type = project.Load().GetType("N.event.C")!;
        MethodInfo method = type.GetMethod("F")!;
        Assert.Contains("negedge rst_ni", (string)type.GetNestedType("FSmurf")!.GetField("Verilog")!.GetValue(null)!);
        Assert.All(
            FixtureTests.Rows("distance"), row => Assert.Equal(row[3][0], method.Invoke(null, [row[0][0], row[0][1]])));
    }

    [Fact]
    public void OnlyAChangeToItsOwnDesignGeneratesAClassAgain()
    {
        UserProject first = Project($"[SmurfApprox({Named})] public static partial double F(double x, double y);");
        IEnumerable<IncrementalStepRunReason> Reasons(DesignText old, string text) =>
            new UserProject(first.Source, first.Driver.ReplaceAdditionalText(old, new DesignText(old.Path, text)))
                .Run.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs)
                .Select(output => output.Reason).Distinct();

        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(Files[1], "broken"));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(Files[0], FixtureTests.Text("distance") + "\n"));
        Assert.Contains(IncrementalStepRunReason.Modified, Reasons(Files[0], FixtureTests.Text("table")));
    }

    private static DesignText File(string name, string text) => new(name + DesignFile.Ending, text);

    private static UserProject Project(string members) => new(Files, UserProject.Class(members));

    private static void AssertOnly(string id, string cause, UserProject project)
    {
        Diagnostic[] found = project.Analyze();
        Assert.Equal([id], found.Select(diagnostic => diagnostic.Id).Distinct());
        Assert.Contains(cause, found[0].GetMessage(CultureInfo.InvariantCulture));
    }
}
