namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>The ways to cut a trace.</summary>
internal enum Approach
{
    /// <summary>Every sum, product and quotient stays as it was written.</summary>
    AsWritten,

    /// <summary>Polynomials and nested choices are built and not fitted, which puts no limit on their width.</summary>
    Products,

    /// <summary>A curve covers only the values that its argument was seen to have, where that saves much.</summary>
    SeenRanges,

    /// <summary>Masks and shifts are built as they are, and a curve takes only the field that it reads.</summary>
    Fields,

    /// <summary>As with products and fields, and a square root of many values is worked out by digits.</summary>
    Roots,

    /// <summary>
    /// The curves that a small input chooses among are one curve, on that input's bits and their argument's.
    /// </summary>
    SharedCurves,

    /// <summary>A ratio of exponentials, such as a softmax, first takes the greatest exponent off them all.</summary>
    Softmax,

    /// <summary>A function of two values that scales with them becomes a curve on their ratio.</summary>
    Ratios,

    /// <summary>The length or the angle of two values comes from a CORDIC, which has only adders.</summary>
    Cordic,

    /// <summary>A function of two values is folded, and then fitted as one surface.</summary>
    Surfaces,

    /// <summary>
    /// As written, and rounding takes ties to even as the method does. Only an exact result needs that.
    /// </summary>
    EvenTies,
}
