using System.Text.Json.Nodes;
using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core;
using SmurfGen.Tool.Reports;

namespace SmurfGen.Benchmarks;

/// <summary>Draws the README's plot: one function at one error, by our circuits and by the tool's rivals.</summary>
internal static class AreaPlot
{
    private const double Error = 0.002;

    public static void Print()
    {
        LogarithmicAxis clocks = Charts.Clocks(), areas = Charts.Areas();
        (clocks.Minimum, clocks.Maximum, areas.Title) = (0.7, 1500, "area, µm²");
        PlotModel plot = Charts.Plot($"{Examples.Distance.Name}, mean error 0.2% of its range", clocks, areas);
        Table.Start(plot.Title, "Design", "Area µm²", "Clocks");
        Ours("binary coding", 0, Coding.Binary, [1, 16]);
        Ours("unary coding", 1, Coding.Unary, [16, 256]);
        Ours("the paper's machine", 2, null, [null]);

        string[] compare =
        [
            typeof(Charts).Assembly.Location, "compare", "sqrt(x^2 + y^2)", "--target-mean-error", $"{100 * Error}%",
            "--minimize", "area-clocks", "--liberty", Synthesis.Liberty, "--json",
        ];
        JsonNode result = JsonNode.Parse(Programs.Run(Programs.RepositoryRoot, "dotnet", compare).Output)!;
        MarkerType[] markers = [MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Square];
        foreach ((int index, JsonNode? rival) in result["circuits"]![0]!["comparison"]!["designs"]!.AsArray().Skip(1)
            .Index())
        {
            (string name, double area, int takes) =
                ($"rival: {rival!["kind"]}", (double)rival["area"]!, (int)rival["clocks"]!);
            Table.Row(name, $"{area:N0}", $"{takes}");
            plot.Dots(name, index == 0 ? OxyColors.Silver : OxyColors.Black, 4.5, [(takes, area)]).MarkerType =
                markers[index];
        }

        string path = Path.Combine(Programs.RepositoryRoot, "docs", "images", "area-clocks.svg");
        File.WriteAllText(path, Charts.Svg(plot, "area", 640, 420) + "\n");
        Console.WriteLine($"\nWrote {path}.");

        void Ours(string name, int colour, Coding? coding, int?[] bounds)
        {
            (double Clocks, double Area)[] points =
            [
                .. bounds.Select(most => FamilyTables.Search(Examples.Distance, Error, settings => coding is null
                        ? settings
                        : settings with { Minimize = Objective.Area, Coding = coding, MaxClocks = most }))
                    .Select(run => ((double)run.Circuit!.Clocks, run.Area)).Distinct(),
            ];
            Array.ForEach(points, point => Table.Row(name, $"{point.Area:N0}", $"{point.Clocks}"));
            var line = plot.Line(name, Charts.Colours[colour], points);
            (line.MarkerType, line.MarkerSize, line.MarkerFill) = (MarkerType.Circle, 4.5, Charts.Colours[colour]);
        }
    }
}
