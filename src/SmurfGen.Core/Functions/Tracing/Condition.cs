using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>That a node's value lies within some limits.</summary>
internal readonly record struct Condition(Node Node, Interval Limits)
{
    public static Condition Holds(Node truth) => new(truth, Interval.Only(1));

    public static Condition Fails(Node truth) => new(truth, Interval.Only(0));
}
