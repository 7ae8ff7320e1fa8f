using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>Counts the resources of a netlist. A bit that is always 0 needs none.</summary>
public sealed class ResourceCount
{
    private readonly int[] counts = new int[Enum.GetValues(typeof(Resource)).Length];
    private readonly TableLogic tables = new();
    private readonly List<Signal> digits = [];

    // For each signal so far, the bits that can be 1.
    private readonly Dictionary<string, long> live = [];

    private ResourceCount()
    {
    }

    /// <summary>How many there are of each <see cref="Resource"/>, in order.</summary>
    public static IReadOnlyList<int> Of(Netlist netlist)
    {
        var count = new ResourceCount();
        foreach (Statement statement in netlist.Statements)
        {
            count.Add(statement);
        }

        return count.counts;
    }

    /// <summary>The same for each statement. Gates that tables share are counted with the first of them.</summary>
    public static IEnumerable<(Statement Statement, int[] Counts)> ByStatement(Netlist netlist)
    {
        var count = new ResourceCount();
        foreach (Statement statement in netlist.Statements)
        {
            int[] before = [.. count.counts];
            count.Add(statement);
            yield return (statement, [.. count.counts.Zip(before, (now, was) => now - was)]);
        }
    }

    /// <summary>Whether a choice is between a word and the same word shifted up.</summary>
    private static bool IsShift(Choice choice) =>
        choice.Then is Concatenation { Parts: [.., Constant { Value: 0 } zeros] }
        && choice.Then == choice.Otherwise.Take(-zeros.Bits, choice.Bits);

    private void Add(Statement statement)
    {
        switch (statement)
        {
            case Wire { Value: Choice stage } wire when IsShift(stage):
                live[wire.Signal.Name] = Count(stage, Resource.Shifter);
                break;
            case Wire wire:
                live[wire.Signal.Name] = Count(wire.Value);
                break;
            case Table table:
                Add(table);
                break;
            case Register register:
                Add(register);
                break;
        }
    }

    private void Add(Table table)
    {
        live[table.Signal.Name] = table.Entries.Aggregate(0, (any, entry) => any | entry) & table.Signal.Mask;
        digits.AddRange(table.Selectors.Select(selector => selector.Digit));
        tables.Add(
            [.. table.Selectors.Select(selector => (digits.IndexOf(selector.Digit), selector.Radix))],
            table.Signal.Bits,
            table.Entries);
        counts[(int)Resource.TableGate] = tables.Gates.Simple;
        counts[(int)Resource.TableMultiplexer] = tables.Gates.Multiplexers;
    }

    private void Add(Register register)
    {
        if (register.Rules is [{ Value: Signal copied }] && live.TryGetValue(copied.Name, out long known))
        {
            live[register.Signal.Name] = known | register.Initial;
        }

        long kept = Count(register.Next);
        Add(Resource.FlipFlop, kept);

        // A reset costs nothing more where a rule already gives the same value.
        Constant initial = register.Signal.Literal(register.Initial);
        if (register.Resets && register.Rules.All(rule => rule.Value != initial))
        {
            Add(Resource.Gate, kept);
        }
    }

    private void Add(Resource resource, long bits) => counts[(int)resource] += Binary.PopCount((ulong)bits);

    /// <summary>Counts an expression's resources, and returns the bits of it that can be 1.</summary>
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
                if (!product.Operands.Any(factor => factor is Constant))
                {
                    counts[(int)Resource.Gate] += sizes[0] * sizes[1];
                }

                counts[(int)Resource.FullAdder] += Math.Max(sizes[0] - 1, 0) * Math.Max(sizes[1] - 1, 0);
                counts[(int)Resource.HalfAdder] += sizes.Min();
                return product.Mask;
            case Choice choice:
                return Count(choice, Resource.Multiplexer);
            case Operation { Operator: Operator.Add or Operator.Subtract } sum:
                return CountSum(sum);
            case Operation operation:
                return Count(operation);
            default:
                Count(expression.Operands.Single());
                return expression.Mask;
        }
    }

    private long Count(Choice choice, Resource multiplexer)
    {
        Count(choice.Condition);
        long then = Count(choice.Then);
        long otherwise = Count(choice.Otherwise);
        long both = Varying(choice.Then, then) & Varying(choice.Otherwise, otherwise);
        Add(multiplexer, both);
        Add(Resource.Gate, (Varying(choice.Then, then) | Varying(choice.Otherwise, otherwise)) & ~both);
        return then | otherwise;
    }

    private long Count(Operation operation)
    {
        long left = Count(operation.Left);
        long right = Count(operation.Right);
        long both = Varying(operation.Left, left) & Varying(operation.Right, right);
        if (operation.Compares)
        {
            Add(Resource.Comparator, both);
            Add(Resource.Gate, (Varying(operation.Left, left) | Varying(operation.Right, right)) & ~both & ~1);
            return 1;
        }

        // Words that are masked and then joined share their gates, two bits to one.
        bool joins = operation is { Operator: Operator.Or, Right: Choice { Otherwise: Constant } };
        Add(operation.Operator == Operator.Xor ? Resource.Comparator : Resource.Gate, joins ? 0 : both);
        return left | right;
    }

    private long CountSum(Operation sum)
    {
        long[] varying = [.. sum.Operands.Where(addend => addend is not Constant).Select(Count)];
        long constant = sum.Right is Constant given ? given.Value : 0;
        long any = 0;
        for (int bit = 0, carries = 0; bit < sum.Bits; bit++)
        {
            int column = carries + varying.Count(word => ((word >> bit) & 1) == 1);
            int one = (int)(constant >> bit) & 1;
            if (column + one > 0)
            {
                any |= 1L << bit;
            }

            counts[(int)Resource.FullAdder] += Math.Max(column - 1, 0) / 2;
            counts[(int)Resource.HalfAdder] += column > 0 && column % 2 == 0 ? 1 : 0;
            carries = (column + one) / 2;
        }

        return any;
    }

    private static long Varying(Expression expression, long bits) => expression is Constant ? 0 : bits;
}
