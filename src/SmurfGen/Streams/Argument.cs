using System.Globalization;

namespace SmurfGen;

/// <summary>The argument checks of the stream types, worded alike on every target framework.</summary>
internal static class Argument
{
    public static T NotNull<T>(T? value, string name)
        where T : class => value ?? throw new ArgumentNullException(name);

    public static int InRange(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw OutOfRange(value, min, max, name);

    public static double InRange(double value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw OutOfRange(value, min, max, name);

    private static ArgumentOutOfRangeException OutOfRange(object value, int min, int max, string name) =>
        new(name, value, string.Format(CultureInfo.InvariantCulture, "Pass a value from {0} to {1}.", min, max));
}
