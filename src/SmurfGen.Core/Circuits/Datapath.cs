using System.Globalization;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits;

/// <summary>One output while it is elaborated.</summary>
/// <param name="Name">The start of its signals' names.</param>
/// <param name="Port">What comments call it.</param>
/// <param name="Entries">Its table.</param>
public sealed record Lane(string Name, string Port, EquatableArray<int> Entries);

/// <summary>An input's code while it is elaborated, and what comments call the input.</summary>
public sealed record Code(Expression Value, string Port);

/// <summary>A stretch of a table whose entries all mean the same.</summary>
/// <param name="Name">What one entry is.</param>
/// <param name="Radices">The digits that index it, least significant first.</param>
public sealed record TablePart(string Name, IReadOnlyList<int> Radices)
{
    /// <summary>The input that it belongs to, if only one does.</summary>
    public int? Input { get; init; }

    public bool IsSigned { get; init; }

    /// <summary>Whether its digits are those of the codeword.</summary>
    public bool IsByCodeword { get; init; } = true;

    public int Length => Radices.Aggregate(1, (product, radix) => product * radix);
}

/// <summary>How input codes select from each output's table, and how the selections are added up.</summary>
/// <param name="CodeBits">The width of every input's code. An input may leave its lowest bits unread.</param>
/// <param name="EntryBits">The width of the table.</param>
public abstract record Datapath(int CodeBits, int EntryBits)
{
    /// <summary>Null for a datapath without registers, which takes one clock when it is all of a circuit.</summary>
    public abstract Timebase? Timebase { get; }

    public int Clocks => Timebase?.Clocks ?? 1;

    /// <summary>Whether values travel as the share of ones in a stream.</summary>
    public abstract bool IsStochastic { get; }

    /// <summary>The name of the way in which selections are added, as the gate setting has it.</summary>
    public abstract string GateName { get; }

    /// <summary>The input and the radix of each digit of the codeword, least significant first.</summary>
    public abstract IReadOnlyList<(int Input, int Radix)> Radices { get; }

    /// <summary>The shape in a few words, which say whether it is stochastic.</summary>
    public string Description => $"{Summary}; {(IsStochastic ? "stochastic" : "not stochastic")}";

    public int Codewords => Radices.Aggregate(1, (product, digit) => product * digit.Radix);

    /// <summary>The parts of one output's table, in order. The first has an entry for each codeword.</summary>
    public virtual IReadOnlyList<TablePart> Parts => [new("threshold", [.. Radices.Select(digit => digit.Radix)])];

    /// <summary>Each part with its first entry's place in the table.</summary>
    public IEnumerable<(TablePart Part, int Start)> PlacedParts =>
        Parts.Select((part, index) => (part, Parts.Take(index).Sum(earlier => earlier.Length)));

    /// <summary>The entries in one output's table.</summary>
    public int TableLength => Parts.Sum(part => part.Length);

    /// <summary>Sentences on what the table's entries are.</summary>
    public abstract string Legend { get; }

    /// <summary>The shape in a few words.</summary>
    public abstract string Summary { get; }

    /// <summary>The states of an input's chains, if it has any.</summary>
    public virtual EquatableArray<int> StatesOf(int input) => [];

    public abstract int SegmentsOf(int input);

    /// <summary>An input's part of the shape in a few words.</summary>
    public string Describe(int input) => string.Join(", ", ((string[])
    [
        SegmentsOf(input) > 1 || StatesOf(input).Count == 0 ? Words.Count(SegmentsOf(input), "segment") : "",
        StatesOf(input).Count > 0 ? $"{string.Join(" × ", StatesOf(input))} states" : "",
    ]).Where(part => part.Length > 0));

    /// <summary>One output's table as lines of text, each part in rows that follow its shape.</summary>
    public IEnumerable<string> RowsOf(EquatableArray<int> entries) => PlacedParts.SelectMany(placed => CodeWriter.Rows(
        entries.Skip(placed.Start).Take(placed.Part.Length)
            .Select(entry => entry.ToString(CultureInfo.InvariantCulture)),
        placed.Part.Radices));

    /// <summary>Bounds on the counts that a table can give.</summary>
    public abstract (int Min, int Max) CountBounds(EquatableArray<int> entries);

    /// <summary>The width of a port that gives the count as it is.</summary>
    public virtual int PortBits(EquatableArray<int> entries) => Binary.Width(CountBounds(entries).Max);

    /// <summary>A model of a whole block, if this datapath has too many clocks to unroll; otherwise null.</summary>
    public virtual Model? NewModel(EquatableArray<InputPort> inputs, EquatableArray<Output> outputs) => null;

    /// <summary>Adds its hardware, whose results are the counts.</summary>
    public abstract Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes);
}
