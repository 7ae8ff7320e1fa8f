using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Generator;

namespace SmurfGen.Tests;

public class DocumentationTests
{
    private static readonly string Root = Programs.RepositoryRoot;

    public static TheoryData<string> Pages =>
    [
        "README.md",
        "CHANGELOG.md",
        .. Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(Root, page)).Order(),
    ];

    /// <summary>
    /// On a help page, the first block shows the diagnostic and the others its cure. The tutorial and the recipes have
    /// tests that run their code.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void CodeCompilesAndLinksLeadSomewhere(string page)
    {
        string text = File.ReadAllText(Path.Combine(Root, page));
        string name = Path.GetFileNameWithoutExtension(page);
        bool showsDiagnostic = new SmurfAnalyzer().SupportedDiagnostics.Any(descriptor => descriptor.Id == name);
        foreach ((int index, Match block) in Regex.Matches(text, "```csharp\n(.*?)```", RegexOptions.Singleline)
            .Where(_ => name is not ("tutorial" or "recipes")).Index())
        {
            UserProject project = Standalone(block.Groups[1].Value);
            Assert.Empty(project.Complaints());
            Assert.Equal(showsDiagnostic && index == 0 ? [name] : [], project.Analyze().Select(found => found.Id));
        }

        Assert.All(Regex.Matches(text, @"\]\((?!https:)([^)#]*)#?([^)]*)\)"), link =>
        {
            string file = link.Groups[1].Value;
            string anchor = link.Groups[2].Value;
            string path = Path.Combine(Root, Path.GetDirectoryName(page)!, file == "" ? Path.GetFileName(page) : file);
            Assert.True(Path.Exists(path) && (anchor == "" || Anchors(path).Contains(anchor)), link.Value);
        });
    }

    [Fact]
    public void EveryDiagnosticHasItsPage() => Assert.All(new SmurfAnalyzer().SupportedDiagnostics, descriptor =>
        Assert.StartsWith(
            $"# {descriptor.Id}: {descriptor.Title}\n", File.ReadAllText(Path.Combine(Root, descriptor.HelpLinkUri))));

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));

    /// <summary>The one file of a new project, with the SDK's implicit usings.</summary>
    private static UserProject Standalone(string code)
    {
        SyntaxTree tree = UserProject.Parse(code, "Program.cs");
        bool isProgram = tree.GetRoot().ChildNodes().OfType<GlobalStatementSyntax>().Any();
        CSharpCompilation empty = UserProject.Empty.RemoveAllSyntaxTrees();
        return new UserProject(empty
            .WithOptions(empty.Options.WithOutputKind(
                isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary))
            .AddSyntaxTrees(tree, UserProject.Parse(
                "global using System; global using System.IO; global using System.Linq;", "Usings.cs")),
            designs: [new("distance.design.json", Saving.FixtureTests.Text("distance"))]);
    }
}
