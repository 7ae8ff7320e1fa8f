using System.Globalization;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;

namespace SmurfGen.Tests.Fitting;

public class SearchSpaceTests
{
    /// <summary>
    /// Release 0.3.0 wrote the fixture, with a line for each valid choice of up to three settings: the settings | the
    /// kinds that it searched | what it made least | the kinds that it fell back on. Never renew it.
    /// </summary>
    [Fact]
    public void ReleasedSettingsKeepTheirMeaning()
    {
        string[] lines = File.ReadAllLines(
            Path.Combine(Programs.RepositoryRoot, "tests/SmurfGen.Tests/Fitting/ReleasedSearchSpaces.txt"));
        Assert.NotEmpty(lines);
        Assert.All(lines, line =>
        {
            string settings = line.Split('|')[0].Trim();
            var space = SearchSpace.Of(Parse(settings));
            Assert.Equal(line, $"{settings} | {space.Kinds} | {space.Cost} | {space.Fallback?.Kinds}".Trim());
        });
    }

    private static Settings Parse(string text)
    {
        Dictionary<string, string> values = text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(pair => pair.Split('=')[0], pair => pair.Split('=')[1]);
        return new Settings([new InputSettings { Segments = Whole("segments"), Format = Format("input") }])
        {
            TargetMeanError = Value("target") is { } target
                ? new Tolerance(double.Parse(target, CultureInfo.InvariantCulture))
                : null,
            Minimize = Value("minimize") is { } cost ? Enum.Parse<Objective>(cost) : null,
            Coding = Value("coding") is { } coding ? Enum.Parse<Coding>(coding) : null,
            Gate = Gate.All.SingleOrDefault(gate => gate.Name == Value("gate")),
            States = Whole("states"),
            ThresholdBits = Whole("bits"),
            MaxClocks = Whole("clocks"),
            OutputFormats = [Format("result")],
        };

        string? Value(string name) => values.GetValueOrDefault(name);

        int? Whole(string name) => Value(name) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : null;

        FixedFormat? Format(string name) => Value(name) is { } value ? FixedFormat.Parse(value) : null;
    }
}
