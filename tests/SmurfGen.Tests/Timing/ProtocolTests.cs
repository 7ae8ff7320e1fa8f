using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Tests.Timing;

/// <summary>
/// Random circuits with stages against themselves without, clock by clock, behind each kind of ports.
/// </summary>
public class ProtocolTests
{
    public static TheoryData<int> Seeds => RandomModule.Seeds(90);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void APipelineGivesEachResultAfterItsLatency(int seed)
    {
        var made = new RandomModule(seed, Protocol.Pipeline);
        (int latency, int interval) = made.Module.Timing;
        var random = new Random(seed);
        Stepper module = made.AfterReset(random);
        var due = new Dictionary<int, int[]>();
        for (int clock = 0, sent = 0, next = 0; sent < made.Inputs.Length || due.Count > 0; clock++)
        {
            bool sends = clock == next && sent < made.Inputs.Length;
            module.Apply(sends ? [1, .. made.Inputs[sent]] : [0, .. made.Inputs[0].Select(_ => random.Next())]);
            if (sends)
            {
                due[clock + latency] = made.Results[sent++];
                next = clock + interval + (random.Next(2) * random.Next(4));
            }

            Assert.Equal(
                due.Remove(clock, out int[]? results) ? [1, .. results] : [0],
                module.Outputs[..((results?.Length ?? 0) + 1)]);
            module.Step();
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AStreamLosesNothingUnderRandomStalls(int seed)
    {
        // The stepper's ports hold an int.
        RandomModule made = Enumerable.Range(0, 1000)
            .Select(round => seed + (3003 * round))
            .Select(other => new RandomModule(other, Protocol.AxiStream))
            .First(one => one.Module.Netlist.Inputs.Concat(one.Module.Netlist.Outputs).All(port => port.Bits <= 32));
        Circuit circuit = made.Design.Circuit;
        var random = new Random(seed);
        int[][] marks = Array.ConvertAll(made.Inputs, _ =>
            ((AxiStream)made.Module.Protocol).Sidebands.Select(sideband => random.Next(1 << sideband.Bits)).ToArray());
        Stepper module = made.AfterReset(random);
        var received = new List<int[]>();
        bool offers = false;
        int[]? waiting = null;
        for (int clock = 0, sent = 0; clock < 30 * made.Module.Timing.Latency + 300; clock++)
        {
            offers |= sent < marks.Length && random.Next(3) > 0;
            bool accepts = random.Next(3) > 0 && clock / 16 % 4 != 1;
            int[] word = offers
                ? [1, Packed(AxiStream.InputFields(circuit), made.Inputs[sent]), .. marks[sent]]
                : [0, random.Next(), .. marks[0].Select(_ => random.Next())];
            module.Apply([.. word, accepts ? 1 : 0]);
            int[] outputs = module.Outputs;
            Assert.Equal(waiting ?? outputs[1..], outputs[1..]);
            waiting = outputs[1] == 1 && !accepts ? outputs[1..] : null;
            received.AddRange(outputs[1] == 1 && accepts ? [outputs[2..]] : []);
            sent += offers ? outputs[0] : 0;
            offers &= outputs[0] == 0;
            module.Step();
        }

        Assert.Equal(
            made.Results.Zip(
                marks, int[] (results, mark) => [Packed(AxiStream.ResultFields(circuit), results), .. mark]),
            received);

        static int Packed(IEnumerable<Field> fields, int[] values) =>
            (int)fields.Zip(values, (field, value) => (value & ((1L << field.Span) - 1)) << field.Low).Sum();
    }

    /// <summary>Each start interrupts an evaluation at another clock, and the inputs change once it is done.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void AHandshakeRestartsEndsOnTimeAndHolds(int seed)
    {
        var random = new Random(seed);
        foreach (bool isPlain in (bool[])[true, false])
        {
            var made = new RandomModule(seed, Protocol.Handshake, isPlain);
            Stepper module = made.AfterReset(random);
            int latency = made.Module.Timing.Latency;
            foreach ((int[] raw, int[] results) in made.Inputs.Zip(made.Results).Take(4))
            {
                if (raw != made.Inputs[0])
                {
                    Run(module, made.Inputs[^1], start: 1, edges: 1);
                    Run(module, made.Inputs[^1], start: 0, random.Next(latency));
                }

                Run(module, made.Inputs[^2], start: 1, edges: 1);
                for (int clock = 0; clock < latency; clock++)
                {
                    Assert.Equal([1, 0], module.Outputs[..2]);
                    Run(module, raw, start: 0, edges: 1);
                }

                for (int clock = 0; clock < 8; clock++)
                {
                    Assert.Equal([0, 1, .. results], module.Outputs);
                    Run(module, [.. raw.Select(_ => random.Next())], start: 0, edges: 1);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryOutputOfAStreamComesStraightFromARegister(int seed)
    {
        Netlist netlist = new RandomModule(seed, Protocol.AxiStream).Module.Netlist;
        Assert.All(netlist.Feeding(netlist.Outputs), statement =>
        {
            Assert.True(Assert.IsType<Wire>(statement).Value.IsWiring);
            Assert.Empty(statement.Sources.Intersect(netlist.Inputs));
        });
    }

    private static void Run(Stepper module, int[] raw, int start, int edges)
    {
        module.Apply([start, .. raw]);
        for (int edge = 0; edge < edges; edge++)
        {
            module.Step();
        }
    }
}
