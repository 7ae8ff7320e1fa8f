using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Stochastic;

namespace SmurfGen.Testing;

/// <summary>
/// Really fitted circuits of each kind for seeded functions, on which the area model is fitted and checked.
/// </summary>
internal static class FittedSamples
{
    // One search's runners-up differ in shape, and come at no cost.
    private const int PerSearch = 3;

    public static readonly CircuitKinds[] EachKind =
    [
        CircuitKinds.AnyChains, CircuitKinds.UnarySegments, CircuitKinds.Serial, CircuitKinds.Table,
        CircuitKinds.Planes, CircuitKinds.TableSum, CircuitKinds.Lines, CircuitKinds.Horner,
    ];

    /// <summary>A few circuits of one kind; none if its search missed.</summary>
    public static IEnumerable<Circuit> Of(CircuitKinds kind, int seed, double effort = 1)
    {
        var random = new Random(seed);
        var specification = new SearchSpace(kind, Objective.Area) { Effort = effort };
        if (CircuitKinds.Curves.HasFlag(kind))
        {
            (CompiledFunction curve, Settings faithful) = CompiledFunction.Folded(seed, bits: 8 + random.Next(6));
            return DesignCompiler.Shortlist(curve, faithful, specification, CancellationToken.None);
        }

        int inputs =
            ((int[])[1, 1, 1, 2, 2, 2, 3, 4])[
                random.Next(kind switch { CircuitKinds.Table => 4, CircuitKinds.AnyChains => 8, _ => 7 })];
        CompiledFunction reference = CompiledFunction.Smooth(seed, inputs);
        Settings settings = random.Next(5) > 0 ? reference.Open : new Settings(
            [.. Arrays.Of(inputs, _ => new InputSettings { Format = new FixedFormat(false, 0, 12) })])
        {
            OutputFormats = [new FixedFormat(true, 3, 12)],
        };
        if (kind == CircuitKinds.AnyChains)
        {
            var search = new SearchState(reference, settings, CancellationToken.None);
            return Arrays.Of(PerSearch, _ => WithChains(search, random));
        }

        // From 1.5% of the range down to 0.05% for one input, and less far for more, or for a plain table.
        double halvings = kind == CircuitKinds.Table ? 4 / inputs : 6 - inputs;
        double error = 0.015 / Math.Pow(2, random.NextDouble() * halvings);
        return DesignCompiler.Shortlist(
            reference,
            settings with { TargetMeanError = new Tolerance(error, IsRelative: true) },
            specification,
            CancellationToken.None).DistinctBy(circuit => circuit.Summary).Take(PerSearch);
    }

    private static Circuit WithChains(SearchState search, Random random)
    {
        int inputs = search.Sampler.Inputs;
        int bits = random.Next(4, 11);
        int most = inputs == 1 ? 12 : 10 - (2 * inputs);
        var shape = new ChainShape(
            [.. Arrays.Of(inputs, _ => ChainSpace.Ladder[random.Next(most)])],
            [.. new int[inputs]],
            1 << bits,
            Gate.All[random.Next(Gate.All.Count)],
            random.Next(2, Math.Min(bits, 7) + 1));
        return Tuner.Tune(new Specification(search), search, shape, work: 1e7, []).Circuit;
    }
}
