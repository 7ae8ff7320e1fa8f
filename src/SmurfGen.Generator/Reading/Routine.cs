using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Reading.Statics;
using SmurfGen.Generator.Reading.Symbols;

namespace SmurfGen.Generator.Reading;

/// <summary>A method, local function, lambda or static field's initialiser, with its type arguments fixed.</summary>
/// <param name="Number">Its place in the order of first use, which no name or file order affects.</param>
/// <param name="Instance">What it is.</param>
/// <param name="Enclosing">For a local function or lambda, the member that holds it.</param>
/// <param name="Use">Where it is first used.</param>
internal sealed record Routine(int Number, Instance Instance, Body? Enclosing, SyntaxNode Use)
{
    /// <summary>The annotated method as the interpreter calls it, with every parameter by value.</summary>
    public bool IsEntry => Number == 0;

    public Assembler Code { get; } = new();

    public List<Routine> Callees { get; } = [];

    public List<StaticField> Fields { get; } = [];
}
