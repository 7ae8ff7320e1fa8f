using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A run of elements: two registers, laid out as a span is.</summary>
internal readonly record struct Slice(int Register, Storage Element)
{
    public int Length => Register + 1;
}

/// <summary>Lowers indexing and slicing of arrays and spans.</summary>
internal sealed class Sequences(Frame frame)
{
    private Assembler Code => frame.Code;

    /// <summary>The element that an indexer names; null, with nothing emitted, for a range.</summary>
    public Place? Element(IOperation access)
    {
        (IOperation sequence, IOperation[] indices) = Operands(access);
        if (indices is [{ } only] && frame.Storage(only).Form == Form.Range)
        {
            return null;
        }

        if (indices.Length > 1)
        {
            Value grid = frame.Expressions.Snapshot(sequence);
            return At(Whole(grid, access.Syntax), Flatten(grid, [.. indices.Select(frame.Expressions.Snapshot)]));
        }

        Place receiver = Expressions.IsQuiet(indices[0])
            ? Place.In(frame.Expressions.Read(sequence))
            : frame.Places.Receiver(sequence);
        Value index = frame.Expressions.Read(indices[0]);
        Value whole = frame.Places.Load(receiver);
        Storage element = ElementOf(whole, access.Syntax);
        int offset = index.Storage.Form == Form.Index ? Offset(index.Register, Length(whole)) : index.Register;
        Op op = whole.Storage.Form == Form.Array ? Op.ArrayElement : Op.SpanElement;
        Place place = Place.At(Code.Compute(op, frame.Views.Address(whole), offset, element.Size), element);
        return whole.Storage.Type switch
        {
            IArrayTypeSymbol or { Name: "Span" } => place,
            { Name: "ReadOnlySpan" } => place with { ReadOnly = true },

            // The other indexers return a value, not a reference.
            _ => frame.Places.Copy(place),
        };
    }

    /// <summary>Indexing by a range, which shares a span's elements but copies an array's.</summary>
    public Value Cut(IOperation access)
    {
        (IOperation sequence, IOperation[] indices) = Operands(access);
        Place receiver = frame.Places.Receiver(sequence);
        Value range = frame.Expressions.Read(indices[0]);
        Value whole = frame.Places.Load(receiver);
        Slice part = Cut(Whole(whole, access.Syntax), range);
        return whole with { Register = whole.Storage.Form == Form.Array ? ToArray(part) : part.Register };
    }

    public Slice Cut(Slice whole, Value range)
    {
        int start = Offset(range.Register, whole.Length);
        return Part(whole, start, Code.Long(Op.Subtract, Offset(range.Register + 1, whole.Length), start));
    }

    public Value Range(IRangeOperation range)
    {
        Storage storage = frame.Storage(range);
        int End(IOperation? index, int missing) =>
            index is null ? Code.Constant(missing) : frame.Expressions.Snapshot(index).Register;
        return storage.Form == Form.Range
            ? new Value(Code.Pair(End(range.LeftOperand, 0), End(range.RightOperand, ~0)), storage)
            : throw Refusals.Construct(range);
    }

    public Value Index(Value number, bool fromEnd, Storage storage)
    {
        frame.ThrowWhen(true, Code.Compute(Op.Less, number.Register, Code.Constant(0)), Failures.OutOfRange);
        return new Value(
            fromEnd ? Code.Long(Op.Subtract, Code.Constant(-1), number.Register) : number.Register, storage);
    }

    public int Length(Value sequence) => sequence.Storage.Form == Form.Span
        ? sequence.Register + 1
        : Code.Compute(Op.Length, frame.Views.Address(sequence));

    /// <summary>The length of one dimension of an array.</summary>
    public int Dimension(Value array, int dimension)
    {
        int length = Length(array);
        Require(Op.LessUnsigned, dimension, Code.Constant(array.Storage.Rank));
        return array.Storage.Rank == 1
            ? length
            : Code.Compute(Op.Load, Code.Long(Op.Add, array.Register, dimension), 1);
    }

    /// <summary>All the elements. Where null is allowed it has none, since address 0 holds a length of 0.</summary>
    public Slice Whole(Value sequence, SyntaxNode at, bool allowNull = false)
    {
        Storage element = ElementOf(sequence, at);
        if (sequence.Storage.Form == Form.Span)
        {
            return new Slice(sequence.Register, element);
        }

        int array = frame.Views.Address(sequence);
        int length = Code.Compute(allowNull ? Op.Load : Op.Length, array);
        return new Slice(Code.Pair(Code.Long(Op.Add, array, Code.Constant(sequence.Storage.Header)), length), element);
    }

    /// <summary>Values of one type as a run of elements.</summary>
    public Slice Of(params Value[] values) => new(
        Code.Pair(Code.Compute(Op.AddressOf, frame.Calls.Pack(values)), Code.Constant(values.Length)),
        values[0].Storage);

    public Place At(Slice slice, int index) =>
        Place.At(Code.Compute(Op.SpanElement, slice.Register, index, slice.Element.Size), slice.Element);

    /// <summary>Some of the elements; without a length, all from the start on.</summary>
    public Slice Part(Slice whole, int start, int? length = null)
    {
        int rest = Code.Long(Op.Subtract, whole.Length, start);
        Require(Op.LessOrEqualUnsigned, start, whole.Length);
        Require(Op.LessOrEqualUnsigned, length ?? rest, rest);
        int skipped = Code.Long(Op.Multiply, start, Code.Constant(whole.Element.Size));
        return whole with { Register = Code.Pair(Code.Long(Op.Add, whole.Register, skipped), length ?? rest) };
    }

    /// <summary>Makes a zeroed array of one dimension, and returns its register and its elements.</summary>
    public (int Array, Slice Items) Allocate(int length, Storage element)
    {
        int array = Code.Compute(Op.NewArray, length, element.Size, 1);
        return (array, new Slice(Code.Pair(Code.Long(Op.Add, array, Code.Constant(1)), length), element));
    }

    public void CopyTo(Slice source, Slice target) =>
        Code.Emit(Op.CopySpan, target.Register, source.Register, source.Element.Size);

    public int ToArray(Slice source) => Copy(source).Array;

    public (int Array, Slice Items) Copy(Slice source)
    {
        (int Array, Slice Items) copy = Allocate(source.Length, source.Element);
        CopyTo(source, copy.Items);
        return copy;
    }

    public Value Clone(Value array, SyntaxNode at)
    {
        Slice source = Whole(array, at);
        int address = Code.Compute(Op.NewArray, source.Length, source.Element.Size, array.Storage.Header);
        Value copy = array with { Register = address };
        for (int slot = 1; slot < array.Storage.Header; slot++)
        {
            Code.Emit(Op.Store, Code.Compute(Op.Load, array.Register, slot), copy.Register, slot, 1);
        }

        CopyTo(source, Whole(copy, at));
        return copy;
    }

    /// <summary>Null if the algorithm is not defined for the elements' type.</summary>
    public Value? Run(SpanAlgorithm algorithm, Slice items, Value? sought, Storage result)
    {
        TypeCode type = items.Element.Number;
        if (type is not (TypeCode.Double or TypeCode.Single or (>= TypeCode.SByte and <= TypeCode.Int32))
            || (sought?.Storage.Number ?? type) != type)
        {
            return null;
        }

        int operands = frame.Calls.Pack([frame.Int(items.Register), frame.Int(items.Length), sought ?? frame.Nothing]);
        return new Value(Code.Compute(Op.Algorithm, operands, (int)algorithm, (int)type), result);
    }

    public void Require(Op comparison, int left, int right) =>
        frame.ThrowWhen(false, Code.Compute(comparison, left, right), Failures.OutOfRange);

    private (IOperation Sequence, IOperation[] Indices) Operands(IOperation access) => access switch
    {
        IArrayElementReferenceOperation element => (element.ArrayReference, [.. element.Indices]),
        IImplicitIndexerReferenceOperation element => (element.Instance, [element.Argument]),
        IPropertyReferenceOperation { Instance: { } instance, Arguments: [{ } index] }
            when frame.Storage(instance).IsSequence =>
            (instance, [index.Value]),
        _ => throw Refusals.Construct(access),
    };

    private Storage ElementOf(Value sequence, SyntaxNode at) =>
        sequence.Storage.IsSequence
            ? frame.Element(sequence.Storage, at)
            : throw Refusals.NotASequence(at, sequence.Storage.Type);

    /// <summary>An index from the end is stored as ~n = -n - 1, so its offset is length + stored + 1.</summary>
    private int Offset(int index, int length)
    {
        int offset = Code.Copy(index);
        Code.When(true, Code.Compute(Op.Less, index, Code.Constant(0)), () =>
            Code.MoveLast(offset, Code.Long(Op.Add, Code.Long(Op.Add, length, index), Code.Constant(1))));
        return offset;
    }

    private int Flatten(Value array, Value[] indices)
    {
        int offset = Code.Constant(0);
        for (int dimension = 0; dimension < indices.Length; dimension++)
        {
            int length = Code.Compute(Op.Load, array.Register, 1 + dimension);
            Require(Op.LessUnsigned, indices[dimension].Register, length);
            offset = Code.Long(Op.Add, Code.Long(Op.Multiply, offset, length), indices[dimension].Register);
        }

        return offset;
    }
}
