using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Microsoft.Build.Framework;

namespace SmurfGen.Build;

/// <summary>Warns when a package reference keeps SmurfGen.dll from a program whose generated code calls it.</summary>
public sealed class CheckSmurfRuntime : Microsoft.Build.Utilities.Task
{
    private const string LibraryLeftOut = "SMURF020";

    /// <summary>The assembly that was just compiled.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The project's reference to the package. If it has several, NuGet takes the first.</summary>
    [Required]
    public ITaskItem[] References { get; set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        ITaskItem reference = References[0];
        bool Names(string metadata, params string[] assets) => reference.GetMetadata(metadata).Split(';')
            .Select(asset => asset.Trim()).Intersect(assets, StringComparer.OrdinalIgnoreCase).Any();
        bool included = reference.GetMetadata("IncludeAssets") is "" || Names("IncludeAssets", "all", "runtime");
        string? setting = Names("ExcludeAssets", "runtime") ? "ExcludeAssets"
            : !included ? "IncludeAssets"
            : Names("PrivateAssets", "all") && !Names("Publish", "true") ? "PrivateAssets"
            : Names("Publish", "false") ? "Publish"
            : null;
        if (setting is not null && CallsRuntime())
        {
            string message = $"{setting}=\"{reference.GetMetadata(setting)}\" keeps SmurfGen.dll out of published "
                + "programs, but the generated classes call it and would fail there. "
                + $"Remove {setting} from the PackageReference to SmurfGen.";
            Log.LogWarning(null, LibraryLeftOut, null, null, 0, 0, 0, 0, "{0}", message);
        }

        return true;
    }

    private bool CallsRuntime()
    {
        using var image = new PEReader(File.OpenRead(Assembly));
        MetadataReader metadata = image.GetMetadataReader();
        return metadata.AssemblyReferences
            .Any(handle => metadata.StringComparer.Equals(metadata.GetAssemblyReference(handle).Name, "SmurfGen"));
    }
}
