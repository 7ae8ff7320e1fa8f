using SmurfGen.Core.Backends;
using SmurfGen.Core.Backends.Software;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Backends.Vhdl;
using SmurfGen.Core.Serialization;

namespace SmurfGen.Core.Driver;

/// <summary>Every way in which a design can be written out.</summary>
public static class OutputLanguages
{
    public static Language Design { get; } = new(
        "design",
        "SaveDesign",
        [
            new(
                DesignFile.Ending,
                "SavedDesign",
                "The circuit as a saved design, which every later release reads.",
                DesignFile.Write),
        ]);

    /// <summary>The tool's default comes first.</summary>
    public static IReadOnlyList<Language> All { get; } =
        [VerilogFiles.Language, VhdlFiles.Language, CModel.Language, PythonModel.Language, Design];
}
