namespace SmurfGen.Runtime;

/// <summary>Counts from <see cref="StateRows"/>, for circuits with too many input codes to tabulate.</summary>
internal abstract class RowCounter
{
    /// <summary>The fastest counter whose vectors are at most <paramref name="mostLanes"/> bytes wide.</summary>
    public static RowCounter For(KernelCircuit circuit, int mostLanes)
    {
        RowCounter? vectorised = null;
#if NET
        vectorised = VectorCounter<Lanes512, System.Runtime.Intrinsics.Vector512<byte>>.TryCreate(circuit, mostLanes)
            ?? VectorCounter<Lanes256, System.Runtime.Intrinsics.Vector256<byte>>.TryCreate(circuit, mostLanes)
            ?? VectorCounter<Lanes128, System.Runtime.Intrinsics.Vector128<byte>>.TryCreate(circuit, mostLanes);
#endif
        return vectorised ?? new PortableCounter(circuit);
    }

    public abstract int Count(int output, long codes);
}
