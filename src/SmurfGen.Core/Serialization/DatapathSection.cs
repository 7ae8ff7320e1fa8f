using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>
/// Each kind of datapath in a saved design. Reading holds it to all that the netlist, the counters and the run-time
/// library assume.
/// </summary>
internal static class DatapathSection
{
    // Beyond these a serial datapath has too many clocks, and a plane's sum no longer surely fits an int.
    private const int MostRepeatedPlaces = 4;
    private const int MostPlaneShift = 4;

    private static readonly Kind[] Kinds =
    [
        Kind.Of<UnaryDatapath>("unary", WriteUnary, ReadUnary),
        Kind.Of<SerialDatapath>("serial", WriteSerial, ReadSerial),
        Kind.Of<PlaneDatapath>("plane", WritePlane, ReadPlane),
        Kind.Of<TableSumDatapath>("table-sum", WriteTableSum, ReadTableSum),
        Kind.Of<LineDatapath>("line", CurveSection.Write, CurveSection.Read),
        Kind.Of<HornerDatapath>("horner", CurveSection.WriteHorner, CurveSection.ReadHorner),
        Kind.Of<MultiplierDatapath>("multiplier", CurveSection.WritePolynomial, CurveSection.ReadMultiplier),
    ];

    public static Members Write(Datapath datapath) =>
    [
        ("description", Words.Ascii(datapath.Description)),
        .. Kinds.Select(kind => kind.Write(datapath)).OfType<Members>().Single(),
    ];

    public static Datapath Read(JsonValue json, int inputs)
    {
        _ = json["description"].Text();
        return json["kind"].OneOf(Kinds, kind => kind.Name).Read(json, inputs);
    }

    /// <summary>One result's table. A stochastic one may hold a weight of 1.</summary>
    public static EquatableArray<int> ReadTable(JsonValue json, Datapath datapath)
    {
        int top = (1 << datapath.EntryBits) - (datapath.IsStochastic ? 0 : 1);
        int[] least = [.. datapath.Parts.SelectMany(part => Enumerable.Repeat(part.IsSigned ? -top : 0, part.Length))];
        EquatableArray<int> table = json.Items(least.Length, (entry, index) => entry.Whole(least[index], top));
        return datapath.CountBounds(table).Min >= 0 ? table : throw json.Fault("can add up to less than 0");
    }

    /// <summary>The most bits that a result's count has on any clock.</summary>
    public static int CountBits(Datapath datapath, EquatableArray<int> table) =>
        Binary.Width(Math.Max(datapath.CountBounds(table).Max, (datapath as SerialDatapath)?.Start ?? 0));

    /// <summary>The size of a table with these sides, unless that is over a limit.</summary>
    public static int RequireSize(JsonValue json, IEnumerable<int> sides, int most) =>
        sides.Aggregate(1.0, (product, side) => product * side) is var size && size <= most
            ? (int)size
            : throw json.Fault($"needs a table of {NumberText.Short(size, 12)} entries, but the limit is {most}");

    private static Members WriteUnary(UnaryDatapath datapath) => new()
    {
        { "codeBits", datapath.CodeBits },
        { "thresholdBits", datapath.EntryBits },
        {
            "source",
            new Members
            {
                { "bits", datapath.Source.Bits }, { "taps", datapath.Source.Taps }, { "start", datapath.Source.Start },
            }
        },
        {
            "digits",
            datapath.Digits.Select(digit => new Members
            {
                { "input", digit.Input },
                { "segmentBits", digit.TopBits },
                { "states", digit.States },
                { "firstState", digit.InitialState },
                { "number", Write(digit.Number) },
            })
        },
        { "gate", datapath.Gate.Name },
        { "gateNumber", datapath.GateNumber.Bits > 0 ? Write(datapath.GateNumber) : null },
    };

    private static UnaryDatapath ReadUnary(JsonValue json, int inputs)
    {
        int codeBits = json["codeBits"].Whole(1, Limits.MaxCodeBits(inputs));
        SourceRegister source = ReadSource(json["source"]);
        Gate gate = json["gate"].OneOf(Gate.All, known => known.Name);
        int bits = json["thresholdBits"].Whole(
            1, gate.Compares ? source.Bits : Math.Min(Limits.MaxEntryBits, Limits.MaxSumBits - source.Bits));
        EquatableArray<Digit> digits = json["digits"].Items(
            inputs, Binary.Log2(Limits.MaxWeights), (digit, _) => ReadDigit(digit, inputs, codeBits, source));
        int[] owners = [.. digits.Select(digit => digit.Input)];
        if (!owners.SequenceEqual(owners.OrderBy(input => input)) || owners.Distinct().Count() < inputs)
        {
            throw json["digits"].Fault("must have a digit for every input, in the order of the inputs");
        }

        if (digits.Any(d => (d.TopBits > 0 || d.States == 1) && owners.Count(input => input == d.Input) > 1))
        {
            throw json["digits"].Fault("gives an input several digits, which must then be chains without segments");
        }

        bool interpolates = gate == Gate.Sum && digits.All(digit => digit.States == 1);
        RequireSize(json["digits"], digits.Select(d => d.Radix), interpolates ? Limits.MaxEntries : Limits.MaxWeights);
        Wiring number =
            gate.Compares ? ReadWiring(json["gateNumber"], bits, bits, source)
            : gate == Gate.Sum && json.Find("gateNumber")?.Content is not null
                ? ReadWiring(json["gateNumber"], 1, source.Bits, source)
            : new Wiring([], 0);
        return new UnaryDatapath(codeBits, source, digits, gate, bits, number);
    }

    private static SourceRegister ReadSource(JsonValue json)
    {
        int bits = json["bits"].Whole(Binary.Log2(Limits.MinUnaryClocks), Binary.Log2(Limits.MaxStreamLength));
        int top = (1 << bits) - 1;
        var source = new SourceRegister(bits, json["taps"].Whole(0, top), json["start"].Whole(0, top));
        return source.IsCounter || (source.Taps > top / 2 && source.Sequence().Distinct().Count() > top)
            ? source
            : throw json["taps"].IsNot($"0 or taps that take the register through all {top + 1} values");
    }

    private static Digit ReadDigit(JsonValue json, int inputs, int codeBits, SourceRegister source)
    {
        int states = json["states"].Whole(1, Limits.MaxStates);
        int topBits = json["segmentBits"].Whole(0, Math.Min(codeBits - 1, Binary.Log2(Limits.MaxSegments)));
        return Digit.Of(
            json["input"].Whole(0, inputs - 1),
            topBits,
            states,
            json["firstState"].Whole(0, states - 1),
            ReadWiring(json["number"], 1, Math.Min(source.Bits, codeBits - topBits), source));
    }

    private static Members Write(Wiring wiring) =>
        new() { { "sourceBits", wiring.Order }, { "inversion", wiring.Inversion } };

    private static Wiring ReadWiring(JsonValue json, int leastBits, int mostBits, SourceRegister source)
    {
        EquatableArray<int> order =
            json["sourceBits"].Items(leastBits, mostBits, (bit, _) => bit.Whole(0, source.Bits - 1));
        return order.Distinct().Count() == order.Count
            ? new Wiring(order, json["inversion"].Whole(0, (1 << order.Count) - 1))
            : throw json["sourceBits"].Fault("takes a bit of the source twice");
    }

    private static Members WriteSerial(SerialDatapath datapath) => new()
    {
        { "thresholdBits", datapath.EntryBits },
        { "splits", datapath.Splits.Select(Write) },
        { "places", datapath.Places },
        { "repeatedPlaces", datapath.RepeatedPlaces },
        { "spareClocks", datapath.SpareClocks > 0 ? datapath.SpareClocks : null },
        { "fractionBits", datapath.FractionBits },
        { "start", datapath.Start },
    };

    private static SerialDatapath ReadSerial(JsonValue json, int inputs)
    {
        int places = json["places"].Whole(2, Limits.MaxBinaryClocks);
        int fraction = json["fractionBits"].Whole(0, 1);
        int repeated = json["repeatedPlaces"].Whole(0, Math.Min(places, MostRepeatedPlaces));
        if (SerialDatapath.ClocksFor(places, repeated) > Limits.MaxBinaryClocks)
        {
            throw json["repeatedPlaces"].Fault($"makes more than {Limits.MaxBinaryClocks} clocks");
        }

        int bits = json["thresholdBits"].Whole(1, Math.Min(Limits.MaxEntryBits, Limits.MaxSumBits - places - fraction));
        var datapath = new SerialDatapath(
            ReadSplits(json["splits"], inputs, 1, places),
            places,
            repeated,
            bits,
            fraction,
            json["start"].Whole(0, (1 << (bits + fraction)) - 1))
        {
            SpareClocks = json.Find("spareClocks")?.Whole(0, repeated > 0 ? 0 : Limits.MaxBinaryClocks - places) ?? 0,
        };
        RequireSize(json["splits"], datapath.Radices.Select(digit => digit.Radix), Limits.MaxEntries);
        return datapath;
    }

    private static Members WritePlane(PlaneDatapath datapath) => new()
    {
        { "thresholdBits", datapath.EntryBits },
        { "splits", datapath.Splits.Select(Write) },
        { "slopeShift", datapath.SlopeShift },
        { "droppedBits", datapath.DroppedBits },
    };

    private static PlaneDatapath ReadPlane(JsonValue json, int inputs)
    {
        var datapath = new PlaneDatapath(
            ReadSplits(json["splits"], inputs, 0, Limits.MaxCodeBits(inputs)),
            json["thresholdBits"].Whole(1, Limits.MaxEntryBits),
            json["slopeShift"].Whole(0, MostPlaneShift),
            json["droppedBits"].Whole(0, MostPlaneShift));
        RequireSize(
            json["splits"], [1 + datapath.Sloped.Count, .. datapath.Radices.Select(d => d.Radix)], Limits.MaxEntries);
        return datapath;
    }

    private static Members WriteTableSum(TableSumDatapath datapath) => new()
    {
        { "thresholdBits", datapath.EntryBits },
        { "splits", datapath.Splits.Select(Write) },
        {
            "groups",
            datapath.Groups.Select(group => new Members
            {
                { "input", group.Input },
                { "skippedBits", group.Skipped },
                { "bits", group.Bits },
                { "coarseBits", HasLeadingBits(datapath, group) ? group.CoarseBits.Sum() : group.CoarseBits },
                { "mirrored", group.IsMirrored ? true : null },
            })
        },
        { "droppedBits", datapath.DroppedBits },
    };

    private static TableSumDatapath ReadTableSum(JsonValue json, int inputs)
    {
        var bare = new TableSumDatapath(
            ReadSplits(json["splits"], inputs, 0, Limits.MaxCodeBits(inputs)),
            json["thresholdBits"].Whole(1, Limits.MaxEntryBits),
            [],
            json["droppedBits"].Whole(0, MostPlaneShift));
        int cells = RequireSize(json["splits"], bare.Radices.Select(digit => digit.Radix), Limits.MaxEntries);
        return bare with { Groups = json["groups"].Items(1, Limits.MaxGroups, ReadGroup) };

        Group ReadGroup(JsonValue group, int index)
        {
            int input = group["input"].Whole(0, inputs - 1);
            int lowBits = bare.Splits[input].LowBits;
            int bits = group["bits"].Whole(1, lowBits);
            JsonValue coarse = group["coarseBits"];
            EquatableArray<int> coarseBits = coarse.Content is double
                ? bare.LeadingBits(coarse.Whole(0, Binary.Log2(cells)))
                : coarse.Items(inputs, (item, i) => item.Whole(0, bare.Splits[i].TopBits));
            var read = new Group(input, group["skippedBits"].Whole(0, lowBits - bits), bits, coarseBits)
            {
                IsMirrored = group.Find("mirrored")?.Truth() ?? false,
            };
            RequireSize(group, [read.Rows, read.RowLength], Limits.MaxGroupEntries);
            return read;
        }
    }

    private static bool HasLeadingBits(TableSumDatapath datapath, Group group) =>
        group.CoarseBits == datapath.LeadingBits(group.CoarseBits.Sum());

    private static Members Write(Split split) =>
        new() { { "segmentBits", split.TopBits }, { "lowBits", split.LowBits } };

    private static EquatableArray<Split> ReadSplits(JsonValue json, int inputs, int leastLow, int mostLow) =>
        json.Items(inputs, (split, _) =>
        {
            int most = Limits.MaxCodeBits(inputs);
            int top = split["segmentBits"].Whole(0, most - leastLow);
            return new Split(top, split["lowBits"].Whole(leastLow, Math.Min(mostLow, most - top)));
        });

    /// <summary>A kind of datapath. Its writer gives null for one of another kind.</summary>
    private sealed record Kind(string Name, Func<Datapath, Members?> Write, Func<JsonValue, int, Datapath> Read)
    {
        public static Kind Of<T>(string name, Func<T, Members> write, Func<JsonValue, int, T> read)
            where T : Datapath =>
            new(name, datapath => datapath is T matched ? [("kind", name), .. write(matched)] : null, read);
    }
}
