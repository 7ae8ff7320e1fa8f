using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>Runs a <see cref="Function"/> within <see cref="CallLimits"/>. One instance serves one thread.</summary>
public sealed class Interpreter(Function function, CancellationToken cancellation)
{
    private const int StepsPerPoll = 100_000;

    private readonly Instruction[] code = function.Code.Span.ToArray();
    private readonly LibraryCall?[] library = Library.Bind(function);
    private Memory memory = new([]);
    private Caller[] callers = new Caller[16];
    private int depth;
    private long nextPoll;
    private LibraryCall? running;

    /// <summary>Runs one call and returns its steps. Those of the first call include the static initialisers.</summary>
    /// <exception cref="EvaluationException">The code throws or passes a limit.</exception>
    public long Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            long steps = memory.Frozen == 0 ? Initialise() : 0;
            memory.Top = memory.Frozen;
            memory.Guarded = memory.Frozen;
            int frame = memory.Take(code[0].A);
            for (int input = 0; input < inputs.Length; input++)
            {
                memory.Slots[frame + input].Real = inputs[input];
            }

            steps += Run(0, frame, 4, out int result);
            for (int output = 0; output < function.OutputCount; output++)
            {
                outputs[output] = memory.Slots[result + output].Real;
            }

            return steps;
        }
        catch (Exception exception)
            when (exception is not (EvaluationException or OperationCanceledException or OutOfMemoryException))
        {
            throw new EvaluationException(exception switch
            {
                _ when running is not null => Failures.LibraryThrows(running.Name, exception.GetType().Name),
                DivideByZeroException => Failures.DivisionByZero,
                ArithmeticException => Failures.Overflow,
                _ => Failures.Invalid,
            });
        }
    }

    /// <summary>The memory as the static initialisers leave it.</summary>
    internal Slot[] Statics()
    {
        if (memory.Frozen == 0)
        {
            Initialise();
        }

        return memory.Slots.AsSpan(0, memory.Frozen).ToArray();
    }

    /// <summary>The first slot of one routine's result, once <see cref="Statics"/> has been called.</summary>
    internal long Call(int entry, Slot[] arguments)
    {
        memory.Top = memory.Frozen;
        memory.Guarded = memory.Frozen;
        int frame = memory.Take(code[entry].A);
        arguments.CopyTo(memory.Slots, frame);
        Run(entry, frame, 0, out int result);
        return memory.Slots[result].Bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NotNull(long address) => address != 0 ? (int)address : Fail(Failures.Null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Index(long index, long length) =>
        (ulong)index < (ulong)length ? index : Fail(Failures.OutOfRange);

    private static int Fail(string message) => throw new EvaluationException(message);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(Slot[] m, int source, int target, int count)
    {
        for (int slot = 0; slot < count; slot++)
        {
            m[target + slot].Bits = m[source + slot].Bits;
        }
    }

    private long Initialise()
    {
        memory = new Memory(function.Data.Span);
        long steps = 0;
        foreach (int entry in function.Initialisers.Span)
        {
            steps = Run(entry, memory.Take(code[entry].A), steps, out _);
        }

        memory.Frozen = memory.Top;
        return steps;
    }

    private long Run(int entry, int frame, long steps, out int result)
    {
        Instruction[] program = code;
        Slot[] m = memory.Slots;
        int frameEnd = memory.Top;
        int next = entry + 1;
        depth = 0;
        nextPoll = StepsPerPoll;
        running = null;
        while (true)
        {
            ref readonly Instruction i = ref program[next++];
            steps++;
            switch (i.Op)
            {
                case Op.Constant:
                    m[frame + i.A].Bits = (uint)i.B | ((long)i.C << 32);
                    break;
                case Op.Move:
                    m[frame + i.A].Bits = m[frame + i.B].Bits;
                    break;
                case Op.Load:
                    m[frame + i.A].Bits = m[(int)m[frame + i.B].Bits + i.C].Bits;
                    break;
                case Op.Store:
                    m[memory.Writable(m[frame + i.B].Bits + i.C)].Bits = m[frame + i.A].Bits;
                    break;
                case Op.Length:
                    m[frame + i.A].Bits = m[NotNull(m[frame + i.B].Bits)].Bits;
                    break;
                case Op.ArrayElement:
                    int array = NotNull(m[frame + i.B].Bits);
                    m[frame + i.A].Bits = array + 1 + (Index(m[frame + i.C].Bits, m[array].Bits) * i.D);
                    break;
                case Op.SpanElement:
                    long index = Index(m[frame + i.C].Bits, m[frame + i.B + 1].Bits);
                    m[frame + i.A].Bits = m[frame + i.B].Bits + (index * i.D);
                    break;
                case Op.AddReal:
                    m[frame + i.A].Real = m[frame + i.B].Real + m[frame + i.C].Real;
                    break;
                case Op.SubtractReal:
                    m[frame + i.A].Real = m[frame + i.B].Real - m[frame + i.C].Real;
                    break;
                case Op.MultiplyReal:
                    m[frame + i.A].Real = m[frame + i.B].Real * m[frame + i.C].Real;
                    break;
                case Op.DivideReal:
                    m[frame + i.A].Real = m[frame + i.B].Real / m[frame + i.C].Real;
                    break;
                case Op.NegateReal:
                    m[frame + i.A].Real = -m[frame + i.B].Real;
                    break;
                case Op.RoundToFloat:
                    m[frame + i.A].Real = (float)m[frame + i.B].Real;
                    break;
                case Op.ToReal:
                    m[frame + i.A].Real = m[frame + i.B].Bits;
                    break;
                case Op.EqualReal:
                    m[frame + i.A].Bits = m[frame + i.B].Real == m[frame + i.C].Real ? 1 : 0;
                    break;
                case Op.LessReal:
                    m[frame + i.A].Bits = m[frame + i.B].Real < m[frame + i.C].Real ? 1 : 0;
                    break;
                case Op.LessOrEqualReal:
                    m[frame + i.A].Bits = m[frame + i.B].Real <= m[frame + i.C].Real ? 1 : 0;
                    break;
                case Op.Equal:
                    m[frame + i.A].Bits = m[frame + i.B].Bits == m[frame + i.C].Bits ? 1 : 0;
                    break;
                case Op.Less:
                    m[frame + i.A].Bits = m[frame + i.B].Bits < m[frame + i.C].Bits ? 1 : 0;
                    break;
                case Op.LessOrEqual:
                    m[frame + i.A].Bits = m[frame + i.B].Bits <= m[frame + i.C].Bits ? 1 : 0;
                    break;
                case Op.Add:
                    m[frame + i.A].Bits = Integers.Wrap(m[frame + i.B].Bits + m[frame + i.C].Bits, (TypeCode)i.D);
                    break;
                case Op.Subtract:
                    m[frame + i.A].Bits = Integers.Wrap(m[frame + i.B].Bits - m[frame + i.C].Bits, (TypeCode)i.D);
                    break;
                case Op.Multiply:
                    m[frame + i.A].Bits = Integers.Wrap(m[frame + i.B].Bits * m[frame + i.C].Bits, (TypeCode)i.D);
                    break;
                case Op.And:
                    m[frame + i.A].Bits = m[frame + i.B].Bits & m[frame + i.C].Bits;
                    break;
                case Op.Or:
                    m[frame + i.A].Bits = m[frame + i.B].Bits | m[frame + i.C].Bits;
                    break;
                case Op.Xor:
                    m[frame + i.A].Bits = m[frame + i.B].Bits ^ m[frame + i.C].Bits;
                    break;
                case Op.Not:
                    m[frame + i.A].Bits = m[frame + i.B].Bits ^ 1;
                    break;
                case Op.JumpIf when m[frame + i.B].Bits == 0:
                case Op.JumpUnless when m[frame + i.B].Bits != 0:
                    break;
                case Op.Jump:
                case Op.JumpIf:
                case Op.JumpUnless:
                    next = i.C;
                    Poll(steps);
                    break;
                case Op.Call:
                case Op.CallDelegate:
                    Poll(steps);
                    Push(new Caller(next, frame, frameEnd, frame + i.A));
                    (next, frame) = Enter(in i, frame);
                    frameEnd = memory.Top;
                    m = memory.Slots;
                    steps += 7 + ((frameEnd - frame) >> 6);
                    break;
                case Op.CallLibrary:
                    LibraryCall call = library[i.C]!;
                    steps += call.Steps(m, frame + i.B);
                    Poll(steps);
                    running = call;
                    m[frame + i.A].Bits = call.Invoke(m, frame + i.B);
                    running = null;
                    break;
                case Op.Return when depth == 0:
                    result = frame + i.B;
                    return steps;
                case Op.Return:
                    Caller caller = callers[--depth];
                    Copy(m, frame + i.B, caller.Result, i.C);
                    steps += i.C;

                    // An initialiser may have stored anything that it allocated in a static field.
                    if (memory.Top == frameEnd || (i.D == 0 && memory.Frozen > 0))
                    {
                        memory.Top = frame;
                    }

                    next = caller.Next;
                    frame = caller.Frame;
                    frameEnd = caller.FrameEnd;
                    break;
                default:
                    steps += RareInstructions.Run(in i, frame, memory, function);
                    m = memory.Slots;
                    Poll(steps);
                    break;
            }
        }
    }

    private void Push(Caller caller)
    {
        if (depth == callers.Length)
        {
            int size = depth < CallLimits.Depth ? Math.Min(2 * depth, CallLimits.Depth) : Fail(Failures.TooDeep);
            Array.Resize(ref callers, size);
        }

        callers[depth++] = caller;
    }

    /// <summary>Makes the callee's frame and fills its parameters.</summary>
    private (int Next, int Frame) Enter(in Instruction call, int caller)
    {
        int closure = call.Op == Op.Call ? 0 : NotNull(memory.Slots[caller + call.C].Bits);
        int entry = call.Op == Op.Call ? call.C : (int)memory.Slots[closure].Bits;
        ref readonly Instruction head = ref code[entry];
        int frame = memory.Take(head.A);
        Copy(memory.Slots, caller + call.B, frame, head.B);
        Copy(memory.Slots, call.Op == Op.Call ? caller + call.B + head.B : closure + 1, frame + head.B, head.C);
        return (entry + 1, frame);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Poll(long steps)
    {
        if (steps > nextPoll)
        {
            CheckLimits(steps);
        }
    }

    private void CheckLimits(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        nextPoll = steps <= CallLimits.Steps ? steps + StepsPerPoll : Fail(Failures.TooManySteps);
    }

    private readonly record struct Caller(int Next, int Frame, int FrameEnd, int Result);
}
