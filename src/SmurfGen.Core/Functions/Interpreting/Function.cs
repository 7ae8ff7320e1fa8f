using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// A method and all that it uses, as a flat program that compares by value and holds none of its names.
/// </summary>
/// <param name="InputCount">The method's parameters.</param>
/// <param name="OutputCount">Its results: one, or the elements of its tuple.</param>
/// <param name="Code">Every routine, the method's own first.</param>
/// <param name="Data">The bits that memory starts with: the null array, constant tables and static fields.</param>
/// <param name="Initialisers">The starts of the routines that set static fields, in the order to run them.</param>
/// <param name="Texts">Library signatures and failure messages.</param>
public sealed record Function(
    int InputCount,
    int OutputCount,
    EquatableArray<Instruction> Code,
    EquatableArray<long> Data,
    EquatableArray<int> Initialisers,
    EquatableArray<string> Texts)
{
    private readonly int hash = (InputCount, OutputCount, Code, Data, Initialisers, Texts).GetHashCode();

    // Without setters, a 'with' expression cannot leave the hash stale.
    public int InputCount { get; } = InputCount;

    public int OutputCount { get; } = OutputCount;

    public EquatableArray<Instruction> Code { get; } = Code;

    public EquatableArray<long> Data { get; } = Data;

    public EquatableArray<int> Initialisers { get; } = Initialisers;

    public EquatableArray<string> Texts { get; } = Texts;

    public override int GetHashCode() => hash;
}
