using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>
/// For each input code, a row of bytes with that input's part of the codeword on every clock; adding the inputs' rows
/// gives the codewords. So that they fit bytes and a shuffle can look them up, the chains are split in two: some
/// give a place within a bank of thresholds, and the rest give the bank.
/// </summary>
internal sealed class StateRows
{
    /// <summary>An input has a row in each of the two groups at most.</summary>
    public const int MostRows = 12;

    private readonly KernelCircuit circuit;
    private readonly int[] placeStrides;
    private readonly int[] bankStrides;
    private readonly int[] shifts;

    public StateRows(KernelCircuit circuit, int bankSize)
    {
        this.circuit = circuit;
        (placeStrides, bankStrides, Banks) = Split(circuit, bankSize);
        BankSize = bankSize;

        var rows = new List<(int Input, Staircase Staircase)>();
        AddRows(placeStrides);
        PlaceRows = rows.Count;
        AddRows(bankStrides);
        shifts = [.. rows.Select(row => row.Input * circuit.InputBits)];
        int size = circuit.Clocks << circuit.InputBits;
        Bytes = new byte[rows.Count * size];
        for (int row = 0; row < rows.Count; row++)
        {
            Fill(rows[row].Staircase, Bytes.AsSpan(row * size, size));
        }

        void AddRows(int[] strides) => rows.AddRange(Enumerable.Range(0, circuit.Inputs)
            .Select(input => (input, Staircase: new Staircase(circuit, input, strides)))
            .Where(row => row.Staircase.StepsPerClock > 0));
    }

    public byte[] Bytes { get; }

    /// <summary>The rows that give the place come first.</summary>
    public int PlaceRows { get; }

    public int Rows => shifts.Length;

    public int Banks { get; }

    public int BankSize { get; }

    public static int CountBanks(KernelCircuit circuit, int bankSize) => Split(circuit, bankSize).Banks;

    /// <summary>Where each row for these packed codes starts in <see cref="Bytes"/>.</summary>
    public void Locate(long codes, Span<int> starts)
    {
        int bits = circuit.InputBits, clocks = circuit.Clocks;
        for (int row = 0; row < shifts.Length; row++)
        {
            starts[row] = ((row << bits) + ((int)(codes >> shifts[row]) & ((1 << bits) - 1))) * clocks;
        }
    }

    /// <summary>One output's thresholds at bank × <see cref="BankSize"/> + place.</summary>
    public int[] Arrange(int output)
    {
        int[] arranged = new int[Banks * BankSize];
        for (int codeword = 0; codeword < circuit.Codewords; codeword++)
        {
            int at = 0;
            for (int chain = 0; chain < placeStrides.Length; chain++)
            {
                int state = codeword / circuit.Strides[chain] % circuit.Chains[chain].States;
                at += state * (placeStrides[chain] + (bankStrides[chain] * BankSize));
            }

            arranged[at] = circuit.Threshold(output, codeword);
        }

        return arranged;
    }

    // Taking the longest chains first leaves at most 256 banks of any 1,024 codewords.
    private static (int[] PlaceStrides, int[] BankStrides, int Banks) Split(KernelCircuit circuit, int bankSize)
    {
        int[] placeStrides = new int[circuit.Chains.Length], bankStrides = new int[circuit.Chains.Length];
        int places = 1, banks = 1;
        foreach (int chain in Enumerable.Range(0, placeStrides.Length)
            .OrderByDescending(chain => circuit.Chains[chain].States))
        {
            int states = circuit.Chains[chain].States;
            if (places * states <= bankSize)
            {
                (placeStrides[chain], places) = (places, places * states);
            }
            else
            {
                (bankStrides[chain], banks) = (banks, banks * states);
            }
        }

        return (placeStrides, bankStrides, banks);
    }

    private void Fill(Staircase staircase, Span<byte> rows)
    {
        for (int step = 0; step < staircase.Codes.Length; step++)
        {
            int at = (staircase.Codes[step] * circuit.Clocks) + (step / staircase.StepsPerClock);
            if (at < rows.Length)
            {
                rows[at] += (byte)staircase.Rises[step];
            }
        }

        // No byte's sum overflows, so eight can be added at a time.
        Span<ulong> words = MemoryMarshal.Cast<byte, ulong>(rows);
        for (int perRow = circuit.Clocks / 8, at = perRow; at < words.Length; at++)
        {
            words[at] += words[at - perRow];
        }
    }
}
