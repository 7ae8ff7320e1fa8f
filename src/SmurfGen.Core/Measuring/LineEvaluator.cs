using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Measuring;

/// <summary>
/// The circuit's counts for every code of one input, the others held, in about the time of one evaluation.
/// </summary>
public sealed class LineEvaluator
{
    private readonly Circuit circuit;
    private readonly Staircase[] inputs;
    private readonly int[] gateNumbers;
    private readonly int[][] thresholds;
    private readonly int[] codewords;
    private readonly int[][] counts;

    public LineEvaluator(Circuit circuit)
    {
        this.circuit = circuit;
        int[] sources = circuit.Source.Sequence();
        inputs = Arrays.Of(circuit.Domains.Count, input => Staircase.Of(circuit, input, sources));
        gateNumbers = circuit.GateNumber.Read(sources);
        thresholds = [.. circuit.Outputs.Select(output => output.Thresholds.ToArray())];
        codewords = new int[sources.Length];
        counts = Arrays.Jagged<int>(circuit.Outputs.Count, circuit.MaxCode + 2);
    }

    /// <summary>Counts by output and by the code on <paramref name="axis"/>. The next call reuses the arrays.</summary>
    public int[][] Evaluate(int axis, int[] codes)
    {
        Array.Clear(codewords, 0, codewords.Length);
        for (int input = 0; input < inputs.Length; input++)
        {
            if (input != axis)
            {
                inputs[input].AddDigits(codes[input], codewords);
            }
        }

        for (int output = 0; output < counts.Length; output++)
        {
            Count(inputs[axis], thresholds[output], counts[output]);
        }

        return counts;
    }

    /// <summary>Each output's count for one combination of codes.</summary>
    public int[] CountsAt(int[] codes) => Array.ConvertAll(Evaluate(0, codes), line => line[codes[0]]);

    [MethodImpl(Hot.Loop)]
    private void Count(Staircase axis, int[] table, int[] line)
    {
        bool theta = circuit.Gate == Gate.Theta;
        int[] stepCodes = axis.Codes;
        int[] rises = axis.Rises;
        Array.Clear(line, 0, line.Length);
        for (int clock = 0, step = 0; clock < codewords.Length; clock++)
        {
            int codeword = codewords[clock];
            int number = gateNumbers[clock];
            int before = Share(table[codeword], number);
            line[0] += before;
            for (int end = step + axis.StepsPerClock; step < end; step++)
            {
                codeword += rises[step];
                int after = Share(table[codeword], number);
                line[stepCodes[step]] += after - before;
                before = after;
            }
        }

        int sum = theta ? 0 : circuit.AccumulatorStart;
        int shift = theta ? 0 : circuit.ThresholdBits;
        for (int code = 0; code < line.Length; code++)
        {
            sum += line[code];
            line[code] = sum >> shift;
        }

        int Share(int threshold, int number) => theta ? (number - threshold) >>> 31 : threshold;
    }

    /// <summary>
    /// On each clock, the codes at which one input's chains raise the codeword, in order, and by how much.
    /// </summary>
    private sealed record Staircase(int StepsPerClock, int[] Codes, int[] Rises)
    {
        public static Staircase Of(Circuit circuit, int input, int[] sources)
        {
            int perClock = circuit.StatesOf(input).Sum(states => states - 1);
            var staircase =
                new Staircase(perClock, new int[sources.Length * perClock], new int[sources.Length * perClock]);
            int stride = 1, filled = 0;
            foreach (Chain chain in circuit.Chains)
            {
                int count = chain.States - 1;
                if (chain.Input == input)
                {
                    int[] steps = new int[sources.Length * count];
                    ChainPath.Steps(chain, sources, steps);
                    for (int i = 0; i < steps.Length; i++)
                    {
                        int at = (i / count * perClock) + filled + (i % count);
                        (staircase.Codes[at], staircase.Rises[at]) = (steps[i], stride);
                    }

                    filled += count;
                }

                stride *= chain.States;
            }

            for (int clock = 0; clock < sources.Length; clock++)
            {
                Array.Sort(staircase.Codes, staircase.Rises, clock * perClock, perClock);
            }

            return staircase;
        }

        [MethodImpl(Hot.Loop)]
        public void AddDigits(int code, int[] codewords)
        {
            int[] codes = Codes, rises = Rises;
            for (int clock = 0, step = 0; clock < codewords.Length; clock++)
            {
                int digit = 0;
                for (int end = step + StepsPerClock; step < end; step++)
                {
                    digit += rises[step] & ((codes[step] - code - 1) >> 31);
                }

                codewords[clock] += digit;
            }
        }
    }
}
