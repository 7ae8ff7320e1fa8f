using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>The ways in which a function cannot be sampled. A point is in the function's units.</summary>
internal static class SamplingProblems
{
    private static FormattableString Bound =>
        $"bound the result with {new MathFunction("Min")} and {new MathFunction("Max")}";

    public static ProblemException NotFinite(EquatableArray<double> point, double value) => new(double.IsNaN(value)
        ? new Problem(
            ProblemKind.NotFinite,
            $"is NaN at {new Point(point)}",
            $"""
            Narrow the domain with {Setting.Domain} or, if only this point is undefined, guard it:
            {new Point(point, AsTest: true)} ? value : ...
            """)
        : new Problem(
            ProblemKind.NotFinite,
            $"is {(value > 0 ? "infinity" : "-infinity")} at {new Point(point)}",
            $"Narrow the domain with {Setting.Domain}, or {Bound}"));

    public static ProblemException Pole(EquatableArray<double> point, double value) => new(new Problem(
        ProblemKind.NotFinite,
        $"""
        grows without bound near {new Point([.. point.Select(x => Figures.Round(x, 6))])}, where it reaches
        {NumberText.Short(value, 3)}
        """,
        $"Narrow the domain with {Setting.Domain} to leave out the pole, or {Bound}"));

    public static ProblemException TooLarge(EquatableArray<double> point) => Failed(
        point, $"Its value is too large to scale. Narrow the domain, or saturate it with {Setting.OutputRange}");

    public static ProblemException Failed(EquatableArray<double> point, FormattableString reason) =>
        new(new Problem(ProblemKind.EvaluationFailed, $"cannot be evaluated at {new Point(point)}", reason));

    public static ProblemException TooSlow(long stepsPerCall) => new(new Problem(
        ProblemKind.EvaluationFailed,
        $"cannot be evaluated over its whole domain in time, at about {stepsPerCall} steps a call",
        $"Use fewer iterations, or a formula that is cheaper; a circuit needs only three or four correct digits"));
}
