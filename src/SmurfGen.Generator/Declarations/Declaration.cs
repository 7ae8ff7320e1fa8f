using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Declarations;

/// <summary>
/// Where the generated class goes and what it is called: all that the emitter needs beside the design.
/// </summary>
/// <param name="Namespace">As C# source, keywords escaped; empty for the global namespace.</param>
/// <param name="Containers">
/// The enclosing types as C# source, outermost first: <c>partial struct Box&lt;T&gt;</c>.
/// </param>
/// <param name="Accessibility">The generated class's access modifiers.</param>
/// <param name="ClassName">The generated class's name, without <c>@</c>.</param>
/// <param name="MethodName">The annotated method's name, without <c>@</c>.</param>
/// <param name="Parameters">The method's parameters that hold inputs.</param>
/// <param name="Results">Its result or each element of its tuple, and then its <c>out</c> parameters.</param>
/// <param name="Module">The names and ports of its hardware.</param>
/// <param name="Languages">The names of the languages whose files the class is to hold.</param>
public sealed record Declaration(
    string Namespace,
    EquatableArray<string> Containers,
    string Accessibility,
    string ClassName,
    string MethodName,
    EquatableArray<Parameter> Parameters,
    EquatableArray<Scalar> Results,
    ModuleOptions Module,
    EquatableArray<string> Languages)
{
    public EquatableArray<Scalar> Inputs => Parameter.Inputs(Parameters);

    /// <summary>The results that the method returns.</summary>
    public IReadOnlyList<Scalar> Returned => [.. Results.Where(result => result.Out is null)];

    /// <summary>Null if the class cannot call the method.</summary>
    public MethodCall? Call { get; init; }

    /// <summary>The extern alias, without <c>@</c>, if the project sees SmurfGen.dll only through one.</summary>
    public string? LibraryAlias { get; init; }

    /// <summary>The method's list of parameters or arguments, given the text for those that hold inputs.</summary>
    /// <param name="inputs">That text.</param>
    /// <param name="ofResult">What follows <c>out</c> for a result, by its number.</param>
    public IReadOnlyList<string> WithOuts(IEnumerable<string> inputs, Func<int, string> ofResult)
    {
        List<string> all = [.. inputs];
        for (int output = Returned.Count; output < Results.Count; output++)
        {
            all.Insert(Results[output].Out!.Value.Ordinal, "out " + ofResult(output));
        }

        return all;
    }
}
