using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Proposes circuits that need no fit: the method's own operations where those are exact, and a table of the nearest
/// codes where the inputs have few bits.
/// </summary>
internal sealed class ExactSynthesiser : ISynthesiser
{
    // A table on more bits than this is never smaller than the method's own logic.
    private const int MostRivalBits = 10;

    public bool Suits(Specification spec, SearchState search) => spec.Space.Composes
        && spec.Settings.Coding != Coding.Unary
        && search.Function is ProgramFunction
        && spec.Ports.All(port => port.Format is not null)
        && spec.Settings.OutputFormats.Count(format => format is not null) == spec.Outputs;

    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        var builder = new ExactBuilder(spec, search);
        ExactCandidate? lowered = null;
        Obstacle? obstacle = null;
        if (search.Witnesses.Traced.Trace is { Doubt: null } trace)
        {
            var options = new OptionSearch(trace, builder, spec, evaluator, search.Cancellation);
            options.Run();
            lowered = options.Best;
            obstacle = lowered is null ? options.Obstacle : null;
        }

        if (lowered is not null)
        {
            evaluator.Evaluate(lowered.Circuit, new Analysis(lowered.IsProved ? Proof.OfExactness : null, []));
        }

        // No fit gives a result of over 16 bits cheaply, so there a table is tried for any function.
        int bits = spec.Ports.Sum(port => port.UsefulBits);
        bool isWanted = lowered is not null
            ? bits <= MostRivalBits
            : obstacle is not null || spec.Settings.OutputFormats.Any(format => format!.Bits > Limits.MaxCurveBits);
        if (isWanted && bits <= Binary.Log2(Limits.MaxEntries) && search.Sampler.CanAfford(spec.Outputs << bits))
        {
            Circuit table = builder.Tabulate();
            if (evaluator.Cost(spec.Module.AreaOf(table), table.Clocks) < evaluator.CostToBeat)
            {
                evaluator.Evaluate(table);
            }
        }

        evaluator.HasPlans |= lowered is not null;

        // Where whole-number code must be exact, a fit has no error to trade for gates.
        bool mustBeExact = Enumerable.Range(0, spec.Outputs)
            .All(output => spec.MaxTolerances[output] < spec.Settings.FormatOf(output)!.Step);
        evaluator.IsSettled = mustBeExact && lowered is { HasRealTables: false } && evaluator.Best is not null;
        if (mustBeExact && obstacle is not null && evaluator.Best is null)
        {
            throw new ProblemException(
                new Problem(ProblemKind.Uncut, $"cannot be built exactly: {obstacle.Message}", $"{obstacle.Cure}")
                {
                    Site = obstacle.Site,
                });
        }
    }
}
