#if NET
using System.Runtime.Intrinsics;
#endif

namespace SmurfGen.Runtime;

/// <summary>Counts from <see cref="StateRows"/>, for circuits with too many input codes to tabulate.</summary>
internal abstract class RowCounter
{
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

    public abstract int Count(int output, long codes);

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
