using SmurfGen.Core.Circuits;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Searching;

/// <summary>What comes with a circuit of blocks.</summary>
/// <param name="Derivation">The steps from the method to the circuit, unless they rest on samples.</param>
/// <param name="Shares">Each block's share of the error.</param>
internal sealed record Analysis(Derivation? Derivation, double[] Shares);

/// <summary>A circuit that was measured.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="Errors">Each output's errors, as far as they were measured.</param>
/// <param name="Miss">The factor by which they exceed the constraints.</param>
/// <param name="Breach">Why it breaks a constraint that is no matter of degree, if it does.</param>
internal sealed record Verdict(Circuit Circuit, Errors[] Errors, double Miss, Problem? Breach)
{
    /// <summary>What the verifier found, if it has been asked.</summary>
    public Finding? Finding { get; init; }

    /// <summary>Whether that is its last word, and not only a screening.</summary>
    public bool IsVerified { get; init; }

    /// <summary>What its planner worked out, if it had one.</summary>
    public Analysis? Analysis { get; init; }

    public bool Met => Miss <= 1 && Breach is null;
}

/// <summary>Holds what the searches propose to the job's constraints, and keeps the cheapest that meets them.</summary>
internal sealed class Judge(Job job)
{
    // A glance has a sampling error of about 1.5%, so a circuit that it puts this near is measured properly.
    private const double MostMissAtAGlance = 1.03;

    // Of two areas that the model cannot tell apart, one with a far shorter stream is the better.
    private const double AreaPerDoubling = 0.01;
    private const int FewClocks = 16;

    private readonly List<(Verdict Verdict, double Area)> met = [];

    /// <summary>What is made least. It may change until a circuit has met the constraints.</summary>
    public Objective Objective { get; set; } = job.Specification.Cost ?? default;

    /// <summary>The factor on the best cost within which other circuits are still wanted.</summary>
    public double Leeway { get; init; } = 1;

    /// <summary>Whether it cancels the search as soon as a circuit has met the constraints.</summary>
    public bool StopsAtFirst { get; init; }

    /// <summary>
    /// Whether a circuit must be verified to become the best. That can take seconds, so a first search goes without.
    /// </summary>
    public bool Verifies { get; init; }

    /// <summary>Every circuit that met the constraints, with its area by the model.</summary>
    public IReadOnlyList<(Verdict Verdict, double Area)> Met => met;

    public Verdict? Best { get; private set; }

    /// <summary>The cost that any other circuit must be below.</summary>
    public double Ceiling { get; private set; } = double.PositiveInfinity;

    /// <summary>What kept the function from being cut into blocks that meet the constraints, if anything did.</summary>
    public Obstacle? Obstacle { get; set; }

    /// <summary>Whether the function could be cut into blocks in any way that was worth sizing.</summary>
    public bool HasPlans { get; set; }

    /// <summary>The circuit that came closest.</summary>
    public Verdict? Closest { get; private set; }

    public double Cost(double area, int clocks) => Objective == Objective.Area
        ? area * (1 + (AreaPerDoubling * Binary.Width(Math.Max(clocks, FewClocks))))
        : area * clocks;

    /// <summary>Looks more closely only while the circuit may still meet the constraints.</summary>
    public Verdict Hear(Circuit circuit, Analysis? analysis = null)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        Model model = circuit.NewModel();
        Errors[] errors = job.Meter.Glance(circuit, model);
        job.Budget.Spend(Meter.GlanceWork(circuit));
        if (job.Miss(errors) <= MostMissAtAGlance)
        {
            errors = job.Meter.OnPoints(circuit, model);
            job.Budget.Spend(job.Meter.PointsWork(circuit));
        }

        var verdict = new Verdict(circuit, errors, job.Miss(errors), Breach: null) { Analysis = analysis };
        if (verdict.Met && job.Constraints.Any(constraint => constraint.NeedsWorstCase))
        {
            verdict = Screened(verdict);
            job.Budget.Spend(SampledErrors.WorkOf(circuit, job.Meter));
        }

        verdict = verdict with { Breach = job.Breach(circuit, model, isAccurate: verdict.Met) };
        double area = verdict.Met ? AreaModel.Estimate(circuit) : double.PositiveInfinity;
        double ceiling = Leeway * Cost(area, circuit.Clocks);
        verdict = Verifies && ceiling < Ceiling ? Verified(verdict) : verdict;
        Closest = Closest is null || Distance(verdict).CompareTo(Distance(Closest)) < 0 ? verdict : Closest;
        if (verdict.Met)
        {
            met.Add((verdict, area));
            (Best, Ceiling) = ceiling < Ceiling ? (verdict, ceiling) : (Best, Ceiling);
        }

        return verdict.Met && StopsAtFirst ? throw new OperationCanceledException() : verdict;

        static (bool, double) Distance(Verdict own) => (own.Breach is not null, own.Miss);
    }

    /// <summary>The same circuit with at least the verifier's quick figures.</summary>
    public Verdict Screened(Verdict verdict) => verdict.Finding is not null ? verdict : With(
        verdict, job.Verifier.Screen(verdict.Circuit, verdict.Circuit.NewModel(), verdict.Analysis?.Derivation));

    /// <summary>The same with its last word. The inputs that refute a circuit are kept for the searches.</summary>
    public Verdict Verified(Verdict verdict)
    {
        if (verdict.IsVerified)
        {
            return verdict;
        }

        Finding finding = job.Verifier.Verify(verdict.Circuit, verdict.Circuit.NewModel(), Screened(verdict).Finding!);
        verdict = With(verdict, finding) with { IsVerified = true };
        if (!verdict.Met)
        {
            job.Reference.Learn(finding.Accuracy.Outputs.Select(error => error.WorstInput));
        }

        return verdict;
    }

    private Verdict With(Verdict verdict, Finding finding) =>
        verdict with { Finding = finding, Errors = Errors.Of(finding.Accuracy), Miss = job.Miss(finding) };
}
