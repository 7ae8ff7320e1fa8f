using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Chooses the size of a circuit that interpolates, in three phases:
/// <list type="number">
/// <item>Predict the error and the area of every size on a series of ever finer meshes.</item>
/// <item>Fit the sizes briefly, cheapest first, until no other is expected to be cheaper.</item>
/// <item>Anneal the best few from several starts, by successive halving.</item>
/// </list>
/// If none of those is accepted it goes on to dearer sizes. If there is still no circuit, it tries the most accurate.
/// </summary>
internal sealed class LayoutSearch(Specification spec, SearchState search, CandidateEvaluator evaluator)
{
    // The first phase's share of the budget. The other two get the rest, of which the second takes this share.
    private const double PredictingShare = 0.4;
    private const double BriefShare = 0.35;

    // The third phase spends this share on fresh starts.
    private const double StartingShare = 0.33;

    // Dearer sizes get what is left, and this share more if the only other way is the most accurate, which cost far
    // more.
    private const double RecoveryShare = 0.5;

    // Enough rounds of annealing to tell a size that can meet the tolerances from one that cannot.
    private const int BriefRounds = 12;

    // So many sizes are annealed at length, each from so many starts of so many rounds.
    private const int Finalists = 6;
    private const int Starts = 4;
    private const int RoundsOfAStart = 40;

    // Another start, or longer annealing, seldom changes a brief fit's error or cost by more than this factor.
    private const double SpreadOfStarts = 1.15;

    // If all else fails, the most accurate sizes of this many meshes are tried.
    private const int LastResorts = 2;

    private readonly MeshSet meshes = new(spec, search, evaluator);

    public void Run(Budget budget)
    {
        Evaluation? rival = evaluator.Best;
        meshes.Build(budget.NextPhase(PredictingShare));
        Budget fitting = budget.NextPhase(1 - PredictingShare);
        List<Finalist> finalists = FitBriefly(fitting.NextPhase(BriefShare));
        Anneal(finalists, fitting.NextPhase(1 - BriefShare));
        if (evaluator.Best == rival)
        {
            Recover(budget.NextPhase(rival is null ? RecoveryShare : 0));
        }

        if (evaluator.Best is null)
        {
            TryMostAccurate();
        }
    }

    /// <summary>The cheapest sizes that met the tolerances on the samples.</summary>
    private List<Finalist> FitBriefly(Budget budget)
    {
        var passed = new List<Finalist>();
        double bestCost = double.PositiveInfinity;
        while (!budget.IsSpent && meshes.Cheapest() is { } next && next.Cost < bestCost)
        {
            // Predictions can be too gloomy, so a size that passes is tried again with narrower entries.
            SizeEstimate? estimate = next;
            while (estimate is not null && FitBriefly(estimate) is { } finalist)
            {
                passed.Add(finalist);
                bestCost = Math.Min(bestCost, finalist.Cost);
                estimate = estimate.Mesh.Narrower(estimate.Size);
            }
        }

        IEnumerable<Finalist> near = passed.Where(finalist => finalist.Cost < SpreadOfStarts * bestCost);
        return [.. near.OrderBy(finalist => finalist.Cost).Take(Finalists)];
    }

    /// <summary>Null if the size does not meet the tolerances on the samples.</summary>
    private Finalist? FitBriefly(SizeEstimate estimate)
    {
        Mesh mesh = estimate.Mesh;
        mesh.MarkTried(estimate.Size);
        TableFit fit = Fit(mesh, estimate.Size, seed: 0, BriefRounds);
        if (fit.ErrorRatio > 1)
        {
            // Another size of the mesh may round more luckily, so a little less error is expected than was seen.
            MeshSet.NoteFailure(estimate, fit.ErrorRatio / SpreadOfStarts);
            return null;
        }

        return Priced(estimate, fit);
    }

    private void Anneal(List<Finalist> finalists, Budget budget)
    {
        List<Finalist> field = [.. finalists, .. FreshStarts(finalists, budget.Part(StartingShare))];

        // The evaluator's points may call for a tighter fit, which is better learned before the annealing.
        Submit(field, budget);
        if (evaluator.IsSatisfied || budget.IsSpent)
        {
            return;
        }

        double visitsPerRound = budget.VisitsLeft / SuccessiveHalving.RoundsFor(field.Count);
        Submit(SuccessiveHalving.Run(field, field.Count, finalist => finalist.Cost, Improve), budget);

        Finalist Improve(Finalist finalist, int survivors)
        {
            finalist.Fit.Continue(visitsPerRound / survivors);
            return Priced(finalist.Estimate, finalist.Fit);
        }
    }

    private IEnumerable<Finalist> FreshStarts(List<Finalist> finalists, Budget budget)
    {
        for (int start = 0; start < Starts * finalists.Count && !budget.IsSpent; start++)
        {
            SizeEstimate estimate = finalists[start % finalists.Count].Estimate;
            TableFit fit = Fit(estimate.Mesh, estimate.Size, Starts + (start / finalists.Count), RoundsOfAStart);
            if (fit.ErrorRatio <= 1)
            {
                yield return Priced(estimate, fit);
            }
        }
    }

    /// <summary>Has the fits evaluated, cheapest first, for as long as one could be the best.</summary>
    private void Submit(List<Finalist> field, Budget budget)
    {
        foreach (Finalist finalist in field.OrderBy(finalist => finalist.Cost))
        {
            if (finalist.Cost >= evaluator.CostToBeat)
            {
                return;
            }

            if (finalist.Fit.Submit(evaluator, BriefRounds) is { Met: false } evaluation)
            {
                MeshSet.NoteFailure(finalist.Estimate, evaluation.ErrorRatio);
            }

            if (budget.IsSpent && evaluator.Best is not null)
            {
                return;
            }
        }
    }

    /// <summary>Goes on through ever dearer sizes, until one becomes the best circuit.</summary>
    private void Recover(Budget budget)
    {
        Evaluation? rival = evaluator.Best;
        while (evaluator.Best == rival && !budget.IsSpent)
        {
            if (meshes.Cheapest() is not { } next)
            {
                if (!meshes.RefineFailed())
                {
                    return;
                }
            }
            else if (FitBriefly(next) is { } finalist)
            {
                Anneal([finalist], budget.Part(0.5));
            }
        }

        search.Work.RanOut |= budget.IsSpent;
    }

    /// <summary>The most accurate sizes may still do. If they do not, they show how near the schemes come.</summary>
    private void TryMostAccurate()
    {
        foreach (Mesh mesh in meshes.MostAccurate.Where(mesh => mesh.Finest.Any()).Take(LastResorts))
        {
            foreach (SizedLayout size in mesh.Finest)
            {
                if (Fit(mesh, size, seed: 0, rounds: 0, moreBits: 1).Submit(evaluator, BriefRounds).Met)
                {
                    return;
                }
            }
        }
    }

    private Finalist Priced(SizeEstimate estimate, TableFit fit) => new(
        estimate,
        fit,
        fit.ErrorRatio > 1
            ? double.PositiveInfinity
            : evaluator.Cost(spec.Module.AreaOf(fit.Circuit), fit.Layout.Clocks));

    private TableFit Fit(Mesh mesh, SizedLayout size, int seed, int rounds, int moreBits = 0)
    {
        var samples = FitPoints.For(spec, search, size.Layout, moreBits);
        var fit = new TableFit(spec, search, size, samples, mesh.RealFor(size.Layout));
        fit.Start(seed, rounds, output => new Errors(spec.MeanTolerances[output], spec.MaxTolerances[output]));
        search.Work.SpendVisits(WorkCounter.VisitsToEstimateArea);
        return fit;
    }

    /// <summary>A size's fit, and what it costs: infinity if it does not meet the tolerances on the samples.</summary>
    private sealed record Finalist(SizeEstimate Estimate, TableFit Fit, double Cost);
}
