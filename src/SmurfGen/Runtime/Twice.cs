#if NET
using System.Runtime.CompilerServices;

namespace SmurfGen.Runtime;

/// <summary>Two vectors as one.</summary>
internal readonly record struct Two<TVector>(TVector A, TVector B);

/// <summary>
/// Lanes twice as wide as the processor's. This unrolls the counter, which then finds each row less often.
/// </summary>
internal readonly struct Twice<TLanes, TVector> : ILanes<Two<TVector>>
    where TLanes : struct, ILanes<TVector>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool IsSupported => TLanes.IsSupported;

    public static int Count => 2 * TLanes.Count;

    public static int BankSize => TLanes.BankSize;

    [MethodImpl(Inline)]
    public static Two<TVector> Add(Two<TVector> a, Two<TVector> b) => new(TLanes.Add(a.A, b.A), TLanes.Add(a.B, b.B));

    [MethodImpl(Inline)]
    public static Two<TVector> Shuffle(Two<TVector> bank, Two<TVector> places) =>
        new(TLanes.Shuffle(bank.A, places.A), TLanes.Shuffle(bank.A, places.B));

    [MethodImpl(Inline)]
    public static Two<TVector> Below(Two<TVector> a, Two<TVector> b) =>
        new(TLanes.Below(a.A, b.A), TLanes.Below(a.B, b.B));

    [MethodImpl(Inline)]
    public static Two<TVector> IfEqual(Two<TVector> a, Two<TVector> b, Two<TVector> then, Two<TVector> otherwise) =>
        new(TLanes.IfEqual(a.A, b.A, then.A, otherwise.A), TLanes.IfEqual(a.B, b.B, then.B, otherwise.B));

    // Only the first half of the sums is used, which spares registers and half of the total.
    [MethodImpl(Inline)]
    public static Two<TVector> Accumulate(Two<TVector> sums, Two<TVector> bytes) =>
        new(TLanes.Accumulate(TLanes.Accumulate(sums.A, bytes.A), bytes.B), default!);

    [MethodImpl(Inline)]
    public static int Total(Two<TVector> sums) => TLanes.Total(sums.A);
}
#endif
