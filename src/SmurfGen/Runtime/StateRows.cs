using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>
/// For each input code, a row of bytes with that input's part of the codeword on every clock; adding the inputs' rows
/// gives the codewords. So that they fit bytes and a shuffle can look them up, the chains are split in two: some
/// give a place within a bank of thresholds, and the rest give the bank.
/// </summary>
internal sealed class StateRows
{
    private readonly KernelCircuit circuit;
    private readonly int[] placeStrides;
    private readonly int[] bankStrides;

    public StateRows(KernelCircuit circuit, int bankSize)
    {
        this.circuit = circuit;
        (placeStrides, bankStrides, Banks) = Split(circuit, bankSize);
        BankSize = bankSize;

        (int Input, Staircase Staircase)[] places = Staircases(placeStrides);
        (int Input, Staircase Staircase)[] banks = Staircases(bankStrides);
        int size = circuit.Clocks << circuit.InputBits;
        Bytes = Allocate((places.Length + banks.Length) * size, out int first);
        Row[] rows =
            [.. places.Concat(banks).Select((part, i) => Fill(part.Input, part.Staircase, first + (i * size)))];
        Places = [.. rows.Take(places.Length)];
        BankRows = [.. rows.Skip(places.Length)];

        (int, Staircase)[] Staircases(int[] strides) =>
        [
            .. Enumerable.Range(0, circuit.Inputs)
                .Select(input => (input, Staircase: circuit.StaircaseOf(input, strides)))
                .Where(part => part.Staircase.StepsPerClock > 0),
        ];
    }

    public byte[] Bytes { get; }

    /// <summary>The rows that add up to the place.</summary>
    public Row[] Places { get; }

    /// <summary>The rows that add up to the bank.</summary>
    public Row[] BankRows { get; }

    public int Banks { get; }

    public int BankSize { get; }

    public static int CountBanks(KernelCircuit circuit, int bankSize) => Split(circuit, bankSize).Banks;

    /// <summary>One output's thresholds at bank × <see cref="BankSize"/> + place.</summary>
    public int[] Arrange(int output)
    {
        int[] arranged = new int[Banks * BankSize];
        for (int codeword = 0; codeword < circuit.Codewords; codeword++)
        {
            int at = 0;
            for (int chain = 0; chain < placeStrides.Length; chain++)
            {
                int state = codeword / circuit.Strides[chain] % circuit.Chains[chain].Radix;
                at += state * (placeStrides[chain] + (bankStrides[chain] * BankSize));
            }

            arranged[at] = circuit.Threshold(output, codeword);
        }

        return arranged;
    }

    // Taking the longest chains first leaves at most 256 banks of any 1,024 codewords.
    private static (int[] PlaceStrides, int[] BankStrides, int Banks) Split(KernelCircuit circuit, int bankSize)
    {
        int[] placeStrides = new int[circuit.Chains.Length];
        int[] bankStrides = new int[circuit.Chains.Length];
        int places = 1;
        int banks = 1;
        foreach (int chain in Enumerable.Range(0, placeStrides.Length)
            .OrderByDescending(chain => circuit.Chains[chain].Radix))
        {
            int states = circuit.Chains[chain].Radix;
            if (places * states <= bankSize)
            {
                placeStrides[chain] = places;
                places *= states;
            }
            else
            {
                bankStrides[chain] = banks;
                banks *= states;
            }
        }

        return (placeStrides, bankStrides, banks);
    }

    /// <summary>
    /// A vector that straddles two cache lines costs two reads, so rows start on a line where they can.
    /// </summary>
    private static byte[] Allocate(int length, out int first)
    {
#if NET
        const int Line = 64;
        byte[] bytes = GC.AllocateArray<byte>(length + Line, pinned: true);
        first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & (Line - 1));
        return bytes;
#else
        first = 0;
        return new byte[length];
#endif
    }

    private Row Fill(int input, Staircase staircase, int first)
    {
        Span<byte> rows = Bytes.AsSpan(first, circuit.Clocks << circuit.InputBits);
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

        return new Row(first, input * circuit.InputBits, (1 << circuit.InputBits) - 1, circuit.Clocks);
    }
}

/// <summary>Where one input's rows are, one for each of its codes.</summary>
internal readonly struct Row(int first, int shift, int maxCode, int clocks)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(long codes) => first + (((int)(codes >> shift) & maxCode) * clocks);
}
