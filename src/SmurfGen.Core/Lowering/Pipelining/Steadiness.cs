using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>
/// Finds the values that stand still for as long as a reader needs them, in a circuit whose inputs are held. A later
/// stage can read such a value from its first register, and needs no further ones to keep it in step.
/// </summary>
/// <remarks>
/// The inputs are steady, and so is whatever follows from steady values alone. Another block's registers are steady
/// too, since a block's arguments hold while it runs.
/// </remarks>
internal sealed class Steadiness
{
    private readonly bool[] isSteady;
    private readonly bool[] settles;

    /// <param name="graph">The circuit.</param>
    /// <param name="isHeld">Whether each input is held.</param>
    public Steadiness(StepGraph graph, Func<int, bool> isHeld)
    {
        isSteady = new bool[graph.Count];
        settles = new bool[graph.Count];
        foreach (Step step in graph.Steps.OrderBy(step => !step.IsRegistered))
        {
            isSteady[step.Index] = step.Statement switch
            {
                null => isHeld(step.Index),
                Register => false,
                _ => step.Sources.TrueForAll(source => Holds(source, step)),
            };
            settles[step.Index] = isSteady[step.Index] || (step.IsRegistered
                ? step.Statement?.Origin.Length > 0
                : step.Sources.TrueForAll(source => settles[source.Index]));
        }
    }

    public bool Holds(Step source, Step reader) =>
        isSteady[source.Index] || (settles[source.Index] && source.Statement!.Origin != reader.Statement!.Origin);
}
