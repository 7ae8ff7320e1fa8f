using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// How one gate reads the source register: bit i of its number is source bit <c>Order[i]</c>, flipped where
/// <paramref name="Inversion"/> has bit i set. Wires cost no area, yet give every gate its own sequence.
/// </summary>
public sealed record Wiring(EquatableArray<int> Order, int Inversion)
{
    public int Bits => Order.Count;

    public Expression Number(Expression source) => Expression.Join(
        Order.Select((from, bit) => ((Inversion >> bit) & 1) == 1 ? ~source[from] : source[from]).Reverse());

    /// <summary>The gate's number on each clock, given the source's whole sequence.</summary>
    [MethodImpl(Hot.Loop)]
    public int[] Read(int[] sequence)
    {
        // The numbers with a source bit set follow from those without it.
        int[] bySource = new int[sequence.Length];
        bySource[0] = Inversion;
        for (int source = 0; 1 << source < bySource.Length; source++)
        {
            int bit = Order.Span.IndexOf(source);
            int flip = bit < 0 ? 0 : 1 << bit;
            for (int below = 0; below < 1 << source; below++)
            {
                bySource[(1 << source) + below] = bySource[below] ^ flip;
            }
        }

        int[] numbers = new int[sequence.Length];
        for (int clock = 0; clock < numbers.Length; clock++)
        {
            numbers[clock] = bySource[sequence[clock]];
        }

        return numbers;
    }
}
