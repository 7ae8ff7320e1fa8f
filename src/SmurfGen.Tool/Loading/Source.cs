using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>A function that has been read, before the flags apply.</summary>
/// <param name="Title">What to call it at the start of a sentence.</param>
/// <param name="Reference">What to sample.</param>
/// <param name="Settings">Its own settings.</param>
/// <param name="Module">Its own names and ports.</param>
internal sealed record Source(string Title, ReferenceFunction Reference, Settings Settings, ModuleOptions Module)
{
    /// <summary>The design to take in place of a search.</summary>
    public Design? Saved { get; init; }

    /// <summary>The design that a method's attribute names.</summary>
    public DesignReference? DesignReference { get; init; }

    /// <summary>Words a problem at its place in a file; null if there is no file to point into.</summary>
    public Func<Problem, Message?>? Locate { get; init; }

    /// <summary>Whether an input is a float.</summary>
    public Func<int, bool>? IsFloat { get; init; }
}
