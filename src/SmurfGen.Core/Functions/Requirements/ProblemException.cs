namespace SmurfGen.Core.Functions.Requirements;

/// <summary>Ends a compilation, from whichever stage met the problem.</summary>
public sealed class ProblemException(Problem problem) : Exception
{
    public Problem Problem { get; } = problem;
}
