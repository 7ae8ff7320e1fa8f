using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>
/// Makes statements of one operator each, on operands that are only wiring. It works on single bits, the lowest first,
/// so that constant and repeated ones need no gates.
/// </summary>
internal sealed class WordBuilder(NetlistBuilder net)
{
    private readonly Dictionary<Expression, Expression> named = [];
    private readonly Dictionary<Expression, Expression> definitions = [];
    private readonly Dictionary<string, int> depths = [];
    private string stem = "";
    private int parts;

    /// <summary>Names what follows after a statement, and puts it in that one's paragraph.</summary>
    public void Begin(Statement statement)
    {
        net.Follow(statement);
        stem = statement.Signal.Name;
        parts = 0;
    }

    /// <summary>A signal for one part of the present statement.</summary>
    public Signal Part(string kind, int bits)
    {
        parts++;
        return new Signal($"{stem}_{kind}{(parts > 1 ? parts : "")}", bits);
    }

    public Signal Add(Statement statement)
    {
        bool isSum = statement is Wire { Value: Operation { Operator: Operator.Add } };
        depths[statement.Signal.Name] = DepthOf(statement.Sources) + (isSum ? 1 : 0);
        return net.Add(statement);
    }

    /// <summary>The most adders that any bit of a word has been through.</summary>
    public int DepthOf(Expression[] word) => DepthOf(word.Select(SourceOf).OfType<Signal>());

    /// <summary>Names an operation on words, unless an equal one has a name.</summary>
    public Expression Word(string kind, Expression operation)
    {
        if (!named.TryGetValue(operation, out Expression? signal))
        {
            signal = operation.IsWiring ? operation : Add(new Wire(Part(kind, operation.Bits), operation));
            named[operation] = signal;
        }

        return signal;
    }

    /// <summary>Names gates of one bit each. Those of one kind share a statement.</summary>
    public Expression[] Gates(IEnumerable<Expression> gates)
    {
        Expression[] all = [.. gates.Select(OnWiring)];
        foreach (IGrouping<(string Kind, Expression?), Expression> alike in
            all.Where(gate => !gate.IsWiring && !named.ContainsKey(gate)).Distinct().GroupBy(KindOf).ToArray())
        {
            Expression[] bits = [.. alike];
            Expression[][] operands = Arrays.Transpose(Array.ConvertAll(bits, gate => gate.Operands.ToArray()));
            operands[0] = bits[0] is Choice choice ? [choice.Condition] : operands[0];
            Expression word = Word(alike.Key.Kind, bits[0].With(Array.ConvertAll(operands, Expression.FromBits)));
            foreach ((Expression gate, Expression bit) in bits.Zip(word.ToBits(), (gate, bit) => (gate, bit)))
            {
                named[gate] = bit;
                definitions[bit] = gate;
            }
        }

        return Array.ConvertAll(all, gate => gate.IsWiring ? gate : named[gate]);
    }

    public Expression[] Not(Expression[] word) => Gates(word.Select(bit => ~bit));

    /// <summary>
    /// A bit with a constant on one side becomes a plain gate. Synthesis would otherwise make that a flip-flop's reset,
    /// which is slow, and which neighbours must share.
    /// </summary>
    public Expression[] Choose(Expression condition, Expression[] then, Expression[] otherwise) =>
        Gates(then.Zip(otherwise, condition.Choose));

    /// <summary>
    /// If a word is another one where some bit is set, and 0 where it is clear: that bit and that word.
    /// </summary>
    public (Expression When, Expression[] Word)? Unmasked(Expression[] word)
    {
        Operation?[] gates = Array.ConvertAll(word, bit => DefinitionOf(bit) as Operation);
        Operation?[] used = [.. gates.Where((_, bit) => word[bit] != Expression.Zero)];
        if (used.Length < 2 || !Array.TrueForAll(used, gate => gate?.Operator == Operator.And))
        {
            return null;
        }

        Expression? when = used[0]!.Operands.FirstOrDefault(bit => used.All(gate => gate!.Operands.Contains(bit)));
        return when is null ? null : (when, Array.ConvertAll(gates, Other));

        Expression Other(Operation? gate) =>
            gate is null ? Expression.Zero : gate.Left == when ? gate.Right : gate.Left;
    }

    /// <summary>If each bit of a word is 0 or another bit's inverse: the word of those other bits.</summary>
    public Expression[]? Uninverted(Expression[] word) =>
        Array.TrueForAll(word, bit => bit == Expression.Zero || DefinitionOf(bit) is Inverse)
            ? Array.ConvertAll(word, bit => (DefinitionOf(bit) as Inverse)?.Operand ?? bit)
            : null;

    private static (string Kind, Expression? Condition) KindOf(Expression gate) => gate switch
    {
        Choice choice => ("mux", choice.Condition),
        Operation { Operator: Operator.And } => ("and", null),
        Operation { Operator: Operator.Or } => ("or", null),
        Operation => ("xor", null),
        _ => ("not", null),
    };

    private static Signal? SourceOf(Expression bit) => bit is Slice slice ? slice.Source : bit as Signal;

    private int DepthOf(IEnumerable<Signal> signals) =>
        signals.Select(signal => depths.TryGetValue(signal.Name, out int depth) ? depth : 0).DefaultIfEmpty().Max();

    private Expression? DefinitionOf(Expression bit) =>
        definitions.TryGetValue(bit, out Expression? gate) ? gate : null;

    private Expression OnWiring(Expression gate)
    {
        if (gate is Inverse inverse && DefinitionOf(inverse.Operand) is Inverse twice)
        {
            return twice.Operand;
        }

        return gate.IsWiring || gate.Operands.All(operand => operand.IsWiring)
            ? gate
            : gate.With([.. gate.Operands.Select(operand => Gates([operand])[0])]);
    }
}
