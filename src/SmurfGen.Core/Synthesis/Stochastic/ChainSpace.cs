using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using States = SmurfGen.Core.Numerics.EquatableArray<SmurfGen.Core.Numerics.EquatableArray<int>>;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>The shapes with chains that the user's settings leave open.</summary>
internal sealed class ChainSpace(Settings settings, CircuitKinds kinds)
{
    // Thresholds of more bits than this round less than chains can fit. A gate that adds makes use of a few bits more
    // than its stream has, until it has a byte.
    private const int AmpleBits = 10;
    private const int BitsBeyondStream = 2;
    private const int Byte = 8;

    /// <summary>The chains to try on one input, by growing area.</summary>
    public static readonly States Ladder =
    [
        [2], [3], [4], [5], [6], [8], [3, 3], [4, 3], [4, 4], [12], [16], [6, 4], [4, 4, 2], [8, 4], [8, 8], [4, 4, 4],
    ];

    private readonly int[] freeInputs =
    [
        .. Enumerable.Range(0, settings.Inputs.Count).Where(input =>
            settings.States is null && settings.Inputs[input] is { States.Count: 0, Segments: null }),
    ];

    /// <summary>
    /// The most accurate gate first.
    /// </summary>
    public IReadOnlyList<Gate> Gates { get; } = settings.Gate is { } gate
        ? [gate]
        : [.. Gate.All.Reverse().Where(g => g != Gate.Sum || kinds.HasFlag(CircuitKinds.SummedChains))];

    public IEnumerable<int> StreamLengths => Limits.StreamLengths.Where(settings.AllowsClocks);

    /// <summary>
    /// The one shape of settings without a target. Open inputs get the most states that fit, up to the default.
    /// </summary>
    public ChainShape Default => Enumerable.Range(Limits.MinStates, Limits.DefaultStates - Limits.MinStates + 1)
        .Select(unset => Make(
            AllStates(unset),
            settings.StreamLength ?? Limits.DefaultStreamLength,
            settings.Gate ?? (settings.SetsSegments ? Gate.Sum : Gate.Theta)))
        .Last(shape => shape.Codewords <= Limits.MaxWeights);

    /// <summary>An input's chains. One that has segments has no chain unless states are set.</summary>
    public static EquatableArray<int> StatesOf(Settings settings, int input, int unset) =>
        settings.StatesOf(input, settings.Inputs[input].Segments is null ? unset : 1);

    public static double Codewords(IEnumerable<EquatableArray<int>> states) =>
        states.SelectMany(chains => chains).Aggregate(1.0, (product, count) => product * count);

    /// <summary>The codewords with every open choice at its smallest.</summary>
    public static double FewestCodewords(Settings settings) => settings.Inputs
        .SelectMany((given, input) => StatesOf(settings, input, Limits.MinStates)
            .Select(states => Digit.RadixOf(Binary.Log2(given.Segments ?? 1), states)))
        .Aggregate(1.0, (product, radix) => product * radix);

    /// <summary>A θ-gate's number cannot be wider than the source.</summary>
    public static bool IsValid(ChainShape shape) => shape.Codewords <= Limits.MaxWeights
        && shape.ThresholdBits <= (shape.Gate.Compares ? shape.SourceBits : Limits.MaxThresholdBits);

    /// <summary>
    /// A circuit of a shape with a table like a tuned one, a rough slope, from which to estimate its area.
    /// </summary>
    public static Circuit Surrogate(Specification spec, ChainShape shape)
    {
        // Tuned tables take as many gates as a slope with this share of noise.
        const double Roughness = 0.3;
        var random = new SeededRandom(7);
        int[] radices = [.. shape.Radices];
        int[] table = Arrays.Of(shape.Codewords, codeword =>
        {
            double slope = radices.Average(radix =>
            {
                codeword = Math.DivRem(codeword, radix, out int digit);
                return digit / (radix - 1.0);
            });
            return (int)Math.Round(
                (((1 - Roughness) * slope) + (Roughness * random.NextShare())) * ((1 << shape.ThresholdBits) - 1));
        });
        return Circuit.Of(new FittedBlock(
            spec.Ports,
            new UnaryDatapath(
                shape.CodeBits,
                new SourceRegister(shape.SourceBits, 0, 0),
                [.. shape.Digits.Select(digit =>
                    Digit.Of(digit.Input, digit.TopBits, digit.States, 0, Straight(shape.StreamBits)))],
                shape.Gate,
                shape.ThresholdBits,
                Straight(shape.Gate.Compares ? shape.ThresholdBits : 0)),
            [.. spec.Ranges.Select((_, output) =>
                new Output([.. table.Skip(output), .. table.Take(output)], new ScaledResult(0, 1)))]));

        static Wiring Straight(int bits) => new([.. Enumerable.Range(0, bits)], 0);
    }

    /// <summary>
    /// A shape whose thresholds, unless the user set their width, are wide enough to add next to no error.
    /// </summary>
    public ChainShape Make(States states, int streamLength, Gate gate)
    {
        EquatableArray<int> topBits = [.. settings.Inputs.Select(input => Binary.Log2(input.Segments ?? 1))];
        int bits = Binary.Log2(streamLength);
        int ample = Math.Min(gate.Compares ? bits : Math.Min(bits + BitsBeyondStream, Math.Max(bits, Byte)), AmpleBits);
        ample = Math.Min(ample + (gate.FractionBits(ample) > 0 ? topBits.Max() : 0), Limits.MaxThresholdBits);
        return new ChainShape(states, topBits, streamLength, gate, settings.ThresholdBits ?? ample);
    }

    /// <summary>The same with thresholds of another width, if the user left that open.</summary>
    public ChainShape WithThresholdBits(ChainShape shape, int bits) =>
        shape with { ThresholdBits = settings.ThresholdBits ?? Math.Max(bits, Limits.MinThresholdBits) };

    /// <summary>Every open input on the same rung, smallest first.</summary>
    public IEnumerable<States> Uniform() => Ladder
        .Select(rung => freeInputs.Aggregate(AllStates(Limits.MinStates), (all, input) => all.With(input, rung)))
        .Distinct();

    /// <summary>One open input a number of rungs higher or lower.</summary>
    public IEnumerable<States> Neighbours(States states, int rungs) =>
        from input in freeInputs
        let rung = Ladder.Span.IndexOf(states[input]) + rungs
        where rung >= 0 && rung < Ladder.Count
        select states.With(input, Ladder[rung]);

    private States AllStates(int unset) => [.. settings.Inputs.Select((_, input) => StatesOf(settings, input, unset))];
}
