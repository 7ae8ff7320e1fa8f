using Microsoft.CodeAnalysis;
using SmurfGen.Core.Lowering;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Declarations;

/// <summary>
/// The saved design that a method names, and which of its module's options the attribute sets itself.
/// </summary>
/// <param name="Name">The end of the file's path or, after <c>./</c> or <c>../</c>, its path from the folder.</param>
/// <param name="Folder">The folder of the C# file.</param>
/// <param name="SetsInterface">Whether the attribute sets the interface.</param>
/// <param name="SetsAsyncReset">Whether it sets the reset's timing.</param>
/// <param name="SetsActiveHighReset">Whether it sets the reset's level.</param>
public sealed record DesignReference(
    string Name, string Folder, bool SetsInterface, bool SetsAsyncReset, bool SetsActiveHighReset)
{
    public const string Setting = "Design";

    /// <summary>The method's module, with the saved one's function and whatever the attribute leaves unset.</summary>
    public ModuleOptions Merge(ModuleOptions declared, ModuleOptions saved) => declared with
    {
        Source = saved.Source,
        SourceIsFormula = saved.SourceIsFormula,
        Protocol = (SetsInterface ? declared : saved).Protocol,
        Reset = new Reset(
            (SetsAsyncReset ? declared : saved).Reset.Asynchronous,
            (SetsActiveHighReset ? declared : saved).Reset.ActiveHigh),
    };

    /// <summary>Whether a path is one that this could mean. Either slash will do, on every platform.</summary>
    public bool Matches(string path, StringComparison comparison) => Slashed(Name).Split('/')[0] is "." or ".."
        ? Normal(path).Equals(Normal($"{(Folder is "" ? "." : Folder)}/{Name}"), comparison)
        : Normal(path).EndsWith(Normal(Name), comparison);

    internal static DesignReference? Of(AttributeData approx)
    {
        string source = Slashed(approx.ApplicationSyntaxReference?.SyntaxTree.FilePath ?? "");
        return approx.Named(Setting) is not string name ? null : new DesignReference(
            name,
            source.Substring(0, source.LastIndexOf('/') + 1),
            approx.Named("Interface") is not null,
            approx.Named("AsyncReset") is not null,
            approx.Named("ActiveHighReset") is not null);
    }

    private static string Slashed(string path) => path.Replace('\\', '/');

    // By text alone, since an analyzer may not ask the file system.
    private static string Normal(string path)
    {
        var parts = new Stack<string>();
        foreach (string part in Slashed(path).Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts.Count > 0 && parts.Peek() != "..")
            {
                parts.Pop();
            }
            else
            {
                parts.Push(part);
            }
        }

        return "/" + string.Join("/", parts.Reverse());
    }
}
