using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Saving;

public class DesignFileTests
{
    private const int Theta = 0;
    private const int Serial = 5;
    private const int Plane = 6;

    [Fact]
    public void EveryKindOfDesignComesBackAsItWas() => Assert.All(Enumerable.Range(-30, 100), seed =>
    {
        var random = new RandomCircuit(seed);
        ModuleOptions module = random.Options with
        {
            Protocol = Protocol.All[seed & 1],
            Source = "\"θ\" \\ \t\r\n\u2028 \ud800 */",
            SourceIsFormula = seed % 3 == 0,
            Regenerate = "",
        };
        Design design = random.Design with { ModuleSpec = ModuleSpec.Plain.Behind(module.Protocol) };
        Assert.Equal(new SavedDesign(design, module), DesignFile.Read(DesignFile.Write(design, module)));
    });

    [Fact]
    public void LayoutLineEndingsOrderAndSpellingDoNotMatter()
    {
        string text = Text(Theta);
        var reversed = new JsonObject(JsonNode.Parse(text)!.AsObject().Reverse()
            .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone())));
        string[] variants =
        [
            "\uFEFF" + text.Replace("\n", "\r\n"),
            reversed.ToJsonString(),
            reversed.ToJsonString(new JsonSerializerOptions { WriteIndented = true }),
            text.Replace("\"mean\": 0.01", "\"me\\u0061n\": 1.0e-2"),
        ];
        Assert.DoesNotContain(text, variants);
        Assert.All(variants, variant => Assert.Equal(DesignFile.Read(text), DesignFile.Read(variant)));
    }

    [Theory]
    [InlineData(Theta, "version", "4", "a newer SmurfGen")]
    [InlineData(Theta, "format", "\"other\"", "is not a saved design")]
    [InlineData(Theta, "datapath.kind", "\"ternary\"", "must be \"unary\" or \"serial\" or \"plane\"")]
    [InlineData(Theta, "datapath.source.taps", "8", "through all")]
    [InlineData(Theta, "datapath.source.bits", "31", "from 2 to 12")]
    [InlineData(Theta, "datapath.digits.0.number.sourceBits", "[0, 0]", "twice")]
    [InlineData(Theta, "datapath.digits.0.firstState", "16", "'datapath.digits[0].firstState' is 16")]
    [InlineData(Theta, "results.0.thresholds", "[1]", "has 1 item, but must have")]
    [InlineData(Theta, "results.0.thresholds.1", "0.5", "a whole number")]
    [InlineData(Theta, "streamCore.states.0", "[16, 16, 16]", "the limit is 1024")]
    [InlineData(Theta, "inputs.0.name", "\"a\\u001b\"", "no control characters")]
    [InlineData(Theta, "errors.results.0.mean", "0.001", "'errors' does not match its checksum")]
    [InlineData(Theta, "datapath.source.start", "1", "'datapath' does not match its checksum")]
    [InlineData(Theta, "comment", "\"mine\"", "'comment' does not belong")]
    [InlineData(Serial, "datapath.places", "24", "more than 24 clocks")]
    [InlineData(Plane, "results.0.thresholds.0", "-1", "from 0 to")]
    public void AnEditIsNamedByPlaceAndCause(int seed, string path, string value, string cause)
    {
        JsonNode file = JsonNode.Parse(Text(seed))!;
        string[] steps = path.Split('.');
        JsonNode owner = steps[..^1].Aggregate(file, (node, s) => int.TryParse(s, out int i) ? node[i]! : node[s]!);
        _ = owner is JsonArray
            ? owner[int.Parse(steps[^1], CultureInfo.InvariantCulture)] = JsonNode.Parse(value)
            : owner[steps[^1]] = JsonNode.Parse(value);
        string text = file.ToJsonString();

        var fault = Assert.Throws<DesignFileException>(() => DesignFile.Read(text));
        Assert.Contains(cause, fault.Message);
        if (!cause.Contains("checksum") && path is not ("format" or "datapath.places" or "streamCore.states.0"))
        {
            Assert.StartsWith(JsonNode.Parse(value)!.ToJsonString(), text[(fault.Column - 1)..]);
        }
    }

    [Theory]
    [InlineData("", 1, 1, "is empty")]
    [InlineData("{\r\n  \"a\": [1,\r\n]}", 3, 1, "where a value should be")]
    [InlineData("{\n<<<<<<< ours", 2, 1, "merge conflict")]
    [InlineData("{\"a\": 1,\n \"a\": 2}", 2, 7, "'a' is there twice")]
    [InlineData("[1e999]", 1, 2, "out of range")]
    [InlineData("[NaN]", 1, 2, "not JSON")]
    [InlineData("{} {}", 1, 4, "the end of the file")]
    [InlineData("[]", 1, 1, "not a saved design")]
    public void BadJsonIsNamedByLineAndColumn(string text, int line, int column, string cause)
    {
        var fault = Assert.Throws<DesignFileException>(() => DesignFile.Read(text));
        Assert.Equal((line, column), (fault.Line, fault.Column));
        Assert.Contains(cause, fault.Message);
    }

    [Theory]
    [InlineData("[", 1_000_000, "nests deeper")]
    [InlineData("0,", 1_000_000, "more values")]
    [InlineData("9", 1_000_000, "too long")]
    [InlineData(" ", DesignFile.Longest, "over 8 MB")]
    public void AnOversizedFileIsRefused(string part, int times, string cause) => Assert.Contains(
        cause,
        Assert.Throws<DesignFileException>(() => DesignFile.Read("[" + string.Concat(Enumerable.Repeat(part, times))))
            .Message);

    [Fact]
    public void EveryTruncationIsSaidToBeOne()
    {
        string text = Text(Serial).TrimEnd();
        foreach (int length in Enumerable.Range(1, text.Length - 1).Where(n => n % 5 == 0 || n > text.Length - 9))
        {
            var fault = Assert.Throws<DesignFileException>(() => DesignFile.Read(text[..length]));
            Assert.Contains("cut short", fault.Message);
            Assert.Equal(text[..length].Count('\n') + 1, fault.Line);
        }
    }

    [Fact]
    public void NumbersAreReadToTheNearestDouble()
    {
        var random = new Random(1);
        IEnumerable<string> texts = Enumerable.Range(0, 4000)
            .Select(i => i % 2 == 0
                ? $"{random.NextInt64(1, long.MaxValue) >> random.Next(60)}e{random.Next(-345, 289)}"
                : BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0L << 48))
                    .ToString(CultureInfo.InvariantCulture))
            .Concat(["9007199254740993", "9007199254740995", "1.7976931348623157e308", "-0.84551240822557", "4e-324"]);
        Assert.All(texts, text =>
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), JsonParser.Parse(text).Content));
    }

    [Fact]
    public void DamagedTextIsRefusedOrIsTheSameDesign()
    {
        const string Characters = "{}[]\",:.-+eE0123456789 \n\\utfn\0θ";
        var random = new Random(2);
        foreach (string text in Arrays.Of(RandomCircuit.Kinds, Text))
        {
            SavedDesign original = DesignFile.Read(text);
            for (int trial = 0; trial < 200; trial++)
            {
                int at = random.Next(text.Length - 40);
                int from = random.Next(text.Length - 40);
                string damaged = text.Remove(at, random.Next(2) * random.Next(1, trial % 8 == 0 ? 40 : 2)).Insert(
                    at,
                    trial % 4 == 0
                        ? text.Substring(from, random.Next(40))
                        : $"{Characters[from % Characters.Length]}");
                Assert.Equal(original, TryRead(damaged) ?? original);
            }
        }
    }

    /// <summary>
    /// With the checksums made good, only the reader's rules stand between a number and the back ends.
    /// </summary>
    [Fact]
    public void WhateverIsAcceptedIsASoundCircuit()
    {
        int[] edges = [-31, -1, 0, 1, 2, 3, 4, 5, 8, 12, 13, 16, 17, 20, 21, 24, 30, 31, 32, 65536, int.MaxValue];
        var random = new Random(3);
        int accepted = 0;
        for (int seed = -8; seed < 6 * RandomCircuit.Kinds; seed++)
        {
            string text = seed < 4 * RandomCircuit.Kinds ? Text(seed) : GraphText(seed);
            for (int trial = 0; trial < 40; trial++)
            {
                // Named numbers shape the circuit, and would be lost among the tables' entries.
                string shaping = text[..text.IndexOf("\"streamCore\"", StringComparison.Ordinal)];
                MatchCollection numbers =
                    new Regex(trial % 8 == 0 ? @"(?<=[ \[])-?\d+(?=[,\]])" : @"(?<="": )-?\d+(?![.\d])")
                    .Matches(shaping, text.IndexOf("\"inputs\"", StringComparison.Ordinal));
                Match number = numbers[random.Next(numbers.Count)];
                string edited = Sealed(text.Remove(number.Index, number.Length)
                    .Insert(number.Index, $"{edges[random.Next(edges.Length)]}"));
                if (edited != text && TryRead(edited) is not null)
                {
                    text = edited;
                    accepted++;
                }
            }

            (Design design, ModuleOptions module) = DesignFile.Read(text);
            int[][] inputs = RandomCircuit.RawInputs(design.Circuit, 4);
            int[][] results = RandomCircuit.Stepped(design.Circuit, inputs);
            Assert.Equal(results, inputs.Select(design.Circuit.NewPointModel()));
            if (seed is >= -2 and < RandomCircuit.Kinds)
            {
                Assert.Equal(results, inputs.Select(Probe.Attach(design, module).EvaluateRaw));
            }
        }

        Assert.InRange(accepted, 100, 1000);
    }

    [Theory]
    [InlineData("\"input0\"", "\"sum99\"", "the name of an input or of an earlier block's result")]
    [InlineData("\"kind\": \"quotient\"", "\"kind\": \"select\"", "must have 3 arguments")]
    [InlineData("\"kind\": \"quotient\"", "\"kind\": \"cube\"", "but must be \"fitted\" or")]
    [InlineData("\"u0.6\",\n      \"serial\"", "\"s1.6\", \"serial\"", "must have unsigned formats")]
    [InlineData("\"u0.6\",\n      \"serial\"", "\"u0.7\", \"serial\"", "input ports that differ from its arguments")]
    [InlineData("[-1]", "[-0.1]", "too many binary places")]
    [InlineData("\"codeBits\": 8", "\"codeBits\": 4", "as many code bits as its values need")]
    public void AGraphThatCannotBeBuiltIsRefused(string from, string to, string cause) => Assert.Contains(
        cause,
        Assert.Throws<DesignFileException>(() => DesignFile.Read(Sealed(FixtureTests.Text("atan2").Replace(from, to))))
            .Message);

    [Fact]
    public void ADesignIsSavedAgainAsItWasButForItsVersion() => Assert.All(FixtureTests.Names, (string name) =>
    {
        (Design design, ModuleOptions module) = DesignFile.Read(FixtureTests.Text(name));
        string again = DesignFile.Write(design, module);
        JsonNode was = JsonNode.Parse(FixtureTests.Text(name))!;
        was["version"] = 2;
        Assert.Equal(design, DesignFile.Read(again).Design);

        // A graph of one table is written without the graph around it.
        if (design.Circuit.Sole is null || was["blocks"] is null)
        {
            Assert.Equal(was.ToJsonString(), JsonNode.Parse(again)!.ToJsonString());
        }
    });

    private static string GraphText(int seed)
    {
        var graph = new Graphs.RandomGraph(seed);
        return DesignFile.Write(graph.Design, graph.Options);
    }

    private static string Text(int seed)
    {
        var random = new RandomCircuit(seed, inputs: 1 + (seed % 2));
        return DesignFile.Write(random.Design, random.Options);
    }

    private static string Sealed(string text) => text[..text.IndexOf("\"checksums\"", StringComparison.Ordinal)]
        + $"\"checksums\": {JsonText.Of(Checksums.Of(JsonParser.Parse(text)), "  ")}\n}}\n";

    private static SavedDesign? TryRead(string text)
    {
        try
        {
            return DesignFile.Read(text);
        }
        catch (DesignFileException fault) when (fault.Line > 0 && fault.Column > 0)
        {
            return null;
        }
    }
}
