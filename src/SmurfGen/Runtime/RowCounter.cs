#if NET
using System.Runtime.Intrinsics;
#endif

namespace SmurfGen.Runtime;

/// <summary>Counts from <see cref="StateRows"/>, for circuits with too many input codes to tabulate.</summary>
internal abstract class RowCounter : Counter
{
    /// <summary>
    /// Whether the rows are of a sensible size, and bytes can hold their digits and two their thresholds.
    /// </summary>
    public static bool Suits(KernelCircuit circuit) =>
        circuit is { Codewords: <= 1024, Clocks: >= 16, InputBits: <= 10 }
        && circuit.Chains.All(chain => chain.Radix <= 16)
        && circuit.LargestThreshold <= (circuit.GateNumbers is null ? ushort.MaxValue : 1 << circuit.ComparedBits);

    /// <summary>The fastest counter whose vectors are at most <paramref name="mostLanes"/> bytes wide.</summary>
    public static RowCounter For(KernelCircuit circuit, int mostLanes)
    {
        RowCounter? vectorised = null;
#if NET
        vectorised = TryVectors<Lanes512, Vector512<byte>>(circuit, mostLanes)
            ?? TryVectors<Lanes256, Vector256<byte>>(circuit, mostLanes)
            ?? TryVectors<Lanes128, Vector128<byte>>(circuit, mostLanes);
#endif
        return vectorised ?? new PortableCounter(circuit);
    }

#if NET
    /// <summary>
    /// Null if the processor lacks these lanes, or if shuffling every bank would be slower than plain lookups.
    /// </summary>
    private static RowCounter? TryVectors<TLanes, TVector>(KernelCircuit circuit, int mostLanes)
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        if (!TLanes.IsSupported
            || TLanes.Count > Math.Min(mostLanes, circuit.Clocks)
            || StateRows.CountBanks(circuit, TLanes.BankSize) > TLanes.Count)
        {
            return null;
        }

        // Only AVX-512 has the registers for four vectors at a time.
        return (circuit.Clocks / TLanes.Count) switch
        {
            1 => new VectorCounter<TLanes, TVector>(circuit),
            >= 4 when TLanes.Count == Lanes512.Count =>
                new VectorCounter<Twice<Twice<TLanes, TVector>, Two<TVector>>, Two<Two<TVector>>>(circuit),
            _ => new VectorCounter<Twice<TLanes, TVector>, Two<TVector>>(circuit),
        };
    }
#endif
}
