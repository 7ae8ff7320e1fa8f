using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;

namespace SmurfGen.Core.Driver;

/// <summary>
/// With no target and no shape, a result with a format is faithful. For a whole number that means exact.
/// </summary>
internal static class DefaultRounding
{
    /// <summary>
    /// The settings with that default, if it applies. Measurements have no exact value to be faithful to.
    /// </summary>
    public static Settings For(ReferenceFunction reference, Settings settings) =>
        reference.Spans is null && settings.OutputFormats.Any(format => format is not null)
        && settings is { TargetMeanError: null, LimitsLargestError: false, ShapeSettings: [] }
            ? settings with { Rounding = Rounding.Faithful, IsRoundingDefault = true }
            : settings;

    /// <summary>The settings as the user gave them.</summary>
    public static Settings Asked(Settings settings) => settings.IsRoundingDefault
        ? settings with { Rounding = null, IsRoundingDefault = false, OneCodeOff = [] }
        : settings;

    /// <summary>
    /// What to search for if no exact circuit was found: the last bit of a value that a method rounds from floating
    /// point is often an accident, so such a result may be one code off. Null if there is no such result.
    /// </summary>
    public static Settings? OneCodeOff(Settings settings, SearchState search)
    {
        if (settings is not { IsRoundingDefault: true, OneCodeOff: [] })
        {
            return null;
        }

        bool[] rounded =
            Arrays.Of(search.Function.Outputs, output => settings.IsWhole(output) && RoundsReals(search, output));
        return rounded.Contains(true) ? settings with { OneCodeOff = [.. rounded] } : null;
    }

    private static bool RoundsReals(SearchState search, int output)
    {
        if (search.Witnesses.Traced.Trace is { Passed: null } trace)
        {
            return ValuesOf(trace.Results[output]).Overlaps(trace.RealRoundings);
        }

        // Only a whole-number input is converted by a cast that saturates.
        return search.Function is ProgramFunction { Function.Code: var code } && code.Any(i =>
            i.Op == Op.Convert && Casts.IsReal(Casts.Unpack(i.C).From) && (Overflow)i.D != Overflow.Saturate);
    }

    /// <summary>The nodes whose values reach a result, and do not only decide a comparison on the way.</summary>
    private static HashSet<Node> ValuesOf(Node result)
    {
        HashSet<Node> reached = [result];
        foreach (Node node in Enumerable.Reverse(Node.Feeding([result])))
        {
            if (node.Kind != NodeKind.Less && reached.Contains(node))
            {
                reached.UnionWith(node.Operands);
            }
        }

        return reached;
    }
}
