using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>What a node makes of its operands a, b and c. Nothing wraps.</summary>
internal enum LogicKind
{
    /// <summary>A link that is there already.</summary>
    Given,

    /// <summary>The last of the node's numbers, plus each of the others times an operand.</summary>
    Sum,
    Product,

    /// <summary>
    /// For a and b that are never negative: as many bits of a / b as the node's number, and then a % b.
    /// </summary>
    Division,

    /// <summary>Such a quotient alone, which saturates at those bits.</summary>
    Quotient,
    Root,
    ShiftLeft,
    ShiftRight,

    /// <summary>The place of the top 1 in a, or 0.</summary>
    Highest,
    Ones,
    Less,
    Equal,

    // These four work on each place apart.
    And,
    Or,
    Xor,

    /// <summary>b if the bit a is set, or else c.</summary>
    Select,

    /// <summary>The one of the node's numbers that a counts to.</summary>
    LookUp,
}

/// <summary>An operation that takes gates. A <see cref="LogicGraph"/> makes each only once.</summary>
/// <param name="id">Its place in its graph, which is after all that it reads.</param>
/// <param name="kind">What it does.</param>
/// <param name="operands">What it reads.</param>
/// <param name="numbers">Its constants.</param>
internal sealed class LogicNode(int id, LogicKind kind, BitVector[] operands, BigInteger[] numbers)
{
    public int Id => id;

    public LogicKind Kind => kind;

    public BitVector[] Operands => operands;

    public BigInteger[] Numbers => numbers;

    /// <summary>The bits of its result.</summary>
    public required int Width { get; init; }

    public required bool IsSigned { get; init; }

    /// <summary>The node of the trace or the plan that first needed it.</summary>
    public required Node? Origin { get; init; }

    public Link? Link { get; init; }

    /// <summary>Its result, the lowest bit first.</summary>
    public IEnumerable<Bit> Bits => Enumerable.Range(0, Width).Select(place => new Bit(this, place));
}
