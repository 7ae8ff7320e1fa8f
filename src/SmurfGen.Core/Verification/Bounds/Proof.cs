using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>The steps from a method to a circuit of blocks, none of which rests on samples.</summary>
internal abstract record Proof
{
    /// <summary>For a circuit that was lowered operation for operation, so that no step has any error.</summary>
    public static Proof OfExactness { get; } = new Exact();

    /// <summary>A bound on each result's error, given its range.</summary>
    public abstract double[] Bounds(Interval[] ranges);

    private sealed record Exact : Proof
    {
        public override double[] Bounds(Interval[] ranges) => new double[ranges.Length];
    }
}
