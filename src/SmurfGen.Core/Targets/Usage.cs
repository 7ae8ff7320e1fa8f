using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>What a module is expected to take of a device.</summary>
/// <param name="Device">The device.</param>
/// <param name="Counts">How many it has of each <see cref="Primitive"/>.</param>
public sealed record Usage(Device Device, EquatableArray<int> Counts)
{
    /// <summary>Its area, logic cells or LUTs.</summary>
    public double Size => SizeWith(tableShare: 1);

    public int FlipFlops => this[Primitive.FlipFlop] + this[Primitive.PackedFlipFlop];

    public int Memories => this[Primitive.Memory];

    public int Multipliers => this[Primitive.Multiplier];

    private int this[Primitive primitive] => Counts[(int)primitive];

    public double SizeWith(double tableShare) => Counts.Select((count, primitive) => count * Device.Sizes[primitive]
        * ((Primitive)primitive is Primitive.TableGate or Primitive.TableMultiplexer ? tableShare : 1)).Sum();
}
