using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Runtime;

namespace SmurfGen.Tool.Common;

internal static class CoreModel
{
    /// <summary>A circuit's stream core with these weights, which are each output's in turn.</summary>
    public static SteadyStateModel Of(Circuit circuit, SteadyState core, IEnumerable<double> weights) =>
        new(new CircuitDescriptor(version: 2)
        {
            Domains = [.. circuit.Inputs.Select(input => (double[])[input.Domain.Min, input.Domain.Max])],
            CoreChains = [.. core.Chains.Select(chain => (int[])[chain.Input, chain.States])],
            Weights = [.. weights],
            WeightRange = [core.Range.Min, core.Range.Max],
        });
}
