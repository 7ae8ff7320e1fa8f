using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Testing;

/// <summary>
/// Really fitted circuits of each kind for seeded functions, on which the area model is fitted and checked.
/// </summary>
internal static class FittedSamples
{
    // One search's runners-up differ in shape, and come at no cost.
    private const int PerSearch = 3;

    public static readonly Kinds[] EachKind =
    [
        Kinds.AnyChains, Kinds.UnarySegments, Kinds.Serial, Kinds.Table, Kinds.Planes, Kinds.TableSum, Kinds.Lines,
        Kinds.Horner,
    ];

    /// <summary>A few circuits of one kind; none if its search missed.</summary>
    public static IEnumerable<Circuit> Of(Kinds kind, int seed, double effort = 1)
    {
        var random = new Random(seed);
        var specification = new Specification(kind, Objective.Area) { Effort = effort };
        if (Kinds.Curves.HasFlag(kind))
        {
            (CompiledOriginal curve, Settings faithful) = CompiledOriginal.Folded(seed, bits: 8 + random.Next(6));
            return DesignCompiler.Shortlist(curve, faithful, specification, CancellationToken.None);
        }

        int inputs =
            ((int[])[1, 1, 1, 2, 2, 2, 3, 4])[random.Next(kind == Kinds.Table ? 4 : kind == Kinds.AnyChains ? 8 : 7)];
        CompiledOriginal original = CompiledOriginal.Smooth(seed, inputs);
        Settings settings = random.Next(5) > 0 ? original.Open : new Settings(
            [.. Arrays.Of(inputs, _ => new InputSettings { Format = new FixedFormat(false, 0, 12) })])
        {
            OutputFormats = [new FixedFormat(true, 3, 12)],
        };
        if (kind == Kinds.AnyChains)
        {
            var job = new Job(original, settings, CancellationToken.None);
            return Arrays.Of(PerSearch, _ => WithChains(job, random));
        }

        // From 1.5% of the range down to 0.05% for one input, and less far for more, or for a plain table.
        double halvings = kind == Kinds.Table ? 4 / inputs : 6 - inputs;
        double error = 0.015 / Math.Pow(2, random.NextDouble() * halvings);
        return DesignCompiler.Shortlist(
            original,
            settings with { TargetMeanError = new Tolerance(error, IsRelative: true) },
            specification,
            CancellationToken.None).DistinctBy(circuit => circuit.Summary).Take(PerSearch);
    }

    private static Circuit WithChains(Job job, Random random)
    {
        int inputs = job.Sampler.Inputs, bits = random.Next(4, 11), most = inputs == 1 ? 12 : 10 - (2 * inputs);
        var shape = new ChainShape(
            [.. Arrays.Of(inputs, _ => ChainSpace.Ladder[random.Next(most)])],
            [.. new int[inputs]],
            1 << bits,
            Gate.All[random.Next(Gate.All.Count)],
            random.Next(2, Math.Min(bits, 7) + 1));
        return Tuner.Tune(job, shape, work: 1e7, []).Circuit;
    }
}
