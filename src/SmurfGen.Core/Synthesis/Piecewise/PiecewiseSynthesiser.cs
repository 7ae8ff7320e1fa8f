using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// Proposes curves for a function of one input whose ports all have formats: a polynomial in each segment, and a block
/// for each result. A limit on the mean error is met by narrowing the envelope until the mean is within it.
/// </summary>
internal sealed class PiecewiseSynthesiser : ISynthesiser
{
    // For each kind of curve.
    private const double Seconds = 1.5;

    // A mean that is too large narrows the envelope by its excess and a little more, up to this many times.
    private const double Margin = 0.95;
    private const int Narrowings = 2;

    /// <summary>A <see cref="CurveFitter"/>.</summary>
    public static FittedBlock? FitCurve(Specification spec, SearchState search, ErrorEnvelope envelope) =>
        new CurveSearch(spec, search, new CandidateEvaluator(spec, search), 0, envelope)
            .Run(search.Work.Allow(Seconds * spec.Space.Effort));

    public bool Suits(Specification spec, SearchState search)
    {
        Settings settings = spec.Settings;
        return spec.Space.Allows(CircuitKinds.Curves)
            && settings is { Inputs: [{ Format: not null, Segments: null }], ThresholdBits: null }
            && settings.OutputFormats.Count(format => format is not null) == spec.Outputs
            && spec.Ports[0].UsefulBits <= Limits.MaxCurveBits
            && search.Meter.EveryValue is not null
            && (!settings.Monotonic || search.Trend.IsExhaustive);
    }

    /// <summary>
    /// Each kind has its own budget, so that allowing more clocks takes nothing from the search for one.
    /// </summary>
    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        bool allowsSeveralClocks = Enumerable.Range(2, Limits.MaxBinaryClocks - 1).Any(spec.Settings.AllowsClocks);
        if (allowsSeveralClocks && spec.Space.Allows(CircuitKinds.Horner))
        {
            Narrow(spec.Only(CircuitKinds.Horner), search, evaluator);
        }

        if (spec.Settings.AllowsClocks(1) && spec.Space.Allows(CircuitKinds.Lines) && !evaluator.IsSatisfied)
        {
            Narrow(spec.Only(CircuitKinds.Lines), search, evaluator);
        }
    }

    private static void Narrow(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        double[] tolerances = Arrays.Of(spec.Outputs, output =>
            ErrorEnvelope.LargestPerMean * spec.MeanTolerances[output] / spec.Settings.FormatOf(output)!.Step);
        for (int narrowing = 0; narrowing <= Narrowings; narrowing++)
        {
            double seconds = Seconds * spec.Space.Effort / spec.Outputs / (narrowing + 1);
            var blocks = new FittedBlock[spec.Outputs];
            for (int output = 0; output < blocks.Length; output++)
            {
                var envelope = ErrorEnvelope.Of(spec, search, output, tolerances[output]);
                var curves = new CurveSearch(spec, search, evaluator, output, envelope);
                if (curves.Run(search.Work.Allow(seconds)) is not { } block)
                {
                    return;
                }

                blocks[output] = block;
                tolerances[output] = envelope.Tolerance;
            }

            Evaluation evaluation = evaluator.Evaluate(Circuit.Of(blocks));
            if (evaluation.ErrorRatio <= 1)
            {
                return;
            }

            for (int output = 0; output < blocks.Length; output++)
            {
                double ratio = Figures.Ratio(evaluation.Errors[output].Mean, spec.MeanTolerances[output]);
                if (ratio > 1)
                {
                    tolerances[output] *= Margin / ratio;
                }
            }
        }
    }
}
