using System.Runtime.CompilerServices;
using SmurfGen.Core.Ports;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// The results of a stochastic block. It counts a whole line of codes, along one input, in about the time of one
/// evaluation, so it is fastest on points that come in such lines.
/// </summary>
internal sealed class StreamModel
{
    private readonly EquatableArray<InputPort> ports;
    private readonly UnaryDatapath datapath;
    private readonly EquatableArray<Output> outputs;
    private readonly Staircase[] staircases;
    private readonly int[] gateNumbers;
    private readonly int[] codewords;
    private readonly int[][] lines;

    public StreamModel(EquatableArray<InputPort> ports, UnaryDatapath datapath, EquatableArray<Output> outputs)
    {
        (this.ports, this.datapath, this.outputs) = (ports, datapath, outputs);
        int[] sources = datapath.Source.Sequence(), strides = Arrays.Strides(datapath.Digits.Select(d => d.Radix));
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
        gateNumbers = datapath.GateNumber.Read(sources);
        codewords = new int[sources.Length];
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
            Array.Clear(codewords, 0, codewords.Length);
            for (int input = 0; input < staircases.Length; input++)
            {
                if (input != axis)
                {
                    AddDigits(staircases[input], ports[input].CodeOfRaw(inputs[input][first], datapath.CodeBits));
                }
            }

            for (int output = 0; output < results.Length; output++)
            {
                (int[] line, ResultPort port) = (lines[output], outputs[output].Port);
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
    private void AddDigits(Staircase staircase, int code)
    {
        (int[] codes, ushort[] rises) = (staircase.Codes, staircase.Rises);
        for (int clock = 0, step = 0; clock < codewords.Length; clock++)
        {
            int digit = 0;
            for (int end = step + staircase.StepsPerClock; step < end; step++)
            {
                digit += rises[step] & ((codes[step] - code - 1) >> 31);
            }

            codewords[clock] += digit;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void CountLine(Staircase axis, int[] table, int[] line)
    {
        (int compared, int[] stepCodes, ushort[] rises) = (datapath.GateNumber.Bits, axis.Codes, axis.Rises);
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

        int sum = datapath.Gate.Start(datapath.EntryBits), dropped = datapath.Gate.DroppedBits(datapath.EntryBits);
        for (int code = 0; code < line.Length; code++)
        {
            sum += line[code];
            line[code] = sum >> dropped;
        }
    }
}
