using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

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

    /// <summary>A routine, if there is one, and all that it calls or makes a delegate of.</summary>
    public static List<Routine> Reached(Routine? start)
    {
        List<Routine> routines = start is null ? [] : [start];
        HashSet<int> seen = [.. routines.Select(routine => routine.Number)];
        for (int next = 0; next < routines.Count; next++)
        {
            routines.AddRange(routines[next].Callees.Where(callee => seen.Add(callee.Number)));
        }

        return routines;
    }
}
