using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>The counts for every code of one input, the others held, in about the time of one evaluation.</summary>
internal sealed class StaircaseCounter : Counter
{
    private readonly UnaryDatapath datapath;
    private readonly Staircase[] inputs;
    private readonly int[] gateNumbers;
    private readonly int[][] tables;
    private readonly int[] codewords;
    private readonly int[][] counts;

    public StaircaseCounter(UnaryDatapath datapath, int[][] tables)
        : base(tables.Length)
    {
        (this.datapath, this.tables) = (datapath, tables);
        int[] sources = datapath.Source.Sequence();
        inputs = Arrays.Of(datapath.Digits.Max(d => d.Input) + 1, input => Staircase.Of(datapath, input, sources));
        gateNumbers = datapath.GateNumber.Read(sources);
        codewords = new int[sources.Length];
        counts = Arrays.Jagged<int>(tables.Length, (1 << datapath.CodeBits) + 1);
    }

    public override void Hold(int axis, int[] codes)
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
            CountLine(inputs[axis], tables[output], counts[output]);
        }
    }

    public override int Count(int output, int code) => counts[output][code];

    [MethodImpl(Hot.Loop)]
    private void CountLine(Staircase axis, int[] table, int[] line)
    {
        int compared = datapath.GateNumber.Bits;
        int[] stepCodes = axis.Codes;
        int[] rises = axis.Rises;
        Array.Clear(line, 0, line.Length);
        for (int clock = 0, step = 0; clock < codewords.Length; clock++)
        {
            int codeword = codewords[clock];

            // This carries out of the compared bits exactly when the number is below them.
            int dither = (1 << compared) - 1 - gateNumbers[clock];
            int before = (table[codeword] + dither) >> compared;
            line[0] += before;
            for (int end = step + axis.StepsPerClock; step < end; step++)
            {
                codeword += rises[step];
                int after = (table[codeword] + dither) >> compared;
                line[stepCodes[step]] += after - before;
                before = after;
            }
        }

        int sum =
            datapath.Gate.Start(datapath.ThresholdBits), dropped = datapath.Gate.DroppedBits(datapath.ThresholdBits);
        for (int code = 0; code < line.Length; code++)
        {
            sum += line[code];
            line[code] = sum >> dropped;
        }
    }

    /// <summary>
    /// On each clock, the codes at which one input's digits raise the codeword, in order, and by how much.
    /// </summary>
    private sealed record Staircase(int StepsPerClock, int[] Codes, int[] Rises)
    {
        public static Staircase Of(UnaryDatapath datapath, int input, int[] sources)
        {
            int perClock = datapath.Digits.Where(digit => digit.Input == input).Sum(digit => digit.Radix - 1);
            var staircase =
                new Staircase(perClock, new int[sources.Length * perClock], new int[sources.Length * perClock]);
            int stride = 1, filled = 0;
            foreach (Digit digit in datapath.Digits)
            {
                int count = digit.Radix - 1;
                if (digit.Input == input)
                {
                    int[] steps = new int[sources.Length * count];
                    digit.Staircases(sources, datapath.CodeBits, steps);
                    for (int i = 0; i < steps.Length; i++)
                    {
                        int at = (i / count * perClock) + filled + (i % count);
                        (staircase.Codes[at], staircase.Rises[at]) = (steps[i], stride);
                    }

                    filled += count;
                }

                stride *= digit.Radix;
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
