#if COMPILER
namespace SmurfGen.Core.Circuits.Unary;
#else
namespace SmurfGen.Runtime;
#endif

/// <summary>
/// One input's part of the codeword, for all its codes at once. A larger code only turns zeros of the input stream
/// into ones, or moves up a segment, so on each clock that part is a rising staircase in the code. The compiler's meter
/// shares this file.
/// </summary>
internal sealed class Staircase
{
    public Staircase(int codeBits, int clocks, Digit[] digits)
    {
        StepsPerClock = digits.Sum(digit => digit.Steps);
        Codes = new int[clocks * StepsPerClock];
        Rises = new ushort[Codes.Length];
        for (int index = 0, filled = 0; index < digits.Length; filled += digits[index++].Steps)
        {
            Add(digits[index], codeBits - digits[index].TopBits - digits[index].StreamBits, filled);
        }
    }

    public int StepsPerClock { get; }

    /// <summary>
    /// For each clock, the codes at which it rises, in order; 2^codeBits for a step that none reaches.
    /// </summary>
    public int[] Codes { get; }

    public ushort[] Rises { get; }

    private void Add(Digit digit, int unreadBits, int filled)
    {
        // least[k] is the least value of the stream's bits that has the digit at k or above within its segment.
        int rungs = Math.Max(digit.States - 1, 1);
        int steps = digit.Steps;
        int[] least = new int[rungs + 2];
        int[] codes = Codes;
        ushort[] rises = Rises;
        for (int k = digit.FirstState + 1; k < least.Length; k++)
        {
            least[k] = 1 << digit.StreamBits;
        }

        for (int clock = 0, first = 0; clock < digit.Numbers.Length; clock++, first += StepsPerClock)
        {
            int leastOne = digit.Numbers[clock] + 1;
            if (digit.States == 1)
            {
                least[1] = leastOne;
            }

            for (int step = 0; step < steps; step++)
            {
                int code = ((step / rungs << digit.StreamBits) + least[1 + (step % rungs)]) << unreadBits;
                int at = first + filled + step;
                for (; at > first && codes[at - 1] > code; at--)
                {
                    codes[at] = codes[at - 1];
                    rises[at] = rises[at - 1];
                }

                codes[at] = code;
                rises[at] = (ushort)digit.Stride;
            }

            for (int k = 1, below = 0; k <= rungs; k++)
            {
                (below, least[k]) = (least[k], Math.Min(Math.Max(leastOne, below), least[k + 1]));
            }
        }
    }

    /// <summary>
    /// One of the input's digits, with its comparator's number on each clock and its worth in the codeword.
    /// </summary>
    internal sealed class Digit(int topBits, int streamBits, int states, int firstState, int[] numbers, int stride)
    {
        public readonly int TopBits = topBits;
        public readonly int StreamBits = streamBits;
        public readonly int States = states;
        public readonly int FirstState = firstState;
        public readonly int Stride = stride;
        public readonly int Steps = Math.Max(states - 1, 1) << topBits;
        public readonly int[] Numbers = numbers;
    }
}
