using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Runtime;

namespace SmurfGen.Tests.Evaluating;

/// <summary>
/// The run-time library's counters against the stepper, whichever of them a circuit would really get.
/// </summary>
public class KernelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 84).Where(seed => seed % RandomCircuit.Kinds < 4)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryCounterAtEveryVectorWidthMatchesTheStepper(int seed)
    {
        FittedBlock block = new RandomCircuit(seed).Block;
        (var circuit, var datapath) = (Circuit.Of(block), (UnaryDatapath)block.Datapath);
        int[] sources = datapath.Source.Sequence();
        var kernel = KernelCircuit.Of(new CircuitDescriptor(1)
        {
            CodeBits = datapath.CodeBits,
            Clocks = datapath.Clocks,
            Entries = [.. block.Outputs.SelectMany(output => output.Entries)],
            DroppedBits = datapath.Gate.DroppedBits(datapath.EntryBits),
            Digits =
                [.. datapath.Digits.Select(d => (int[])[d.Input, d.TopBits, d.Number.Bits, d.States, d.InitialState])],
            NextSource = clock => clock + 1,
            Numbers = [.. datapath.Digits.Select(digit => ByClock(digit.Number))],
            GateNumber = datapath.GateNumber.Bits > 0 ? ByClock(datapath.GateNumber) : null,
            ComparedBits = datapath.GateNumber.Bits,
        });
        Runtime.Counter[] counters =
        [
            kernel.NewCounter(),
            new ClockCounter(kernel),
            .. ((int[])[0, 16, 32, 64]).Where(_ => RowCounter.Suits(kernel))
                .Select(lanes => RowCounter.For(kernel, lanes)),
        ];

        int[][] inputs = RandomCircuit.RawInputs(circuit, 20);
        foreach ((int[] raw, int[] expected) in inputs.Zip(RandomCircuit.Stepped(circuit, inputs)))
        {
            long packed = block.Inputs.Select((port, i) =>
                (long)port.CodeOfRaw(raw[i], datapath.CodeBits) << (i * datapath.CodeBits)).Sum();
            Assert.All(counters, counter =>
                Assert.Equal(
                    expected, block.Outputs.Select((output, i) => output.Port.RawOf(counter.Count(i, packed)))));
        }

        Func<int, int> ByClock(Wiring wiring)
        {
            int[] numbers = wiring.Read(sources);
            return clock => numbers[clock];
        }
    }

    [Fact]
    public void CodeFromALaterReleaseIsToldToUpdateTheLibrary() =>
        Assert.Contains(
            "Update the SmurfGen package",
            Assert.Throws<NotSupportedException>(() => new CircuitDescriptor(3)).Message);
}
