using System.Runtime.InteropServices;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// One register or cell of memory. Floats are held widened to double; integers, booleans and addresses are extended
/// to 64 bits as their type requires. All-zero bits are the default of every type.
/// </summary>
[StructLayout(LayoutKind.Explicit)]
public struct Slot
{
    [FieldOffset(0)]
    public long Bits;

    [FieldOffset(0)]
    public double Real;
}
