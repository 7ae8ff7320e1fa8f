using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>An input port or a statement of a lowered netlist, with the bits that it must read and give.</summary>
internal sealed class Step(int index, Signal signal, Statement? statement)
{
    public int Index => index;

    public Signal Signal => signal;

    /// <summary>Null for an input port.</summary>
    public Statement? Statement => statement;

    /// <summary>The literal of each bit of its signal.</summary>
    public int[] Bits { get; init; } = [];

    /// <summary>The bits of its signal that something needs from it.</summary>
    public long Needed { get; set; }

    /// <summary>The literals of each operand, with 0 for a bit on which no needed bit depends.</summary>
    public int[][] Operands { get; set; } = [];

    /// <summary>The distinct steps that read it, in order.</summary>
    public List<Step> Readers { get; } = [];

    public List<Step> Sources { get; } = [];

    public bool IsOutput { get; init; }

    /// <summary>Whether its signal comes straight from flip-flops, as an input port's is taken to.</summary>
    public bool IsRegistered => statement is null or Register;

    /// <summary>A memory reads its address a clock before it gives its word.</summary>
    public int Lead => statement is Table { Form: TableForm.Memory } ? 1 : 0;
}

/// <summary>
/// Which bits of a lowered netlist go where. A bit that is constant, unread or equal to an earlier one is left out, so
/// that it gets no register.
/// </summary>
internal sealed class StepGraph
{
    private readonly Dictionary<int, (Step Step, int Bit)> owners = [];

    public StepGraph(Netlist netlist, Device device)
    {
        Bits = new BitNetlist(netlist, device);
        Inputs = netlist.Inputs.Count;
        HashSet<string> ports = [.. netlist.Outputs.Select(port => port.Name)];
        Step[] all =
        [
            .. netlist.Inputs.Select((port, index) => new Step(index, port, null) { Bits = Bits.BitsOf(port) }),
            .. netlist.Statements.Select((statement, index) => new Step(Inputs + index, statement.Signal, statement)
            {
                Bits = Bits.BitsOf(statement.Signal),
                IsOutput = ports.Contains(statement.Signal.Name),
            }),
        ];
        foreach (Step step in all.Where(step => !step.IsOutput).OrderBy(step => !step.IsRegistered))
        {
            for (int bit = 0; bit < step.Bits.Length; bit++)
            {
                if (step.Bits[bit] > BitGraph.True && !owners.ContainsKey(step.Bits[bit]))
                {
                    owners[step.Bits[bit]] = (step, bit);
                }
            }
        }

        FindNeeds(all);
        Count = all.Length;
        Steps = Array.FindAll(all, step => step.Needed != 0 || step.Statement is null);
        foreach (Step reader in Steps)
        {
            reader.Sources.AddRange(LiteralsRead(reader).Select(literal => owners[literal].Step).Distinct());
            reader.Sources.ForEach(source => source.Readers.Add(reader));
        }
    }

    public BitNetlist Bits { get; }

    /// <summary>The input ports and then the statements that are needed, in order.</summary>
    public Step[] Steps { get; }

    public int Inputs { get; }

    /// <summary>Every step's index is below this.</summary>
    public int Count { get; }

    /// <summary>The step that first gives a literal, and the bit of its signal.</summary>
    public (Step Step, int Bit) OwnerOf(int literal) => owners[literal];

    public static IEnumerable<int> LiteralsRead(Step step) =>
        step.Operands.SelectMany(operand => operand).Where(literal => literal > BitGraph.True).Distinct();

    /// <summary>A statement's operands in order: those of its operator, or all that it reads.</summary>
    public static IEnumerable<Expression> OperandsOf(Statement statement) =>
        statement is Wire { Value: { IsWiring: false } operation } ? operation.Operands : statement.Reads;

    /// <summary>The bits of an operand on which some bits of a statement depend.</summary>
    private static long Dependence(Statement statement, int operand, long needed) => (statement as Wire)?.Value switch
    {
        Operation { Operator: Operator.Add } => (2L << (Binary.Width(needed) - 1)) - 1,
        Operation { Compares: false } or Inverse => needed,
        Choice when operand > 0 => needed,
        _ => -1,
    };

    /// <summary>
    /// One pass from the outputs will do, unless it adds to the needs of a register that it has passed.
    /// </summary>
    private void FindNeeds(Step[] all)
    {
        long[] passed = new long[all.Length];
        Array.ForEach(Array.FindAll(all, step => step.IsOutput), output => output.Needed = -1);
        while (all.Any(step => step.Needed != passed[step.Index]))
        {
            foreach (Step step in Enumerable.Reverse(all).Where(step => step.Needed != passed[step.Index]))
            {
                passed[step.Index] = step.Needed;
                if (step.Statement is { } statement)
                {
                    step.Operands = OperandsOf(statement)
                        .Select((word, operand) => Need(word, Dependence(statement, operand, step.Needed)))
                        .ToArray();
                }
            }
        }
    }

    private int[] Need(Expression word, long bits)
    {
        int[] literals = [.. Bits.BitsOf(word)];
        for (int place = 0; place < literals.Length; place++)
        {
            if (bits != -1 && ((bits >> place) & 1) == 0)
            {
                literals[place] = BitGraph.False;
            }
            else if (literals[place] > BitGraph.True)
            {
                (Step owner, int bit) = owners[literals[place]];
                owner.Needed |= 1L << bit;
            }
        }

        return literals;
    }
}
