using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>
/// Runs a netlist without registers on many inputs. Each operator is a loop over a batch of them, which makes this
/// some hundred times as fast as the <see cref="Stepper"/>.
/// </summary>
public sealed class BulkRunner
{
    // Long enough to repay the choice of an operator, and short enough for every word's batch to stay in the cache.
    private const int Batch = 64;

    private readonly Netlist netlist;
    private readonly Dictionary<Expression, long[]> words = [];
    private readonly List<BulkLoop> loops = [];
    private readonly long[][] inputs;
    private readonly long[][] outputs;
    private readonly int outputRows;

    public BulkRunner(Netlist netlist)
    {
        this.netlist = netlist;
        inputs = [.. netlist.Inputs.Select(port => words[port] = new long[Batch])];
        foreach (Statement statement in netlist.Statements)
        {
            words[statement.Signal] = statement is Table table ? LookUp(table) : Compile(statement.Reads.Single());
        }

        outputs = [.. netlist.Outputs.Select(port => port.IsSigned ? Signed(port) : words[port])];
        outputRows = netlist.Outputs.Sum(port => PortRows.For(port.Bits));
    }

    /// <summary>
    /// The numbers at the output ports for those at the input ports, both in <see cref="PortRows"/> and then by point.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public int[][] Run(int[][] numbers, int points)
    {
        int[][] results = Arrays.Jagged<int>(outputRows, points);
        for (int first = 0; first < points; first += Batch)
        {
            int count = Math.Min(Batch, points - first);
            Load(numbers, first, count);
            foreach (BulkLoop loop in loops)
            {
                loop.Run(count);
            }

            Store(results, first, count);
        }

        return results;
    }

    [MethodImpl(Hot.Loop)]
    private void Load(int[][] numbers, int first, int count)
    {
        for (int port = 0, row = 0; port < inputs.Length; port++)
        {
            long[] to = inputs[port];
            long mask = netlist.Inputs[port].Mask;
            int[] low = numbers[row++];
            int[]? high = netlist.Inputs[port].Bits > PortRows.Bits ? numbers[row++] : null;
            for (int i = 0; i < count; i++)
            {
                to[i] = PortRows.Join(low[first + i], high is null ? 0 : high[first + i]) & mask;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Store(int[][] results, int first, int count)
    {
        for (int port = 0, row = 0; port < outputs.Length; port++)
        {
            long[] from = outputs[port];
            int[] low = results[row++];
            int[]? high = netlist.Outputs[port].Bits > PortRows.Bits ? results[row++] : null;
            for (int i = 0; i < count; i++)
            {
                low[first + i] = high is null ? (int)from[i] : PortRows.Low(from[i]);
                high?[first + i] = PortRows.High(from[i]);
            }
        }
    }

    private long[] Compile(Expression word)
    {
        if (!words.TryGetValue(word, out long[]? values))
        {
            values = CompileAnew(word);
            words[word] = values;
        }

        return values;
    }

    private long[] CompileAnew(Expression word) => word switch
    {
        Constant constant => Arrays.Of(Batch, _ => constant.Value),
        Slice { Low: 0 } slice => Add(LoopKind.And, words[slice.Source], Number(word.Mask)),
        Slice slice => Add(LoopKind.ShiftAlike, words[slice.Source], Number(slice.Low), word.Mask),
        IndexedBit bit => Add(LoopKind.ShiftRight, Compile(bit.Word), Compile(bit.Place), 1),
        Concatenation whole => Total(whole.Placed.Select(placed => (placed.Part, 1L << placed.Low))),
        Inverse inverse => Add(LoopKind.Xor, Compile(inverse.Operand), Number(word.Mask)),
        Copies copies => Add(LoopKind.Subtract, Number(0), Compile(copies.Bit), word.Mask),
        Choice choice => Compile(
            ((choice.Then ^ choice.Otherwise) & choice.Condition.Repeat(word.Bits)) ^ choice.Otherwise),
        Multiplication { IsSigned: true } product =>
            Add(LoopKind.Multiply, Signed(product.Left), Signed(product.Right), word.Mask),
        Multiplication product => Add(LoopKind.Multiply, Compile(product.Left), Compile(product.Right)),
        Operation operation => Add(KindOf(operation), Compile(operation.Left), Compile(operation.Right), word.Mask),
        _ => throw new ArgumentOutOfRangeException(nameof(word)),
    };

    private static LoopKind KindOf(Operation operation) => operation.Operator switch
    {
        Operator.And => LoopKind.And,
        Operator.Or => LoopKind.Or,
        Operator.Xor => LoopKind.Xor,
        Operator.Add => LoopKind.Add,
        Operator.Subtract => LoopKind.Subtract,
        Operator.Divide => LoopKind.Divide,
        Operator.Equal => LoopKind.Equal,
        _ => LoopKind.Less,
    };

    private long[] LookUp(Table table) => Add(
        LoopKind.LookUp,
        Total(table.Selectors.Zip(table.Strides, (selector, stride) => ((Expression)selector.Digit, (long)stride))),
        [.. table.Entries.Select(entry => (long)entry)],
        table.Signal.Mask);

    private long[] Total(IEnumerable<(Expression Word, long Factor)> terms) => terms
        .Where(term => term.Word is not Constant { Value: 0 })
        .Select(term =>
            term.Factor == 1 ? Compile(term.Word) : Add(LoopKind.Multiply, Compile(term.Word), Number(term.Factor)))
        .Aggregate((sum, term) => Add(LoopKind.Add, sum, term));

    private long[] Signed(Expression word)
    {
        long[] half = Number(1L << (word.Bits - 1));
        return Add(LoopKind.Subtract, Add(LoopKind.Xor, Compile(word), half), half);
    }

    private long[] Number(long value) => Compile(new Constant(Binary.Width(value), value));

    private long[] Add(LoopKind kind, long[] left, long[] right, long mask = -1)
    {
        loops.Add(new BulkLoop(kind, left, right, mask, new long[Batch]));
        return loops[loops.Count - 1].Result;
    }
}
