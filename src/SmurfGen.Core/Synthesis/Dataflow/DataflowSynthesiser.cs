using SmurfGen.Core.Functions.Sampling;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Proposes circuits of several blocks: arithmetic, and tables for what arithmetic cannot do.</summary>
/// <param name="fitCurve">Fits a part of one argument.</param>
/// <param name="oneBlock">Fits a part of several arguments, or a stochastic one.</param>
internal sealed class DataflowSynthesiser(CurveFitter fitCurve, ISynthesiser oneBlock) : ISynthesiser
{
    public bool Suits(Specification spec, SearchState search) =>
        spec.Space.Composes && search.Function is ProgramFunction;

    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        var fitter = new PartFitter(spec, fitCurve, oneBlock, search.Cancellation);
        evaluator.Obstacle = new DataflowSearch(spec, search, evaluator, fitter).Run();
    }
}
