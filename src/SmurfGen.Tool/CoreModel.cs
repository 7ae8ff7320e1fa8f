using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Runtime;

namespace SmurfGen.Tool;

internal static class CoreModel
{
    /// <summary>A circuit's stream core with these weights, which are each output's in turn.</summary>
    public static SteadyStateModel Of(Circuit circuit, SteadyState core, IEnumerable<double> weights) => new(
        [.. circuit.Inputs.Select(input => input.Domain.Min)],
        [.. circuit.Inputs.Select(input => input.Domain.Max)],
        [.. core.Chains.Select(chain => chain.Input)],
        [.. core.Chains.Select(chain => chain.States)],
        [.. weights],
        core.Range.Min,
        core.Range.Max);
}
