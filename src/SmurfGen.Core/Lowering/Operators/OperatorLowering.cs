using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>
/// Spells a netlist for a target, with the same values on every clock. Each statement that it makes has one operator,
/// which is small enough for a clock, and operands that are only wiring.
/// </summary>
internal sealed class OperatorLowering
{
    private readonly NetlistBuilder net = new();
    private readonly Device device;
    private readonly Grain grain;
    private readonly WordBuilder builder;
    private readonly Adders adders;
    private readonly TableLowering tables;
    private readonly Dictionary<string, Expression[]> words = [];

    // The sums that only another sum reads, and so are part of that one's tree.
    private readonly Dictionary<Expression, Expression> innerSums = [];
    private readonly HashSet<Expression> products = [];

    private OperatorLowering(Netlist netlist, Target target, Grain grain)
    {
        this.grain = grain;
        device = target.Device;
        builder = new WordBuilder(net);
        adders = new Adders(builder, device, grain);
        tables = new TableLowering(builder, new MemoryPlan(netlist, target), grain);
        FindInnerSums(netlist);
    }

    /// <param name="netlist">The netlist.</param>
    /// <param name="target">The target.</param>
    /// <param name="time">The nanoseconds that logic may take between two registers.</param>
    public static Netlist Apply(Netlist netlist, Target target, double time)
    {
        netlist = ProductLowering.Apply(netlist, target);
        return new OperatorLowering(netlist, target, Grain.Within(time, target.Device)).Run(netlist);
    }

    private static bool IsSum(Expression word) => word is Operation { Operator: Operator.Add or Operator.Subtract };

    private void FindInnerSums(Netlist netlist)
    {
        Wire[] sums = [.. netlist.Statements.OfType<Wire>().Where(wire => IsSum(wire.Value))];
        HashSet<Expression> addends = [.. sums.SelectMany(wire => AddendsOf(wire.Value))];
        ILookup<string, Signal> reads = netlist.Statements.SelectMany(s => s.Sources).ToLookup(signal => signal.Name);
        foreach (Wire sum in sums.Where(wire => addends.Contains(wire.Signal) && reads[wire.Signal.Name].Count() == 1))
        {
            innerSums[sum.Signal] = sum.Value;
        }

        static IEnumerable<Expression> AddendsOf(Expression word) =>
            word is Operation { Operator: Operator.Add } ? word.Operands.SelectMany(AddendsOf) : [word];
    }

    private Netlist Run(Netlist netlist)
    {
        foreach (Signal port in netlist.Inputs)
        {
            words[port.Name] = net.Input(port.Name, port.Bits, port.IsSigned).ToBits();
        }

        foreach (Register register in netlist.Registers)
        {
            words[register.Signal.Name] = register.Signal.ToBits();
        }

        foreach (Statement statement in netlist.Statements)
        {
            builder.Begin(statement);
            Lower(statement, isPort: netlist.Outputs.Contains(statement.Signal));
        }

        return net.Build();
    }

    private void Lower(Statement statement, bool isPort)
    {
        Signal signal = statement.Signal;
        switch (statement)
        {
            case Wire wire when isPort:
                net.Output(signal.Name, Word(wire.Value), signal.IsSigned);
                break;
            case Wire wire when !innerSums.ContainsKey(signal):
                words[signal.Name] = Bits(wire.Value);
                break;
            case Table table:
                words[signal.Name] = tables.Lower(table, Bits(table.Address));
                break;
            case Register register:
                Rule[] rules =
                    [.. register.Rules.Select(rule => new Rule(Word(rule.When), Word(rule.Value), rule.Remark))];
                net.Register(signal, register.Initial, register.Resets, rules);
                break;
        }
    }

    private Expression Word(Expression word) => Expression.FromBits(Bits(word));

    private Expression[] Bits(Expression word) => word switch
    {
        Constant => word.ToBits(),
        Signal signal => words[signal.Name],
        Slice slice => words[slice.Source.Name].AsSpan(slice.Low, slice.Bits).ToArray(),
        Concatenation whole => [.. whole.Parts.Reverse().SelectMany(Bits)],
        Copies copies => [.. Enumerable.Repeat(Bits(copies.Bit)[0], word.Bits)],
        Inverse inverse => builder.Not(Bits(inverse.Operand)),
        Choice choice => builder.Choose(Bits(choice.Condition)[0], Bits(choice.Then), Bits(choice.Otherwise)),
        Multiplication product => Multiply(product),
        _ when IsSum(word) => Sum(word),
        _ => Operate(((Operation)word).Operator, Bits(((Operation)word).Left), Bits(((Operation)word).Right)),
    };

    private Expression[] Operate(Operator op, Expression[] left, Expression[] right) => op switch
    {
        Operator.Equal => [IsEqual(left, right)],
        Operator.Less or Operator.RippleLess => [adders.IsBelow(left, right)],
        _ => builder.Gates(left.Zip(right, (a, b) => Operation.Of(op, a, b))),
    };

    /// <summary>A comparison of twice a table's address bits is about as slow as that table.</summary>
    private Expression IsEqual(Expression[] left, Expression[] right)
    {
        if (left.Length == 1)
        {
            return builder.Gates([~(left[0] ^ right[0])])[0];
        }

        if (left.Length <= 2 * grain.TableBits)
        {
            return builder.Word(
                "equal", Operation.Of(Operator.Equal, Expression.FromBits(left), Expression.FromBits(right)));
        }

        int half = left.Length / 2;
        Expression low = IsEqual([.. left.Take(half)], [.. right.Take(half)]);
        return builder.Gates([low & IsEqual([.. left.Skip(half)], [.. right.Skip(half)])])[0];
    }

    private Expression[] Multiply(Multiplication product)
    {
        Expression whole =
            builder.Word("product", Multiplication.Of(Word(product.Left), Word(product.Right), product.IsSigned));
        if (whole is Signal)
        {
            products.Add(whole[0]);
        }

        return whole.ToBits();
    }

    /// <summary>A multiplier's product comes last, so that the adder within that multiplier can take it.</summary>
    private Expression[] Sum(Expression sum)
    {
        var addends = new List<Expression[]>();
        Collect(sum, addends);
        if (sum.Bits > device.Multiplier?.TotalBits
            || addends.Find(word => products.Contains(word[0])) is not { } product)
        {
            return AdderTree.Sum(builder, adders, device, addends);
        }

        addends.Remove(product);
        Expression rest = Expression.FromBits(AdderTree.Sum(builder, adders, device, addends));
        return builder.Word("sum", Expression.FromBits(product) + rest).ToBits();
    }

    private void Collect(Expression sum, List<Expression[]> addends)
    {
        for (var pending = new Stack<Expression>([sum]); pending.Count > 0;)
        {
            switch (pending.Pop())
            {
                case Operation { Operator: Operator.Add } both:
                    pending.Push(both.Right);
                    pending.Push(both.Left);
                    break;
                case Operation { Operator: Operator.Subtract } difference:
                    pending.Push(difference.Left);
                    addends.Add(Bits(~difference.Right));
                    addends.Add(sum.Literal(1).ToBits());
                    break;
                case Signal signal when innerSums.TryGetValue(signal, out Expression? inner):
                    pending.Push(inner);
                    break;
                case var word:
                    addends.Add(Bits(word));
                    break;
            }
        }
    }
}
