using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Testing;

/// <summary>Puts the search's three promises to one seeded function.</summary>
internal sealed class SearchTrial(int seed, int inputs, Objective? minimize = null)
{
    private readonly CompiledFunction reference = CompiledFunction.Smooth(seed, inputs);

    /// <summary>Settings that a user might well try by hand.</summary>
    public Settings Ordinary
    {
        get
        {
            var random = new Random(seed);
            int[][] chains =
                inputs <= 2 ? [[2], [3], [4], [4], [6], [8], [4, 4]] : inputs <= 4 ? [[2], [3], [4]] : [[2], [3]];
            EquatableArray<int> states = new(chains[random.Next(chains.Length)]);
            return new Settings([.. Arrays.Of(inputs, _ => new InputSettings { States = states })])
            {
                StreamLength = 64 << (2 * random.Next(3)),
                Gate = random.Next(2) == 0 ? Gate.Theta : Gate.SigmaDelta,
            };
        }
    }

    /// <summary>A target that <see cref="Ordinary"/> meets, with the room that a sampled mean needs.</summary>
    public double Reachable => 1.02 * reference.Compile(Ordinary).Design!.Accuracy.MeanError;

    public Outcome Search(double meanError) =>
        reference.Compile(reference.Open with { TargetMeanError = new Tolerance(meanError), Minimize = minimize });

    /// <summary>What the search makes least, by the area model; infinite if it refused.</summary>
    public double Cost(Outcome outcome) => outcome.Design?.Circuit is { } circuit
        ? Target.Cells.AreaOf(circuit) * (minimize == Objective.Area ? 1 : circuit.Clocks)
        : double.PositiveInfinity;

    /// <summary>The target that a refusal advises.</summary>
    public static double Advised(Outcome refusal) => Within(refusal.Problems.Single().Cure).OfType<Assignment>()
        .Select(assignment => assignment.Value).OfType<Tolerance>().Single().Value;

    private static IEnumerable<object?> Within(FormattableString text) =>
        text.GetArguments().SelectMany(argument => argument is FormattableString inner ? Within(inner) : [argument]);
}
