using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals.Tables;

/// <summary>A table's address: from its top bit down, which input gives its own next bit.</summary>
public sealed class Address(int inputs, IReadOnlyList<int> order)
{
    public int Bits => order.Count;

    /// <summary>How many bits each input gives.</summary>
    public int[] InputBits { get; } = Arrays.Of(inputs, input => order.Count(other => other == input));

    /// <summary>For each address bit from the top, the input and the bit of its code.</summary>
    public (int Input, int Bit)[] Sources { get; } =
        [.. order.Select((input, place) => (input, order.Skip(place + 1).Count(other => other == input)))];

    public Address With(int input) => new(inputs, [.. order, input]);

    public int Of(int[] codes) =>
        Sources.Aggregate(0, (address, source) => (address << 1) | ((codes[source.Input] >> source.Bit) & 1));

    /// <summary>A point of an entry's cell, given as shares of the cell's sides.</summary>
    public double[] PointIn(int entry, double[] within)
    {
        int[] codes = new int[inputs];
        foreach ((int place, (int input, int bit)) in Sources.Index())
        {
            codes[input] |= ((entry >> (Bits - 1 - place)) & 1) << bit;
        }

        return Arrays.Of(inputs, input => (codes[input] + within[input]) / (1 << InputBits[input]));
    }
}
