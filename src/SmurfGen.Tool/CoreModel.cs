using SmurfGen.Core;
using SmurfGen.Runtime;

namespace SmurfGen.Tool;

internal static class CoreModel
{
    /// <summary>A design's stream core with these weights, which are each output's in turn.</summary>
    public static SteadyStateModel Of(Design design, IEnumerable<double> weights) => new(
        [.. design.Circuit.Inputs.Select(input => input.Domain.Min)],
        [.. design.Circuit.Inputs.Select(input => input.Domain.Max)],
        [.. design.SteadyState.Chains.Select(chain => chain.Input)],
        [.. design.SteadyState.Chains.Select(chain => chain.States)],
        [.. weights],
        design.SteadyState.Range.Min,
        design.SteadyState.Range.Max);
}
