using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// Finds the smallest curve that stays in one output's envelope, in two phases:
/// <list type="number">
/// <item>
/// Give each fold and each family the fewest segments that will do with ample precision. Then give the likeliest of
/// those the least precision, with the same segments and with finer ones.
/// </item>
/// <item>Anneal the tables of the best few, by successive halving.</item>
/// </list>
/// </summary>
internal sealed class CurveSearch(
    Specification spec, SearchState search, CandidateEvaluator evaluator, int output, ErrorEnvelope envelope)
{
    // The first phase's share of the budget.
    private const double SizingShare = 0.55;

    // An estimate before annealing is seldom off by more than this factor, so only what is within it of the best goes
    // on.
    private const double SpreadOfEstimates = 1.3;
    private const int OutlinesPerFamily = 3;

    // Annealing leaves about this share of the gates of a first table.
    private const double AnnealedShare = 0.75;

    // So many sizes are annealed, with up to so many choices in each segment.
    private const int Starters = 12;
    private const int MostChoices = 24;

    // Small tables have given all that they will after this many rounds of annealing, among all that share a round of
    // halving. A large one needs this many at least.
    private const int MostRounds = 450;
    private const int FewestRounds = 4;

    // A count may be as coarse as leaves the envelope this many counts wide. That and the next finer are tried.
    private const double LeastWidthInCounts = 1.4;
    private const int CountsTried = 2;

    // A saturating port lets the sum overshoot by this part of the result's reach.
    private const int OvershootPart = 4;

    // Shrinking segments only pay for their shifter on a place of this many bits. This many stages span any.
    private const int FewestOctaveBits = 9;
    private const int MostStages = 4;

    // What folding and sorting one point costs, as so many visits to a sample; and counting the gates for one entry.
    private const int VisitsToFold = 60;
    private const int VisitsToCountEntry = 600;

    private readonly int codeBits = spec.Ports[0].UsefulBits;

    /// <summary>The cheapest block that was found to stay in the envelope, if any was.</summary>
    public FittedBlock? Run(Budget budget)
    {
        List<Size> sizes = FindSizes(budget.NextPhase(SizingShare));
        return Anneal(sizes, budget.NextPhase(1 - SizingShare));
    }

    /// <summary>Up to so many of the cheapest sizes, as far as any could turn out the best.</summary>
    private static IEnumerable<Size> Likeliest(IEnumerable<Size> sizes, int count)
    {
        Size[] ranked = [.. sizes.OrderBy(size => size.Cost)];
        return ranked.Take(count).TakeWhile(size => size.Cost < SpreadOfEstimates * ranked[0].Cost);
    }

    private List<Size> FindSizes(Budget budget)
    {
        // Each family's best outline comes before any family's second, in case the budget runs out.
        IEnumerable<Size> outlines = Foldings().SelectMany(Outlines)
            .GroupBy(outline => outline.Family)
            .SelectMany(family => Likeliest(family, OutlinesPerFamily).Select((outline, rank) => (outline, rank)))
            .OrderBy(entry => (entry.rank, entry.outline.Cost))
            .Select(entry => entry.outline);
        var sizes = new List<Size>();
        foreach (Size outline in outlines)
        {
            Refine(outline, sizes, budget);
        }

        return sizes;
    }

    private FittedBlock? Anneal(List<Size> sizes, Budget budget)
    {
        CurveTable[] field =
        [
            .. Likeliest(sizes, Starters)
                .Where(size => size.Cost < SpreadOfEstimates * evaluator.CostToBeat)
                .Select(size => TableOf(size.Segments, size.Datapath, MostChoices))
                .OfType<CurveTable>(),
        ];
        double visitsPerRound = budget.VisitsLeft / SuccessiveHalving.RoundsFor(field.Length);
        List<CurveOptimiser> ranked = SuccessiveHalving.Run(
            field.Select(table => new CurveOptimiser(table, spec.Target)), field.Length, CostOf, Improve);
        return ranked.Find(optimiser => optimiser.Reversals == 0)?.Table.BlockOn(spec.Ports);

        // A table with reversals ranks after every table without.
        double CostOf(CurveOptimiser optimiser) =>
            optimiser.Reversals > 0 ? double.PositiveInfinity : Cost(optimiser.Table, 1);

        CurveOptimiser Improve(CurveOptimiser optimiser, int survivors)
        {
            double affordable = visitsPerRound / survivors / optimiser.VisitsPerRound;
            int rounds = (int)new Interval(FewestRounds, MostRounds / survivors).Clamp(affordable);
            optimiser.Anneal(rounds, search.Cancellation);
            search.Work.SpendVisits((rounds + 1) * optimiser.VisitsPerRound);
            return optimiser;
        }
    }

    /// <summary>Each fold with each way to count, and with a saturating port too if the function saturates.</summary>
    private IEnumerable<FoldedEnvelope> Foldings()
    {
        FixedFormat format = spec.Settings.FormatOf(output)!;
        var steps = new Interval(1, 1 << (format.Bits - 1));
        int coarsest = Binary.Log2((int)steps.Clamp(2 * envelope.Tolerance / LeastWidthInCounts));
        List<ErrorEnvelope> envelopes = [envelope];
        if (envelope.Reach is var (min, max) && envelope.Wanted.Count(y => y <= min || y >= max) > 2)
        {
            envelopes.Add(envelope.Opened((int)((max - min) / OvershootPart) + 1));
        }

        return from fold in Symmetries.Of(envelope, codeBits)
               from unfolded in envelopes
               from folded in Enumerable.Range(0, coarsest + 1).Reverse()
                   .Select(shift => FoldedEnvelope.Of(unfolded, format, fold, shift))
                   .OfType<FoldedEnvelope>()
                   .Take(CountsTried)
               select folded;
    }

    /// <summary>
    /// For each family, the widest equal segments that will do; and shrinking ones wherever that takes fewer.
    /// </summary>
    private IEnumerable<Size> Outlines(FoldedEnvelope folded)
    {
        search.Work.SpendVisits(VisitsToFold * envelope.Count);
        int placeBits = folded.Fold.PlaceBits;

        // For each family, the most segments that are still worth trying.
        Dictionary<CurveFamily, int> most = CurveFamily.For(spec.Module)
            .Where(family => spec.Space.Allows(family.Kind))
            .ToDictionary(family => family, _ => spec.Space.MostEntries);
        foreach (Octaves octaves in OctavesFor(placeBits))
        {
            var outline =
                new Outline(codeBits, folded.Fold, octaves, placeBits - Math.Sign(octaves.Stages), folded.Window);
            Segmentation? segments = new(folded, outline, search.Work);
            while (segments is not null)
            {
                int count = segments.Outline.Segments;
                int bits = segments.Outline.SegmentBits;
                CurveFamily[] families = [.. most.Keys.Where(family => count <= most[family] && family.Degree <= bits)];
                foreach (CurveFamily family in families)
                {
                    if (SizeOf(family, segments, family.Ample(segments, envelope.Tolerance)) is { } size)
                    {
                        most[family] = count - 1;
                        yield return size;
                    }
                }

                segments = segments.Finer(most.Values.DefaultIfEmpty().Max());
            }
        }
    }

    /// <summary>Equal segments, and then those that shrink towards either end through ever more stages.</summary>
    private static IEnumerable<Octaves> OctavesFor(int placeBits)
    {
        yield return default;
        for (int stages = 1; stages <= MostStages && placeBits >= FewestOctaveBits; stages++)
        {
            yield return new Octaves(stages, AtTop: false);
            yield return new Octaves(stages, AtTop: true);
        }
    }

    /// <summary>Adds the leanest sizes of an outline, and of ones with twice the segments while that helps.</summary>
    private void Refine(Size start, List<Size> sizes, Budget budget)
    {
        double costBefore = double.PositiveInfinity;
        Segmentation? segments = start.Segments;
        while (segments?.Outline.SegmentBits >= start.Family.Degree)
        {
            if (budget.IsSpent && sizes.Count > 0)
            {
                search.Work.RanOut = true;
                return;
            }

            Size[] found = [.. Leanest(start.Family, segments)];
            sizes.AddRange(found);
            double cost = found.Select(size => size.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
            if (cost > costBefore)
            {
                return;
            }

            costBefore = cost;
            segments = segments.Finer(spec.Space.MostEntries);
        }
    }

    private IEnumerable<Size> Leanest(CurveFamily family, Segmentation segments) => family
        .Leanest(segments, envelope.Tolerance)
        .Select(Padded)
        .Where(datapath => datapath.Clocks <= Limits.MaxBinaryClocks && spec.Settings.AllowsClocks(datapath.Clocks))
        .Select(datapath => SizeOf(family, segments, datapath))
        .OfType<Size>();

    /// <summary>The same datapath with the idle clocks that make up a length that the user set.</summary>
    private CurveDatapath Padded(CurveDatapath datapath) =>
        datapath is HornerDatapath horner && spec.Settings.StreamLength - datapath.Clocks is > 0 and var spare
            ? horner with { SpareClocks = spare }
            : datapath;

    private Size? SizeOf(CurveFamily family, Segmentation segments, CurveDatapath datapath) =>
        datapath.TableLength <= spec.Space.MostEntries && TableOf(segments, datapath, mostChoices: 1) is { } table
            ? new Size(family, segments, datapath, Cost(table, AnnealedShare))
            : null;

    private CurveTable? TableOf(Segmentation segments, CurveDatapath datapath, int mostChoices)
    {
        search.Cancellation.ThrowIfCancellationRequested();
        return CurveTable.Of(segments, datapath, mostChoices);
    }

    private double Cost(CurveTable table, double tableShare)
    {
        search.Work.SpendVisits(WorkCounter.VisitsToEstimateArea + (VisitsToCountEntry * table.Datapath.TableLength));
        Price price = spec.Module.PriceOf(Circuit.Of(table.BlockOn(spec.Ports)), tableShare);
        search.Work.Spend(price.Work);
        return evaluator.Cost(price.Area, table.Datapath.Clocks);
    }

    /// <summary>A datapath that can stay in the envelope, and what it is likely to cost.</summary>
    private sealed record Size(CurveFamily Family, Segmentation Segments, CurveDatapath Datapath, double Cost);
}
