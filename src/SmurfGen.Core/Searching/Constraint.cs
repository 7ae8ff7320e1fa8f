using SmurfGen.Core.Circuits;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Searching;

/// <summary>
/// Something that every circuit must achieve. It is a matter of degree, which steers a search, or it holds or does not.
/// </summary>
internal abstract record Constraint(Setting Setting)
{
    /// <summary>Whether judging it takes the search for the largest error, and not only the test points.</summary>
    public bool NeedsWorstCase { get; init; }

    /// <summary>Whether looking for a breach takes so long that only an accurate circuit is worth it.</summary>
    public virtual bool IsDear => false;

    /// <summary>The factor by which these errors exceed it; 1 or less meets it.</summary>
    public virtual double Miss(IEnumerable<Errors> errors) => 0;

    /// <summary>Why a circuit breaks it, whatever its errors; null if it does not.</summary>
    public virtual Problem? Breach(Circuit circuit, Model model) => null;
}

/// <summary>A limit on each output's mean error, or on its largest.</summary>
/// <param name="Setting">The setting that gives it.</param>
/// <param name="Asked">Its value; 0 for what a format or a rounding implies.</param>
/// <param name="Most">What the meter may find for each output; infinite where anything will do.</param>
internal sealed record ErrorLimit(Setting Setting, Tolerance Asked, double[] Most) : Constraint(Setting)
{
    public bool IsMean => Setting == Setting.TargetMeanError;

    /// <summary>The error that it limits.</summary>
    public double Of(Errors errors) => IsMean ? errors.Mean : errors.Max;

    public override double Miss(IEnumerable<Errors> errors) =>
        errors.Zip(Most, (error, most) => Figures.Ratio(Of(error), most)).Max();
}

/// <summary>A point as shares of the domains, and the code that each output must give there, before it wraps.</summary>
internal sealed record ExactPoint(double[] Shares, int[] Results);

/// <summary>Points at which every result is exact.</summary>
/// <param name="Points">At least one.</param>
/// <param name="IsShapeSet">Whether the user fixed some of the shape, which is then the likely cause of a miss.</param>
internal sealed record Exactness(IReadOnlyList<ExactPoint> Points, bool IsShapeSet) : Constraint(Setting.Exact)
{
    /// <summary>The codes by which a circuit's model misses the points, all together.</summary>
    public int CodesOff(Circuit circuit, Model model) => model(
            [.. circuit.Inputs.Select((input, i) => Points.Select(point => input.RawOf(point.Shares[i])).ToArray())],
            Points.Count)
        .SelectMany((raws, output) =>
            raws.Zip(Points, (raw, point) => circuit.Results[output].CodesAbove(raw, point.Results[output])))
        .Sum(Math.Abs);

    public override Problem? Breach(Circuit circuit, Model model) => CodesOff(circuit, model) is > 0 and var codes
        ? new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets every {Setting.Exact} point. The closest, with
            {circuit.Description.Replace(";", ",")}, is off by {Words.Count(codes, "code")}: it has too few levels, or
            the points are too close for its inputs to tell apart
            """,
            $"{(IsShapeSet ? "Leave the shape to the compiler" : "Give the inputs finer formats")}, or drop a point")
        {
            Place = new Place(Setting.Exact),
        }
        : null;
}

/// <summary>No result moves against the function from one input code to the next.</summary>
internal sealed record Monotonicity(Meter Meter, Budget Budget) : Constraint(Setting.Monotonic)
{
    public override bool IsDear => true;

    public override Problem? Breach(Circuit circuit, Model model)
    {
        Budget.Spend(Meter.RunWork(circuit, Meter.TrendFor(circuit).Points));
        int count = Meter.ReversalsOf(circuit, model).Sum(own => own.Count);
        bool bitsMeet = circuit.Inputs.Count > 1 && !circuit.IsStochastic;
        return count == 0 ? null : new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried keeps to {Setting.Monotonic}. The closest, with
            {circuit.Description.Replace(";", ",")}, moves against the function on {Words.Count(count, "step")} where
            {(bitsMeet ? "the bits of several inputs meet" : "that turns")}
            """,
            $"Set {Setting.TargetMeanError} and leave the shape and the coding to the compiler")
        {
            Place = new Place(Setting.Monotonic),
        };
    }
}
