using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers 'new T[]', stackalloc, collection expressions and params arguments.</summary>
internal static class ArrayCreation
{
    // The compiler holds at most this many elements in temporaries, so as to learn the length before it copies any.
    private const int MostHeldElements = 3;

    /// <summary>Makes a sequence of the given type; null, with nothing emitted, if the operation makes none.</summary>
    public static Value? TryLower(Frame frame, IOperation operation, Storage target)
    {
        SyntaxNode at = operation.Syntax;
        switch (operation)
        {
            case IArrayCreationOperation when !target.IsSequence:
                return null;
            case IArrayCreationOperation { DimensionSizes.Length: > 1 } creation:
                return Rectangular(frame, creation, target);
            case IArrayCreationOperation { Initializer: { } initialiser }:
                return Listed(frame, [.. initialiser.ElementValues], target, at);
            case IArrayCreationOperation creation:
                return Sized(frame, creation.DimensionSizes[0], target);
            case var _ when operation.IsCollectionExpression():
                // Newer compilers also list the arguments of the method that builds an ImmutableArray.
                IOperation[] items = [.. operation.ChildOperations.Where(child => child is not IArgumentOperation)];
                Value collection = Listed(frame, items, target, at);
                return items.Length > 0 ? frame.Views.Wrap(collection) : collection;
            case
            {
                Kind: OperationKind.None,
                Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax,
            }:
                IOperation[] parts = [.. operation.ChildOperations];
                return parts.Length == 1
                    ? Sized(frame, parts[0], target)
                    : Listed(frame, [.. parts.Skip(1)], target, at);
            default:
                return null;
        }
    }

    private static Value Sized(Frame frame, IOperation length, Storage target) => Choose(
        frame.Sequences.Allocate(frame.Expressions.Read(length).Register, frame.Element(target, length.Syntax)),
        target);

    private static Value Choose((int Array, Slice Items) created, Storage target) =>
        new(target.Form == Form.Array ? created.Array : created.Items.Register, target);

    private static Value Listed(Frame frame, IOperation[] elements, Storage target, SyntaxNode at)
    {
        Storage element = target.IsSequence ? frame.Element(target, at) : throw Refusals.NotASequence(at, target.Type);
        if (target.Type.Name == "ReadOnlySpan" && Table(frame, elements, element) is { } table)
        {
            return new Value(table.Register, target);
        }

        if (elements.Any(item => item.IsSpread()))
        {
            return Choose(Concatenate(frame, elements, element), target);
        }

        (int Array, Slice Items) created = frame.Sequences.Allocate(frame.Code.Constant(elements.Length), element);
        Fill(frame, created.Items, elements);
        return Choose(created, target);
    }

    /// <summary>Puts constant elements in the function's data, where they cost no steps.</summary>
    private static Slice? Table(Frame frame, IOperation[] elements, Storage element)
    {
        if (element.Form != Form.Number || elements.Any(item => item.ConstantValue.Value is null))
        {
            return null;
        }

        int address =
            frame.Program.AddData(elements.Select(item => Expressions.Bits(item.ConstantValue.Value!, element.Number)));
        return new Slice(frame.Code.Pair(frame.Code.Constant(address), frame.Code.Constant(elements.Length)), element);
    }

    private static void Fill(Frame frame, Slice items, IOperation[] elements)
    {
        if (Table(frame, elements, items.Element) is { } table)
        {
            frame.Sequences.CopyTo(table, items);
            return;
        }

        for (int index = 0; index < elements.Length; index++)
        {
            Place place = Place.At(items.Register, items.Element) with { Offset = index * items.Element.Size };
            frame.Assignments.Assign(place, elements[index]);
        }
    }

    private static (int Array, Slice Items) Concatenate(Frame frame, IOperation[] elements, Storage element)
    {
        Assembler code = frame.Code;
        Slice Evaluate(IOperation item) => item.IsSpread()
            ? frame.Sequences.Whole(frame.Expressions.Snapshot(Spread(item)), item.Syntax)
            : frame.Sequences.Of(frame.Expressions.Into(frame.New(element), item));

        // A spread is read before the next element is evaluated, unless the compiler holds that element too.
        int held = Array.FindLastIndex(elements, item => item.IsSpread()) + 1;
        bool counted = !elements.Any(item => item.IsSpread() && Spread(item).Type?.Name == nameof(IEnumerable<>));
        held = counted && held <= MostHeldElements ? held : 1;
        List<Slice> parts = [];
        while (parts.Count < elements.Length)
        {
            int first = parts.Count;
            parts.AddRange(elements.Skip(first).Take(first == 0 ? held : 1).Select(Evaluate));
            bool mayChange =
                !elements.Skip(parts.Count).All(item => Expressions.IsQuiet(item.IsSpread() ? Spread(item) : item));
            for (int part = first; part < parts.Count && mayChange; part++)
            {
                if (elements[part].IsSpread())
                {
                    parts[part] = frame.Sequences.Copy(parts[part]).Items;
                }
            }
        }

        int total = parts.Select(part => part.Length).Aggregate((sum, length) => code.Long(Op.Add, sum, length));
        (int Array, Slice Items) created = frame.Sequences.Allocate(total, element);
        int start = code.Constant(0);
        foreach ((Slice part, IOperation item) in parts.Zip(elements, (part, item) => (part, item)))
        {
            code.Repeat(part.Length, index => frame.Places.Store(
                frame.Sequences.At(created.Items, code.Long(Op.Add, start, index)),
                frame.Conversions.InContext(frame.Places.Load(frame.Sequences.At(part, index)), element, item.Syntax)));
            start = code.Long(Op.Add, start, part.Length);
        }

        return created;
    }

    private static IOperation Spread(IOperation item) => item.ChildOperations.First().WithoutImplicitConversions();

    private static Value Rectangular(Frame frame, IArrayCreationOperation creation, Storage target)
    {
        Assembler code = frame.Code;
        int[] sizes = [.. creation.DimensionSizes.Select(size => frame.Expressions.Snapshot(size).Register)];
        int total = code.Constant(1);
        foreach (int size in sizes)
        {
            frame.Sequences.Require(Op.LessOrEqual, code.Constant(0), size);
            total = code.Long(Op.MultiplyChecked, total, size);
        }

        int stride = frame.Element(target, creation.Syntax).Size;
        var array = new Value(code.Compute(Op.NewArray, total, stride, target.Header), target);
        for (int dimension = 0; dimension < sizes.Length; dimension++)
        {
            code.Emit(Op.Store, sizes[dimension], array.Register, 1 + dimension, 1);
        }

        if (creation.Initializer is not null)
        {
            Fill(frame, frame.Sequences.Whole(array, creation.Syntax), [.. Flatten(creation.Initializer)]);
        }

        return array;
    }

    private static IEnumerable<IOperation> Flatten(IOperation item) =>
        item is IArrayInitializerOperation row ? row.ElementValues.SelectMany(Flatten) : [item];
}
