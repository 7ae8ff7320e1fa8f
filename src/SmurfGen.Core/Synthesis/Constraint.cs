using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// Something that every circuit must achieve. It is either a limit on an error, whose ratio steers a search, or a
/// property that a circuit has or lacks.
/// </summary>
internal abstract record Constraint(Setting Setting)
{
    /// <summary>Whether checking it takes the search for the largest error, and not only the test points.</summary>
    public bool NeedsWorstCase { get; init; }

    /// <summary>Whether looking for a violation takes so long that only an accurate circuit is worth it.</summary>
    public virtual bool IsCostly => false;

    /// <summary>The ratio of these errors to its limit; 1 or less meets it.</summary>
    public virtual double ErrorRatio(IEnumerable<Errors> errors) => 0;

    /// <summary>Why a circuit breaks it, whatever its errors; null if it does not.</summary>
    public virtual Problem? Violation(Circuit circuit, Model model, SearchState search) => null;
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

    public override double ErrorRatio(IEnumerable<Errors> errors) =>
        errors.Zip(Most, (error, most) => Figures.Ratio(Of(error), most)).Max();
}

/// <summary>A point at which every result must be exact.</summary>
/// <param name="Shares">The inputs, as shares of their domains.</param>
/// <param name="Values">The same in the function's units.</param>
/// <param name="Results">The code that each output must give there, before it wraps.</param>
internal sealed record ExactPoint(double[] Shares, EquatableArray<double> Values, int[] Results);

/// <summary>Points at which every result is exact.</summary>
/// <param name="Points">At least one.</param>
/// <param name="IsShapeSet">
/// Whether the user fixed some of the shape, which is then the likely cause of a failure.
/// </param>
internal sealed record Exactness(IReadOnlyList<ExactPoint> Points, bool IsShapeSet) : Constraint(Setting.Exact)
{
    /// <summary>The codes by which a circuit's model is off at the points, all together.</summary>
    public int CodesOff(Circuit circuit, Model model)
    {
        int[][] inputs =
            [.. circuit.Inputs.Select((input, i) => Points.Select(point => input.RawOf(point.Shares[i])).ToArray())];
        int[][] results = model(inputs, Points.Count);
        int codes = 0;
        for (int output = 0; output < results.Length; output++)
        {
            CircuitResult port = circuit.Results[output];
            codes += results[output].Zip(Points, (raw, point) => port.CodesAbove(raw, point.Results[output]))
                .Sum(Math.Abs);
        }

        return codes;
    }

    public override Problem? Violation(Circuit circuit, Model model, SearchState search)
    {
        int codes = CodesOff(circuit, model);
        if (codes == 0)
        {
            return null;
        }

        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets every {Setting.Exact} point. The closest, with
            {circuit.Description.Replace(";", ",")}, is off by {Words.Count(codes, "code")}: it has too few levels, or
            the points are too close for its inputs to tell apart
            """,
            $"{(IsShapeSet ? "Leave the shape to the compiler" : "Give the inputs finer formats")}, or drop a point")
        {
            Place = new Place(Setting.Exact),
        };
    }
}

/// <summary>No result moves against the function from one input code to the next.</summary>
internal sealed record Monotonicity() : Constraint(Setting.Monotonic)
{
    public override bool IsCostly => true;

    public override Problem? Violation(Circuit circuit, Model model, SearchState search)
    {
        search.Work.Spend(Meter.RunWork(circuit, search.Meter.TrendFor(circuit).Points));
        int count = search.Meter.ReversalsOf(circuit, model).Sum(reversals => reversals.Count);
        if (count == 0)
        {
            return null;
        }

        bool bitsMeet = circuit.Inputs.Count > 1 && !circuit.IsStochastic;
        return new Problem(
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
