using System.Collections.Concurrent;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Runtime;

namespace SmurfGen.Tests.Evaluating;

/// <summary>
/// The run-time library's counters against the stepper, whichever of them a circuit would really get.
/// </summary>
public class KernelTests
{
    private static readonly int[] AllSeeds = [.. Enumerable.Range(0, 84).Where(seed => seed % RandomCircuit.Kinds < 4)];

    public static TheoryData<int> Seeds => [.. AllSeeds];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheCountersWithoutVectorsMatchTheStepper(int seed)
    {
        var sample = Sample.Of(seed);
        sample.AssertCounts(sample.Kernel.NewCounter());
        sample.AssertCounts(new ClockCounter(sample.Kernel));
        if (RowCounter.Suits(sample.Kernel))
        {
            sample.AssertCounts(Assert.IsType<PortableCounter>(RowCounter.For(sample.Kernel, 0)));
        }
    }

    [VectorFact(16)]
    public void VectorsOf128BitsMatchTheStepper() => AssertVectorsMatch(16, nameof(Lanes128));

    [VectorFact(32)]
    public void VectorsOf256BitsMatchTheStepper() => AssertVectorsMatch(32, nameof(Lanes256));

    [VectorFact(64)]
    public void VectorsOf512BitsMatchTheStepper() => AssertVectorsMatch(64, nameof(Lanes512));

    [Theory]
    [InlineData(1, "Build the assembly that holds it again")]
    [InlineData(3, "Update the SmurfGen package")]
    public void CodeOfAnotherReleaseIsToldWhatToDo(int version, string cure) =>
        Assert.Contains(cure, Assert.Throws<NotSupportedException>(() => new CircuitDescriptor(version)).Message);

    /// <summary>A circuit may be too short for some vectors, so only the counters that really use them count.</summary>
    private static void AssertVectorsMatch(int lanes, string typeName)
    {
        int tried = 0;
        foreach (Sample sample in AllSeeds.Select(Sample.Of).Where(sample => RowCounter.Suits(sample.Kernel)))
        {
            RowCounter counter = RowCounter.For(sample.Kernel, lanes);
            if (counter.GetType().FullName!.Contains(typeName, StringComparison.Ordinal))
            {
                sample.AssertCounts(counter);
                tried++;
            }
        }

        Assert.InRange(tried, 3, int.MaxValue);
    }

    /// <summary>A fact that is skipped, visibly, on a processor that lacks vectors of so many bytes.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class VectorFactAttribute : FactAttribute
    {
        public VectorFactAttribute(int lanes)
        {
            bool isSupported = lanes switch
            {
                16 => Lanes128.IsSupported,
                32 => Lanes256.IsSupported,
                _ => Lanes512.IsSupported,
            };
            Skip = isSupported ? null : $"This processor cannot shuffle vectors of {lanes} bytes.";
        }
    }

    /// <summary>A random stochastic block as the library sees it, and the stepper's results at some inputs.</summary>
    private sealed record Sample(FittedBlock Block, KernelCircuit Kernel, int[][] Inputs, int[][] Results)
    {
        private static readonly ConcurrentDictionary<int, Sample> Known = [];

        public static Sample Of(int seed) => Known.GetOrAdd(seed, _ =>
        {
            FittedBlock block = new RandomCircuit(seed).Block;
            var circuit = Circuit.Of(block);
            int[][] inputs = RandomCircuit.RawInputs(circuit, 20);
            return new Sample(
                block, new KernelCircuit(Describe(block)), inputs, [.. RandomCircuit.Stepped(circuit, inputs)]);
        });

        public void AssertCounts(Runtime.Counter counter)
        {
            int bits = Block.Datapath.CodeBits;
            foreach ((int[] raws, int[] expected) in Inputs.Zip(Results))
            {
                long packed = Block.Inputs.Select((port, i) => (long)port.CodeOfRaw(raws[i], bits) << (i * bits)).Sum();
                Assert.Equal(
                    expected, Block.Outputs.Select((output, i) => output.Port.RawOf(counter.Count(i, packed))));
            }
        }

        private static CircuitDescriptor Describe(FittedBlock block)
        {
            var datapath = (UnaryDatapath)block.Datapath;
            int[] sources = datapath.Source.Sequence();
            return new CircuitDescriptor(version: 2)
            {
                CodeBits = datapath.CodeBits,
                Clocks = datapath.Clocks,
                Entries = [.. block.Outputs.SelectMany(output => output.Entries)],
                DroppedBits = datapath.Gate.DroppedBits(datapath.EntryBits),
                Digits =
                [
                    .. datapath.Digits.Select(
                        d => (int[])[d.Input, d.TopBits, d.Number.Bits, d.States, d.InitialState]),
                ],
                NextSource = clock => clock + 1,
                Numbers = [.. datapath.Digits.Select(digit => ByClock(digit.Number))],
                GateNumber = datapath.GateNumber.Bits > 0 ? ByClock(datapath.GateNumber) : null,
                ComparedBits = datapath.GateNumber.Bits,
            };

            Func<int, int> ByClock(Wiring wiring)
            {
                int[] numbers = wiring.Read(sources);
                return clock => numbers[clock];
            }
        }
    }
}
