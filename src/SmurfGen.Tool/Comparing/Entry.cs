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

/// <summary>The SMURF first, then its rivals; and the area of its stream core, which has no rival.</summary>
public sealed record Comparison(IReadOnlyList<Entry> Entries, double StreamCoreArea);
