using System.Globalization;
using System.Text.RegularExpressions;

namespace SmurfGen.Package.Tests;

/// <summary>Follows the tutorial's fenced blocks in order, in a new project with the packed package.</summary>
[Collection(nameof(PackageTests.Packed))]
public sealed class TutorialTests(PackageTests.Packed packed)
{
    private const string Name = "Tutorial";

    private readonly string project = packed.Feed.NewProject(Name, """
        <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
        <ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable>
        """);

    [FactNeeding("bash", "iverilog", "vvp", "yosys")]
    public void EveryStepDoesWhatThePageSays()
    {
        string page = File.ReadAllText(Path.Combine(Programs.RepositoryRoot, "docs", "tutorial.md"));
        string printed = string.Concat(Regex.Matches(page, "```(\\w*)\n(.*?)```", RegexOptions.Singleline)
            .Select(block => Follow(block.Groups[1].Value, block.Groups[2].Value)));

        Assert.InRange(Assert.Single(BothRuns("distance").Distinct()), 0.625 - 0.02, 0.625 + 0.02);
        Assert.InRange(Assert.Single(BothRuns("clocks").Distinct()), 1, 16);
        Assert.All([.. BothRuns("mean error"), .. BothRuns("largest error")], error => Assert.InRange(error, 0, 0.02));
        Assert.Equal(2, Regex.Count(printed, "^PASS", RegexOptions.Multiline));
        Assert.Contains("SB_LUT4", printed);
        Assert.Contains("SB_DFF", printed);

        double[] BothRuns(string label)
        {
            MatchCollection lines = Regex.Matches(printed, $@"^{label}: (\S+)", RegexOptions.Multiline);
            Assert.True(lines.Count == 2, printed);
            return [.. lines.Select(line => double.Parse(line.Groups[1].Value, CultureInfo.CurrentCulture))];
        }
    }

    /// <summary>Does with a block what the reader is told to, and gives what that printed.</summary>
    private string Follow(string language, string block)
    {
        switch (language)
        {
            case "sh":
                ProgramResult result = Programs.Run(project, "bash", "-e", "-c", block);
                Assert.True(result.ExitCode == 0, block + result.Text);
                return result.Output;
            case "csharp":
                File.WriteAllText(Path.Combine(project, "Program.cs"), block);
                return "";
            case "diff":
                Replace("Program.cs", Side('-'), Side('+'));
                return "";
            case "xml":
                Replace($"{Name}.csproj", "</Project>", block + "</Project>");
                return "";
            default:
                throw new NotSupportedException($"The tutorial has a '{language}' block, which no test follows.");
        }

        string Side(char sign) =>
            string.Join('\n', block.Split('\n').Where(line => line.StartsWith(sign)).Select(line => line[1..]));
    }

    private void Replace(string file, string old, string replacement)
    {
        string path = Path.Combine(project, file);
        string text = File.ReadAllText(path);
        Assert.Contains(old, text);
        File.WriteAllText(path, text.Replace(old, replacement));
    }
}
