using SmurfGen.Core.Circuits;
using SmurfGen.Core.Hardware;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Printing;

namespace SmurfGen.Core.Saving;

/// <summary>What a design file holds. The module has no command to regenerate it.</summary>
public sealed record SavedDesign(Design Design, ModuleOptions Module);

/// <summary>
/// The file that keeps a circuit for good; docs/designs.md describes it. No member of a version may change its meaning,
/// and every later release reads every version.
/// </summary>
public static class DesignFile
{
    public const string Ending = ".design.json";

    /// <summary>The most characters or bytes: a few times the largest design with a line for each number.</summary>
    public const int Longest = 8 << 20;

    private const string Format = "SmurfGen design";
    private const int Version = 1;

    // Far beyond any name that a compiler takes.
    private const int LongestName = 4096;
    private const int MostNameParts = 256;

    public static Language Language { get; } = new(
        "design",
        "SaveDesign",
        [new(Ending, "SavedDesign", "The circuit as a saved design, which every later release reads.", Write)]);

    public static DesignFileException TooLong =>
        new(1, 1, $"The file is over {Longest >> 20} MB, which no design is", "Name a file that SmurfGen saved");

    public static string Write(Design design, ModuleOptions module)
    {
        Circuit circuit = design.Circuit;
        Members file =
        [
            ("format", Format),
            ("version", Version),
            ("module", new Members
            {
                { "name", module.QualifiedName },
                { "interface", module.Protocol.Name },
                { "asyncReset", module.Reset.Asynchronous },
                { "activeHighReset", module.Reset.ActiveHigh },
            }),
            ("function", new Members { { module.SourceIsFormula ? "formula" : "source", module.Source.Split('\n') } }),
            ("errors", FigureSections.WriteErrors(design)),
            ("inputs", circuit.Inputs.Zip(module.InputNames, PortSections.Write)),
            ("datapath", DatapathSection.Write(circuit.Datapath)),
            ("results", circuit.Outputs.Select((output, index) =>
                PortSections.Write(output, module.OutputNames.ElementAtOrDefault(index) ?? "", circuit.Datapath))),
            ("streamCore", FigureSections.WriteCore(design.SteadyState)),
        ];
        file.Add("checksums", Checksums.Of(JsonParser.Parse(JsonText.Of(file))));
        string text = JsonText.Of(file) + "\n";

        // A file that cannot be read must fail now, and not in the year when it is needed.
        _ = Read(text);
        return text;
    }

    /// <exception cref="DesignFileException">The text is not a whole, unedited design of a known version.</exception>
    public static SavedDesign Read(string text)
    {
        JsonValue file = text.Length > Longest ? throw TooLong : JsonParser.Parse(text);
        RequireVersion(file);
        EquatableArray<InputPort> inputs =
            file["inputs"].Items(1, Limits.MaxInputs, (input, _) => PortSections.ReadInput(input));
        Datapath datapath = DatapathSection.Read(file["datapath"], inputs.Count);
        EquatableArray<Output> outputs =
            file["results"].Items(1, Limits.MaxOutputs, (result, _) => PortSections.ReadResult(result, datapath));
        var design = new Design(
            new Circuit(inputs, datapath, outputs),
            FigureSections.ReadCore(file["streamCore"], file["errors"], inputs.Count, outputs.Count),
            FigureSections.ReadErrors(file["errors"], inputs.Count, outputs.Count));
        ModuleOptions module = ReadModule(file, design.Circuit);
        Checksums.Verify(file);
        file.RefuseTheUnread();
        return new SavedDesign(design, module);
    }

    private static void RequireVersion(JsonValue file)
    {
        if (file.Content is not Dictionary<string, JsonValue> || file.Find("format")?.Content is not Format)
        {
            throw file.Fault(
                $"is not a saved design: it has no \"format\": \"{Format}\"", "Name a file that SmurfGen saved");
        }

        if (file["version"].Whole(1, int.MaxValue) is > Version and var newer)
        {
            throw file["version"].Fault(
                $"is {newer}, so a newer SmurfGen saved this design; this one reads up to version {Version}",
                "Update SmurfGen");
        }
    }

    private static ModuleOptions ReadModule(JsonValue file, Circuit circuit)
    {
        (JsonValue module, JsonValue? formula) = (file["module"], file["function"].Find("formula"));
        EquatableArray<string> results = PortNames(file["results"], circuit.Outputs.Count, shortest: 0);
        return new ModuleOptions(
            module["name"].Items(1, MostNameParts, (part, _) => Name(part, shortest: 1)),
            PortNames(file["inputs"], circuit.Inputs.Count, shortest: 1),
            results is [""] ? [] : results,
            string.Join("\n", (formula ?? file["function"]["source"]).Items(1, Longest, (line, _) => line.Text())),
            "")
        {
            SourceIsFormula = formula is not null,
            Protocol = module["interface"].OneOf(Protocol.All, known => known.Name),
            Reset = new Reset(module["asyncReset"].Truth(), module["activeHighReset"].Truth()),
        };
    }

    private static EquatableArray<string> PortNames(JsonValue ports, int count, int shortest)
    {
        var taken = new HashSet<string>();
        return ports.Items(
            count, (port, _) => Name(port["name"], shortest) is var name && (name is "" || taken.Add(name))
            ? name
            : throw port["name"].IsNot("a name that no other has"));
    }

    private static string Name(JsonValue json, int shortest) =>
        json.Text() is { Length: <= LongestName } name && name.Length >= shortest && !name.Any(char.IsControl)
            ? name
            : throw json.IsNot($"a name of {shortest} to {LongestName} characters, with no control characters");
}
