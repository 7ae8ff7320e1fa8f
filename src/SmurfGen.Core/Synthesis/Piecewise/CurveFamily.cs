using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Lowering;
using Precisions = SmurfGen.Core.Numerics.EquatableArray<int>;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>A way to compute a polynomial of some degree in each segment, and the precisions that it needs.</summary>
internal sealed record CurveFamily(CircuitKinds Kind, int Degree)
{
    // The places in a list of precisions. The first three are the bits below a count of the sum, the slope and the
    // curvature. The last two are the bits of the input that the slope and the curvature are multiplied by.
    private const int Guard = 0;
    private const int Slope = 1;
    private const int Curvature = 2;
    private const int Read = 3;
    private const int Inner = 4;

    // A coefficient is never worth storing in steps above 2^3 counts.
    private const int Coarsest = -3;

    // With this many guard bits, rounding is lost among the other errors. An envelope that is less than this many codes
    // from the function is often one code wide, and needs more.
    private const int AmpleGuardBits = 5;
    private const int GuardBitsForOneCode = 8;
    private const double OneCodeLeeway = 0.75;

    // Precisions are raised from the least that each could be by up to this many bits in all, and then all together.
    private const int MostMoreBits = 4;

    private static readonly CurveFamily[] Plain =
    [
        new(CircuitKinds.Lines, 0),
        new(CircuitKinds.Lines, 1),
        new(CircuitKinds.Horner, 1),
        new(CircuitKinds.Horner, 2),
    ];

    /// <summary>Whether it sums the rows of a product with their low bits cut off.</summary>
    private bool Truncates => Kind == CircuitKinds.Lines && !Multiplies;

    /// <summary>Whether it takes one clock, and has whole products.</summary>
    private bool Multiplies { get; init; }

    /// <summary>
    /// A whole product pays for a line only in an FPGA's multiplier, and for a parabola in a pipeline.
    /// </summary>
    public static IEnumerable<CurveFamily> For(ModuleSpec module) => Plain.Concat(
        from degree in (int[])[1, 2]
        where degree == 1 ? module.Target.MostMultipliers > 0 : !module.IsPlain
        select new CurveFamily(CircuitKinds.Lines, degree) { Multiplies = true });

    /// <summary>The datapath that only its segments limit.</summary>
    public CurveDatapath Ample(Segmentation segments, double leeway) =>
        Datapath(segments, Ranges(segments, leeway).Ample);

    /// <summary>The datapaths that stay in the envelope and in which no precision can be lowered.</summary>
    public IEnumerable<CurveDatapath> Leanest(Segmentation segments, double leeway)
    {
        (Precisions lowest, Precisions ample) = Ranges(segments, leeway);
        var solved = new Dictionary<CurveDatapath, bool>();
        Precisions least = [.. lowest.Select((_, index) => LeastWithOthersAmple(index))];

        // Breadth first from the least, so that nothing is kept that has more bits than one which was found.
        var found = new List<Precisions>();
        Precisions[] layer = [least];
        for (int more = 0; more <= MostMoreBits; more++)
        {
            Precisions[] open = Array.FindAll(layer, bits => !found.Exists(lean => MostAbove(lean, bits) <= 0));
            found.AddRange(open.Where(Solves));
            layer = [.. layer.SelectMany(WithOneMoreBit).Distinct()];
        }

        for (int more = 1; found.Count == 0 && more <= MostAbove(ample, least); more++)
        {
            Precisions allRaised = [.. least.Zip(ample, (low, high) => Math.Min(low + more, high))];
            if (Solves(allRaised))
            {
                found.Add(allRaised);
            }
        }

        return found.Select(bits => Datapath(segments, bits));

        static int MostAbove(Precisions high, Precisions low) => high.Zip(low, (a, b) => a - b).Max();

        int LeastWithOthersAmple(int index) => Enumerable.Range(lowest[index], ample[index] - lowest[index] + 1)
            .First(bits => bits == ample[index] || Solves(ample.With(index, bits)));

        IEnumerable<Precisions> WithOneMoreBit(Precisions bits) => Enumerable.Range(0, bits.Count)
            .Where(index => bits[index] < ample[index])
            .Select(index => bits.With(index, bits[index] + 1));

        bool Solves(Precisions bits)
        {
            CurveDatapath datapath = Datapath(segments, bits);
            if (!solved.TryGetValue(datapath, out bool solves))
            {
                solves = segments.Solve(datapath, 1) is not null;
                solved[datapath] = solves;
            }

            return solves;
        }
    }

    /// <summary>
    /// A coefficient's rounding counts for less than the sum's, since it is spread about a segment's middle. The rows
    /// of a truncated product vanish by themselves, so it reads every bit.
    /// </summary>
    private (Precisions Least, Precisions Ample) Ranges(Segmentation segments, double leeway)
    {
        int guard = Math.Min(
            leeway < OneCodeLeeway ? GuardBitsForOneCode : AmpleGuardBits,
            Limits.MaxSumBits - segments.Outline.Window.SumBits);
        int bits = segments.Outline.SegmentBits;
        return Degree switch
        {
            0 => ([0, 0, 0, 0, 0], [0, 0, 0, 0, 0]),
            1 => ([0, Coarsest, 0, Truncates ? bits : 1, 0], [guard, guard - 2, 0, bits, 0]),
            _ => ([0, Coarsest, Coarsest, 1, 1], [guard, guard - 2, guard - 3, bits, bits]),
        };
    }

    /// <summary>The datapath of some precisions, each cut down to what those before it allow.</summary>
    private CurveDatapath Datapath(Segmentation segments, Precisions bits)
    {
        // The first row of a truncated product is half of the slope.
        int slope = Math.Min(bits[Slope], Truncates ? bits[Guard] - Degree : bits[Guard]);
        int shift = bits[Guard] - slope;
        if (Truncates)
        {
            return new LineDatapath(segments.Outline, bits[Guard], bits[Read], shift);
        }

        int inner = Math.Min(bits[Inner], bits[Read]);
        int curvature = Degree > 1 ? Math.Max(slope - bits[Curvature], 0) : 0;
        return Multiplies
            ? new MultiplierDatapath(segments.Outline, bits[Guard], bits[Read], shift, inner, curvature)
            : new HornerDatapath(segments.Outline, bits[Guard], bits[Read], shift, inner, curvature, segments.Falls);
    }
}
