namespace SmurfGen.Core.Circuits;

/// <summary>
/// How one gate reads the source register: bit i of its number is source bit <c>Order[i]</c>, flipped where
/// <paramref name="Inversion"/> has bit i set. Wires cost no area, yet give every gate its own sequence.
/// </summary>
internal sealed record Wiring(EquatableArray<int> Order, int Inversion)
{
    public int Bits => Order.Count;

    public int Read(int source)
    {
        ReadOnlySpan<int> order = Order.Span;
        int number = 0;
        for (int bit = 0; bit < order.Length; bit++)
        {
            number |= ((source >> order[bit]) & 1) << bit;
        }

        return number ^ Inversion;
    }
}
