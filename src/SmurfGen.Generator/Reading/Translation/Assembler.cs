using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A place in one routine's code that jumps can name before it is known.</summary>
internal readonly record struct Label(int Number);

/// <summary>
/// Collects one routine's instructions. Registers are never reused, so an address of one stays valid.
/// </summary>
internal sealed class Assembler
{
    private const int None = -1;

    private readonly List<Instruction> code = [new(Op.Enter)];
    private readonly List<int> labels = [];
    private int registers;
    private int lastResult = None;

    public int Count => code.Count;

    /// <summary>The code that is being lowered.</summary>
    public SyntaxNode? At { get; set; }

    /// <summary>What that was for each instruction.</summary>
    public List<SyntaxNode?> Sites { get; } = [null];

    public int Registers(int count)
    {
        registers += count;
        return registers - count;
    }

    public void SetParameters(int arguments, int captures) =>
        code[0] = new Instruction(Op.Enter, 0, arguments, captures);

    public void Emit(Op op, int a = 0, int b = 0, int c = 0, int d = 0)
    {
        code.Add(new Instruction(op, a, b, c, d));
        Sites.Add(At);
        lastResult = None;
    }

    /// <summary>Emits an instruction whose result goes to a new register.</summary>
    public int Compute(Op op, int b = 0, int c = 0, int d = 0) => ComputeMany(1, op, b, c, d);

    public int ComputeMany(int size, Op op, int b = 0, int c = 0, int d = 0)
    {
        int result = Registers(size);
        Emit(op, result, b, c, d);
        lastResult = size == 1 ? result : None;
        return result;
    }

    public int Constant(long bits) => Compute(Op.Constant, unchecked((int)bits), (int)(bits >> 32));

    public int Zeros(int size) => size switch
    {
        0 => 0,
        1 => Constant(0),
        _ => ComputeMany(size, Op.Clear, 0, size),
    };

    public void Move(int target, int source, int size = 1)
    {
        if (size > 0)
        {
            Emit(size == 1 ? Op.Move : Op.MoveMany, target, source, size == 1 ? 0 : size);
        }
    }

    /// <summary>
    /// Moves a value that is not needed again. If it was only just computed, it is computed in place.
    /// </summary>
    public void MoveLast(int target, int source, int size = 1)
    {
        if (size == 1 && source == lastResult)
        {
            code[code.Count - 1] = code[code.Count - 1] with { A = target };
            lastResult = None;
        }
        else
        {
            Move(target, source, size);
        }
    }

    public int Copy(int source, int size = 1)
    {
        int copy = Registers(size);
        Move(copy, source, size);
        return copy;
    }

    /// <summary>Copies two registers next to each other.</summary>
    public int Pair(int first, int second)
    {
        int pair = Registers(2);
        Move(pair, first);
        Move(pair + 1, second);
        return pair;
    }

    /// <summary>Arithmetic on addresses and lengths.</summary>
    public int Long(Op op, int left, int right) => Compute(op, left, right, (int)TypeCode.Int64);

    public Label NewLabel()
    {
        labels.Add(None);
        return new Label(labels.Count - 1);
    }

    public void Mark(Label label)
    {
        labels[label.Number] = code.Count;
        lastResult = None;
    }

    public void Jump(Label target) => Emit(Op.Jump, c: target.Number);

    public void JumpWhen(bool truth, int condition, Label target) =>
        Emit(truth ? Op.JumpIf : Op.JumpUnless, b: condition, c: target.Number);

    /// <summary>Runs code only when a register holds the given truth.</summary>
    public void When(bool truth, int condition, Action body)
    {
        Label end = NewLabel();
        JumpWhen(!truth, condition, end);
        body();
        Mark(end);
    }

    /// <summary>Runs code for each index below a count. The body is given the index's register.</summary>
    public void Repeat(int count, Action<int> body)
    {
        Label top = NewLabel();
        Label end = NewLabel();
        int index = Constant(0);
        int one = Constant(1);
        Mark(top);
        JumpWhen(false, Compute(Op.Less, index, count), end);
        body(index);
        Emit(Op.Add, index, index, one, (int)TypeCode.Int32);
        Jump(top);
        Mark(end);
    }

    /// <summary>Whether any path runs past the last instruction.</summary>
    public bool EndIsReachable()
    {
        bool[] seen = new bool[code.Count + 1];
        var pending = new Stack<int>([0]);
        while (pending.Count > 0)
        {
            for (int at = pending.Pop(); at != None && !seen[at]; at++)
            {
                seen[at] = true;
                if (at < code.Count && IsJump(code[at].Op))
                {
                    pending.Push(labels[code[at].C]);
                }

                if (at == code.Count || code[at].Op is Op.Jump or Op.Return or Op.Throw)
                {
                    break;
                }
            }
        }

        return seen[code.Count];
    }

    /// <summary>The code as it stands at <paramref name="start"/>, given where every routine starts.</summary>
    public IEnumerable<Instruction> Link(int start, int[] starts) => code.Select(instruction => instruction.Op switch
    {
        Op.Enter => instruction with { A = registers },
        Op.Call or Op.EntryOf => instruction with { C = starts[instruction.C] },
        _ when !IsJump(instruction.Op) => instruction,
        _ when labels[instruction.C] == None => throw Refusals.Broken(),
        _ => instruction with { C = start + labels[instruction.C] },
    });

    private static bool IsJump(Op op) => op is Op.Jump or Op.JumpIf or Op.JumpUnless;
}
