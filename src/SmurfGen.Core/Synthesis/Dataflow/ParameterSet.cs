using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>What can be chosen at one place in a plan.</summary>
internal enum ParameterKind
{
    /// <summary>The bits of a value.</summary>
    Bits,

    /// <summary>The bits of a sum's weights, below the last of its result.</summary>
    WeightBits,

    /// <summary>The bits that are added at the top of a value. With fewer than none, it saturates.</summary>
    TopBits,

    /// <summary>Whether a block removes its bias: by rounding to nearest, or by an exact absolute value.</summary>
    Unbiased,

    /// <summary>The negative of a fitted block's allowance for error, so that a lower value is less accurate.</summary>
    Leeway,

    /// <summary>Whether a block takes clocks.</summary>
    Serial,

    /// <summary>Whether a value's step suits what reads it, and not the terms that it is made of.</summary>
    Aligned,

    /// <summary>Which of two arrangements a block has, such as the order of a product's operands.</summary>
    Rearranged,
}

/// <summary>A node's result, or one of its operands as that node reads it.</summary>
internal readonly record struct Position(Node Node, int Operand = -1)
{
    /// <summary>In place of an operand: the exact sum within a scaled one.</summary>
    public const int Inner = -2;

    /// <summary>In place of an operand: a value that several blocks read.</summary>
    public const int Shared = -3;

    /// <summary>In place of an operand: the input ports.</summary>
    public const int Ports = -4;

    /// <summary>In place of an operand: the first result's port, from which the others count down.</summary>
    public const int Result = -5;
}

/// <summary>One thing that can be chosen.</summary>
internal readonly record struct DesignParameter(Position Position, ParameterKind Kind)
{
    /// <summary>
    /// Whether a lower value is smaller and less accurate. The other kinds choose between arrangements.
    /// </summary>
    public bool IsOrdered => Kind is not (ParameterKind.Serial or ParameterKind.Aligned or ParameterKind.Rearranged);
}

/// <summary>A parameter that a candidate needed, with the value that it got and those that it could have had.</summary>
internal readonly record struct ParameterValue(DesignParameter Parameter, int Value, int Least, int Most);

/// <summary>Every decision about a plan's precision and timing. What is not set follows from one level.</summary>
/// <param name="Level">The bits that a value has unless it is exact in fewer.</param>
/// <param name="Set">The parameters that have a value of their own.</param>
internal sealed record ParameterSet(int Level, IReadOnlyDictionary<DesignParameter, int> Set)
{
    public ParameterSet(int level)
        : this(level, new Dictionary<DesignParameter, int>())
    {
    }

    public ParameterSet With(IEnumerable<ParameterValue> values)
    {
        Dictionary<DesignParameter, int> set = Set.ToDictionary(pair => pair.Key, pair => pair.Value);
        foreach (ParameterValue known in values)
        {
            set[known.Parameter] = known.Value;
        }

        return this with { Set = set };
    }
}

/// <summary>Gives a candidate its parameters while it is built, and notes which it needed.</summary>
internal sealed class ParameterReader(ParameterSet parameters)
{
    private readonly List<ParameterValue> values = [];

    public int Level => parameters.Level;

    public IReadOnlyList<ParameterValue> Values => values;

    public int Get(Position position, ParameterKind kind, int least, int most, int usual)
    {
        var parameter = new DesignParameter(position, kind);
        least = Math.Min(least, most);
        int value = Binary.Clamp(parameters.Set.TryGetValue(parameter, out int set) ? set : usual, least, most);
        if (least < most && !values.Exists(known => known.Parameter == parameter))
        {
            values.Add(new ParameterValue(parameter, value, least, most));
        }

        return value;
    }

    public bool Is(Position position, ParameterKind kind, bool usual = false) =>
        Get(position, kind, 0, 1, usual ? 1 : 0) == 1;
}
