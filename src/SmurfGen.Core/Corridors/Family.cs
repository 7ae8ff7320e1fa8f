using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Searching;
using Precisions = SmurfGen.Core.EquatableArray<int>;

namespace SmurfGen.Core.Corridors;

/// <summary>A way to compute a polynomial of some degree in each segment, and the precisions that it needs.</summary>
internal sealed record Family(Kinds Kind, int Degree)
{
    // The precisions, in bits: of the sum, the slope and the curvature below a count, and of what the last two are
    // multiplied by.
    private const int Guard = 0, Slope = 1, Curvature = 2, Read = 3, Inner = 4;

    // A coefficient is never worth storing in steps above 2^3 counts.
    private const int Coarsest = -3;

    // With this many guard bits, rounding is lost among the other errors. A corridor that is less than this many codes
    // from the function is often one code wide, and needs more.
    private const int AmpleGuardBits = 5, GuardBitsForOneCode = 8;
    private const double OneCodeLeeway = 0.75;

    // Precisions are raised from the least that each could be by up to this many bits in all, and then all together.
    private const int MostMoreBits = 4;

    public static IReadOnlyList<Family> All { get; } =
        [new(Kinds.Lines, 0), new(Kinds.Lines, 1), new(Kinds.Horner, 1), new(Kinds.Horner, 2)];

    /// <summary>The datapath that only its segments limit.</summary>
    public CurveDatapath Ample(Segments segments, double leeway) =>
        Datapath(segments, Ranges(segments, leeway).Ample);

    /// <summary>
    /// The datapaths that stay in the corridor and in which no precision can be lowered. Each precision is first
    /// lowered alone, with the others ample.
    /// </summary>
    public IEnumerable<CurveDatapath> Leanest(Segments segments, double leeway)
    {
        (Precisions lowest, Precisions ample) = Ranges(segments, leeway);
        var solved = new Dictionary<CurveDatapath, bool>();
        Precisions least =
        [
            .. lowest.Select((low, index) => Enumerable.Range(low, ample[index] - low + 1)
                .First(bits => bits == ample[index] || Solves(ample.With(index, bits)))),
        ];
        var found = new List<Precisions>();
        Precisions[] layer = [least];
        for (int more = 0; more <= MostMoreBits; more++)
        {
            found.AddRange(layer.Where(own => !found.Exists(lean => IsWithin(lean, own)) && Solves(own)).ToArray());
            layer = [.. layer.SelectMany(Raised).Distinct()];
        }

        IEnumerable<Precisions> together = Enumerable.Range(1, MostAbove(ample, least))
            .Select(Precisions (more) => [.. least.Zip(ample, (low, high) => Math.Min(low + more, high))]);
        return (found.Count > 0 ? found : together.Where(Solves).Take(1)).Select(own => Datapath(segments, own));

        static int MostAbove(Precisions high, Precisions low) => high.Zip(low, (a, b) => a - b).Max();

        static bool IsWithin(Precisions low, Precisions high) => MostAbove(low, high) <= 0;

        IEnumerable<Precisions> Raised(Precisions own) =>
            Enumerable.Range(0, own.Count).Where(i => own[i] < ample[i]).Select(i => own.With(i, own[i] + 1));

        bool Solves(Precisions own)
        {
            CurveDatapath datapath = Datapath(segments, own);
            return solved.TryGetValue(datapath, out bool known)
                ? known
                : solved[datapath] = segments.Solve(datapath, 1) is not null;
        }
    }

    /// <summary>
    /// A coefficient's rounding counts for less than the sum's, since it is spread about a segment's middle. The rows
    /// of a truncated product vanish by themselves, so it reads every bit.
    /// </summary>
    private (Precisions Least, Precisions Ample) Ranges(Segments segments, double leeway)
    {
        (int guard, int bits) =
            (leeway < OneCodeLeeway ? GuardBitsForOneCode : AmpleGuardBits, segments.Outline.SegmentBits);
        return Degree switch
        {
            0 => ([0, 0, 0, 0, 0], [0, 0, 0, 0, 0]),
            1 => ([0, Coarsest, 0, Kind == Kinds.Lines ? bits : 1, 0], [guard, guard - 2, 0, bits, 0]),
            _ => ([0, Coarsest, Coarsest, 1, 1], [guard, guard - 2, guard - 3, bits, bits]),
        };
    }

    /// <summary>The datapath of some precisions, each cut down to what those before it allow.</summary>
    private CurveDatapath Datapath(Segments segments, Precisions bits)
    {
        // The first row of a truncated product is half of the slope.
        int slope = Math.Min(bits[Slope], Kind == Kinds.Lines ? bits[Guard] - Degree : bits[Guard]);
        return Kind == Kinds.Lines
            ? new LineDatapath(segments.Outline, bits[Guard], bits[Read], bits[Guard] - slope)
            : new HornerDatapath(
                segments.Outline,
                bits[Guard],
                bits[Read],
                bits[Guard] - slope,
                Math.Min(bits[Inner], bits[Read]),
                Degree > 1 ? Math.Max(slope - bits[Curvature], 0) : 0,
                segments.Falls);
    }
}
