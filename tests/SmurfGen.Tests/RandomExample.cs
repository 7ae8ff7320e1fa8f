using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests;

/// <summary>Seeded random functions and settings, over all gates, radices, chains, tuples, types and resets.</summary>
internal static class RandomExample
{
    /// <summary>Seeds from 0, and so many of the negative ones that give a random circuit curves.</summary>
    public static TheoryData<int> Seeds(int count, int negative = 0) =>
        [.. Enumerable.Range(-negative, negative + count)];

    /// <summary>A smooth function of x0, x1 and so on, each in [0, 1] or thereabouts.</summary>
    public static string Body(Random random, int inputs)
    {
        return $"Math.Sin({Line()}) + Math.Tanh({Line()}) * x{random.Next(inputs)}";

        string Line() =>
            string.Join(" + ", Enumerable.Range(0, inputs).Select(i => $"{random.Next(-200, 200)}e-2 * x{i}"));
    }

    /// <summary>
    /// The seed decides the inputs and the gate in turn, so that any twelve in a row cover every pair.
    /// </summary>
    public static Smurf Compile(int seed)
    {
        var random = new Random(seed);
        int inputs = 1 + (seed % 6);
        int outputs = random.Next(3) == 0 ? random.Next(2, 4) : 1;
        int bits = random.Next(4, inputs > 3 ? 7 : 9);
        bool theta = seed / 6 % 2 == 0;
        string type = random.Next(4) == 0 ? "float" : "double";

        // Each input leaves room for two states in every later one.
        int room = inputs < 4 ? 40 : 100;
        string parameters = Probe.List(inputs, input =>
        {
            var chains = new List<int>();
            do
            {
                chains.Add(random.Next(2, Math.Min(Limits.MaxStates, room >> (inputs - 1 - input)) + 1));
                room /= chains[^1];
            }
            while (room >> (inputs - 1 - input) >= 2 && random.Next(2) == 0);
            return $"[SmurfStates({string.Join(", ", chains)}), SmurfRange({-random.Next(2)}, 1)] {type} x{input}";
        });
        var example = new Example(
            "",
            parameters,
            $"({Probe.List(outputs, _ => $"({type})({Body(random, inputs)})")})",
            outputs == 1 ? type : $"({Probe.List(outputs, i => i == 1 ? type : $"{type} y{i}")})")
        {
            OutputRange = random.Next(3) == 0 ? "-0.5, 0.5" : "",
        };
        return example.Compile(
            $"Verilog = true, StreamLength = {1 << bits}, Gate = SmurfGate.{(theta ? "Theta" : "SigmaDelta")}"
            + (random.Next(2) == 0
                ? $", ThresholdBits = {random.Next(2, 1 + (theta ? bits : Limits.MaxThresholdBits))}"
                : "")
            + (random.Next(2) == 0 ? ", AsyncReset = true" : ""));
    }

    /// <summary>A generated class for a circuit of any kind that no tuner had a part in.</summary>
    public static Smurf Untuned(int seed, Protocol? protocol = null)
    {
        var random = new RandomCircuit(seed);
        return Probe.Attach(random.Design, random.Options with { Protocol = protocol ?? Protocol.Handshake });
    }

    /// <summary>Every raw number for one narrow input; otherwise the corners, the edges and random ones.</summary>
    public static int[][] Codes(Smurf smurf, int count = 200) =>
        smurf.Design.Circuit.Inputs is [{ Bits: <= 10, Carrier: var port }]
            ? Arrays.Of(1 << port.Bits, code => new[] { port.MinCode + code })
            : RandomCircuit.RawInputs(smurf.Design.Circuit, count);
}
