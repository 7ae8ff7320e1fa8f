using SmurfGen.Core.Circuits;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>
/// Says how far one plan's drafts are from the tolerances. The largest error is tried at every input where those are
/// few. Otherwise it is bounded from the blocks or, failing that, sampled. The mean is always sampled.
/// </summary>
/// <param name="plan">The plan.</param>
/// <param name="fitter">Its job, and the budget.</param>
/// <param name="probes">The samples.</param>
internal sealed class Examiner(Plan plan, Fitter fitter, Probes probes)
{
    // Up to this many inputs in all, a draft is tried on each before it is kept.
    private const int MostTried = 1 << 17;

    // The probes come near enough to the worst input that a draft this far within the tolerances needs no more.
    private const double SafeMiss = 0.75;

    // Halvings for a first bound, and for each later one.
    private const int FirstHalvings = 200, Halvings = 24;

    // The probes' mean is off by a few percent, and a search finds larger errors than they do.
    private const double MeanMargin = 0.975, SampledMaxMargin = 0.85;

    // In nanoseconds: a step of the analysis, and a point through one argument of a block.
    private const double StepWork = 100, PointWork = 8;

    // The share of the error that is put down to each block is its mean over this many probes.
    private const int SharePoints = 32;

    private readonly Dictionary<Block, Model> models = [];
    private readonly List<double[]> counterexamples = [];
    private readonly double[] largest = Arrays.Of(fitter.Job.Ranges.Length, fitter.Job.LargestAllowed);
    private Partition partition = new(plan.Nodes, plan.Inputs);
    private TestPoints? known;
    private HashSet<Node>? jumps;
    private double caution = 1;
    private int mostDoubtful = int.MaxValue;

    /// <summary>
    /// Whether the largest error is held to its limit by interval arithmetic on the blocks. That is a better guide than
    /// samples are even where the verifier takes it for no bound.
    /// </summary>
    public bool Bounds { get; set; }

    /// <summary>The values of <see cref="Bounds"/> that are worth trying, the better first.</summary>
    public bool[] Ways => Job.Settings.LimitsLargestError && !TriesAll && plan.IsSound ? [true, false] : [false];

    private Job Job => fitter.Job;

    public bool TriesAll => Job.Meter.Points is { AreAll: true, Shares.Length: <= MostTried };

    /// <summary>By a quick look.</summary>
    public double Miss(Trial trial, bool first = false) => trial.Miss ??= Look(trial, first ? FirstHalvings : Halvings);

    /// <summary>By as close a look as there is time for.</summary>
    public bool Passes(Trial trial, bool first = false)
    {
        if (Miss(trial, first) is > 1 or < SafeMiss || !TriesAll)
        {
            return trial.Miss <= 1;
        }

        double[][] errors = Errors(trial, Job.Meter.Points);
        Errors[] figures = Meter.Summarise(errors);
        if (Job.Miss(figures) <= 1 && figures.Zip(largest, (own, most) => own.Max <= most).All(holds => holds))
        {
            return true;
        }

        Learn(errors.Select(own => Job.Meter.Points.Shares[Arrays.Largest(Array.ConvertAll(own, Math.Abs), 1)[0]]));
        return false;
    }

    /// <summary>Later drafts start from this one's cases, and may make no more comparisons inexact.</summary>
    public void Keep(Trial trial) =>
        (partition, mostDoubtful) = (trial.Bound?.Partition ?? partition, Math.Min(mostDoubtful, DoubtsOf(trial)));

    /// <summary>Whether the judge is content with a draft. If it is not, later ones are held to more.</summary>
    public bool Submit(Trial trial, Judge judge)
    {
        Draft draft = trial.Draft;
        Derivation? derivation = plan.Drifts is { } drifts
            ? new Derivation(drifts, draft.Estimates, draft.Results, trial.Bound?.Partition ?? partition)
            : null;
        Verdict verdict = judge.Hear(draft.Circuit, new Analysis(derivation, SharesOf(draft)));
        if (verdict.Miss > 1)
        {
            caution *= Bounds ? verdict.Miss : Math.Sqrt(verdict.Miss);
            Learn((verdict.Finding?.Accuracy.Outputs ?? []).Select(error => Job.Sampler.SharesOf(error.WorstInput)));
        }

        return verdict.Met;
    }

    /// <summary>Forgets by how much the judge refused coarse drafts, which says nothing of a fine one.</summary>
    public void DropCaution() => caution = 1;

    /// <summary>A comparison that a draft must have exactly and does not, if there is one.</summary>
    public Node? InexactJump(Trial trial)
    {
        jumps ??= !Job.Settings.LimitsLargestError || Job.Reference.AreInputsFew ? [] : Jumps.Of(
            plan,
            [.. probes.Branches.Shares.Select(point => Job.Sampler.Locate(point).ToArray())],
            (output, a, b) => Math.Abs(trial.Draft.Circuit.Results[output].Difference(a, b)) > 2 * largest[output]);
        return trial.Draft.Estimates.Steps
            .FirstOrDefault(step => step is { Noise: null, IsExact: false } && jumps.Contains(step.Node))?.Node;
    }

    private static int DoubtsOf(Trial trial) =>
        trial.Draft.Estimates.Steps.Count(step => step is { Node.Kind: NodeKind.Less, IsExact: false });

    private void Learn(IEnumerable<double[]> points)
    {
        counterexamples.AddRange(points);
        known = counterexamples.Count == 0 ? null : TestPoints.At(Job.Sampler, [.. counterexamples]);
    }

    private double Look(Trial trial, int halvings)
    {
        // A comparison that goes wrong does so too seldom for samples to be sure of seeing it.
        Circuit circuit = trial.Draft.Circuit;
        if (((DoubtsOf(trial) > mostDoubtful || InexactJump(trial) is not null) && !Bounds && !TriesAll)
            || Job.Constraints.OfType<Exactness>().Any(exact => exact.CodesOff(circuit, ModelOf(circuit)) > 0))
        {
            return double.PositiveInfinity;
        }

        bool samplesLargest = !Bounds && Job.Settings.LimitsLargestError;
        TestPoints?[] sets = samplesLargest ? [known, probes.Branches, probes.Hard, probes.Uniform]
            : Job.MeanTolerances.All(double.IsInfinity) ? []
            : [probes.Uniform];
        double miss = Bounds ? MissOfBound(trial, halvings) : 0;
        foreach (TestPoints points in sets.OfType<TestPoints>().Where(set => set.Shares.Length > 0))
        {
            if (!(miss <= 1))
            {
                break;
            }

            miss = Math.Max(miss, Meter.Summarise(Errors(trial, points)).Select((errors, output) => Math.Max(
                samplesLargest ? Figures.Ratio(errors.Max, ShareOf(output) * largest[output]) : 0,
                points == probes.Uniform
                    ? caution * Figures.Ratio(errors.Mean, MeanMargin * Job.MeanTolerances[output])
                    : 0)).Max());
        }

        return miss;
    }

    private double MissOfBound(Trial trial, int halvings)
    {
        double[] units = [.. largest.Select((most, output) => Math.Max((most / caution) - plan.DriftOf(output), 0))];
        trial.Bound = partition.Bound(trial.Draft.Estimates, trial.Draft.Results, units, halvings);
        fitter.Budget.Spend(StepWork * trial.Bound.Work);
        return trial.Bound.Errors.Zip(units, Figures.Ratio).Max();
    }

    /// <summary>The input, of those that it looks at, where a draft is furthest off.</summary>
    public double[] WorstInput(Trial trial)
    {
        TestPoints points = (known ?? TestPoints.None).Concat(probes.All);
        double[][] errors = Errors(trial, points);
        double[] ratios = Arrays.Of(points.Shares.Length, point => Enumerable.Range(0, errors.Length)
            .Max(output => Figures.Ratio(Math.Abs(errors[output][point]), Job.TypicalError(output))));
        return [.. Job.Sampler.Locate(points.Shares[Arrays.Largest(ratios, 1)[0]])];
    }

    /// <summary>The share of its limit that samples may show. An error of whole codes cannot creep up on it.</summary>
    private double ShareOf(int output) => plan.Results[output].Lattice.Step >= Job.Settings.FormatOf(output)?.Step
        ? 1
        : (Job.Meter.Points.AreAll ? 1 : SampledMaxMargin) / caution;

    private double[][] Errors(Trial trial, TestPoints points)
    {
        Circuit circuit = trial.Draft.Circuit;
        int words = circuit.Inputs.Count + circuit.Blocks.Sum(block => block.Arguments.Count);
        fitter.Budget.Spend(PointWork * points.Shares.Length * words);
        return points.Errors(circuit, ModelOf(circuit), Job.Cancellation);
    }

    /// <summary>Most blocks of one draft are those of the last, so their models are kept.</summary>
    private Model ModelOf(Circuit circuit) => circuit.NewModel(block =>
    {
        Block alone = block with { Arguments = [.. block.Arguments.Select(link => link with { Index = 0 })] };
        return models.TryGetValue(alone, out Model? model) ? model : models[alone] = alone.NewModel();
    });

    /// <summary>How far each block's noise alone can move the results, as shares of all such noise.</summary>
    private double[] SharesOf(Draft draft)
    {
        (double[] shares, double total) = (new double[draft.Circuit.Blocks.Count], 0);
        Estimate[] noisy = [.. draft.Estimates.Steps.Where(step => step is { Link: not null, IsExact: false })];
        Interval[] limits = Partition.Open(plan.Nodes, plan.Inputs);
        foreach (double[] point in probes.Inputs.Take(SharePoints))
        {
            Array.ForEach(plan.Inputs, input => limits[input.Id] = Interval.Only(point[(int)input.Constant]));
            foreach (Estimate step in noisy.Where(own => draft.Estimates.Run(limits, own)))
            {
                double moved = draft.Results
                    .Zip(Job.Ranges, (result, range) => Figures.Ratio(draft.Estimates[result].Error.Size, range.Width))
                    .Sum(share => Math.Min(share, 1));
                total += moved;
                if (draft.BlockOf(step.Link!) is { } block)
                {
                    shares[block] += moved;
                }
            }
        }

        return Array.ConvertAll(shares, share => total > 0 ? Math.Round(share / total, 3) : 0);
    }
}
