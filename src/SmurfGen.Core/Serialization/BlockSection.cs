using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;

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
        ArithmeticBlock arithmetic => WriteArithmetic(arithmetic),
        _ => throw new InvalidOperationException($"A {block.Kind} block cannot be saved."),
    };

    /// <summary>Reads a block, given the way to find the link that a name stands for.</summary>
    public static Block Read(JsonValue json, Func<JsonValue, Link> find)
    {
        Reader reader = json["kind"].OneOf(Readers, known => known.Kind);
        Block block = reader.Read(json, json["arguments"].Items(0, Limits.MaxCircuitInputs, (name, _) => find(name)));
        return block.Flaw is { } flaw ? throw json.Fault(flaw) : block;
    }

    private static Members WriteArithmetic(ArithmeticBlock block) =>
        [("format", block.Format.ToString()), ("serial", block.IsSerial ? true : null)];

    private static WeightedSum ReadSum(JsonValue json, EquatableArray<Link> arguments)
    {
        EquatableArray<double> weights =
            json["weights"].Items(arguments.Count, (weight, _) => weight.Number(int.MinValue, int.MaxValue));
        double constant = json["constant"].Number(int.MinValue, int.MaxValue);
        return new WeightedSum(arguments, weights, constant, ReadFormat(json)) { IsSerial = ReadSerial(json) };
    }

    private static Series ReadSeries(JsonValue json, EquatableArray<Link> arguments) => new(
        arguments, FittedSection.Read(json["term"]), ReadFormat(json), json.Find("keepsLast")?.Truth() ?? false);

    private static FixedFormat ReadFormat(JsonValue json) =>
        PortSections.ReadFormat(json["format"], Limits.MaxLinkBits);

    private static bool ReadSerial(JsonValue json) => json.Find("serial")?.Truth() ?? false;

    private sealed record Reader(string Kind, Func<JsonValue, EquatableArray<Link>, Block> Read);
}
