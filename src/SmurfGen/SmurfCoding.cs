namespace SmurfGen;

/// <summary>How an input's low bits become the stream that selects from the table.</summary>
public enum SmurfCoding
{
    /// <summary>As a share of ones: m bits take 2^m clocks. The circuit is stochastic.</summary>
    Unary,

    /// <summary>
    /// As they are: m bits take about m clocks, or all are added in one. The circuit is not stochastic.
    /// </summary>
    Binary,
}
