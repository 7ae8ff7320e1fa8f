using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>
/// Runs a netlist one clock at a time, as plainly as can be. This is the definition of what a circuit does, and every
/// faster way to its results is tested against it. Signals may be up to 63 bits wide.
/// </summary>
public sealed class Stepper
{
    private readonly Netlist netlist;
    private readonly (Signal Signal, Expression Next)[] registers;
    private readonly Dictionary<string, long> values = [];

    public Stepper(Netlist netlist)
    {
        this.netlist = netlist;
        registers = [.. netlist.Registers.Select(register => (register.Signal, register.Next))];
        foreach (Register register in netlist.Registers)
        {
            values[register.Signal.Name] = register.Initial;
        }

        Apply(new int[netlist.Inputs.Count]);
    }

    /// <summary>The output ports, with the sign of a signed one extended.</summary>
    public int[] Outputs =>
    [
        .. netlist.Outputs.Select(port =>
            (int)(port.IsSigned ? Binary.Signed(Read(port), port.Bits) : Read(port))),
    ];

    /// <summary>Sets the input ports, in order.</summary>
    public void Apply(IReadOnlyList<int> inputs)
    {
        for (int input = 0; input < inputs.Count; input++)
        {
            values[netlist.Inputs[input].Name] = inputs[input] & netlist.Inputs[input].Mask;
        }

        Settle();
    }

    /// <summary>A rising edge: every register takes its next value at once.</summary>
    public void Step()
    {
        long[] next = Array.ConvertAll(registers, register => register.Next.Evaluate(Read));
        for (int index = 0; index < next.Length; index++)
        {
            values[registers[index].Signal.Name] = next[index];
        }

        Settle();
    }

    private long Read(Signal signal) => values[signal.Name];

    private void Settle()
    {
        foreach (Statement statement in netlist.Statements.Span)
        {
            if (statement is Wire wire)
            {
                values[wire.Signal.Name] = wire.Value.Evaluate(Read);
            }
            else if (statement is Table table)
            {
                long index = table.Selectors.Reverse().Aggregate(0L, (high, s) => (high * s.Radix) + Read(s.Digit));
                values[table.Signal.Name] = table.Entries[(int)index] & table.Signal.Mask;
            }
        }
    }
}
