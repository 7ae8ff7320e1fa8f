using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Converts values by how the two types are stored, which is the same under every language version.</summary>
internal sealed class Conversions(Frame frame)
{
    private Assembler Code => frame.Code;

    public Value Lower(IConversionOperation conversion)
    {
        IOperation operand = conversion.Operand;
        SyntaxNode at = conversion.Syntax;
        if (operand is IInvocationOperation { TargetMethod.Name: "Clone" } clone
            && clone.TargetMethod.ContainingType.SpecialType == SpecialType.System_Array)
        {
            Value array =
                frame.Sequences.Clone(frame.Expressions.Read(clone.Instance!.WithoutImplicitConversions()), at);
            return Convert(array, frame.Storage(conversion), Overflow.Wrap, at);
        }

        if (conversion.OperatorMethod is { } method && frame.Sources.Declares(method))
        {
            Place argument = frame.Operators.Operand(operand, method, 0);
            bool lifted =
                argument.Storage.Form == Form.Nullable && !argument.Storage.Type.Is(method.Parameters[0].Type);
            Value result = lifted
                ? throw Refusals.Construct(conversion)
                : frame.Calls.Call(method, conversion.ConstrainedToType, null, [argument], at);
            return InContext(result, frame.Storage(conversion), at);
        }

        bool takesTargetType = operand is IThrowOperation || operand.Type is null || operand.IsCollectionExpression()
            || (conversion.Conversion.IsImplicit && operand is IArrayCreationOperation or { Kind: OperationKind.None });
        if (takesTargetType)
        {
            return frame.Expressions.Read(operand, frame.Storage(conversion));
        }

        Value value = frame.Expressions.Read(operand);
        return conversion.IsTryCast
            ? TryCast(value, frame.Storage(conversion), conversion)
            : Convert(value, frame.Storage(conversion), conversion.IsChecked ? Overflow.Throw : Overflow.Wrap, at);
    }

    /// <summary>Converts where the compiler would, but shows no operation for it.</summary>
    public Value InContext(Value value, Storage target, SyntaxNode at) => ReferenceEquals(value.Storage, target)
        ? value
        : Convert(value, target, frame.Sources.IsChecked(at) ? Overflow.Throw : Overflow.Wrap, at);

    public Value Convert(Value value, Storage target, Overflow overflow, SyntaxNode at)
    {
        Storage source = value.Storage;
        switch (source.Form, target.Form)
        {
            case var _ when ReferenceEquals(source, target):
                return value;
            case (_, Form.Opaque):
                return new Value(0, target);
            case (Form.Opaque, _):
                throw Refusals.Type(at, source.Type);
            case (Form.Number, Form.Number):
                return new Value(Number(value.Register, source.Number, target.Number, overflow), target);
            case (Form.Nullable, Form.Nullable):
                return Lift(value, target, present => Convert(present, frame.Element(target, at), overflow, at), at);
            case (_, Form.Nullable):
                Value inner = Convert(value, frame.Element(target, at), overflow, at);
                Value wrapped = frame.New(target);
                Code.Move(wrapped.Register + 1, inner.Register, inner.Size);
                Code.MoveLast(wrapped.Register, Code.Constant(1));
                return wrapped;
            case (Form.Nullable, _):
                Value unwrapped = Present(value, at, out int isNull);
                frame.ThrowWhen(true, isNull, Failures.Null);
                return Convert(unwrapped, target, overflow, at);
            case (Form.Tuple, Form.Tuple) when source.Members.Count == target.Members.Count:
                Value tuple = frame.New(target);
                foreach ((Member from, Member to) in source.Members.Zip(target.Members, (from, to) => (from, to)))
                {
                    frame.Places.Store(Place.In(tuple[to]), Convert(value[from], to.Storage, overflow, at));
                }

                return tuple;
            case (Form.Number, Form.Index):
                return frame.Sequences.Index(value, fromEnd: false, target);
            case (Form.Array, Form.Span) when SameElements(source, target, at):
                return new Value(frame.Sequences.Whole(value, at, allowNull: true).Register, target);
            case (Form.Array, Form.Array) when SameElements(source, target, at):
                return frame.Views.Convert(value, target);
            case (Form.Span, Form.Span) when SameElements(source, target, at):
                return value with { Storage = target };
            default:
                throw Refusals.Conversion(at, source.Type, target.Type);
        }
    }

    /// <summary>The value inside a nullable, or an array or delegate itself, and whether there is none.</summary>
    public Value Present(Value value, SyntaxNode at, out int isNull)
    {
        isNull = value.Storage.Form switch
        {
            Form.Array when value.Storage.Type.IsValueType => Code.Constant(0),
            Form.Nullable or Form.Array or Form.Delegate => Code.Compute(Op.Equal, value.Register, Code.Constant(0)),
            Form.Opaque => throw Refusals.Type(at, value.Storage.Type),
            _ => Code.Constant(0),
        };
        return value.Storage.Form == Form.Nullable
            ? new Value(value.Register + 1, frame.Element(value.Storage, at))
            : value;
    }

    /// <summary>Applies an operation to what a nullable holds, if anything.</summary>
    public Value Lift(Value nullable, Storage target, Func<Value, Value> apply, SyntaxNode at)
    {
        Value result = frame.Default(target);
        Value present = Present(nullable, at, out int isNull);
        Code.When(false, isNull, () =>
            frame.Places.Store(Place.In(result), Convert(apply(present), target, Overflow.Wrap, at)));
        return result;
    }

    /// <summary>A conversion between numbers. To wrap a real number means to do what a plain cast does.</summary>
    public int Number(int register, TypeCode from, TypeCode to, Overflow overflow)
    {
        bool fromReal = Casts.IsReal(from);
        bool toReal = Casts.IsReal(to);
        bool widens = !fromReal && !toReal
            && Integers.Min(to) <= Integers.Min(from) && (ulong)Integers.Max(from) <= (ulong)Integers.Max(to);
        if (from == to || widens || (fromReal && to == TypeCode.Double))
        {
            return register;
        }

        if (toReal && (fromReal || Integers.Width(from) <= 32))
        {
            int real = fromReal ? register : Code.Compute(Op.ToReal, register);
            return to == TypeCode.Single ? Code.Compute(Op.RoundToFloat, real) : real;
        }

        // Even the runtimes that saturate disagree about types narrower than int.
        bool saturates =
            fromReal && overflow == Overflow.Wrap && frame.Sources.CastsSaturate && Integers.Width(to) >= 32;
        return Code.Compute(
            Op.Convert, register, Casts.Pair(from, to), (int)(saturates ? Overflow.Saturate : overflow));
    }

    // Unlike a cast, 'as' converts no value: in generic code, a double as an int? is null.
    private Value TryCast(Value value, Storage target, IConversionOperation cast)
    {
        Storage Bare(Storage storage) => storage.Form == Form.Nullable ? frame.Element(storage, cast.Syntax) : storage;
        Storage from = Bare(value.Storage);
        Storage to = Bare(target);
        return (value.Storage.Form, target.Form) switch
        {
            (Form.Array, Form.Array) when SameElements(from, to, cast.Syntax) =>
                frame.Views.Convert(value, target, orNull: true),
            _ when to.Form == Form.Opaque || to.Type.TypeKind == TypeKind.Interface || from.Type.Is(to.Type) =>
                Convert(value, target, Overflow.Wrap, cast.Syntax),
            _ => throw Refusals.Construct(cast),
        };
    }

    private bool SameElements(Storage source, Storage target, SyntaxNode at)
    {
        Storage from = frame.Element(source, at);
        Storage to = frame.Element(target, at);
        return source.Rank == target.Rank && (from.Size + to.Size == 0
            || frame.Sources.Compilation.ClassifyCommonConversion(from.Type, to.Type).IsIdentity);
    }
}
