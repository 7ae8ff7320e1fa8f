using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Says quickly how far one plan's candidates are from the tolerances. The largest error is tried at every input where
/// those are few. Otherwise it comes from interval arithmetic on the blocks or, failing that, from samples. The mean is
/// always sampled.
/// </summary>
internal sealed class ErrorChecker(
    Specification spec, SearchState search, Plan plan, ProbePoints probes, WorkCounter work)
{
    // Up to this many inputs in all, a candidate is tried on each before it is kept.
    private const int MostTried = 1 << 17;

    // The probes come near enough to the worst input that a candidate this far within the tolerances needs no more.
    private const double SafeRatio = 0.75;

    // How often the domain is split for the first bound, and for each later one.
    private const int FirstSplits = 200;
    private const int LaterSplits = 24;

    // The shares of the tolerances that the probes may show. Their mean is off by a few percent, and the verifier finds
    // larger errors than they do.
    private const double MeanMargin = 0.975;
    private const double SampledMaxMargin = 0.85;

    // In nanoseconds: a step of the analysis, and a point through one argument of a block.
    private const double StepWork = 100;
    private const double PointWork = 8;

    private readonly Dictionary<Block, Model> models = [];
    private readonly double[] largest = Arrays.Of(spec.Outputs, spec.LargestAllowed);
    private readonly int choiceBits = plan.Curves.Values.Select(curve => curve.ChoiceBits).DefaultIfEmpty().Max();

    private Partition partition = new(plan.Nodes, plan.Inputs);
    private TestPoints counterexamples = TestPoints.None;
    private HashSet<Node>? jumps;
    private int mostInexactComparisons = int.MaxValue;

    // The factor by which the evaluator has found more error than this does.
    private double excess = 1;

    /// <summary>
    /// Whether the largest error comes from interval arithmetic. That is a better guide than samples are, even where
    /// the verifier does not take it for a bound.
    /// </summary>
    public bool UsesIntervals { get; set; }

    public bool CanUseIntervals => spec.Settings.LimitsLargestError && !TriesAll && plan.IsSound;

    /// <summary>
    /// Intervals are no use across the jumps between curves that share a table, so each curve counts alone.
    /// </summary>
    public bool TriesAll => search.Meter.Points is { AreAll: true, Shares.Length: var count }
        && count >> choiceBits <= MostTried;

    private bool SamplesLargest => spec.Settings.LimitsLargestError && !UsesIntervals;

    /// <summary>The worst ratio of a candidate's errors to the tolerances, by a quick look.</summary>
    public double ErrorRatio(PricedCandidate candidate, bool isFirst = false) =>
        candidate.ErrorRatio ??= Look(candidate, isFirst ? FirstSplits : LaterSplits);

    /// <summary>Whether a candidate meets the tolerances, by as close a look as there is time for.</summary>
    public bool Passes(PricedCandidate candidate, bool isFirst = false)
    {
        double ratio = ErrorRatio(candidate, isFirst);
        if (ratio is > 1 or < SafeRatio || !TriesAll)
        {
            return ratio <= 1;
        }

        TestPoints all = search.Meter.Points;
        double[][] errors = ErrorsAt(candidate, all);
        Errors[] figures = Meter.Summarise(errors);
        if (spec.ErrorRatio(figures) <= 1 && figures.Zip(largest, (error, most) => error.Max <= most).All(ok => ok))
        {
            return true;
        }

        Learn(errors.Select(ofOutput => all.Shares[Arrays.Largest(Array.ConvertAll(ofOutput, Math.Abs), 1)[0]]));
        return false;
    }

    /// <summary>
    /// Later candidates start from this one's split of the domain, and may have no more inexact comparisons.
    /// </summary>
    public void Keep(PricedCandidate candidate)
    {
        partition = candidate.Bound?.Partition ?? partition;
        mostInexactComparisons = Math.Min(mostInexactComparisons, InexactComparisons(candidate));
    }

    /// <summary>
    /// Whether the evaluator finds a candidate accurate enough, be it late or not. If it does not, later ones are held
    /// to less error.
    /// </summary>
    public bool Submit(PricedCandidate priced, CandidateEvaluator evaluator)
    {
        DataflowCandidate candidate = priced.Candidate;
        Derivation? derivation = plan.Drifts is { } drifts
            ? new Derivation(drifts, candidate.Estimates, candidate.Results, priced.Bound?.Partition ?? partition)
            : null;
        var analysis = new Analysis(derivation, Diagnosis.SharesOf(candidate, plan, probes, spec.Ranges));
        Evaluation evaluation = evaluator.Evaluate(candidate.Circuit, analysis);
        if (evaluation.ErrorRatio > 1)
        {
            // Samples gain the inputs that refuted the candidate, so they need only part of the excess.
            excess *= UsesIntervals ? evaluation.ErrorRatio : Math.Sqrt(evaluation.ErrorRatio);
            EquatableArray<OutputError> errors = evaluation.Finding?.Accuracy.Outputs ?? [];
            Learn(errors.Select(error => search.Sampler.SharesOf(error.WorstInput)));
        }

        return evaluation.Met || evaluation.IsLate;
    }

    /// <summary>Forgets how far off coarse candidates turned out to be, which says nothing of a fine one.</summary>
    public void ForgetExcess() => excess = 1;

    /// <summary>A comparison that a candidate must have exactly and does not, if there is one.</summary>
    public Node? InexactJump(PricedCandidate priced)
    {
        HashSet<Node> exact = jumps ??= FindJumps(priced.Candidate.Circuit);
        return priced.Candidate.Estimates.Steps
            .FirstOrDefault(step => step is { Noise: null, IsExact: false } && exact.Contains(step.Node))?.Node;
    }

    /// <summary>The input, of those that it looks at, where a candidate is furthest off.</summary>
    public double[] WorstInput(PricedCandidate candidate)
    {
        TestPoints points = counterexamples.Concat(probes.All);
        double[][] errors = ErrorsAt(candidate, points);
        double[] ratios = Arrays.Of(points.Shares.Length, point => Enumerable.Range(0, errors.Length)
            .Max(output => Figures.Ratio(Math.Abs(errors[output][point]), spec.TypicalError(output))));
        return [.. search.Sampler.Locate(points.Shares[Arrays.Largest(ratios, 1)[0]])];
    }

    private static int InexactComparisons(PricedCandidate priced) =>
        priced.Candidate.Estimates.Steps.Count(step => step is { Node.Kind: NodeKind.Less, IsExact: false });

    private HashSet<Node> FindJumps(Circuit circuit)
    {
        if (!spec.Settings.LimitsLargestError || search.Witnesses.AreInputsFew)
        {
            return [];
        }

        double[][] inputs = [.. probes.Branches.Shares.Select(point => search.Sampler.Locate(point).ToArray())];
        return Jumps.Of(
            plan, inputs, (output, a, b) => Math.Abs(circuit.Results[output].Difference(a, b)) > 2 * largest[output]);
    }

    private void Learn(IEnumerable<double[]> points) =>
        counterexamples = counterexamples.Concat(TestPoints.At(search.Sampler, [.. points]));

    private double Look(PricedCandidate candidate, int splits)
    {
        // A comparison that goes wrong does so too seldom for samples to be sure of seeing it.
        if (!UsesIntervals && !TriesAll
            && (InexactComparisons(candidate) > mostInexactComparisons || InexactJump(candidate) is not null))
        {
            return double.PositiveInfinity;
        }

        Circuit circuit = candidate.Candidate.Circuit;
        if (spec.Constraints.OfType<Exactness>().Any(exactness => exactness.CodesOff(circuit, ModelOf(circuit)) > 0))
        {
            return double.PositiveInfinity;
        }

        double ratio = UsesIntervals ? RatioOfBound(candidate, splits) : 0;
        foreach (TestPoints points in PointsToSample().Where(points => points.Shares.Length > 0))
        {
            if (!(ratio <= 1))
            {
                break;
            }

            ratio = Math.Max(ratio, RatioOn(candidate, points));
        }

        return ratio;
    }

    /// <summary>Those that are likeliest to refute a candidate come first.</summary>
    private TestPoints[] PointsToSample()
    {
        if (SamplesLargest)
        {
            return [counterexamples, probes.Branches, probes.Hard, probes.Uniform];
        }

        return spec.MeanTolerances.All(double.IsInfinity) ? [] : [probes.Uniform];
    }

    private double RatioOn(PricedCandidate candidate, TestPoints points)
    {
        Errors[] errors = Meter.Summarise(ErrorsAt(candidate, points));
        double ratio = 0;
        for (int output = 0; output < errors.Length; output++)
        {
            if (SamplesLargest)
            {
                ratio = Math.Max(ratio, Figures.Ratio(errors[output].Max, SampledShare(output) * largest[output]));
            }

            if (points == probes.Uniform)
            {
                double mean = Figures.Ratio(errors[output].Mean, MeanMargin * spec.MeanTolerances[output]);
                ratio = Math.Max(ratio, excess * mean);
            }
        }

        return ratio;
    }

    private double RatioOfBound(PricedCandidate priced, int splits)
    {
        double[] limits = [.. largest.Select((most, output) => Math.Max((most / excess) - plan.DriftOf(output), 0))];
        priced.Bound = partition.Bound(priced.Candidate.Estimates, priced.Candidate.Results, limits, splits);
        work.Spend(StepWork * priced.Bound.Work);
        return priced.Bound.Errors.Zip(limits, Figures.Ratio).Max();
    }

    /// <summary>The share of its limit that an output's largest error may have on samples.</summary>
    private double SampledShare(int output)
    {
        // An error in whole codes cannot be a little larger at some other input.
        if (plan.Results[output].Lattice.Step >= spec.Settings.FormatOf(output)?.Step)
        {
            return 1;
        }

        return (search.Meter.Points.AreAll ? 1 : SampledMaxMargin) / excess;
    }

    private double[][] ErrorsAt(PricedCandidate priced, TestPoints points)
    {
        Circuit circuit = priced.Candidate.Circuit;
        int words = circuit.Inputs.Count + circuit.Blocks.Sum(block => block.Arguments.Count);
        work.Spend(PointWork * points.Shares.Length * words);
        return points.Errors(circuit, ModelOf(circuit), search.Cancellation);
    }

    /// <summary>Most blocks of one candidate are those of the last, so their models are kept.</summary>
    private Model ModelOf(Circuit circuit) => circuit.NewModel(block =>
    {
        Block alone = block with { Arguments = [.. block.Arguments.Select(link => link with { Index = 0 })] };
        if (!models.TryGetValue(alone, out Model? model))
        {
            model = alone.NewModel();
            models[alone] = model;
        }

        return model;
    });
}
