namespace SmurfGen;

/// <summary>How a circuit turns the selected threshold into its result.</summary>
public enum SmurfGate
{
    /// <summary>A comparator against a number source: the smaller circuit.</summary>
    Theta,

    /// <summary>An accumulator that emits its carry: a little more area for about half the error.</summary>
    SigmaDelta,

    /// <summary>The whole sum of the thresholds, which has far more levels than a count of ones.</summary>
    Sum,
}
