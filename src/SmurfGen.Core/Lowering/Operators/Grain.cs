using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>The largest operations that lowering leaves whole. A register can only go between two of them.</summary>
/// <param name="AdderBits">The columns of an adder.</param>
/// <param name="TableBits">The address bits of a table in logic.</param>
internal readonly record struct Grain(int AdderBits, int TableBits)
{
    // Within these, every word fits a long, and synthesis is quick.
    private const int MostAdderBits = 60;
    private const int MostTableBits = 7;

    // On cells a cut that gets no register costs nothing, and lets one adder overlap the next.
    private const int PiecesPerClock = 3;

    // The doublings of readers that an operand, a level of a table and its address are seen to have.
    private const double OfOperand = 3;
    private const double OfLevel = 3.5;
    private const double OfAddress = 5;

    /// <summary>What fits in so many nanoseconds.</summary>
    public static Grain Within(double time, Device device)
    {
        Delays delays = device.Delays;
        double forCarries = time - (OfOperand * delays.PerDoubling)
            - (device.IsFpga ? delays.Inverter + delays.OntoChain + delays.OffChain : delays.Multiplexer);

        double adderBits = forCarries / delays.Carry / (device.IsFpga ? 1 : PiecesPerClock);

        // On an FPGA each further bit of address takes a level of look-up tables. One level is kept in hand.
        double perLevel = delays.Multiplexer + (OfLevel * delays.PerDoubling);
        double tableBits = device.IsFpga
            ? device.LutInputs - 2 + ((time - (OfAddress * delays.PerDoubling)) / perLevel)
            : time / perLevel;
        return new Grain(
            (int)new Interval(1, MostAdderBits).Clamp(adderBits),
            (int)new Interval(Math.Max(device.LutInputs, 2), MostTableBits).Clamp(tableBits));
    }
}
