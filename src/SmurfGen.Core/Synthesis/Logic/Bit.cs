namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>A constant bit, or one that a node gives, perhaps inverted.</summary>
/// <param name="Source">The node; null for a constant, which is 0 unless it is inverted.</param>
/// <param name="Place">Which of the node's bits it is.</param>
/// <param name="IsInverted">Whether it is the opposite of that.</param>
internal readonly record struct Bit(LogicNode? Source, int Place, bool IsInverted = false)
{
    public static Bit Zero => default;

    public static Bit One => ~Zero;

    public bool IsConstant => Source is null;

    /// <summary>The bit that it is, or is the opposite of.</summary>
    public Bit Plain => this with { IsInverted = false };

    public static Bit operator ~(Bit bit) => bit with { IsInverted = !bit.IsInverted };

    /// <summary>One constant where this is set, and another where it is clear.</summary>
    public Bit Choose(bool ifSet, bool ifClear)
    {
        Bit plain = ifSet == ifClear ? Zero : this;
        return ifClear ? ~plain : plain;
    }
}
