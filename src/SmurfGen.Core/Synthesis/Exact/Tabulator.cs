using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis.Logic;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Works out tables on the varying bits of some values, and keeps their entries from one try to the next.
/// </summary>
internal sealed class Tabulator(Cache cache, CancellationToken cancellation)
{
    /// <summary>Whether a table on these values would have few enough entries.</summary>
    public static bool IsNarrow(IEnumerable<BitVector> values) =>
        IndexOf(values).Length <= Binary.Log2(Limits.MaxEntries);

    /// <summary>The distinct bits that some values depend on.</summary>
    public static Bit[] IndexOf(IEnumerable<BitVector> values) => [.. values.SelectMany(x => x.Variables).Distinct()];

    /// <summary>
    /// A node's value for those of some others. Only the side of a choice that is taken is worked out.
    /// </summary>
    public static double ValueOf(Node node, Dictionary<Node, double> known)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!known.TryGetValue(node, out double value))
        {
            value = node.Kind == NodeKind.Select
                ? ValueOf(node.Operands[ValueOf(node.Operands[0], known) != 0 ? 1 : 2], known)
                : node.Apply(Array.ConvertAll(node.Operands, operand => ValueOf(operand, known)));
            known[node] = value;
        }

        return value;
    }

    /// <summary>A function of some narrow values as a table; null if it has an entry that is too large.</summary>
    /// <param name="logic">The graph.</param>
    /// <param name="key">What tells the function from any other.</param>
    /// <param name="values">Its arguments.</param>
    /// <param name="function">A whole number for those, or NaN where any will do.</param>
    public BitVector? Of(LogicGraph logic, object key, BitVector[] values, Func<double[], double> function)
    {
        Bit[] index = IndexOf(values);
        EquatableArray<EquatableArray<double>> columns =
            [.. values.Select(value => ColumnOf(value, index, isAlone: values.Length == 1))];
        double[] entries = cache.Get((key, columns), () => Fill(columns, function));
        return entries.All(entry => Math.Abs(entry) <= Roundoff.LargestWhole)
            ? logic.LookUp(index, Array.ConvertAll(entries, entry => (long)entry))
            : null;
    }

    /// <summary>
    /// A value for each pattern of an index. It leaves its bounds only where it does not matter, and then the entry
    /// does not either, unless another value decides it. That is marked by NaN.
    /// </summary>
    private static EquatableArray<double> ColumnOf(BitVector value, Bit[] index, bool isAlone)
    {
        double[] column = new double[1 << index.Length];
        for (int place = 0; place < value.Bits.Count; place++)
        {
            double weight = (place == value.Bits.Count - 1 ? -1 : 1) * Math.Pow(2, place);
            int mask = value[place].IsConstant ? 0 : 1 << Array.IndexOf(index, value[place].Plain);
            for (int pattern = 0; pattern < column.Length; pattern++)
            {
                column[pattern] += (pattern & mask) != 0 != value[place].IsInverted ? weight : 0;
            }
        }

        var range = new Interval((double)value.Min, (double)value.Max);
        return [.. column.Select(number => isAlone && !range.Contains(number) ? double.NaN : range.Clamp(number))];
    }

    private double[] Fill(EquatableArray<EquatableArray<double>> columns, Func<double[], double> function)
    {
        double[] entries = Arrays.Of(columns[0].Count, pattern =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] at = [.. columns.Select(column => column[pattern])];
            return at.Any(double.IsNaN) ? double.NaN : function(at);
        });

        // An entry that may be anything copies one whose index differs in a high bit, which then takes no gates.
        for (int bit = entries.Length / 2; bit > 0; bit /= 2)
        {
            for (int pattern = 0; pattern < entries.Length; pattern++)
            {
                entries[pattern] = double.IsNaN(entries[pattern]) ? entries[pattern ^ bit] : entries[pattern];
            }
        }

        return Array.ConvertAll(entries, entry => double.IsNaN(entry) ? 0 : entry);
    }
}
