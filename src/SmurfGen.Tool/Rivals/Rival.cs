using SmurfGen.Core.Netlists;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals;

/// <summary>A design, and its worst output's measured errors in the function's units.</summary>
public sealed record Rival(Unit Unit, double MeanError, double MaxError);

/// <summary>What a search came to: designs for synthesis to choose from or, if there is none, why not.</summary>
public sealed record Shortlist(IReadOnlyList<Rival> Candidates, string? Reason = null)
{
    public static Shortlist None(string reason) => new([], reason);
}

/// <summary>A rival before it has a header and has been measured.</summary>
/// <param name="Kind">The end of the module's name.</param>
/// <param name="Description">Its shape, in a few words.</param>
/// <param name="Netlist">The whole module. Its last ports in each direction are the function's.</param>
/// <param name="Scales">What each result's code stands for.</param>
/// <param name="Pace">How it takes inputs.</param>
/// <param name="Model">The output codes for any input codes.</param>
public sealed record RivalCandidate(
    string Kind, string Description, Netlist Netlist, Scale[] Scales, Pace Pace, Func<int[], int[]> Model)
{
    public bool IsStochastic { get; init; }

    /// <summary>Gives a value out through a register that takes it on every clock.</summary>
    public static void AddResult(NetlistBuilder net, string port, Expression value) =>
        net.Output(port, Delay(net, port + "_q", value));

    /// <summary>A value one clock later.</summary>
    public static Signal Delay(NetlistBuilder net, string name, Expression value) =>
        net.Register(net.Declare(name, value.Bits), 0, resets: false, new Rule(Expression.One, value));
}
