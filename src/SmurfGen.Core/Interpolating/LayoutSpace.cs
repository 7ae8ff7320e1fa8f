using SmurfGen.Core.Circuits.Positional;

namespace SmurfGen.Core.Interpolating;

/// <summary>One way to interpolate.</summary>
/// <param name="LeastLowBits">The low bits that each input needs.</param>
/// <param name="MostLowBits">The most that one can use.</param>
/// <param name="Ideal">A layout with so many bits and clocks that only its segments limit it.</param>
/// <param name="Variants">The layouts worth trying for given splits, the most accurate last.</param>
internal sealed record Family(
    int LeastLowBits,
    int MostLowBits,
    Func<EquatableArray<Split>, Layout> Ideal,
    Func<EquatableArray<Split>, IEnumerable<Layout>> Variants);

/// <summary>The layouts that the user's settings leave open.</summary>
internal sealed class LayoutSpace(Settings settings)
{
    // With these many bits for a place in a segment, the way of adding brings no error of its own.
    private const int IdealPlaces = 14;
    private const int IdealSourceBits = 10;

    // Clocks beyond an input's low bits still shrink the error at the ends of segments, but less with each.
    private const int SparePlaces = 3;

    // A θ-gate's noise is that of the table's own rounding when it has about two bits fewer than the source.
    private const int MostDitheredBits = 5;
    private static readonly int[] DitherMargins = [1, 2, 3];

    // Repeating one place changes nothing, and five would take more clocks than unary coding.
    private static readonly int[] RepeatedPlaces = [0, 2, 3, 4];

    /// <summary>Likely winners come first, since they bound the search of the rest.</summary>
    public IEnumerable<Family> Families => ((IEnumerable<Family?>)
    [
        .. RepeatedPlaces.Where(repeated => repeated == 0 || settings.Inputs.Count > 1).Select(Serial),
        OneClock(splits => [new PlaneLayout(splits, 1, 0)], interpolates: false),
        OneClock(Planes),
        OneClock(TableSums),
        .. ((Pairing[])Enum.GetValues(typeof(Pairing))).Take(settings.Inputs.Count is 2 or 3 ? int.MaxValue : 1)
            .Select(Unary),
    ]).OfType<Family>();

    /// <summary>The widest thresholds that any layout can have.</summary>
    public int MostBits => settings.Searches && settings.StreamLength is null ? Limits.MaxEntryBits : Plain.MostBits;

    /// <summary>
    /// The one layout of settings without a target. Open inputs get the most segments that fit, up to the default; in
    /// one clock, where nothing interpolates, they get as many as the others.
    /// </summary>
    public Layout Plain
    {
        get
        {
            int clocks = settings.StreamLength
                ?? (settings.Coding == Coding.Binary ? Limits.DefaultBinaryClocks : Limits.DefaultStreamLength);
            bool binary = settings.Coding == Coding.Binary || !IsUnary(clocks);
            int lowBits = !binary ? Binary.Log2(clocks) : clocks == 1 ? 0 : clocks;
            int wanted = clocks > 1
                ? Limits.DefaultSegments
                : settings.Inputs.Max(i => i.Segments) ?? Limits.DefaultStreamLength;
            Layout[] layouts = Arrays.Of(Binary.Width(wanted), unset =>
            {
                EquatableArray<Split> splits = Splits(
                    [.. settings.Inputs.Select((_, input) =>
                        TopBitsOf(input) ?? Math.Min(unset, BitsOf(input) - Math.Sign(lowBits)))],
                    _ => lowBits);
                return !binary ? new UnaryLayout(splits, lowBits, Pairing.Independent, 0)
                    : clocks > 1 ? new SerialLayout(splits, clocks, 0, 1)
                    : (Layout)new PlaneLayout(splits, 1, 0);
            });
            return layouts.LastOrDefault(layout => layout.Entries <= Limits.MaxEntries) ?? layouts[0];
        }
    }

    public static bool AllowsBinary(Settings settings) => settings.Coding == Coding.Binary
        || (settings.Coding is null && settings.AllowsInterpolation && settings.Searches
            && settings.FamilyCost is not null);

    public int? TopBitsOf(int input) => settings.Inputs[input].Segments is { } segments ? Binary.Log2(segments) : null;

    /// <summary>The most bits of an input that a circuit can read.</summary>
    public int BitsOf(int input) =>
        Math.Min(settings.Inputs[input].Port!.UsefulBits, Limits.MaxCodeBits(settings.Inputs.Count));

    /// <summary>Each input with the low bits that it wants, as far as it has them.</summary>
    public EquatableArray<Split> Splits(EquatableArray<int> topBits, Func<int, int> lowBits) =>
        [.. topBits.Select((top, input) => new Split(top, Math.Min(lowBits(input), BitsOf(input) - top)))];

    private static bool IsUnary(int clocks) =>
        Binary.NearestPowerOfTwo(clocks, Limits.MinUnaryClocks, Limits.MaxStreamLength) == clocks;

    private static EquatableArray<Split> Within(EquatableArray<Split> splits, int lowBits) =>
        [.. splits.Select(split => split with { LowBits = Math.Min(split.LowBits, lowBits) })];

    private bool Allows(int clocks) => (settings.StreamLength ?? clocks) == clocks && !(clocks > settings.MaxClocks);

    /// <summary>Of the allowed sizes, those from what the splits need to a few more; or the nearest.</summary>
    private static IEnumerable<int> Around(int[] allowed, EquatableArray<Split> splits, int spare)
    {
        int least = Binary.Clamp(splits.Max(split => split.LowBits), allowed[0], allowed[allowed.Length - 1]);
        return allowed.Where(size => size >= least && size <= least + spare);
    }

    private Family? Serial(int repeated)
    {
        int[] places =
        [
            .. Enumerable.Range(Math.Max(repeated, 2), Limits.MaxBinaryClocks).Where(count =>
                SerialDatapath.ClocksFor(count, repeated) is <= Limits.MaxBinaryClocks and var clocks
                    && Allows(clocks)),
        ];
        return !AllowsBinary(settings) || places.Length == 0 ? null : new Family(
            1,
            places.Max(),
            splits => new SerialLayout(Within(splits, IdealPlaces), IdealPlaces, repeated, 0),
            splits =>
                from count in Around(places, splits, SparePlaces)
                from fraction in Enumerable.Range(0, repeated == 0 ? 2 : 1)
                select new SerialLayout(Within(splits, count), count, repeated, fraction));
    }

    private Family? OneClock(Func<EquatableArray<Split>, IEnumerable<Layout>> variants, bool interpolates = true) =>
        !AllowsBinary(settings) || !Allows(1) ? null : new Family(
            0,
            interpolates ? Limits.MaxCodeBits(settings.Inputs.Count) : 0,
            splits => new PlaneLayout(splits, 1, 0),
            variants);

    private static IEnumerable<Layout> Planes(EquatableArray<Split> splits) =>
        from shift in (int[])[2, 1] from dropped in (int[])[2, 1, 0] select new PlaneLayout(splits, shift, dropped);

    private static IEnumerable<Layout> TableSums(EquatableArray<Split> splits) =>
        from halved in (bool[])[true, false]
        from coarseBits in Enumerable.Range(0, splits.Sum(split => split.TopBits) + 1)
        from dropped in (int[])[1, 0]
        let layout = TableSumLayout.Of(splits, coarseBits, halved, dropped)
        where layout.Groups.Count > 0 && layout.Groups.All(own => own.Entries <= Limits.MaxGroupEntries)
        select layout;

    private Family? Unary(Pairing pairing)
    {
        int[] widths = [.. Enumerable.Range(0, Binary.Width(Limits.MaxStreamLength))
            .Where(bits => IsUnary(1 << bits) && Allows(1 << bits))];
        return settings.Coding == Coding.Binary || widths.Length == 0 ? null : new Family(
            1,
            widths.Max(),
            splits => new UnaryLayout(Within(splits, IdealSourceBits), IdealSourceBits, pairing, 0),
            splits =>
                from bits in Around(widths, splits, 1)
                from dithered in DitherMargins.Select(margin => Binary.Clamp(bits - margin, 0, MostDitheredBits))
                    .Append(0)
                where dithered == 0 || settings.Gate is null
                select new UnaryLayout(Within(splits, bits), bits, pairing, dithered));
    }
}
