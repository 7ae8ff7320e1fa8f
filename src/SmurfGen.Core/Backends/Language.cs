using SmurfGen.Core.Lowering;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Backends;

/// <summary>One kind of file in a language.</summary>
/// <param name="Ending">What follows the module's name in the file's name.</param>
/// <param name="Constant">The generated class's constant that holds it.</param>
/// <param name="Summary">A sentence on what it holds.</param>
/// <param name="Write">Gives its text.</param>
public sealed record FileKind(
    string Ending, string Constant, string Summary, Func<Design, ModuleOptions, string> Write)
{
    /// <summary>Whether it holds the stream core, which not every design has.</summary>
    public bool IsStreamCore { get; init; }

    /// <summary>
    /// The start of the file's name, given the module's. A method's module is never renamed, since it begins with its
    /// type and an underscore, so the build need not ask.
    /// </summary>
    public Func<string, string> Stem { get; init; } = module => module;
}

/// <summary>A language in which a design is written out.</summary>
/// <param name="Name">As the tool's flag has it.</param>
/// <param name="Setting">The attribute's property that asks for it.</param>
/// <param name="Files">Its files.</param>
public sealed record Language(string Name, string Setting, IReadOnlyList<FileKind> Files)
{
    public IEnumerable<FileKind> FilesOf(Design design) =>
        Files.Where(file => !file.IsStreamCore || design.SteadyState is not null);
}
