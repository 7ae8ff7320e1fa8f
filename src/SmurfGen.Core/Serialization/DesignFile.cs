using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Serialization;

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

    // Figures that no verifier stands behind are saved again in the version that says so.
    private const int Newest = 3;
    private const int FirstVerified = 3;

    // Far beyond any name that a compiler takes.
    private const int LongestName = 4096;
    private const int MostNameParts = 256;

    public static DesignFileException TooLong =>
        new(1, 1, $"The file is over {Longest >> 20} MB, which no design is", "Name a file that SmurfGen saved");

    public static string Write(Design design, ModuleOptions module)
    {
        // A circuit of one fitted block is written without the graph around it, as in version 1.
        FittedBlock? plain = design.Circuit.Sole;
        string Input(int index) => module.InputNames[index];
        string Result(int index) => module.OutputNames.ElementAtOrDefault(index) ?? "";
        ModuleSpec spec = design.ModuleSpec.Behind(module.Protocol).PinnedFor(design.Circuit);
        Members file =
        [
            ("format", Format),
            ("version", design.Accuracy.IsUnverified ? FirstVerified - 1 : Newest),
            ("module", new Members
            {
                { "name", module.QualifiedName },
                { "interface", module.Protocol.Name },
                { "userBits", spec.Protocol is AxiStream { UserBits: > 0 } stream ? stream.UserBits : null },
                { "timing", TimingSection.Write(spec) },
                { "asyncReset", module.Reset.Asynchronous },
                { "activeHighReset", module.Reset.ActiveHigh },
            }),
            ("function", new Members { { module.SourceIsFormula ? "formula" : "source", module.Source.Split('\n') } }),
            ("errors", FigureSections.WriteErrors(design)),
            .. plain is null
                ? GraphSection.Write(design.Circuit, Input, Result)
                : FittedSection.Write(plain, Input, Result),
            ("streamCore", design.SteadyState is { } core ? FigureSections.WriteCore(core) : null),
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
        int version = VersionOf(file);
        bool isFirst = version == 1;
        bool isPlain = isFirst || file.Find("blocks") is null;
        Circuit circuit = isPlain ? Circuit.Of(FittedSection.Read(file)) : GraphSection.Read(file);
        int inputs = circuit.Inputs.Count;
        int results = circuit.Results.Count;
        JsonValue? core = isFirst ? file["streamCore"] : file.Find("streamCore");
        var design = new Design(
            circuit,
            core is null ? null : FigureSections.ReadCore(core, file["errors"], inputs, results),
            FigureSections.ReadErrors(file["errors"], inputs, results, isVerified: version >= FirstVerified));
        design = FigureSections.ReadGuarantees(file["errors"], design);
        ModuleOptions module = ReadModule(file, design.Circuit);
        design = design with { ModuleSpec = TimingSection.Read(file["module"], module.Protocol, circuit) };
        Checksums.Verify(file);
        file.RefuseTheUnread();
        return new SavedDesign(design, module);
    }

    private static int VersionOf(JsonValue file)
    {
        if (file.Content is not Dictionary<string, JsonValue> || file.Find("format")?.Content is not Format)
        {
            throw file.Fault(
                $"is not a saved design: it has no \"format\": \"{Format}\"", "Name a file that SmurfGen saved");
        }

        int version = file["version"].Whole(1, int.MaxValue);
        return version <= Newest ? version : throw file["version"].Fault(
            $"is {version}, so a newer SmurfGen saved this design; this one reads up to version {Newest}",
            "Update SmurfGen");
    }

    private static ModuleOptions ReadModule(JsonValue file, Circuit circuit)
    {
        JsonValue module = file["module"];
        JsonValue? formula = file["function"].Find("formula");
        EquatableArray<string> results = PortNames(file["results"], circuit.Results.Count, shortest: 0);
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
