using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// The results of a stochastic block. It counts a whole line of codes, along one input, in about the time of one
/// evaluation, so it is fastest on points that come in such lines.
/// </summary>
internal sealed class StreamModel
{
    // Codes times clocks.
    private const int MostKeptDigits = 1 << 18;

    private readonly EquatableArray<InputPort> ports;
    private readonly UnaryDatapath datapath;
    private readonly EquatableArray<Output> outputs;
    private readonly Staircase[] staircases;
    private readonly int[] dithers;
    private readonly int[] codewords;
    private readonly int[][] lines;

    // Each input's share of the codeword on every clock, for the codes that have come up. Empty for a long stream.
    private readonly int[]?[][] digits;

    public StreamModel(EquatableArray<InputPort> ports, UnaryDatapath datapath, EquatableArray<Output> outputs)
    {
        this.ports = ports;
        this.datapath = datapath;
        this.outputs = outputs;
        int[] sources = datapath.Source.Sequence();
        int[] strides = Arrays.Strides(datapath.Digits.Select(d => d.Radix));
        staircases = Arrays.Of(ports.Count, input => new Staircase(
            datapath.CodeBits,
            sources.Length,
            [
                .. datapath.Digits.Zip(strides, (digit, stride) => digit.Input != input ? null : new Staircase.Digit(
                    digit.TopBits,
                    digit.Number.Bits,
                    digit.States,
                    digit.InitialState,
                    digit.Number.Read(sources),
                    stride))
                    .OfType<Staircase.Digit>(),
            ]));

        // A dither carries out of the compared bits exactly when the gate's number is below them.
        dithers =
            Array.ConvertAll(datapath.GateNumber.Read(sources), number => (1 << datapath.GateNumber.Bits) - 1 - number);
        codewords = new int[sources.Length];
        digits = Arrays.Jagged<int[]?>(
            ports.Count, (long)sources.Length << datapath.CodeBits <= MostKeptDigits ? 1 << datapath.CodeBits : 0);
        lines = Arrays.Jagged<int>(outputs.Count, (1 << datapath.CodeBits) + 1);
        Tables = [.. outputs.Select(output => output.Entries.ToArray())];
    }

    /// <summary>A copy of each output's table, which may be changed between runs.</summary>
    public int[][] Tables { get; }

    [MethodImpl(Hot.Loop)]
    public int[][] Run(int[][] inputs, int points)
    {
        int[][] results = Arrays.Jagged<int>(outputs.Count, points);
        for (int first = 0, end; first < points; first = end)
        {
            (int axis, end) = Line(inputs, first, points);
            axis = end > first + 1 ? axis : -1;
            Array.Clear(codewords, 0, codewords.Length);
            for (int input = 0; input < staircases.Length; input++)
            {
                if (input != axis)
                {
                    AddDigits(input, ports[input].CodeOfRaw(inputs[input][first], datapath.CodeBits));
                }
            }

            for (int output = 0; output < results.Length; output++)
            {
                int[] line = lines[output];
                ResultPort port = outputs[output].Port;
                if (axis < 0)
                {
                    results[output][first] = port.RawOf(CountPoint(Tables[output]));
                    continue;
                }

                CountLine(staircases[axis], Tables[output], line);
                for (int point = first; point < end; point++)
                {
                    results[output][point] =
                        port.RawOf(line[ports[axis].CodeOfRaw(inputs[axis][point], datapath.CodeBits)]);
                }
            }
        }

        return results;
    }

    /// <summary>
    /// The input along which the points from the first on vary, and the first point that is off that line.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static (int Axis, int End) Line(int[][] inputs, int first, int points)
    {
        int axis = -1;
        for (int point = first + 1; point < points; point++)
        {
            for (int input = 0; input < inputs.Length; input++)
            {
                if (input != axis && inputs[input][point] != inputs[input][first])
                {
                    if (axis >= 0)
                    {
                        return (axis, point);
                    }

                    axis = input;
                }
            }
        }

        return (Math.Max(axis, 0), points);
    }

    [MethodImpl(Hot.Loop)]
    private void AddDigits(int input, int code)
    {
        if (digits[input].Length == 0)
        {
            Climb(staircases[input], code, codewords);
            return;
        }

        if (digits[input][code] is not { } codeDigits)
        {
            codeDigits = new int[codewords.Length];
            Climb(staircases[input], code, codeDigits);
            digits[input][code] = codeDigits;
        }

        Span<Vector<int>> sums = MemoryMarshal.Cast<int, Vector<int>>(codewords.AsSpan());
        Span<Vector<int>> parts = MemoryMarshal.Cast<int, Vector<int>>(codeDigits.AsSpan());
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += parts[index];
        }

        for (int clock = sums.Length * Vector<int>.Count; clock < codeDigits.Length; clock++)
        {
            codewords[clock] += codeDigits[clock];
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Climb(Staircase staircase, int code, int[] sums)
    {
        int[] codes = staircase.Codes;
        ushort[] rises = staircase.Rises;
        for (int clock = 0, step = 0; clock < sums.Length; clock++)
        {
            int digit = 0;
            for (int end = step + staircase.StepsPerClock; step < end; step++)
            {
                digit += rises[step] & ((codes[step] - code - 1) >> 31);
            }

            sums[clock] += digit;
        }
    }

    [MethodImpl(Hot.Loop)]
    private int CountPoint(int[] table)
    {
        int compared = datapath.GateNumber.Bits;
        int sum = datapath.Gate.Start(datapath.EntryBits);
        for (int clock = 0; clock < codewords.Length; clock++)
        {
            sum += (table[codewords[clock]] + dithers[clock]) >> compared;
        }

        return sum >> datapath.Gate.DroppedBits(datapath.EntryBits);
    }

    [MethodImpl(Hot.Loop)]
    private void CountLine(Staircase axis, int[] table, int[] line)
    {
        int compared = datapath.GateNumber.Bits;
        int[] stepCodes = axis.Codes;
        ushort[] rises = axis.Rises;
        Array.Clear(line, 0, line.Length);
        for (int clock = 0, step = 0; clock < codewords.Length; clock++)
        {
            int codeword = codewords[clock];
            int dither = dithers[clock];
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

        int sum = datapath.Gate.Start(datapath.EntryBits);
        int dropped = datapath.Gate.DroppedBits(datapath.EntryBits);
        for (int code = 0; code < line.Length; code++)
        {
            sum += line[code];
            line[code] = sum >> dropped;
        }
    }
}
