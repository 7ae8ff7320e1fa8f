using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Synthesis;

/// <summary>A search for one family of circuits.</summary>
internal interface ISynthesiser
{
    /// <summary>Whether its circuits are allowed, and could meet the specification.</summary>
    bool Suits(Specification spec, SearchState search);

    /// <summary>Hands the evaluator circuits that may be cheaper than its best.</summary>
    void Run(Specification spec, SearchState search, CandidateEvaluator evaluator);
}

/// <summary>Finds a small curve whose results stay within an envelope; null if it finds none.</summary>
/// <param name="spec">The ports of one input and one result, and the kinds of curve to try.</param>
/// <param name="search">Counts the work.</param>
/// <param name="envelope">The results that will do.</param>
internal delegate FittedBlock? CurveFitter(Specification spec, SearchState search, ErrorEnvelope envelope);

/// <summary>Several synthesisers in turn. The best circuit of each bounds the searches of those after it.</summary>
internal sealed class Portfolio(params ISynthesiser[] members) : ISynthesiser
{
    public bool Suits(Specification spec, SearchState search) => members.Any(member => member.Suits(spec, search));

    public void Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        foreach (ISynthesiser member in members)
        {
            if (!evaluator.IsSatisfied && member.Suits(spec, search))
            {
                member.Run(spec, search, evaluator);
            }
        }
    }
}
