using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// LINQ over arrays. Each stage fills an array at once, so a lazy stage is accepted only where the code that consumes
/// it cannot tell the difference.
/// </summary>
internal sealed class LinqMembers(Frame frame, IMethodSymbol method, SyntaxNode at)
{
    public const string Owner = "System.Linq.Enumerable";

    private Assembler Code => frame.Code;

    private Sequences Sequences => frame.Sequences;

    private Storage Result => frame.Storage(method.ReturnType, at);

    /// <summary>The parameters are spelt as <see cref="SequenceMembers"/> spells them.</summary>
    public Emitter? Find(string parameters) => (method.Name, parameters) switch
    {
        ("Range", "ii") => Range,
        ("Count", "s") => v => frame.Int(Sequences.Length(v[0])),
        ("First", "s") => v => Item(Whole(v[0]), Code.Constant(0)),
        ("Last", "s") => v => Item(Whole(v[0]), Code.Long(Op.Subtract, Sequences.Length(v[0]), Code.Constant(1))),
        ("ToArray", "s") => v => new Value(Sequences.ToArray(Whole(v[0])), Result),
        ("Sum", "s" or "sf") => v => Reduce(SpanAlgorithm.Sum, v),
        ("Average", "s" or "sf") => v => Reduce(SpanAlgorithm.Average, v),
        ("Min", "s" or "sf") => v => Reduce(SpanAlgorithm.Min, v),
        ("Max", "s" or "sf") => v => Reduce(SpanAlgorithm.Max, v),
        ("Aggregate", "stf") => v => Fold(v[1], Whole(v[0]), v[2]),
        ("Aggregate", "sf") => v =>
            Fold(Item(Whole(v[0]), Code.Constant(0)), Sequences.Part(Whole(v[0]), Code.Constant(1)), v[1]),
        ("Select", "sf") or ("Zip", "ssf") when IsDrainedAtOnce() => v => new Value(Map(v).Array, Result),
        _ => null,
    };

    /// <summary>
    /// Whether the result goes straight to a method that reads all of it and runs none of the user's code.
    /// </summary>
    private bool IsDrainedAtOnce()
    {
        IOperation? consumer = frame.Sources.Model(at).GetOperation(at, frame.Sources.Cancellation)?.Parent;
        if (consumer is IConversionOperation { IsImplicit: true })
        {
            consumer = consumer.Parent;
        }

        return consumer is not null && (consumer.IsSpread()
            || (consumer.Parent is IInvocationOperation { Arguments.Length: 1, TargetMethod: var drain }
                && drain.Name is "Sum" or "Average" or "Min" or "Max" or "ToArray" or "ToImmutableArray"
                && !frame.Sources.Declares(drain)));
    }

    private Slice Whole(Value sequence) => Sequences.Whole(sequence, at);

    private Value Item(Slice items, int index) => frame.Places.Load(Sequences.At(items, index));

    private Value Range(Value[] operands)
    {
        int start = operands[0].Register;
        int count = operands[1].Register;
        Sequences.Require(Op.LessOrEqual, Code.Long(Op.Add, start, count), Code.Constant(int.MaxValue + 1L));
        (int array, Slice items) = Sequences.Allocate(count, operands[0].Storage);
        Code.Repeat(count, index =>
            frame.Places.Store(Sequences.At(items, index), frame.Int(Code.Long(Op.Add, start, index))));
        return frame.Views.Wrap(new Value(array, Result));
    }

    private Value Reduce(SpanAlgorithm algorithm, Value[] operands) =>
        Sequences.Run(algorithm, operands.Length == 1 ? Whole(operands[0]) : Map(operands).Items, null, Result)
        ?? throw Refusals.NoSource(at, method);

    private Value Fold(Value seed, Slice items, Value step)
    {
        Value total = frame.Copy(seed);
        Code.Repeat(items.Length, index =>
            frame.Places.Store(Place.In(total), frame.Calls.CallDelegate(step, [total, Item(items, index)], at)));
        return total;
    }

    /// <summary>
    /// Applies the last operand to the elements of the others, and to their index if it takes one more.
    /// </summary>
    private (int Array, Slice Items) Map(Value[] operands)
    {
        Value selector = operands[operands.Length - 1];
        Slice[] sources = [.. operands.Take(operands.Length - 1).Select(Whole)];
        IMethodSymbol invoke = ((INamedTypeSymbol)selector.Storage.Type).DelegateInvokeMethod!;
        int length = Code.Copy(sources[0].Length);
        foreach (Slice other in sources.Skip(1))
        {
            Code.When(true, Code.Compute(Op.Less, other.Length, length), () => Code.Move(length, other.Length));
        }

        (int Array, Slice Items) results = Sequences.Allocate(length, frame.Program.Storages.Of(invoke.ReturnType, at));
        Code.Repeat(length, index =>
        {
            Value[] arguments = [.. sources.Select(source => Item(source, index)), frame.Int(index)];
            Value result = frame.Calls.CallDelegate(selector, [.. arguments.Take(invoke.Parameters.Length)], at);
            frame.Places.Store(Sequences.At(results.Items, index), result);
        });
        return results;
    }
}
