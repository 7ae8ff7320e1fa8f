using static System.FormattableString;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>Every reason why an evaluation can fail, with its cure.</summary>
public static class Failures
{
    public const string Overflow = "Its checked integer arithmetic overflows. Use a wider type, or " + Narrow;

    public const string DivisionByZero = "It divides an integer by zero. Guard the division, or " + Narrow;

    public const string OutOfRange = "It uses an index or a length that is out of range. Clamp it, or " + Narrow;

    public const string Null = "It uses a value that is null. Give it one first, or " + Narrow;

    public const string NoArmMatches = "No arm of a switch expression matches. Add a '_' arm, or " + Narrow;

    public const string AssertionFails = "An assertion fails. Correct it, or " + Narrow;

    public const string UnspecifiedCast =
        "It casts NaN or an out-of-range number to an integer type, and the result of that depends on the runtime. "
        + "Clamp the number before the cast.";

    public const string ChangesStaticData =
        "It changes data that a static field holds, so its result may depend on earlier calls. Work on a local copy.";

    public const string PatternChangesData =
        "A getter or Deconstruct method that a pattern calls changes a variable, and C# leaves open how often and on "
        + "which copy it is called. Call it before the pattern, and test its result.";

    public const string UncertainCopy =
        "A call's arguments change the read-only struct that it is made on, and the compiler may copy that before or "
        + "after them. Work out the arguments in a statement of their own.";

    public const string Invalid = "It has code that does not compile. Correct the compiler's errors first.";

    private const string Narrow = "narrow the domain with [SmurfRange].";

    public static string TooManySteps =>
        Invariant($"One call takes more than {CallLimits.MillionSteps} million steps. ")
        + "Check that every loop ends, or make the method cheaper.";

    public static string TooDeep =>
        Invariant($"Its calls nest more than {CallLimits.Depth:N0} deep. ")
        + "Check that the recursion ends, or use a loop.";

    public static string TooMuchMemory =>
        Invariant($"One call needs more than {CallLimits.Megabytes} MB of memory. Use smaller arrays, or reuse them.");

    public static string Throws(string exception) => $"It throws {exception}. Return a value there, or {Narrow}";

    public static string LibraryThrows(string method, string exception) =>
        $"Its call to {method} throws {exception}. Guard the call, or {Narrow}";

    public static string LibraryMayNotEnd(string method) =>
        $"It calls {method} with an argument for which that call might not end. Guard the call, or {Narrow}";
}
