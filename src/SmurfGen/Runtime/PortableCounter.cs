using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>Adds rows eight clocks at a time in ordinary registers, and looks thresholds up one by one.</summary>
internal sealed class PortableCounter : RowCounter
{
    private const int BankSize = 256;

    private readonly KernelCircuit circuit;
    private readonly StateRows rows;
    private readonly int[][] thresholds;

    public PortableCounter(KernelCircuit circuit)
    {
        this.circuit = circuit;
        rows = new StateRows(circuit, BankSize);
        thresholds = [.. Enumerable.Range(0, circuit.Outputs).Select(rows.Arrange)];
    }

    public override int Count(int output, long codes)
    {
        Span<ulong> placeWords = stackalloc ulong[circuit.Clocks / 8];
        Span<ulong> bankWords = stackalloc ulong[circuit.Clocks / 8];
        AddRows(rows.Places, codes, placeWords);
        AddRows(rows.BankRows, codes, bankWords);
        ReadOnlySpan<byte> places = MemoryMarshal.AsBytes(placeWords);
        ReadOnlySpan<byte> banks = MemoryMarshal.AsBytes(bankWords);
        int[] table = thresholds[output];
        int sum = 0;
        if (circuit.GateNumbers is { } numbers)
        {
            for (int clock = 0; clock < places.Length; clock++)
            {
                sum += (numbers[clock] - table[(banks[clock] * BankSize) + places[clock]]) >>> 31;
            }
        }
        else
        {
            for (int clock = 0; clock < places.Length; clock++)
            {
                sum += table[(banks[clock] * BankSize) + places[clock]];
            }
        }

        return circuit.CountOf(sum);
    }

    private void AddRows(Row[] group, long codes, Span<ulong> total)
    {
        foreach (Row row in group)
        {
            ReadOnlySpan<byte> bytes = rows.Bytes.AsSpan(row.Start(codes), circuit.Clocks);
            ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
            for (int word = 0; word < total.Length; word++)
            {
                total[word] += words[word];
            }
        }
    }
}
