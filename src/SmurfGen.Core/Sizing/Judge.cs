using SmurfGen.Core.Circuits;
using SmurfGen.Core.Measuring;

namespace SmurfGen.Core.Sizing;

/// <summary>A circuit that was measured.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="Errors">Each output's errors, as far as they were measured.</param>
/// <param name="Miss">The factor by which they exceed the tolerances.</param>
/// <param name="IsExact">Whether it meets the exact points.</param>
internal sealed record Verdict(Circuit Circuit, (double Mean, double Max)[] Errors, double Miss, bool IsExact)
{
    /// <summary>The full measurement, if judging needed it.</summary>
    public Accuracy? Accuracy { get; init; }

    public bool Met => Miss <= 1 && IsExact;
}

/// <summary>Measures what the searches propose, and keeps the cheapest circuit that meets the tolerances.</summary>
internal sealed class Judge(Job job, Objective objective)
{
    // A glance has a sampling error of about 1.5%, so a circuit that it puts this near is measured properly.
    private const double Doubt = 1.03;

    // Of two areas that the model cannot tell apart, one with a far shorter stream is the better.
    private const double AreaPerDoubling = 0.01;
    private const int FewClocks = 16;

    private readonly List<Alternative> alternatives = [];

    public Verdict? Best { get; private set; }

    /// <summary>The cost of <see cref="Best"/>, which any other circuit must beat.</summary>
    public double Ceiling { get; private set; } = double.PositiveInfinity;

    /// <summary>The circuit that came closest.</summary>
    public Verdict? Closest { get; private set; }

    /// <summary>The work of measuring so far, in nanoseconds or thereabouts.</summary>
    public double Work { get; private set; }

    /// <summary>Whether a search left shapes untried for lack of budget.</summary>
    public bool RanOut { get; set; }

    public IReadOnlyList<Alternative> Alternatives => alternatives;

    public double Cost(double area, int clocks) =>
        objective == Objective.Area
            ? area * (1 + (AreaPerDoubling * Binary.Width(Math.Max(clocks, FewClocks))))
            : area * clocks;

    /// <summary>Looks more closely only while the circuit may still meet the tolerances.</summary>
    public Verdict Hear(Circuit circuit)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        (double Mean, double Max)[] errors = job.Meter.Glance(circuit);
        Accuracy? accuracy = null;
        Work += Meter.GlanceWork(circuit);
        if (job.Miss(errors) <= Doubt)
        {
            errors = job.Meter.OnPoints(circuit);
            Work += 8 * Meter.GlanceWork(circuit);
        }

        if (job.Miss(errors) <= 1 && job.Settings.TargetMaxError is not null)
        {
            accuracy = job.Meter.Measure(circuit);
            errors = [.. accuracy.Outputs.Select(output => (output.Mean, output.Max))];
            Work += job.Meter.SearchWork(circuit);
        }

        bool isExact = job.ExactPoints.Count == 0 || job.ExactMiss(circuit, circuit.NewCounter()) == 0;
        var verdict = new Verdict(circuit, errors, job.Miss(errors), isExact) { Accuracy = accuracy };
        Closest = Closest is null || (!isExact, verdict.Miss).CompareTo((!Closest.IsExact, Closest.Miss)) < 0
            ? verdict
            : Closest;
        if (verdict.Met)
        {
            double area = AreaModel.Estimate(circuit);
            alternatives.Add(new(circuit.Clocks, area, circuit.Datapath.IsStochastic, circuit.Datapath.Description));
            (Best, Ceiling) =
                Cost(area, circuit.Clocks) < Ceiling ? (verdict, Cost(area, circuit.Clocks)) : (Best, Ceiling);
        }

        return verdict;
    }
}
