#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SmurfGen.Runtime;

/// <summary>The byte operations of one vector width.</summary>
internal interface ILanes<TVector>
{
    static abstract bool IsSupported { get; }

    static abstract int Count { get; }

    /// <summary>How many bytes one shuffle can choose among.</summary>
    static abstract int BankSize { get; }

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Shuffle(TVector bank, TVector places);

    /// <summary>255 where a is less than b, else 0.</summary>
    static abstract TVector Below(TVector a, TVector b);

    static abstract TVector IfEqual(TVector a, TVector b, TVector then, TVector otherwise);

    /// <summary>Adds bytes to running sums, which are 32 bits wide.</summary>
    static abstract TVector Accumulate(TVector sums, TVector bytes);

    static abstract int Total(TVector sums);
}

/// <summary>AVX-512 with its byte permute.</summary>
internal readonly struct Lanes512 : ILanes<Vector512<byte>>
{
    public static bool IsSupported => Avx512Vbmi.IsSupported;

    public static int Count => 64;

    public static int BankSize => 64;

    public static Vector512<byte> Add(Vector512<byte> a, Vector512<byte> b) => a + b;

    public static Vector512<byte> Shuffle(Vector512<byte> bank, Vector512<byte> places) =>
        Avx512Vbmi.PermuteVar64x8(bank, places);

    public static Vector512<byte> Below(Vector512<byte> a, Vector512<byte> b) => Vector512.LessThan(a, b);

    public static Vector512<byte> IfEqual(
        Vector512<byte> a, Vector512<byte> b, Vector512<byte> then, Vector512<byte> otherwise) =>
        Vector512.ConditionalSelect(Vector512.Equals(a, b), then, otherwise);

    public static Vector512<byte> Accumulate(Vector512<byte> sums, Vector512<byte> bytes) =>
        (sums.AsInt32() + Avx512BW.SumAbsoluteDifferences(bytes, default).AsInt32()).AsByte();

    public static int Total(Vector512<byte> sums) => Vector512.Sum(sums.AsInt32());
}

/// <summary>AVX2, which shuffles within each half.</summary>
internal readonly struct Lanes256 : ILanes<Vector256<byte>>
{
    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 32;

    public static int BankSize => 16;

    public static Vector256<byte> Add(Vector256<byte> a, Vector256<byte> b) => a + b;

    public static Vector256<byte> Shuffle(Vector256<byte> bank, Vector256<byte> places) => Avx2.Shuffle(bank, places);

    public static Vector256<byte> Below(Vector256<byte> a, Vector256<byte> b) => Vector256.LessThan(a, b);

    public static Vector256<byte> IfEqual(
        Vector256<byte> a, Vector256<byte> b, Vector256<byte> then, Vector256<byte> otherwise) =>
        Avx2.BlendVariable(otherwise, then, Vector256.Equals(a, b));

    public static Vector256<byte> Accumulate(Vector256<byte> sums, Vector256<byte> bytes) =>
        (sums.AsInt32() + Avx2.SumAbsoluteDifferences(bytes, default).AsInt32()).AsByte();

    public static int Total(Vector256<byte> sums) => Vector256.Sum(sums.AsInt32());
}

/// <summary>SSSE3 or Arm64.</summary>
internal readonly struct Lanes128 : ILanes<Vector128<byte>>
{
    public static bool IsSupported => Ssse3.IsSupported || AdvSimd.Arm64.IsSupported;

    public static int Count => 16;

    public static int BankSize => 16;

    public static Vector128<byte> Add(Vector128<byte> a, Vector128<byte> b) => a + b;

    public static Vector128<byte> Shuffle(Vector128<byte> bank, Vector128<byte> places) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bank, places) : AdvSimd.Arm64.VectorTableLookup(bank, places);

    public static Vector128<byte> Below(Vector128<byte> a, Vector128<byte> b) => Vector128.LessThan(a, b);

    public static Vector128<byte> IfEqual(
        Vector128<byte> a, Vector128<byte> b, Vector128<byte> then, Vector128<byte> otherwise) =>
        Vector128.ConditionalSelect(Vector128.Equals(a, b), then, otherwise);

    public static Vector128<byte> Accumulate(Vector128<byte> sums, Vector128<byte> bytes)
    {
        Vector128<uint> pairs =
            ((bytes.AsUInt16() & Vector128.Create((ushort)0xFF)) + (bytes.AsUInt16() >> 8)).AsUInt32();
        return (sums.AsUInt32() + (pairs & Vector128.Create(0xFFFFu)) + (pairs >> 16)).AsByte();
    }

    public static int Total(Vector128<byte> sums) => Vector128.Sum(sums.AsInt32());
}
#endif
