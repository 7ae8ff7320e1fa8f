using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Data;

/// <summary>The rows that have the same inputs. They are fitted by their mean, and held out together.</summary>
/// <param name="Rows">Indices into the columns.</param>
internal readonly record struct Site(ArraySegment<int> Rows)
{
    /// <summary>A table's sites in a random order, which follows from their inputs and not from the file's.</summary>
    public static List<Site> Of(Measurements table)
    {
        ulong[] keys = new ulong[table.Rows.Length];
        foreach (DataColumn column in table.Inputs)
        {
            for (int row = 0; row < keys.Length; row++)
            {
                // Adding zero makes -0 into 0.
                keys[row] =
                    SeededRandom.Hash(keys[row] + 1 + BitConverter.DoubleToUInt64Bits(column.Values[row] + 0.0));
            }
        }

        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        List<Site> sites = [];
        for (int first = 0, end = 1; first < keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[first])
            {
                sites.Add(new Site(new(order, first, end - first)));
                first = end;
            }
        }

        return sites;
    }

    public double Input(DataColumn column) => column.Values[Rows[0]];

    public double Mean(DataColumn column)
    {
        double sum = 0;
        foreach (int row in Rows)
        {
            sum += column.Values[row];
        }

        return sum / Rows.Count;
    }
}
