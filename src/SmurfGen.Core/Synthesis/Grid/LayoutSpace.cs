using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>One way to interpolate.</summary>
/// <param name="LeastLowBits">The low bits that each input needs.</param>
/// <param name="MostLowBits">The most that one can use.</param>
/// <param name="Ideal">A layout with so many bits and clocks that only its segments limit it.</param>
/// <param name="Variants">The layouts worth trying on a mesh, the most accurate last.</param>
internal sealed record Scheme(
    int LeastLowBits,
    int MostLowBits,
    Func<EquatableArray<Split>, Layout> Ideal,
    Func<Mesh, IEnumerable<Layout>> Variants);

/// <summary>The layouts that the user's settings leave open.</summary>
internal sealed class LayoutSpace(Settings settings, SearchSpace specification)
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
    public IEnumerable<Scheme> Schemes
    {
        get
        {
            IEnumerable<Scheme?> serial =
                RepeatedPlaces.Take(settings.Inputs.Count > 1 ? int.MaxValue : 1).Select(Serial);
            Scheme?[] oneClock =
            [
                OneClock(CircuitKinds.Table, mesh => mesh.Splits.Select(splits => new PlaneLayout(splits, 1, 0))),
                OneClock(CircuitKinds.Planes, mesh => mesh.Splits.SelectMany(Planes)),
                OneClock(CircuitKinds.TableSum, mesh => mesh.TableSums()),
            ];
            IEnumerable<Scheme?> unary =
                ((Pairing[])Enum.GetValues(typeof(Pairing))).Take(settings.Inputs.Count is 2 or 3 ? int.MaxValue : 1)
                    .Select(Unary);
            return (specification.Cost == Objective.AreaClocks ? oneClock.Concat(serial) : serial.Concat(oneClock))
                .Concat(unary).OfType<Scheme>();
        }
    }

    /// <summary>The widest entries that any layout can have.</summary>
    public int MostBits =>
        specification.Searches && settings.StreamLength is null ? Limits.MaxEntryBits : Plain.MostBits;

    /// <summary>
    /// The one layout of settings without a target. Open inputs get the most segments that fit, up to the default; in
    /// one clock, where nothing interpolates, they get as many as the others.
    /// </summary>
    public Layout Plain
    {
        get
        {
            int clocks = settings.StreamLength
                ?? (specification.Allows(CircuitKinds.UnarySegments)
                    ? Limits.DefaultStreamLength
                    : Limits.DefaultBinaryClocks);
            bool binary = !specification.Allows(CircuitKinds.UnarySegments) || !IsUnary(clocks);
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
                    : clocks > 1 ? Padded(splits, Math.Min(clocks, MostPlaces(splits)), 0, 1)
                    : (Layout)new PlaneLayout(splits, 1, 0);
            });
            return layouts.LastOrDefault(layout => layout.Entries <= Limits.MaxEntries) ?? layouts[0];
        }
    }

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

    /// <summary>Of the allowed sizes, those from what the splits need to a few more; or the nearest.</summary>
    private static IEnumerable<int> Around(int[] allowed, EquatableArray<Split> splits, int spare)
    {
        int least = Binary.Clamp(splits.Max(split => split.LowBits), allowed[0], allowed[allowed.Length - 1]);
        return allowed.Where(size => size >= least && size <= least + spare);
    }

    /// <summary>
    /// Places and thresholds share the bits of the sum. Beyond this, a place gains less than a narrower threshold
    /// loses.
    /// </summary>
    private int MostPlaces(EquatableArray<Split> splits) => settings.ThresholdBits is { } bits
        ? Math.Max(Limits.MaxSumBits - 1 - bits, 2)
        : (Limits.MaxSumBits - 1 - splits.Min(split => split.TopBits)) / 2;

    private SerialLayout Padded(EquatableArray<Split> splits, int places, int repeated, int fraction) =>
        new(Within(splits, places), places, repeated, fraction)
        {
            SpareClocks = repeated == 0 ? (settings.StreamLength ?? places) - places : 0,
        };

    private Scheme? Serial(int repeated)
    {
        int? spared = settings.StreamLength <= Limits.MaxBinaryClocks ? settings.StreamLength : null;
        int[] places =
        [
            .. Enumerable.Range(Math.Max(repeated, 2), Limits.MaxBinaryClocks).Where(count =>
                SerialDatapath.ClocksFor(count, repeated) is <= Limits.MaxBinaryClocks and var clocks
                    && (settings.AllowsClocks(clocks) || (repeated == 0 && clocks < spared))),
        ];
        // Where the bits of several inputs meet, a carry in one of them steps either way.
        bool reverses = settings.Monotonic && settings.Inputs.Count > 1;
        return !specification.Allows(CircuitKinds.Serial) || places.Length == 0 || reverses ? null : new Scheme(
            1,
            places.Max(),
            splits => new SerialLayout(Within(splits, IdealPlaces), IdealPlaces, repeated, 0),
            mesh =>
                from splits in mesh.Splits
                from count in Around(places, splits, SparePlaces)
                from fraction in Enumerable.Range(0, repeated == 0 ? 2 : 1)
                select Padded(splits, count, repeated, fraction));
    }

    // No order of their entries keeps planes or sums of tables monotonic from one cell to the next.
    private Scheme? OneClock(CircuitKinds kind, Func<Mesh, IEnumerable<Layout>> variants) =>
        !specification.Allows(kind) || !settings.AllowsClocks(1)
            || (settings.Monotonic && kind != CircuitKinds.Table) ? null : new Scheme(
            0,
            kind == CircuitKinds.Table ? 0 : Limits.MaxCodeBits(settings.Inputs.Count),
            splits => new PlaneLayout(splits, 1, 0),
            variants);

    private static IEnumerable<Layout> Planes(EquatableArray<Split> splits) =>
        from shift in (int[])[2, 1] from dropped in (int[])[2, 1, 0] select new PlaneLayout(splits, shift, dropped);

    private Scheme? Unary(Pairing pairing)
    {
        int[] widths = [.. Enumerable.Range(0, Binary.Width(Limits.MaxStreamLength))
            .Where(bits => IsUnary(1 << bits) && settings.AllowsClocks(1 << bits))];
        return !specification.Allows(CircuitKinds.UnarySegments) || widths.Length == 0 ? null : new Scheme(
            1,
            widths.Max(),
            splits => new UnaryLayout(Within(splits, IdealSourceBits), IdealSourceBits, pairing, 0),
            mesh =>
                from splits in mesh.Splits
                from bits in Around(widths, splits, 1)
                from dithered in DitherMargins.Select(margin => Binary.Clamp(bits - margin, 0, MostDitheredBits))
                    .Append(0)
                where dithered == 0 || settings.Gate is null
                select new UnaryLayout(Within(splits, bits), bits, pairing, dithered));
    }
}
