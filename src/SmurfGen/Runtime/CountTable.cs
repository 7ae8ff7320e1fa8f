namespace SmurfGen.Runtime;

/// <summary>
/// Builds one output's count for every combination of codes. Each clock adds a constant to each of a few boxes of
/// codes, so the table is the running sum, along every input, of marks at the boxes' corners.
/// </summary>
internal sealed class CountTable
{
    private readonly KernelCircuit circuit;
    private readonly Staircase[] inputs;
    private readonly int output;
    private readonly int codes;

    // The marks so far, for every input but the last, which is swept.
    private readonly int[] marks;

    private CountTable(KernelCircuit circuit, Staircase[] inputs, int output)
    {
        this.circuit = circuit;
        this.inputs = inputs;
        this.output = output;
        codes = 1 << circuit.InputBits;
        marks = new int[1 << (circuit.InputBits * (inputs.Length - 1))];
    }

    /// <summary>Each output's table, indexed by the packed codes.</summary>
    public static TableCounter Build(KernelCircuit circuit)
    {
        var inputs = new Staircase[circuit.Inputs];
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = circuit.StaircaseOf(input, circuit.Strides);
        }

        var table = new TableCounter(circuit.Outputs, 1 << (circuit.Inputs * circuit.InputBits));
        for (int output = 0; output < circuit.Outputs; output++)
        {
            new CountTable(circuit, inputs, output).Sweep(table);
        }

        return table;
    }

    private void Sweep(TableCounter table)
    {
        int top = inputs.Length - 1;
        Staircase swept = inputs[top];

        // The swept input's steps as a linked list for each code, with 0 for the end and step + 1 otherwise.
        int[] first = new int[codes + 1];
        int[] next = new int[swept.Codes.Length];
        for (int step = 0; step < next.Length; step++)
        {
            next[step] = first[swept.Codes[step]];
            first[swept.Codes[step]] = step + 1;
        }

        for (int clock = 0; clock < circuit.Clocks; clock++)
        {
            Mark(top - 1, clock, 0, 0, 1);
        }

        int[] digits = new int[circuit.Clocks];
        int[] sums = new int[marks.Length];
        for (int code = 0; code < codes; code++)
        {
            for (int step = first[code] - 1; step >= 0; step = next[step] - 1)
            {
                int clock = step / swept.StepsPerClock;
                Mark(top - 1, clock, 0, digits[clock], -1);
                digits[clock] += swept.Rises[step];
                Mark(top - 1, clock, 0, digits[clock], 1);
            }

            SumMarks(sums);
            table.Store(output, code * sums.Length, sums, circuit.Shift);
        }
    }

    private void Mark(int input, int clock, int index, int codeword, int sign)
    {
        if (input < 0)
        {
            marks[index] += sign * circuit.Addend(output, codeword, clock);
            return;
        }

        Staircase staircase = inputs[input];
        Mark(input - 1, clock, index, codeword, sign);
        int first = clock * staircase.StepsPerClock;
        int end = first + staircase.StepsPerClock;
        for (int step = first; step < end && staircase.Codes[step] < codes; step++)
        {
            int at = index + (staircase.Codes[step] << (input * circuit.InputBits));
            Mark(input - 1, clock, at, codeword, -sign);
            codeword += staircase.Rises[step];
            Mark(input - 1, clock, at, codeword, sign);
        }
    }

    // This runs once, before the JIT has optimised anything, so its loops make no calls.
    private void SumMarks(int[] sums)
    {
        int[] from = marks;
        int side = codes;
        int half = circuit.Half;
        for (int stride = side; stride < sums.Length; stride *= side, from = sums)
        {
            for (int index = 0, chainBits = stride * (side - 1); index < sums.Length; index++)
            {
                sums[index] = from[index] + ((index & chainBits) == 0 ? 0 : sums[index - stride]);
            }
        }

        for (int index = 0; index < from.Length;)
        {
            for (int sum = half, end = Math.Min(index + side, from.Length); index < end; index++)
            {
                sum += from[index];
                sums[index] = sum;
            }
        }
    }
}
