using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using SmurfGen.CodeFixes;

namespace SmurfGen.Tests.Generating;

public class CodeFixTests
{
    private const string Approx = "[SmurfApprox(StreamLength = 32)]";
    private const string Identity = "static double F(double x) => x;";

    /// <summary>«before|after» marks what the fix changes.</summary>
    [Theory]
    [InlineData($"public static «|partial »class C {{ {Approx} {Identity} }}")]
    [InlineData($"// Kept.\n[Serializable]\n«|partial »struct C {{ partial class D {{ {Approx} {Identity} }} }}")]
    [InlineData($"partial class C {{ {Approx} public «|static »double F(double x) => x; }}")]
    [InlineData($"partial class C\n{{\n    {Approx}\n    «|static »double F(double x) => x;\n}}")]
    [InlineData($"partial class C {{ [SmurfApprox(StreamLength = «50|64» /* clocks */)] {Identity} }}")]
    [InlineData($"partial class C {{ [SmurfApprox(StreamLength = 32, States = «-3|2»)] {Identity} }}")]
    [InlineData($"partial class C {{ [SmurfApprox(StreamLength = 32, ThresholdBits = «8|5»)] {Identity} }}")]
    [InlineData($"partial class C {{ {Approx} static double F([SmurfStates(2, «1|2»)] double x) => x; }}")]
    [InlineData($"partial class C {{ [SmurfApprox(StreamLength = 32, Name = «\"1\"|\"FSmurf\"»)] {Identity} }}")]
    [InlineData(
        $"partial class C {{ {Approx} {Identity} [SmurfApprox«|(Name = \"F2Smurf\")»] static float F(float x) => x; }}")]
    [InlineData(
        "partial class C { [SmurfApprox(StreamLength = 64, States = «4|3»)] static double F([SmurfStates(16)] double x, [SmurfStates(2, 3, 3)] double y, double z) => 1; }")]
    public async Task TheFixLeavesNothingToReport(string marked)
    {
        string[] parts = marked.Split('«', '|', '»');
        string before = parts[0] + parts[1] + parts[3];
        string after = parts[0] + parts[2] + parts[3];
        using var workspace = new AdhocWorkspace();
        Document document = workspace.AddProject("User", LanguageNames.CSharp).AddDocument("File0.cs", before);
        var actions = new List<CodeAction>();
        await new SmurfCodeFixes().RegisterCodeFixesAsync(
            new CodeFixContext(document, Assert.Single(new UserProject(before).Analyze()), (action, _) =>
                actions.Add(action), default));

        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        Assert.Equal(after, (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString());
        Assert.Empty(new UserProject(after).Analyze());
    }
}
