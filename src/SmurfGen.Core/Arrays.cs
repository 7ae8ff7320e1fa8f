namespace SmurfGen.Core;

public static class Arrays
{
    public static T[] Of<T>(int count, Func<int, T> item) => [.. Enumerable.Range(0, count).Select(item)];

    public static T[][] Jagged<T>(int rows, int columns) => Of(rows, _ => new T[columns]);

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
