using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>
/// Registers, wires and tables on one clock. Printers and the stepper read this, and know nothing of what was built.
/// </summary>
/// <param name="Inputs">The input ports, apart from the clock and the reset.</param>
/// <param name="Outputs">The output ports, each of which a <see cref="Wire"/> drives.</param>
/// <param name="Statements">In reading order. Wires and tables come before their uses; registers need not.</param>
public sealed record Netlist(
    EquatableArray<Signal> Inputs, EquatableArray<Signal> Outputs, EquatableArray<Statement> Statements)
{
    public IEnumerable<Register> Registers => Statements.OfType<Register>();

    public IEnumerable<Expression> Expressions => Statements.SelectMany(s => s.Reads).SelectMany(read => read.Tree());

    /// <summary>The wires and tables that lead from the inputs and registers to some signals, in order.</summary>
    public IEnumerable<Statement> Feeding(IEnumerable<Signal> signals)
    {
        HashSet<Signal> needed = [.. signals];
        foreach (Statement statement in Statements.Reverse().Where(IsNeeded))
        {
            needed.UnionWith(statement.Sources);
        }

        return Statements.Where(IsNeeded);

        bool IsNeeded(Statement statement) => statement is not Register && needed.Contains(statement.Signal);
    }
}

/// <summary>What drives one signal.</summary>
public abstract record Statement(Signal Signal)
{
    /// <summary>Sentences in ASCII that begin a paragraph; empty within one.</summary>
    public string Comment { get; init; } = "";

    /// <summary>The name of the block that it came from; empty for a circuit's control and ports.</summary>
    public string Origin { get; init; } = "";

    public abstract IEnumerable<Expression> Reads { get; }

    /// <summary>The signals that it reads, wholly or in part.</summary>
    public IEnumerable<Signal> Sources => Reads.SelectMany(read => read.Tree())
        .Select(expression => expression is Slice slice ? slice.Source : expression).OfType<Signal>();
}

public sealed record Wire(Signal Signal, Expression Value) : Statement(Signal)
{
    public override IEnumerable<Expression> Reads => [Value];
}

/// <summary>One digit of a table's index, which is always below its radix.</summary>
public sealed record Selector(Signal Digit, int Radix);

/// <summary>How a table is spelled in hardware.</summary>
public enum TableForm
{
    /// <summary>As cases, of which synthesis makes what it likes.</summary>
    Cases,

    /// <summary>So that it cannot be taken for a memory. It has one digit.</summary>
    Logic,

    /// <summary>As a memory. It has one digit, and all that reads it is one register.</summary>
    Memory,
}

/// <summary>
/// Constants, indexed by digits of which the first is the least significant. A negative one gives its two's complement.
/// </summary>
public sealed record Table(Signal Signal, EquatableArray<Selector> Selectors, EquatableArray<int> Entries)
    : Statement(Signal)
{
    public TableForm Form { get; init; }

    /// <summary>What one step of each digit is worth in the index.</summary>
    public int[] Strides => Arrays.Strides(Selectors.Select(selector => selector.Radix));

    public override IEnumerable<Expression> Reads => Selectors.Select(selector => selector.Digit);

    /// <summary>The digits side by side, each in as few bits as it needs.</summary>
    public Expression Address =>
        Expression.Join(Selectors.Reverse().Select(one => one.Digit.Resize(Binary.Width(one.Radix - 1))));

    /// <summary>
    /// The entry at each <see cref="Address"/>. A value that a digit never takes repeats a lower one, which costs no
    /// gates.
    /// </summary>
    public int[] ByAddress()
    {
        int[] indices = [0];
        foreach ((Selector selector, int stride) in Selectors.Zip(Strides, (selector, stride) => (selector, stride)))
        {
            int[] digits = Arrays.Of(1 << Binary.Width(selector.Radix - 1), value => Twin(value, selector.Radix));
            indices = [.. digits.SelectMany(_ => indices, (digit, lower) => (digit * stride) + lower)];
        }

        return Array.ConvertAll(indices, index => (int)(Entries[index] & Signal.Mask));
    }

    private static int Twin(int value, int radix)
    {
        int twin = 0;
        for (int bit = 1 << Binary.Width(value); bit > 0; bit /= 2)
        {
            twin |= twin + bit < radix ? value & bit : 0;
        }

        return twin;
    }
}

/// <summary>A register's next value when a condition holds, with a few words on it.</summary>
public sealed record Rule(Expression When, Expression Value, string Remark = "")
{
    /// <summary>
    /// If the value is spelled for the fewest gates: the same in every reachable state, but readable.
    /// </summary>
    public Expression? Plain { get; init; }
}

/// <summary>A register. At each edge the first rule that applies gives its value; if none does, it holds.</summary>
/// <param name="Signal">Its present value.</param>
/// <param name="Initial">Where the stepper and the software models start it.</param>
/// <param name="Resets">Whether the reset puts it there too. If not, a rule must before it matters.</param>
/// <param name="Rules">Only the last may have a constant condition.</param>
public sealed record Register(Signal Signal, long Initial, bool Resets, EquatableArray<Rule> Rules) : Statement(Signal)
{
    /// <summary>The rules as one expression.</summary>
    public Expression Next =>
        Rules.Reverse().Aggregate<Rule, Expression>(Signal, (rest, rule) => rule.When.Choose(rule.Value, rest));

    public override IEnumerable<Expression> Reads => Rules.SelectMany(rule => (Expression[])[rule.When, rule.Value]);
}
