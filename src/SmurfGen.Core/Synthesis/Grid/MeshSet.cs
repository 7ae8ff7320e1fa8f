using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// The meshes that are worth fitting. For each scheme it doubles the segments of whichever input gains most, and keeps
/// every mesh on the way. It offers their sizes cheapest first, and at first expects a little less error of each than
/// is predicted.
/// </summary>
internal sealed class MeshSet(Specification spec, SearchState search, CandidateEvaluator evaluator)
{
    // A fit's error is seen to be as little as this share of the predicted. With few entries, which can all round well,
    // the share falls by up to the second number over the root of the entries.
    private const double BestShareOfPrediction = 0.85;
    private const double GainOfFewEntries = 0.6;

    // Each fit that fails raises the error that is expected of its mesh by at least this factor.
    private const double CautionPerFailure = 1.03;

    // An error below this share of the tolerances is lost among the others, since they add in squares.
    private const double NegligibleRatio = 0.15;

    // Finer segments only cost more, so a mesh that costs this many times the cheapest is not refined.
    private const double MostCostRatio = 1.35;

    // A doubling that leaves more than this share of the error says little, as for a wave that the segments are still
    // too coarse to see. The coarsest input is then doubled.
    private const double MostLeftByDoubling = 0.9;

    // No scheme that interpolates has this many times less error than another on the same mesh.
    private const double SpreadOfSchemes = 3;

    // A scheme may take at least the budget over this number, since later ones start warm and need less.
    private const int MostShares = 5;

    private readonly LayoutSpace space = new(spec.Settings, spec.Space);
    private readonly Sensitivity sensitivity = new(spec, search.Sampler, FitPoints.Few(spec, search));
    private readonly List<Mesh> meshes = [];

    // The finest mesh that is known to be too coarse for every scheme.
    private Mesh? tooCoarse;

    /// <summary>The meshes whose segments leave the least error come first.</summary>
    public IEnumerable<Mesh> MostAccurate => meshes.OrderBy(mesh => mesh.LeastErrorRatio);

    /// <summary>Gives each scheme an equal share of a budget, in turn.</summary>
    public void Build(Budget budget)
    {
        Scheme[] schemes = [.. space.Schemes];
        foreach (Scheme scheme in schemes)
        {
            Refine(scheme, budget.NextPhase(1.0 / Math.Min(schemes.Length, MostShares)));
        }
    }

    /// <summary>
    /// Adds the doublings of each mesh that has had a failure and has no size left to try. Returns whether any is new.
    /// </summary>
    public bool RefineFailed()
    {
        int before = meshes.Count;
        foreach (Mesh failed in meshes.FindAll(IsExhausted))
        {
            IEnumerable<EquatableArray<int>> known =
                meshes.Where(mesh => mesh.Scheme == failed.Scheme).Select(mesh => mesh.TopBits);
            meshes.AddRange(MeshesOf(failed.Scheme, Doublings(failed.TopBits).Except(known)));
        }

        return meshes.Count > before;

        bool IsExhausted(Mesh mesh) => mesh.ErrorFactor > 0 && mesh.Cheapest(ErrorFactorOf(mesh)) is null;
    }

    /// <summary>
    /// The cheapest untried size that is expected to meet the tolerances, and to beat the best circuit.
    /// </summary>
    public SizeEstimate? Cheapest() => meshes
        .Select(mesh => mesh.Cheapest(ErrorFactorOf(mesh)))
        .OfType<SizeEstimate>()
        .Where(estimate => estimate.Cost < evaluator.CostToBeat)
        .OrderBy(estimate => estimate.Cost)
        .FirstOrDefault();

    /// <summary>Expects more error of a mesh, since one of its sizes had this ratio to the tolerances.</summary>
    public static void NoteFailure(SizeEstimate estimate, double errorRatio)
    {
        double seen = errorRatio / Math.Max(estimate.ErrorRatio, NegligibleRatio);
        estimate.Mesh.ErrorFactor = Math.Max(ErrorFactorOf(estimate.Mesh) * CautionPerFailure, seen);
    }

    /// <summary>The factor on a mesh's predicted errors that its fits are expected to show.</summary>
    private static double ErrorFactorOf(Mesh mesh) =>
        Math.Max(mesh.ErrorFactor, BestShareOfPrediction - (GainOfFewEntries / Math.Sqrt(mesh.Entries + 1)));

    private void Refine(Scheme scheme, Budget budget)
    {
        Mesh[] latest = MeshesOf(scheme, tooCoarse is null ? [] : [tooCoarse.TopBits]);
        if (latest.Length == 0)
        {
            latest = MeshesOf(scheme, [[.. Arrays.Of(spec.Inputs, input => space.TopBitsOf(input) ?? 0)]]);
        }

        Mesh? chosen = null;
        double costBefore = double.PositiveInfinity;
        while (latest.Length > 0)
        {
            meshes.AddRange(latest);
            chosen = ChooseAmong(latest, chosen);
            if (scheme.MostLowBits > 0 && chosen.LeastErrorRatio > SpreadOfSchemes)
            {
                tooCoarse = chosen;
            }

            double bestCost = Cheapest()?.Cost ?? evaluator.CostToBeat;
            double cost = latest.Min(LeastCost);

            // In one clock, more cells than the error needs leave less to add, so they go on for as long as they pay.
            bool isFineEnough =
                chosen.LeastErrorRatio < NegligibleRatio && (scheme.LeastLowBits > 0 || cost > costBefore);
            if (isFineEnough || cost > MostCostRatio * bestCost)
            {
                return;
            }

            if (budget.IsSpent)
            {
                search.Work.RanOut |= double.IsInfinity(bestCost);
                return;
            }

            costBefore = cost;
            latest = MeshesOf(scheme, Doublings(chosen.TopBits));
        }
    }

    /// <summary>The mesh to refine next, given the one from which these were made.</summary>
    private static Mesh ChooseAmong(Mesh[] candidates, Mesh? parent)
    {
        Mesh finest = candidates.OrderBy(mesh => mesh.LeastErrorRatio).First();
        return parent is null || finest.LeastErrorRatio < MostLeftByDoubling * parent.LeastErrorRatio
            ? finest
            : candidates.OrderBy(mesh => mesh.TopBits.Max()).ThenBy(mesh => mesh.LeastErrorRatio).First();
    }

    private double LeastCost(Mesh mesh) =>
        mesh.Cheapest(ErrorFactorOf(mesh))?.Cost ?? evaluator.Cost(spec.Target.Fits.LeastPerEntry * mesh.Entries, 1);

    /// <summary>Each way to double the segments of one input that is open, and whose low bits still matter.</summary>
    private IEnumerable<EquatableArray<int>> Doublings(EquatableArray<int> topBits) =>
        from input in Enumerable.Range(0, spec.Inputs)
        where space.TopBitsOf(input) is null
        where spec.ErrorRatio(sensitivity.Of(input, topBits[input])) > NegligibleRatio / spec.Inputs
        select topBits.With(input, topBits[input] + 1);

    /// <summary>A mesh for each choice of top bits that the inputs have, and whose table is not too large.</summary>
    private Mesh[] MeshesOf(Scheme scheme, IEnumerable<EquatableArray<int>> choices) =>
    [
        .. from topBits in choices
           where !topBits.Where((top, input) => top + scheme.LeastLowBits > space.BitsOf(input)).Any()
           where scheme.Ideal(space.Splits(topBits, _ => scheme.MostLowBits)).Entries <= spec.Space.MostEntries
           select new Mesh(spec, search, evaluator, sensitivity, scheme, topBits),
    ];
}
