using System.Diagnostics;

namespace SmurfGen.Benchmarks;

/// <summary>What the generator adds to a cold build from the package, and to each keystroke in an editor.</summary>
internal static class BuildTime
{
    public static void Print()
    {
        using var feed = new PackageFeed();
        Table.Start(
            "Cold `dotnet build`, no compiler server, best of three", "Default two-input functions", "Time", "Added");
        double none = Build(feed, 0);
        foreach (int count in (int[])[10, 100])
        {
            double time = Build(feed, count);
            Table.Row($"{count}", $"{time:F1} s", $"{time - none:F1} s");
        }

        Table.Start("Generator and analyzer after an edit, ten functions, median of 200", "Edit", "Time");
        Table.Row("in another file", $"{Edit("Other"):F1} ms");
        Table.Row("in the functions' file", $"{Edit("Beside"):F1} ms");
    }

    private static string Functions(int count) => UserProject.Class(string.Join(
        "\n",
        Enumerable.Range(0, count)
            .Select(i =>
                (Examples.Hartley with { Body = $"Math.Sin(x + {i} / 100.0) * Math.Cos(y)" }).Method("", $"F{i}"))
            .Append("public static int Beside => 0;")));

    private static double Build(PackageFeed feed, int count)
    {
        string folder = feed.NewProject($"Build{count}", "<TargetFramework>net10.0</TargetFramework>");
        File.WriteAllText(Path.Combine(folder, "C.cs"), "using System;\nusing SmurfGen;\n" + Functions(count));
        PackageFeed.Dotnet(folder, "restore");
        return Enumerable.Range(0, 3).Min(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            PackageFeed.Dotnet(folder, "build", "--no-restore", "--no-incremental", "-p:UseSharedCompilation=false");
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        });
    }

    private static double Edit(string member)
    {
        var project = new UserProject(Functions(10), "public static class D { public static int Other => 0; }");
        double[] times = new double[200];
        for (int edit = 0; edit < times.Length; edit++)
        {
            project = project.Edit($"{member} => {edit};", $"{member} => {edit + 1};");
            times[edit] = (project.Driver.GetTimingInfo().ElapsedTime + project.AnalyzerTime()).TotalMilliseconds;
        }

        return times.Order().ElementAt(times.Length / 2);
    }
}
