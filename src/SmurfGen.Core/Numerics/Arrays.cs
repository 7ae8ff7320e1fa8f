namespace SmurfGen.Core.Numerics;

public static class Arrays
{
    public static T[] Of<T>(int count, Func<int, T> item) => [.. Enumerable.Range(0, count).Select(item)];

    public static T[][] Jagged<T>(int rows, int columns) => Of(rows, _ => new T[columns]);

    /// <summary>What one step of each digit is worth in a number of mixed radices, the first digit the least.</summary>
    public static int[] Strides(IEnumerable<int> radices)
    {
        var strides = new List<int>();
        int stride = 1;
        foreach (int radix in radices)
        {
            strides.Add(stride);
            stride *= radix;
        }

        return [.. strides];
    }

    /// <summary>Turns an array by row and then column into one by column and then row.</summary>
    public static T[][] Transpose<T>(IReadOnlyList<T[]> rows) =>
        Of(rows[0].Length, column => Of(rows.Count, row => rows[row][column]));

    /// <summary>The items of each of so many groups.</summary>
    public static int[][] Grouped(int groups, IEnumerable<(int Group, int Item)> items)
    {
        ILookup<int, int> lookup = items.ToLookup(pair => pair.Group, pair => pair.Item);
        return Of(groups, group => lookup[group].ToArray());
    }

    /// <summary>Where each number is in a permutation.</summary>
    public static int[] Inverse(int[] permutation)
    {
        int[] places = new int[permutation.Length];
        for (int place = 0; place < places.Length; place++)
        {
            places[permutation[place]] = place;
        }

        return places;
    }

    /// <summary>The indices of the largest values, largest first, the earlier of two equals first.</summary>
    public static List<int> Largest(double[] values, int count)
    {
        var best = new List<int>(count + 1);
        for (int index = 0; index < values.Length; index++)
        {
            int place = best.Count;
            while (place > 0 && values[index] > values[best[place - 1]])
            {
                place--;
            }

            if (place < count)
            {
                best.Insert(place, index);
                if (best.Count > count)
                {
                    best.RemoveAt(count);
                }
            }
        }

        return best;
    }
}
