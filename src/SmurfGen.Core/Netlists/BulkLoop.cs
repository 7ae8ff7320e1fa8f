using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>What a <see cref="BulkLoop"/> does. Those up to <see cref="Equal"/> have vector instructions.</summary>
internal enum LoopKind
{
    And,
    Or,
    Xor,
    Add,
    Subtract,
    Equal,
    Multiply,
    Divide,
    Less,
    ShiftRight,

    /// <summary>A shift to the right that is the same for the whole batch.</summary>
    ShiftAlike,
    LookUp,
}

/// <summary>One operator of a <see cref="BulkRunner"/>, on batches that are each a whole number of vectors.</summary>
internal sealed record BulkLoop(LoopKind Kind, long[] Left, long[] Right, long Mask, long[] Result)
{
    [MethodImpl(Hot.Loop)]
    public void Run(int count)
    {
        (LoopKind kind, long[] left, long[] right, long mask, long[] result) = this;
        if (kind <= LoopKind.Equal)
        {
            RunVectors((count + Vector<long>.Count - 1) / Vector<long>.Count);
        }
        else if (kind == LoopKind.ShiftAlike)
        {
            for (int i = 0, places = (int)right[0]; i < count; i++)
            {
                result[i] = mask & (left[i] >> places);
            }
        }
        else
        {
            for (int i = 0; i < count; i++)
            {
                long a = left[i];
                result[i] = mask & kind switch
                {
                    LoopKind.Multiply => a * right[i],
                    LoopKind.Divide => a / right[i],
                    LoopKind.Less => (a - right[i]) >>> 63,
                    LoopKind.ShiftRight => a >> (int)right[i],
                    _ => right[a],
                };
            }
        }
    }

    private static Span<Vector<long>> Vectors(long[] batch) => MemoryMarshal.Cast<long, Vector<long>>(batch.AsSpan());

    [MethodImpl(Hot.Loop)]
    private void RunVectors(int count)
    {
        Span<Vector<long>> left = Vectors(Left).Slice(0, count);
        Span<Vector<long>> right = Vectors(Right).Slice(0, count);
        Span<Vector<long>> result = Vectors(Result).Slice(0, count);
        var mask = new Vector<long>(Mask);
        LoopKind kind = Kind;
        for (int i = 0; i < result.Length; i++)
        {
            // An equality sets every bit, and has a mask of one.
            result[i] = mask & kind switch
            {
                LoopKind.And => left[i] & right[i],
                LoopKind.Or => left[i] | right[i],
                LoopKind.Xor => left[i] ^ right[i],
                LoopKind.Add => left[i] + right[i],
                LoopKind.Subtract => left[i] - right[i],
                _ => Vector.Equals(left[i], right[i]),
            };
        }
    }
}
