public static class C
{
    private const bool Verbose = false;

    public static double Loops(double x)
    {
        double sum = 0;
        for (int i = 0, j = 10; i < j; i++, j--)
        {
            if (i == 1) continue;
            int k = 0;
            while (true)
            {
                if (++k > i) break;
                sum += x / k;
            }

            do
            {
                if (k % 2 == 0) continue;
                sum *= 1.1;
            }
            while (--k > 0);
        }

        for (;;)
        {
            return sum;
        }
    }

    public static double Goto(double x)
    {
        int n = 0;
    again:
        x = x / 2 + 1;
        if (++n < 5) goto again;
        if (x > 2) goto done;
        x = -x;
    done:
        return x;
    }

    public static double Cases(double x)
    {
        double result;
        switch ((int)x)
        {
            case 0:
            case 1:
                result = 1;
                break;
            default:
                result = -1;
                break;
            case 2:
                x += 1;
                goto case 3;
            case 3:
                return x;
            case -1:
                goto default;
            case < -2 when x < -3.5:
                result = 5;
                break;
        }

        return result;
    }

    public static double RealCases(double x)
    {
        for (int i = 0; i < 2; i++)
        {
            switch (x)
            {
                case 0: return 1;
                case double.NaN: return 2;
                case var big when big > 2: x = big / 4; continue;
            }

            x++;
        }

        return x;
    }

    public static double Relational(double x) => x switch
    {
        < -1 or > 3 => 0,
        >= 0 and <= 1 and not 0.5 => x,
        double.NaN => 7,
        > 2 => throw new ArgumentException(),
        var other when other < 0 => -other,
    };

    public static double Quadrant(double x, double y) => (x > 0, y) switch
    {
        (true, > 0) => 1,
        (false, var v and < 0) => v,
        (_, _) => 3,
    };

    public static double Is(float x) => (x is > 0 and < 1 or 2 ? 1 : 0) + (x is not (< 0) ? 2 : 0) + (x * 2 is var y && y > 1 ? y : 0);

    public static double InputIsReadOnce(double x) => x switch { _ when (x = 5) < 0 => 0, > 1 => 1, _ => x };

    public static double Swaps(double x, double y)
    {
        (x, y) = (y, x + y);
        var (a, (b, _)) = (x, (y, 1));
        (double p, long q) = (1, 2);
        (int, float) pair = (3, 4);
        (p, y) = pair;
        var t = (First: a, Second: b);
        t = (t.Second, t.First);
        t.Item1 += 1;
        (double, double) wide = pair;
        return t.First - t.Second * p + q + y + wide.Item2 + ((x, 1) == (a, 1) ? 1 : 0) + (t != (a, b) ? 2 : 0);
    }

    public static (double Low, float High) Sorted(double x, float y) => x < y ? (x, y) : (y, (float)x);

    public static double DeadCode(double x)
    {
        if (Verbose)
        {
            Console.WriteLine(x);
        }

        return Verbose ? Random.Shared.NextDouble() : x;
    }

    public static double Nullables(double x, double y)
    {
        double? a = x > 0 ? x : null, b = y > 0 ? y : default(double?);
        int? n = null;
        n ??= 3;
        double? sum = -a + b * n;
        return (sum ?? -1) + (a == b ? 1 : 0) + (a < b ? 2 : 0) + (a != null ? a.Value : 0) + (b is { } v ? v : 0)
            + (a is null or > 2 ? 4 : 0) + a.GetValueOrDefault() + b.GetValueOrDefault(9) + (x > 3 ? (double)b : 0);
    }
}
