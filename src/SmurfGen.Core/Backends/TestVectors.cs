using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Backends;

/// <summary>The raw numbers at the input ports, and those that the result ports must then give.</summary>
public sealed record TestVector(int[] Inputs, int[] Results);

/// <summary>What every language's test bench checks.</summary>
public static class TestVectors
{
    // Keeps a run in Icarus Verilog to a few seconds.
    private const int MostClocks = 1 << 17;
    private const int MostVectors = 256;

    /// <summary>
    /// Every combination of raw numbers if there are few; otherwise the corners, then a Latin hypercube.
    /// </summary>
    public static IReadOnlyList<TestVector> For(Circuit circuit)
    {
        Func<int[], int[]> model = circuit.NewPointModel();
        return [.. Inputs(circuit).Select(inputs => new TestVector(inputs, model(inputs)))];
    }

    /// <summary>A vector's tlast, which gives packets of one word and of several, or the bits of its tuser.</summary>
    public static long Sideband(string name, int vector) =>
        name == "tlast" ? vector % 5 is 1 or 2 ? 1 : 0 : (long)(SplitMix.Mix((ulong)vector + 1) >> 1);

    private static IEnumerable<int[]> Inputs(Circuit circuit)
    {
        (int Min, int Max)[] ranges =
            [.. circuit.Inputs.Select(input => (input.Carrier.MinCode, input.Carrier.MaxCode))];
        int count = Math.Min(MostVectors, MostClocks / circuit.Clocks);
        if (circuit.Inputs.Sum(input => input.Bits) <= Binary.Log2(count))
        {
            return ranges.Aggregate<(int Min, int Max), IEnumerable<int[]>>([[]], (earlier, range) =>
                from value in Enumerable.Range(range.Min, range.Max - range.Min + 1)
                from others in earlier
                select (int[])[.. others, value]);
        }

        var random = new SeededRandom(5);
        double[][] shares = Arrays.Of(ranges.Length, _ => random.Stratified(count));
        return Corners.Of(ranges.Length)
            .Select(corner => ranges.Zip(corner, (range, end) => end == 0 ? range.Min : range.Max).ToArray())
            .Concat(Arrays.Of(count, vector =>
                Arrays.Of(ranges.Length, input => circuit.Inputs[input].RawOf(shares[input][vector]))));
    }
}
