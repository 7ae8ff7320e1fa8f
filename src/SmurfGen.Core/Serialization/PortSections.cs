using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Serialization;

/// <summary>The ports of a saved design and of its fitted blocks.</summary>
internal static class PortSections
{
    /// <summary>A bound on real numbers that leaves their sums and differences finite.</summary>
    public const double Largest = 1e305;

    // A count of 1 may stand for a little more than a format's whole range.
    private const int SpareShift = 4;

    public static Members Write(InputPort port) => [("format", port.Format?.ToString()), .. Write(port.Domain)];

    public static InputPort ReadInput(JsonValue json)
    {
        Interval domain = ReadInterval(json);
        if (ReadFormat(json) is { } format)
        {
            return FixedInput.Within(format, domain) is { } port && port.Domain == domain
                ? port
                : throw json.Fault($"must have two different values of {format} as its min and max");
        }

        return Domains.CureFor(domain, isFloat: false) is null
            ? new ScaledInput(domain)
            : throw json.Fault("has a domain that is too narrow or too large to divide into codes");
    }

    public static Members Write(Output output, Datapath datapath) =>
        [.. Write(output.Port), ("thresholds", new Rows(datapath.RowsOf(output.Entries)))];

    public static Output ReadResult(JsonValue json, Datapath datapath)
    {
        EquatableArray<int> table = DatapathSection.ReadTable(json["thresholds"], datapath);
        int countBits = DatapathSection.CountBits(datapath, table);
        double most = Largest / (1L << countBits);
        FixedFormat? format = ReadFormat(json);
        bool wraps = format is not null && (json.Find("wraps")?.Truth() ?? false);
        int turnBits = wraps ? Binary.Width(ResultPort.MaxTurns(format!)) : 0;
        int portBits = Math.Max(format?.Bits ?? 0, Limits.MaxCurveBits) + turnBits;
        int reach = 2 << portBits;
        ResultPort port = format is not null
            ? new FixedResult(
                format,
                json["origin"].Whole(-reach, reach),
                json["shift"].Whole(-Limits.MaxSumBits, Math.Min(portBits + SpareShift, Limits.MaxSumBits - countBits)))
            : new ScaledResult(json["offset"].Number(-Largest, Largest), json["step"].Number(-most, most));
        if (!wraps && json.Find("clamp") is { } clamp)
        {
            int top = port.Format?.MaxCode ?? datapath.CountBounds(table).Max;
            int least = clamp["min"].Whole(port.Bounds.Min, top);
            port = port with { Clamp = (least, clamp["max"].Whole(least, top)) };
        }

        return new Output(table, port with { Wraps = wraps });
    }

    public static Members Write(Interval interval) => [("min", interval.Min), ("max", interval.Max)];

    public static Interval ReadInterval(JsonValue json)
    {
        double min = json["min"].Number(-Largest, Largest);
        return new Interval(min, json["max"].Number(min, Largest));
    }

    public static FixedFormat ReadFormat(JsonValue json, int mostBits) =>
        FixedFormat.Parse(json.Text(), mostBits) ?? throw json.IsNot($"a format of up to {mostBits} bits, like s1.7");

    private static Members Write(ResultPort port) =>
    [
        .. port.Format is { } format
            ? new Members { { "format", format.ToString() }, { "origin", port.Origin }, { "shift", port.Shift } }
            : new Members { { "offset", port.Offset }, { "step", port.Step } },
        ("wraps", port.Wraps ? true : null),
        ("clamp", port.Clamp is var (min, max) ? Write(new Interval(min, max)) : null),
    ];

    private static FixedFormat? ReadFormat(JsonValue port) =>
        port.Find("format") is { } json ? ReadFormat(json, FixedFormat.MaxBits) : null;
}
