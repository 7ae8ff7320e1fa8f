#define LOCAL
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

public static class C
{
    private static readonly string Message = "Out of range";

    public static double Throws(double x)
    {
        if (x < 0) throw new ArgumentOutOfRangeException(nameof(x), x, $"{x:F2} at {DateTime.Now}");
        return x < 3 ? Math.Sqrt(x) : throw Failure();
    }

    public static double Helpers(double x)
    {
        int calls = 0;
        if (x > 3) Fail(nameof(x), x);
        Require(x > -3, $"{x,5:F2} is low after {calls++} calls");
        Require(x != 1, Message + ": " + x.ToString("R", CultureInfo.InvariantCulture) + calls++);
        Require(x != 2, string.Format(CultureInfo.InvariantCulture, "{0}", x, calls++, x, x));
        return x + calls;
    }

    public static double Negative(double x)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(x is double.NaN ? 1 : x);
        return x;
    }

    public static double Ordered(double x, float y)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(x, 3);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(y, -3f);
        ArgumentOutOfRangeException.ThrowIfEqual(x, 0.5);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero((int)x + 4);
        ArgumentOutOfRangeException.ThrowIfZero(y);
        ArgumentNullException.ThrowIfNull(x < -2 ? null : new double[1]);
        return x;
    }

    public static double Conditional(double x)
    {
        Debug.Assert(x++ > 100, "Dropped without DEBUG");
        Dropped(x++);
        Kept(ref x);
        KeptHere(ref x);
        return x;
    }

    private static Exception Failure() => new InvalidOperationException(Environment.MachineName);

    [DoesNotReturn]
    private static void Fail(string name, object value)
    {
        string message = $"{name} is {value}";
        message += ".";
        throw new ArgumentException(message, name);
    }

    private static void Require(bool condition, string message = null)
    {
        if (!condition) throw new ArgumentException(message ?? "Invalid");
    }

    [Conditional("UNDEFINED")]
    private static void Dropped(double x) => Console.WriteLine(x);

    [Conditional("UNDEFINED"), Conditional("DEFINED")]
    private static void Kept(ref double x) => x += 10;

    [Conditional("LOCAL")]
    private static void KeptHere(ref double x) => x *= 2;
}
