namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>What one call of a function may use. Its static initialisers together count as one more call.</summary>
internal static class CallLimits
{
    public const int MillionSteps = 200;

    public const long Steps = MillionSteps * 1_000_000L;

    public const int Depth = 10_000;

    public const int Megabytes = 64;

    public const int Slots = Megabytes * 1024 * 1024 / sizeof(long);
}
