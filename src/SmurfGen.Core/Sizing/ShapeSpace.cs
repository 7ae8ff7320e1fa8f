using SmurfGen.Core.Circuits;
using SmurfGen.Core.Tuning;
using States = SmurfGen.Core.EquatableArray<SmurfGen.Core.EquatableArray<int>>;

namespace SmurfGen.Core.Sizing;

/// <summary>The shapes that the user's settings leave open.</summary>
internal sealed class ShapeSpace(Settings settings)
{
    /// <summary>The chains to try on one input, by growing area.</summary>
    private static readonly States Ladder =
    [
        [2], [3], [4], [5], [6], [8], [3, 3], [4, 3], [4, 4], [12], [16], [6, 4], [4, 4, 2], [8, 4], [8, 8], [4, 4, 4],
    ];

    private readonly int[] freeInputs =
        [.. Enumerable.Range(0, settings.Inputs.Count)
            .Where(input => settings.States is null && settings.Inputs[input].States.Count == 0)];

    /// <summary>The most accurate gate first.</summary>
    public IReadOnlyList<Gate> Gates { get; } = settings.Gate is { } gate ? [gate] : [Gate.SigmaDelta, Gate.Theta];

    public IEnumerable<int> StreamLengths => settings.StreamLength is { } length ? [length] : Limits.StreamLengths;

    /// <summary>The one shape of settings without a target.</summary>
    public Shape Default => Make(
        [.. settings.Inputs.Select((_, input) => settings.StatesOf(input, Limits.DefaultStates))],
        settings.StreamLength ?? Limits.DefaultStreamLength,
        settings.Gate ?? Gate.Theta);

    /// <summary>A θ-gate's number cannot be wider than the source.</summary>
    public static bool IsValid(Shape shape) =>
        shape.Codewords <= Limits.MaxWeights && (shape.Gate != Gate.Theta || shape.ThresholdBits <= shape.SourceBits);

    /// <summary>
    /// A shape whose thresholds, unless the user set their width, are wide enough to add next to no error.
    /// </summary>
    public Shape Make(States states, int streamLength, Gate gate)
    {
        int bits = Binary.Log2(streamLength);
        int ample = gate == Gate.Theta ? Math.Min(bits, 10) : new[] { bits + 2, Math.Max(bits, 8), 10 }.Min();
        return new Shape(states, streamLength, gate, settings.ThresholdBits ?? ample);
    }

    /// <summary>The same with thresholds of another width, if the user left that open.</summary>
    public Shape WithThresholdBits(Shape shape, int bits) =>
        shape with { ThresholdBits = settings.ThresholdBits ?? Math.Max(bits, Limits.MinThresholdBits) };

    /// <summary>Every open input on the same rung, smallest first.</summary>
    public IEnumerable<States> Uniform() =>
        Ladder.Select(rung => freeInputs.Aggregate(Default.States, (all, input) => all.With(input, rung))).Distinct();

    /// <summary>One open input a number of rungs higher or lower.</summary>
    public IEnumerable<States> Neighbours(States states, int rungs) =>
        from input in freeInputs
        let rung = Ladder.Span.IndexOf(states[input]) + rungs
        where rung >= 0 && rung < Ladder.Count
        select states.With(input, Ladder[rung]);
}
