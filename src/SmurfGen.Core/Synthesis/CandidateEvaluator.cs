using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// Measures the circuits that synthesisers propose, and keeps the cheapest that meets the constraints.
/// </summary>
internal sealed class CandidateEvaluator(Specification spec, SearchState search)
{
    // A first estimate has a sampling error of about 1.5%, so a circuit that it puts this near is measured in full.
    private const double MostEstimatedRatio = 1.03;

    // Each doubling of the clocks beyond a few adds this share to an area. So of two areas that the model cannot tell
    // apart, the one with a far shorter stream wins.
    private const double AreaPerDoubling = 0.01;
    private const int FewClocks = 16;

    private readonly List<(Circuit Circuit, double Area)> met = [];
    private (Circuit? Circuit, double Area) late = (null, double.PositiveInfinity);
    private double bestCost = double.PositiveInfinity;

    /// <summary>What is made least. It may change until a circuit has met the constraints.</summary>
    public Objective Objective { get; set; } = spec.Space.Cost ?? default;

    /// <summary>The factor on the best cost within which other circuits are still wanted.</summary>
    public double Leeway { get; init; } = 1;

    /// <summary>Whether any circuit that meets the constraints will do, whatever it costs.</summary>
    public bool WantsAny { get; init; }

    /// <summary>
    /// Whether a circuit must be verified to become the best. That can take seconds, so a first search goes without.
    /// </summary>
    public bool Verifies { get; init; }

    /// <summary>Every circuit that met the constraints, with its estimated area.</summary>
    public IReadOnlyList<(Circuit Circuit, double Area)> Met => met;

    public Evaluation? Best { get; private set; }

    /// <summary>The circuit that came closest to the constraints.</summary>
    public Evaluation? Closest { get; private set; }

    /// <summary>The best circuit that met the constraints, but missed the clock or a limit on its timing.</summary>
    public Circuit? Late => late.Circuit;

    /// <summary>Whether a synthesiser knows that no other can beat the best.</summary>
    public bool IsSettled { get; set; }

    /// <summary>Whether it wants no more circuits.</summary>
    public bool IsSatisfied => IsSettled || (WantsAny && Best is not null);

    /// <summary>The cost that a circuit must be below to be worth proposing.</summary>
    public double CostToBeat => IsSatisfied ? 0 : Leeway * bestCost;

    /// <summary>
    /// What kept the function from being partitioned into blocks that meet the constraints, if anything.
    /// </summary>
    public Obstacle? Obstacle { get; set; }

    /// <summary>Whether the function could be partitioned in any way that was worth trying.</summary>
    public bool HasPlans { get; set; }

    public double Cost(double area, int clocks) => Objective == Objective.Area
        ? area * (1 + (AreaPerDoubling * Binary.Width(Math.Max(clocks, FewClocks))))
        : area * clocks;

    /// <summary>Measures a circuit, ever more closely for as long as it may still meet the constraints.</summary>
    public Evaluation Evaluate(Circuit circuit, Analysis? analysis = null)
    {
        search.Cancellation.ThrowIfCancellationRequested();
        Evaluation evaluation = Measure(circuit) with { Analysis = analysis };
        if (evaluation.Met && spec.Constraints.Any(constraint => constraint.NeedsWorstCase))
        {
            evaluation = Screened(evaluation);
            search.Work.Spend(SampledErrors.WorkOf(circuit, search.Meter));
        }

        evaluation = evaluation with { Violation = ViolationOf(circuit, evaluation.Model, evaluation.Met) };
        if (evaluation.Met)
        {
            evaluation = Keep(evaluation);
        }

        if (Closest is null || evaluation.IsCloserThan(Closest))
        {
            Closest = evaluation;
        }

        return evaluation;
    }

    /// <summary>Why a circuit breaks a constraint that is no limit on an error; null if it keeps them all.</summary>
    /// <param name="circuit">The circuit.</param>
    /// <param name="model">Its model.</param>
    /// <param name="isAccurate">False to leave out the costly checks.</param>
    public Problem? ViolationOf(Circuit circuit, Model model, bool isAccurate = true) => spec.Constraints
        .Where(constraint => isAccurate || !constraint.IsCostly)
        .Select(constraint => constraint.Violation(circuit, model, search))
        .FirstOrDefault(problem => problem is not null);

    /// <summary>The same circuit with at least the verifier's quick figures.</summary>
    public Evaluation Screened(Evaluation evaluation)
    {
        if (evaluation.Finding is not null)
        {
            return evaluation;
        }

        Proof? proof = evaluation.Analysis?.Proof;
        return With(evaluation, search.Verifier.Screen(evaluation.Circuit, evaluation.Model, proof));
    }

    /// <summary>The same with its final figures. The inputs that refute a circuit are kept for the searches.</summary>
    public Evaluation Verified(Evaluation evaluation)
    {
        if (evaluation.IsVerified)
        {
            return evaluation;
        }

        Finding finding = search.Verifier.Verify(evaluation.Circuit, evaluation.Model, Screened(evaluation).Finding!);
        evaluation = With(evaluation, finding) with { IsVerified = true };
        if (!evaluation.Met)
        {
            search.Witnesses.Learn(finding.Accuracy.Outputs.Select(error => error.WorstInput));
        }

        return evaluation;
    }

    private Evaluation Measure(Circuit circuit)
    {
        Model model = circuit.NewModel();
        Errors[] errors = search.Meter.Estimate(circuit, model);
        search.Work.Spend(Meter.EstimateWork(circuit));
        if (spec.ErrorRatio(errors) <= MostEstimatedRatio)
        {
            errors = search.Meter.OnPoints(circuit, model);
            search.Work.Spend(search.Meter.PointsWork(circuit));
        }

        return new Evaluation(circuit, model, errors, spec.ErrorRatio(errors));
    }

    /// <summary>Records a circuit that meets the constraints, unless it is late or the verifier refutes it.</summary>
    private Evaluation Keep(Evaluation evaluation)
    {
        (double area, _, bool isInTime) = spec.Module.PriceOf(evaluation.Circuit);
        if (!isInTime)
        {
            late = area < late.Area ? (evaluation.Circuit, area) : late;
            return evaluation with { IsLate = true };
        }

        double cost = Cost(area, evaluation.Circuit.Clocks);
        if (Verifies && cost < bestCost)
        {
            evaluation = Verified(evaluation);
        }

        if (evaluation.Met)
        {
            met.Add((evaluation.Circuit, area));
            if (cost < bestCost)
            {
                Best = evaluation;
                bestCost = cost;
            }
        }

        return evaluation;
    }

    private Evaluation With(Evaluation evaluation, Finding finding) => evaluation with
    {
        Finding = finding,
        Errors = Errors.Of(finding.Accuracy),
        ErrorRatio = spec.ErrorRatio(finding),
    };
}
