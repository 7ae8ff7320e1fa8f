using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Rivals;

namespace SmurfGen.Tool.Comparing;

/// <summary>A design that has passed its simulation, and what it costs.</summary>
public sealed record Costed(Rival Design, double Area, Timing? Timing, double? Picojoules, FpgaCost? Fpga)
{
    public int Clocks => Design.Unit.Pace.ClocksPerResult;

    public double AreaClocks => Area * Clocks;
}

/// <summary>One kind of design in a comparison: the smallest found, or the reason why there is none.</summary>
/// <param name="Kind">Its name for scripts.</param>
/// <param name="Title">Its name for people, as it stands within a sentence.</param>
/// <param name="Costed">Null if no design was found.</param>
/// <param name="Reason">Why not.</param>
public sealed record Entry(string Kind, string Title, Costed? Costed, string? Reason = null);

/// <summary>What a contest found.</summary>
/// <param name="Entries">The SMURF first, then its rivals.</param>
/// <param name="StreamCoreArea">The area of its stream core, if it has one. That has no rival.</param>
/// <param name="BareArea">
/// If it takes one clock, its area with no handshake, as the rivals of one clock are built.
/// </param>
public sealed record Comparison(IReadOnlyList<Entry> Entries, double? StreamCoreArea, double? BareArea = null);
