namespace SmurfGen.Core.Functions.Tracing;

/// <summary>Ends a trace or a plan at the code that is in its way.</summary>
/// <param name="site">The instruction; null if none is to blame.</param>
/// <param name="reason">A clause that says why, and speaks of that code as "this".</param>
/// <param name="cure">A sentence without its full stop.</param>
internal sealed class Obstacle(int? site, string reason, string cure = Obstacle.Loosen) : Exception(reason)
{
    public const string Loosen = "Narrow the domain";

    public const string Simplify = "Make it simpler, or split it into several functions";

    public const string Unroll =
        "Let only constants decide that, or move the code into a helper that takes a few numbers and returns one";

    public int? Site => site;

    public string Cure => cure;

    /// <summary>Whether the method's own rounding decides a tie there, which no setting can mend.</summary>
    public bool IsTie { get; init; }
}
