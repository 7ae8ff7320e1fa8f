namespace SmurfGen;

/// <summary>How a circuit turns the selected threshold into an output bit.</summary>
public enum SmurfGate
{
    /// <summary>A comparator against a number source: the smaller circuit.</summary>
    Theta,

    /// <summary>An accumulator that emits its carry: a little more area for about half the error.</summary>
    SigmaDelta,
}
