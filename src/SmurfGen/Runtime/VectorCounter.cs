#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>Runs a vector of clocks at a time, looking thresholds up with byte shuffles.</summary>
internal sealed class VectorCounter<TLanes, TVector> : RowCounter
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private readonly KernelCircuit circuit;
    private readonly StateRows rows;

    // Numbers can need two bytes, so each table is kept as a plane of low bytes and, if any is set, of high bytes.
    private readonly (TVector[] Low, TVector[]? High)[] thresholds;
    private readonly (TVector[] Low, TVector[]? High)? gateNumbers;
    private readonly TVector[] bankNumbers;

    public VectorCounter(KernelCircuit circuit)
    {
        this.circuit = circuit;
        rows = new StateRows(circuit, TLanes.BankSize);
        gateNumbers = circuit.GateNumbers is null
            ? null
            : Planes(circuit.GateNumbers, twoBytes: circuit.GateNumbers.Max() > byte.MaxValue);
        IEnumerable<int> lanes = Enumerable.Range(0, rows.Banks * TLanes.Count);
        bankNumbers = Planes([.. lanes.Select(lane => lane / TLanes.Count)], twoBytes: false).Low;
        thresholds = [.. Enumerable.Range(0, circuit.Outputs).Select(output =>
        {
            // A shuffle narrower than the vector needs its own copy of the bank in each part.
            int[] arranged = rows.Arrange(output);
            return Planes(
                [.. lanes.Select(lane => arranged[(lane / TLanes.Count * TLanes.BankSize) + (lane % TLanes.BankSize)])],
                twoBytes: arranged.Max() > byte.MaxValue || gateNumbers?.High is not null);
        })];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Count(int output, long codes)
    {
        (TVector[] lowPlane, TVector[]? highPlane) = thresholds[output];
        (TVector[]? lowNumbers, TVector[]? highNumbers) = gateNumbers.GetValueOrDefault();
        ref byte bytes = ref MemoryMarshal.GetArrayDataReference(rows.Bytes);
        TVector lowSum = default;
        TVector highSum = default;
        for (int vector = 0, vectors = circuit.Clocks / TLanes.Count; vector < vectors; vector++)
        {
            ref byte clock = ref Unsafe.Add(ref bytes, vector * TLanes.Count);
            TVector place = AddRows(ref clock, rows.Places, codes);
            TVector bank = AddRows(ref clock, rows.BankRows, codes);
            TVector low = LookUp(lowPlane, bank, place);
            if (highPlane is null)
            {
                lowSum = TLanes.Accumulate(lowSum, lowNumbers is null ? low : TLanes.Below(lowNumbers[vector], low));
                continue;
            }

            TVector high = LookUp(highPlane, bank, place);
            if (lowNumbers is null)
            {
                lowSum = TLanes.Accumulate(lowSum, low);
                highSum = TLanes.Accumulate(highSum, high);
            }
            else
            {
                TVector highNumber = highNumbers is null ? default : highNumbers[vector];
                lowSum = TLanes.Accumulate(lowSum, TLanes.IfEqual(
                    highNumber, high, TLanes.Below(lowNumbers[vector], low), TLanes.Below(highNumber, high)));
            }
        }

        int sum = TLanes.Total(lowSum);
        return lowNumbers is null
            ? circuit.CountOf(sum + (highPlane is null ? 0 : TLanes.Total(highSum) << 8))
            : sum / byte.MaxValue;
    }

    private static (TVector[] Low, TVector[]? High) Planes(int[] values, bool twoBytes)
    {
        return (Plane(0), twoBytes ? Plane(8) : null);

        TVector[] Plane(int shift) =>
            MemoryMarshal.Cast<byte, TVector>(Array.ConvertAll(values, value => (byte)(value >> shift)).AsSpan())
                .ToArray();
    }

    // A row masks its code, so the reads stay within the rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector AddRows(ref byte clock, Row[] rows, long codes)
    {
        TVector sum = default;
        foreach (ref readonly Row row in rows.AsSpan())
        {
            sum = TLanes.Add(sum, Unsafe.ReadUnaligned<TVector>(ref Unsafe.Add(ref clock, row.Start(codes))));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector LookUp(TVector[] plane, TVector bank, TVector place)
    {
        TVector[] numbers = bankNumbers;
        TVector found = TLanes.Shuffle(plane[0], place);
        for (int index = 1; index < plane.Length; index++)
        {
            found = TLanes.IfEqual(bank, numbers[index], TLanes.Shuffle(plane[index], place), found);
        }

        return found;
    }
}
#endif
