using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Serialization;

/// <summary>The datapaths with a polynomial in each segment of a folded input, in a saved design.</summary>
internal static class CurveSection
{
    // Within these, an entry fits an int and every sum a long.
    private const int MostGuardBits = 8;
    private const int MostShift = 12;
    private const int MostCountBits = FixedFormat.MaxBits + 1;
    private const int MostRampShift = 2 * Limits.MaxChosenCurveBits;

    public static Members Write(CurveDatapath datapath)
    {
        (int codeBits, Fold fold, Octaves octaves, int segmentBits, Window window) = datapath.Outline;
        return
        [
            ("codeBits", codeBits),
            ("offset", fold.Offset),
            ("placeBits", fold.PlaceBits),
            ("mirroredQuarters", Quarters(fold.Mirrors)),
            ("invertedQuarters", Quarters(fold.Inverts)),
            ("rampQuarters", Quarters(fold.Ramps)),
            ("rampShift", fold.RampShift),
            ("rests", datapath.Rests),
            ("shifterStages", octaves.Stages),
            ("shrinksAtTop", octaves.AtTop),
            ("lowBits", segmentBits),
            ("readBits", datapath.ReadBits),
            ("slopeShift", datapath.SlopeShift),
            ("droppedBits", datapath.GuardBits),
            ("sumBits", window.SumBits),
            ("countBits", window.CountBits),
            ("prefix", window.Prefix),
        ];
    }

    public static Members WritePolynomial(PolynomialDatapath datapath) =>
        [.. Write(datapath), ("innerBits", datapath.InnerBits), ("curvatureShift", datapath.CurvatureShift)];

    public static Members WriteHorner(HornerDatapath datapath) =>
        [.. WritePolynomial(datapath), ("runsBack", datapath.RunsBack), ("spareClocks", datapath.SpareClocks)];

    public static LineDatapath Read(JsonValue json, int inputs) => Read(json, inputs, 0);

    public static MultiplierDatapath ReadMultiplier(JsonValue json, int inputs)
    {
        LineDatapath line = Read(json, inputs, 1);
        return new MultiplierDatapath(
            line.Outline,
            line.GuardBits,
            line.ReadBits,
            line.SlopeShift,
            json["innerBits"].Whole(0, line.ReadBits),
            json["curvatureShift"].Whole(0, MostShift))
        {
            Rests = line.Rests,
        };
    }

    public static HornerDatapath ReadHorner(JsonValue json, int inputs)
    {
        MultiplierDatapath same = ReadMultiplier(json, inputs);
        return new HornerDatapath(
            same.Outline,
            same.GuardBits,
            same.ReadBits,
            same.SlopeShift,
            same.InnerBits,
            same.CurvatureShift,
            json["runsBack"].Truth())
        {
            Rests = same.Rests,
            SpareClocks = json["spareClocks"].Whole(0, Limits.MaxBinaryClocks),
        };
    }

    private static LineDatapath Read(JsonValue json, int inputs, int leastRead)
    {
        int codeBits = inputs == 1
            ? json["codeBits"].Whole(1, Limits.MaxChosenCurveBits)
            : throw json["kind"].Fault("takes one input only");
        int placeBits = json["placeBits"].Whole(1, codeBits + 1);
        int countBits = json["countBits"].Whole(1, MostCountBits);
        var fold = new Fold(json["offset"].Whole(0, (4 << placeBits) - 1), placeBits)
        {
            Mirrors = ReadSide(json["mirroredQuarters"]),
            Inverts = ReadSide(json["invertedQuarters"]),
            Ramps = ReadSide(json["rampQuarters"]),
            RampShift = json["rampShift"].Whole(-MostRampShift, MostRampShift),
        };
        var octaves = new Octaves(
            json["shifterStages"].Whole(0, placeBits > 1 ? Binary.Width(placeBits - 1) : 0),
            json["shrinksAtTop"].Truth());
        int sumBits = json["sumBits"].Whole(1, countBits);
        int guardBits = json["droppedBits"].Whole(0, Math.Min(MostGuardBits, Limits.MaxSumBits - sumBits));
        var outline = new Outline(
            codeBits,
            fold,
            octaves,
            json["lowBits"].Whole(leastRead, placeBits - Math.Sign(octaves.Stages)),
            new Window(countBits, sumBits, json["prefix"].Whole(0, (1 << (countBits - sumBits)) - 1)));
        DatapathSection.RequireSize(json["lowBits"], [outline.Segments], Limits.MaxEntries);
        return new LineDatapath(
            outline,
            guardBits,
            json["readBits"].Whole(leastRead, outline.SegmentBits),
            json["slopeShift"].Whole(0, MostShift))
        {
            Rests = json["rests"].Items(
                fold.Corrected.Length, (rest, _) => rest.Whole(0, (1 << (sumBits + guardBits)) - 1)),
        };
    }

    private static int[] Quarters(Side side) => [.. Enumerable.Range(0, 4).Where(side.Has)];

    private static Side ReadSide(JsonValue json)
    {
        EquatableArray<int> quarters = json.Items(0, 4, (quarter, _) => quarter.Whole(0, 3));
        return Enumerable.Range(0, 8).Select(Side? (index) => new Side(index / 2, index % 2 == 1))
            .FirstOrDefault(side => Quarters(side!.Value).SequenceEqual(quarters))
            ?? throw json.Fault("must name none of the quarters 0 to 3, two of them or all, in order");
    }
}
