namespace SmurfGen.Runtime;

/// <summary>
/// For code that release 0.2 generated, which gives a circuit that is not stochastic as a sum of table entries.
/// </summary>
internal static class ReleasedTerms
{
    /// <summary>A function from the packed codes to each output's count.</summary>
    public static Func<long, int>[] Counts(CircuitDescriptor circuit) =>
    [
        .. circuit.Scales.Select((_, output) => (Func<long, int>)(codes =>
            Count(circuit, output * (circuit.Entries.Length / circuit.Scales.Length), codes))),
    ];

    private static int Count(CircuitDescriptor circuit, int cell, long codes)
    {
        for (int input = 0; input < circuit.Cells.Length; input++)
        {
            (int bits, int stride) = (circuit.Cells[input][0], circuit.Cells[input][1]);
            cell += ((int)(codes >> (((input + 1) * circuit.CodeBits) - bits)) & ((1 << bits) - 1)) * stride;
        }

        int total = circuit.Start;
        foreach (int[] term in circuit.Terms)
        {
            int index = cell + term[0];
            for (int tap = 2; tap < term.Length; tap += 2)
            {
                index += ((int)(codes >> term[tap]) & 1) * term[tap + 1];
            }

            total += term[1] < 0 ? circuit.Entries[index] >> -term[1] : circuit.Entries[index] << term[1];
        }

        return total >> circuit.DroppedBits;
    }
}
