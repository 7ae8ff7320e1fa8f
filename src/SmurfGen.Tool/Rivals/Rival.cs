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
/// <param name="InputBits">Each input's width, at least 1.</param>
/// <param name="Outputs">Each output's width and scale.</param>
/// <param name="Pace">How it takes inputs.</param>
/// <param name="Body">The Verilog after the ports. Every output port is a <c>reg</c>.</param>
/// <param name="Model">The output codes for any input codes.</param>
public sealed record Draft(
    string Kind,
    string Description,
    int[] InputBits,
    (int Bits, Scale Scale)[] Outputs,
    Pace Pace,
    string Body,
    Func<int[], int[]> Model)
{
    public bool IsStochastic { get; init; }

    /// <summary>The whole module, in place of a body.</summary>
    public Netlist? Netlist { get; init; }
}
