using System.Collections.Concurrent;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits;

/// <summary>
/// Left-shifting linear-feedback registers, which count with one gate where a counter needs an adder.
/// </summary>
public static class Lfsr
{
    private static readonly ConcurrentDictionary<int, int[]> Maximal = [];

    /// <summary>
    /// The tap sets of two or four bits that take a register of this width through every value but 0.
    /// </summary>
    public static IReadOnlyList<int> MaximalTaps(int bits) => Maximal.GetOrAdd(bits, _ =>
    [
        .. Enumerable.Range(1 << (bits - 1), 1 << (bits - 1))
            .Where(taps => Binary.PopCount((ulong)taps) is 2 or 4 && Period(bits, taps) == (1 << bits) - 1),
    ]);

    public static int FewestTaps(int bits) => MaximalTaps(bits).OrderBy(taps => Binary.PopCount((ulong)taps)).First();

    /// <summary>The next value, with the new bit given by a change to the taps' parity.</summary>
    public static Expression Next(Expression value, int taps, Func<Expression, Expression> feedback) => Expression.Join(
        value.Resize(value.Bits - 1),
        feedback(Enumerable.Range(0, value.Bits).Reverse().Where(bit => ((taps >> bit) & 1) == 1)
            .Select(bit => value[bit]).Aggregate((parity, bit) => parity ^ bit)));

    // With the top bit tapped, a step is a bijection, so the first value to repeat is the start.
    private static int Period(int bits, int taps)
    {
        Expression next = Next(new Signal("", bits), taps, parity => parity);
        long value = 1;
        int steps = 0;
        Func<Signal, long> read = _ => value;
        do
        {
            value = next.Evaluate(read);
            steps++;
        }
        while (value != 1);
        return steps;
    }
}
