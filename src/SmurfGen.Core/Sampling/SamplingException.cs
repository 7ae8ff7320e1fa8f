namespace SmurfGen.Core.Sampling;

/// <summary>Ends a compilation, from whichever stage was sampling, with the outcome that explains why.</summary>
public sealed class SamplingException(Outcome outcome) : Exception
{
    public Outcome Outcome { get; } = outcome;
}
