using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Sizing;

/// <summary>The kinds of hardware that the area model prices, each one bit wide.</summary>
public enum Part
{
    FlipFlop,
    FullAdder,
    HalfAdder,
    Multiplexer,
    Gate,
    Comparator,
    TableGate,
    TableMultiplexer,
}

/// <summary>Counts the parts of a netlist, leaving out what bits that are always 0 make needless.</summary>
public sealed class Census
{
    private readonly int[] counts = new int[Enum.GetValues(typeof(Part)).Length];
    private readonly Dictionary<string, long> live = [];

    /// <summary>Counts, and shows the counts so far after each statement.</summary>
    internal Census(Netlist netlist, Action<Signal, IReadOnlyList<int>>? after = null)
    {
        (TableLogic tables, List<Signal> digits) = (new(), []);
        foreach (Statement statement in netlist.Statements)
        {
            switch (statement)
            {
                case Wire wire:
                    live[wire.Signal.Name] = Count(wire.Value);
                    break;
                case Table table:
                    live[table.Signal.Name] =
                        table.Entries.Aggregate(0, (any, entry) => any | entry) & table.Signal.Mask;
                    digits.AddRange(table.Selectors.Select(selector => selector.Digit));
                    tables.Add(
                        [.. table.Selectors.Select(s => (digits.IndexOf(s.Digit), s.Radix))],
                        table.Signal.Bits,
                        table.Entries);
                    break;
                case Register register:
                    if (register.Rules is [{ Value: Signal copied }] && live.TryGetValue(copied.Name, out long known))
                    {
                        live[register.Signal.Name] = known | register.Initial;
                    }

                    long kept = Count(register.Next);
                    Add(Part.FlipFlop, kept);

                    // A reset costs nothing more where a rule already gives the same value.
                    Constant initial = register.Signal.Literal(register.Initial);
                    Add(Part.Gate, register.Resets && register.Rules.All(r => r.Value != initial) ? kept : 0);
                    break;
            }

            (counts[(int)Part.TableGate], counts[(int)Part.TableMultiplexer]) = tables.Gates;
            after?.Invoke(statement.Signal, counts);
        }
    }

    /// <summary>How many there are of each <see cref="Part"/>, in order.</summary>
    public static IReadOnlyList<int> Of(Netlist netlist) => new Census(netlist).counts;

    private void Add(Part part, long bits) => counts[(int)part] += Binary.PopCount((ulong)bits);

    /// <summary>Counts an expression's parts, and returns the bits of it that can be 1.</summary>
    private long Count(Expression expression)
    {
        switch (expression)
        {
            case Signal or Slice or Constant:
                return expression.Evaluate(signal => live.TryGetValue(signal.Name, out long bits) ? bits : signal.Mask);
            case Concatenation whole:
                return whole.Parts.Aggregate(0L, (high, part) => (high << part.Bits) | Count(part));
            case Copies copies:
                return Count(copies.Bit) * copies.Mask;
            case Multiplication product:
                // A gate for each pair of bits, and an adder for each that is not in the first row.
                int[] sizes = [.. product.Operands.Select(factor => Binary.PopCount((ulong)Count(factor)))];
                counts[(int)Part.Gate] += product.Operands.Any(factor => factor is Constant) ? 0 : sizes[0] * sizes[1];
                counts[(int)Part.FullAdder] += Math.Max(sizes[0] - 1, 0) * Math.Max(sizes[1] - 1, 0);
                counts[(int)Part.HalfAdder] += sizes.Min();
                return product.Mask;
            case Choice choice:
                Count(choice.Condition);
                (long then, long otherwise) = (Count(choice.Then), Count(choice.Otherwise));
                long both = Varying(choice.Then, then) & Varying(choice.Otherwise, otherwise);
                Add(Part.Multiplexer, both);
                Add(Part.Gate, (Varying(choice.Then, then) | Varying(choice.Otherwise, otherwise)) & ~both);
                return then | otherwise;
            case Operation { Operator: Operator.Add or Operator.Subtract } sum:
                return CountSum(sum);
            case Operation operation:
                return Count(operation);
            default:
                Count(expression.Operands.Single());
                return expression.Mask;
        }
    }

    private long Count(Operation operation)
    {
        (long left, long right) = (Count(operation.Left), Count(operation.Right));
        long both = Varying(operation.Left, left) & Varying(operation.Right, right);
        if (operation.Compares)
        {
            Add(Part.Comparator, both);
            Add(Part.Gate, (Varying(operation.Left, left) | Varying(operation.Right, right)) & ~both & ~1);
            return 1;
        }

        // Words that are masked and then joined share their gates, two bits to one.
        bool joins = operation is { Operator: Operator.Or, Right: Choice { Otherwise: Constant } };
        Add(operation.Operator == Operator.Xor ? Part.Comparator : Part.Gate, joins ? 0 : both);
        return left | right;
    }

    private long CountSum(Operation sum)
    {
        long[] varying = [.. sum.Operands.Where(addend => addend is not Constant).Select(Count)];
        long constant = sum.Right is Constant given ? given.Value : 0, any = 0;
        for (int bit = 0, carries = 0; bit < sum.Bits; bit++)
        {
            int column = carries + varying.Count(word => ((word >> bit) & 1) == 1), one = (int)(constant >> bit) & 1;
            any |= column + one > 0 ? 1L << bit : 0;
            counts[(int)Part.FullAdder] += Math.Max(column - 1, 0) / 2;
            counts[(int)Part.HalfAdder] += column > 0 && column % 2 == 0 ? 1 : 0;
            carries = (column + one) / 2;
        }

        return any;
    }

    private static long Varying(Expression expression, long bits) => expression is Constant ? 0 : bits;
}
