using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>
/// What can be chosen at one place in a plan. Up to <see cref="Leeway"/>, less is smaller and less accurate.
/// </summary>
internal enum Trait
{
    /// <summary>The bits of a value.</summary>
    Bits,

    /// <summary>The bits of a sum's weights, below the last of its result.</summary>
    WeightBits,

    /// <summary>0 or less: the top bits that a value goes without, and saturates instead.</summary>
    Reach,

    /// <summary>Whether a block pays for its last half step: rounding to nearest, or an exact absolute value.</summary>
    Care,

    /// <summary>0 or less: how far a fitted block may stray.</summary>
    Leeway,

    /// <summary>Whether a block takes clocks.</summary>
    Serial,

    /// <summary>Whether a value's step suits what reads it, and not the terms that it is made of.</summary>
    Aligned,

    /// <summary>The other of two ways to arrange a block.</summary>
    Other,
}

/// <summary>A node's result, or one of its operands as that node reads it.</summary>
internal readonly record struct Spot(Node Node, int Operand = -1)
{
    /// <summary>
    /// In place of an operand: the exact sum within a scaled one, a value that several blocks read, the input ports,
    /// and the first result's port, from which the others count down.
    /// </summary>
    public const int Inner = -2, Shared = -3, Ports = -4, Result = -5;
}

internal readonly record struct Knob(Spot Spot, Trait Trait);

/// <summary>A knob that a draft asked for, with the value that it got and those that it could have had.</summary>
internal readonly record struct Dial(Knob Knob, int Value, int Least, int Most);

/// <summary>Every decision about a plan's precision and timing. What is not set follows from one level.</summary>
/// <param name="Level">The bits that a value has unless it is exact in fewer.</param>
/// <param name="Set">The knobs that have been turned.</param>
internal sealed record Choices(int Level, IReadOnlyDictionary<Knob, int> Set)
{
    public Choices(int level)
        : this(level, new Dictionary<Knob, int>())
    {
    }

    public Choices With(IEnumerable<Dial> dials)
    {
        Dictionary<Knob, int> set = Set.ToDictionary(own => own.Key, own => own.Value);
        dials.ToList().ForEach(dial => set[dial.Knob] = dial.Value);
        return this with { Set = set };
    }
}

/// <summary>Answers one draft's questions, and notes what was asked.</summary>
internal sealed class Panel(Choices choices)
{
    private readonly List<Dial> dials = [];

    public int Level => choices.Level;

    public IReadOnlyList<Dial> Dials => dials;

    public int Get(Spot spot, Trait trait, int least, int most, int usual)
    {
        var knob = new Knob(spot, trait);
        least = Math.Min(least, most);
        int value = Binary.Clamp(choices.Set.TryGetValue(knob, out int set) ? set : usual, least, most);
        if (least < most && !dials.Exists(dial => dial.Knob == knob))
        {
            dials.Add(new Dial(knob, value, least, most));
        }

        return value;
    }

    public bool Is(Spot spot, Trait trait, bool usual = false) => Get(spot, trait, 0, 1, usual ? 1 : 0) == 1;
}
