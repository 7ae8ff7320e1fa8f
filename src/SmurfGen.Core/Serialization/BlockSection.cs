using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>Each kind of block in a saved design: its members beside its kind and its arguments.</summary>
internal static class BlockSection
{
    private static readonly Reader[] Readers =
    [
        new(FittedBlock.Name, FittedSection.Read),
        new(WeightedSum.Name, ReadSum),
        new(Product.Name, (json, links) => new Product(links, ReadFormat(json)) { IsSerial = ReadSerial(json) }),
        new(Quotient.Name, (json, links) => new Quotient(links, ReadFormat(json)) { IsSerial = ReadSerial(json) }),
        new(Division.Name, (json, links) => new Division(links) { IsSerial = ReadSerial(json) }),
        new(Root.Name, (json, links) => new Root(links, ReadFormat(json)) { IsSerial = ReadSerial(json) }),
        new(Wires.Name, (json, links) => new Wires(links, ReadRuns(json["runs"]), ReadFormat(json))),
        new(LookUp.Name, (json, links) => new LookUp(links, ReadEntries(json["entries"]), ReadFormat(json))),
        new(Cordic.Name, ReadCordic),
        new(Series.Name, ReadSeries),
        .. Piece.All.Select(piece => new Reader(piece.Name, (json, links) => piece.Of(ReadFormat(json), links))),
    ];

    /// <summary>Every kind of block that a design can hold.</summary>
    public static IEnumerable<string> Kinds => Readers.Select(reader => reader.Kind);

    public static Members Write(Block block) => block switch
    {
        FittedBlock fitted => FittedSection.Write(fitted),
        Series series =>
        [
            ("format", series.Format.ToString()),
            ("keepsLast", series.KeepsLast ? true : null),
            ("term", Write(series.Term)),
        ],
        WeightedSum sum => [.. WriteArithmetic(sum), ("weights", sum.Weights), ("constant", sum.Constant)],
        Division division => [("serial", division.IsSerial ? true : null)],
        Cordic cordic => [("bits", cordic.Bits), ("steps", cordic.Steps), ("turningSteps", cordic.TurningSteps)],
        Wires wires => [.. WriteArithmetic(wires), ("runs", wires.Runs.Select(Write))],
        LookUp table => [.. WriteArithmetic(table), ("entries", RowsOf(table.Entries))],
        ArithmeticBlock arithmetic => WriteArithmetic(arithmetic),
        _ => throw new InvalidOperationException($"A {block.Kind} block cannot be saved."),
    };

    /// <summary>Reads a block, given the way to find the link that a name stands for.</summary>
    public static Block Read(JsonValue json, Func<JsonValue, Link> find)
    {
        Reader reader = json["kind"].OneOf(Readers, known => known.Kind);
        Block block = reader.Read(json, json["arguments"].Items(0, Limits.MaxArguments, (name, _) => find(name)));
        return block.Flaw is { } flaw ? throw json.Fault(flaw) : block;
    }

    private static Members WriteArithmetic(ArithmeticBlock block) =>
        [("format", block.Format.ToString()), ("serial", block.IsSerial ? true : null)];

    private static Members Write(BitRun run) =>
    [
        ("argument", run.Argument),
        ("low", run.Low),
        ("bits", run.Bits),
        ("inverted", run.IsInverted ? true : null),
        ("repeats", run.Repeats ? true : null),
    ];

    private static Rows RowsOf(EquatableArray<int> entries) =>
        new(CodeWriter.Rows(entries.Select(entry => $"{entry}"), [entries.Count]));

    private static EquatableArray<BitRun> ReadRuns(JsonValue json) => json.Items(1, Limits.MaxLinkBits, (run, _) =>
        new BitRun(
            run.Find("argument")?.Whole(0, Limits.MaxArguments - 1),
            run["low"].Whole(0, Limits.MaxLinkBits - 1),
            run["bits"].Whole(1, Limits.MaxLinkBits))
        {
            IsInverted = run.Find("inverted")?.Truth() ?? false,
            Repeats = run.Find("repeats")?.Truth() ?? false,
        });

    private static EquatableArray<int> ReadEntries(JsonValue json) =>
        json.Items(2, Limits.MaxEntries, (entry, _) => entry.Whole(0, int.MaxValue));

    private static WeightedSum ReadSum(JsonValue json, EquatableArray<Link> arguments)
    {
        EquatableArray<double> weights =
            json["weights"].Items(arguments.Count, (weight, _) => weight.Number(long.MinValue, long.MaxValue));
        double constant = json["constant"].Number(long.MinValue, long.MaxValue);
        return new WeightedSum(arguments, weights, constant, ReadFormat(json)) { IsSerial = ReadSerial(json) };
    }

    private static Cordic ReadCordic(JsonValue json, EquatableArray<Link> arguments) =>
        new(
            arguments,
            json["bits"].Whole(Cordic.FewestBits, Cordic.MostBits),
            json["steps"].Whole(2, Cordic.MostBits + 1))
        {
            TurningSteps = json.Find("turningSteps")?.Whole(1, Cordic.MostBits + 1),
        };

    private static Series ReadSeries(JsonValue json, EquatableArray<Link> arguments) => new(
        arguments, FittedSection.Read(json["term"]), ReadFormat(json), json.Find("keepsLast")?.Truth() ?? false);

    private static FixedFormat ReadFormat(JsonValue json) =>
        PortSections.ReadFormat(json["format"], Limits.MaxLinkBits);

    private static bool ReadSerial(JsonValue json) => json.Find("serial")?.Truth() ?? false;

    private sealed record Reader(string Kind, Func<JsonValue, EquatableArray<Link>, Block> Read);
}
