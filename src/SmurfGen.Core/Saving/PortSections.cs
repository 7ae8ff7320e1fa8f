using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Problems;

namespace SmurfGen.Core.Saving;

/// <summary>The ports of a saved design and of its fitted blocks.</summary>
internal static class PortSections
{
    /// <summary>A bound on real numbers that leaves their sums and differences finite.</summary>
    public const double Largest = 1e305;

    // A count of 1 may stand for a little more than the widest format's whole range.
    private const int MostShift = FixedFormat.MaxBits + 4;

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

        return SettingsCheck.Of(new Settings([new InputSettings { Domain = domain }]), outputs: 1).Count == 0
            ? new ScaledInput(domain)
            : throw json.Fault("has a domain that is too narrow or too large to divide into codes");
    }

    public static Members Write(Output output, Datapath datapath) =>
        [.. Write(output.Port), ("thresholds", new Rows(datapath.RowsOf(output.Entries)))];

    public static Output ReadResult(JsonValue json, Datapath datapath)
    {
        EquatableArray<int> table = DatapathSection.ReadTable(json["thresholds"], datapath);
        int countBits = DatapathSection.CountBits(datapath, table);
        if (ReadFormat(json) is { } format)
        {
            int origin = json["origin"].Whole(-2 << FixedFormat.MaxBits, 2 << FixedFormat.MaxBits);
            int shift = json["shift"].Whole(-Limits.MaxSumBits, Math.Min(MostShift, Limits.MaxSumBits - countBits));
            return new Output(table, new FixedResult(format, origin, shift));
        }

        double most = Largest / (1L << countBits);
        return new Output(
            table, new ScaledResult(json["offset"].Number(-Largest, Largest), json["step"].Number(-most, most)));
    }

    public static Members Write(Interval interval) => [("min", interval.Min), ("max", interval.Max)];

    public static Interval ReadInterval(JsonValue json)
    {
        double min = json["min"].Number(-Largest, Largest);
        return new Interval(min, json["max"].Number(min, Largest));
    }

    public static FixedFormat ReadFormat(JsonValue json, int mostBits) =>
        FixedFormat.Parse(json.Text(), mostBits) ?? throw json.IsNot($"a format of up to {mostBits} bits, like s1.7");

    private static Members Write(ResultPort port) => port.Format is { } format
        ? [("format", format.ToString()), ("origin", port.Origin), ("shift", port.Shift)]
        : [("offset", port.Offset), ("step", port.Step)];

    private static FixedFormat? ReadFormat(JsonValue port) =>
        port.Find("format") is { } json ? ReadFormat(json, FixedFormat.MaxBits) : null;
}
