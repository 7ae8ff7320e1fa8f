namespace SmurfGen;

/// <summary>What a search makes least.</summary>
public enum SmurfCost
{
    /// <summary>Area times the clocks that a result takes, which is the area for a given throughput.</summary>
    AreaClocks,

    /// <summary>Area alone.</summary>
    Area,
}
