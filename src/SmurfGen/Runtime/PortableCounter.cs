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
        Span<int> starts = stackalloc int[StateRows.MostRows];
        rows.Locate(codes, starts);
        Span<ulong> placeWords = stackalloc ulong[circuit.Clocks / 8], bankWords = stackalloc ulong[circuit.Clocks / 8];
        for (int row = 0; row < rows.Rows; row++)
        {
            Span<ulong> total = row < rows.PlaceRows ? placeWords : bankWords;
            ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(rows.Bytes.AsSpan(starts[row], circuit.Clocks));
            for (int word = 0; word < total.Length; word++)
            {
                total[word] += words[word];
            }
        }

        ReadOnlySpan<byte> places = MemoryMarshal.AsBytes(placeWords), banks = MemoryMarshal.AsBytes(bankWords);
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
}
