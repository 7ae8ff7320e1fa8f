using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers an expression to the registers that hold its value, keeping C#'s left-to-right order.</summary>
internal sealed class Expressions(Frame frame)
{
    private Assembler Code => frame.Code;

    /// <summary>A constant as the slot of the given type holds it.</summary>
    public static long Bits(object constant, TypeCode type) => (constant, type) switch
    {
        (char letter, _) => Bits((int)letter, type),
        (_, TypeCode.Double) => RealBits(Convert.ToDouble(constant, CultureInfo.InvariantCulture)),
        (_, TypeCode.Single) => RealBits(Convert.ToSingle(constant, CultureInfo.InvariantCulture)),
        (ulong large, _) => unchecked((long)large),
        _ => Convert.ToInt64(constant, CultureInfo.InvariantCulture),
    };

    /// <summary>Whether evaluating an expression surely changes no variable. Only small ones are examined.</summary>
    public static bool IsQuiet(IOperation operation, int depth = 4) => operation.ConstantValue.HasValue || (depth > 0
        && operation is ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation
            or IArrayElementReferenceOperation or IBinaryOperation { OperatorMethod: null }
            or IUnaryOperation { OperatorMethod: null } or IConversionOperation { OperatorMethod: null }
        && operation.ChildOperations.All(child => IsQuiet(child, depth - 1)));

    /// <summary>The value, perhaps in a variable's own registers: use it before lowering anything else.</summary>
    public Value Read(IOperation operation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (operation.ConstantValue.HasValue)
        {
            return Constant(operation.ConstantValue.Value, frame.Storage(operation));
        }

        if (MessageText.TryLower(frame, operation))
        {
            return new Value(0, frame.Storage(operation));
        }

        SyntaxNode? outer = Code.At;
        Code.At = operation.Syntax;
        Value value = frame.Places.Find(operation) is { } place ? frame.Places.Load(place) : Compute(operation);
        Code.At = outer;
        return value;
    }

    /// <summary>The value as a given type, which literals such as null and collection expressions take on.</summary>
    public Value Read(IOperation operation, Storage storage) => operation switch
    {
        IThrowOperation thrown => Throw(thrown, storage),
        IDefaultValueOperation { Type: null } or { ConstantValue: { HasValue: true, Value: null } } =>
            frame.Default(storage),
        ITupleOperation tuple when storage.Form == Form.Tuple => Tuple(tuple, storage),
        _ when ArrayCreation.TryLower(frame, operation, storage) is { } created => created,
        _ => frame.Conversions.Convert(Read(operation), storage, Overflow.Wrap, operation.Syntax),
    };

    /// <summary>The value in registers that nothing else writes.</summary>
    public Value Snapshot(IOperation operation)
    {
        int mark = Code.Count;
        Value value = Read(operation);
        return Keep(frame.New(value.Storage), value, mark);
    }

    public Value Into(Value target, IOperation operation)
    {
        int mark = Code.Count;
        return Keep(target, Read(operation, target.Storage), mark);
    }

    public Value Constant(object? constant, Storage storage) => (constant, storage.Form) switch
    {
        (not null, Form.Number) => new Value(Code.Constant(Bits(constant, storage.Number)), storage),
        (not null, Form.Nullable) => frame.Conversions.Convert(
            Constant(constant, frame.Element(storage, frame.Routine.Use)), storage, Overflow.Wrap, frame.Routine.Use),
        _ => frame.Default(storage),
    };

    public void JumpWhen(bool truth, IOperation condition, Label target)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        switch (condition)
        {
            case { ConstantValue: { HasValue: true, Value: bool constant } }:
                if (constant == truth)
                {
                    Code.Jump(target);
                }

                break;
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null } not:
                JumpWhen(!truth, not.Operand, target);
                break;
            case IBinaryOperation
            {
                OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr,
                OperatorMethod: null,
            } both:
                bool decisive = both.OperatorKind == BinaryOperatorKind.ConditionalOr;
                Label end = Code.NewLabel();
                JumpWhen(decisive, both.LeftOperand, decisive == truth ? target : end);
                JumpWhen(truth, both.RightOperand, target);
                Code.Mark(end);
                break;
            default:
                SyntaxNode? outer = Code.At;
                Code.At = condition.Syntax;
                Code.JumpWhen(truth, Read(condition).Register, target);
                Code.At = outer;
                break;
        }
    }

    /// <summary>
    /// Lowers an 'if' or a '?:'. A branch that a constant rules out is not read, so it may hold anything.
    /// </summary>
    public void Choose(IConditionalOperation choice, Action<IOperation> lower)
    {
        bool? constant = choice.Condition.ConstantValue.Value as bool?;
        Label otherwise = Code.NewLabel();
        Label end = Code.NewLabel();
        JumpWhen(false, choice.Condition, otherwise);
        if (constant != false)
        {
            lower(choice.WhenTrue);
        }

        if (constant is null && choice.WhenFalse is not null)
        {
            Code.Jump(end);
        }

        Code.Mark(otherwise);
        if (constant != true && choice.WhenFalse is not null)
        {
            lower(choice.WhenFalse);
        }

        Code.Mark(end);
    }

    /// <summary>A bool that is true unless the lowered test jumps to the label that it is given.</summary>
    public Value Truth(Action<Label> test)
    {
        Label end = Code.NewLabel();
        int result = Code.Constant(0);
        test(end);
        Code.MoveLast(result, Code.Constant(1));
        Code.Mark(end);
        return frame.Bool(result);
    }

    // Every NaN constant gets the bits of double.NaN, whichever processor folded it.
    private static long RealBits(double real) => BitConverter.DoubleToInt64Bits(double.IsNaN(real) ? double.NaN : real);

    private Value Keep(Value target, Value value, int mark)
    {
        if (Code.Count > mark)
        {
            Code.MoveLast(target.Register, value.Register, value.Size);
        }
        else
        {
            Code.Move(target.Register, value.Register, value.Size);
        }

        return target;
    }

    private Value Compute(IOperation operation) => operation switch
    {
        IBinaryOperation binary => frame.Operators.Binary(binary),
        IUnaryOperation unary => frame.Operators.Unary(unary),
        ITupleBinaryOperation comparison => frame.Operators.CompareTuples(comparison),
        IConversionOperation conversion => frame.Conversions.Lower(conversion),
        IInvocationOperation call => frame.Calls.Invoke(call),
        IPropertyReferenceOperation property => frame.Calls.Accessors(property).Read(),
        IDelegateCreationOperation creation => frame.Calls.CreateDelegate(creation),
        IObjectCreationOperation creation => Initialise(frame.Calls.Construct(creation), creation.Initializer),
        IWithOperation with => Initialise(Snapshot(with.Operand), with.Initializer),
        IAssignmentOperation assignment => frame.Assignments.Lower(assignment),
        IIncrementOrDecrementOperation step => frame.Assignments.Step(step),
        IConditionalOperation choice => Conditional(choice),
        ICoalesceOperation coalesce => Coalesce(coalesce),
        IConditionalAccessOperation access => ConditionalAccess(access),
        IIsPatternOperation test =>
            Truth(fail => frame.Patterns.Test(test.Pattern, new Subject(Snapshot(test.Value)), fail)),
        ISwitchExpressionOperation choice => frame.Patterns.Switch(choice),
        ITupleOperation tuple => Tuple(tuple, frame.Storage(tuple)),
        IDefaultValueOperation => frame.Default(frame.Storage(operation)),
        IRangeOperation range => frame.Sequences.Range(range),
        IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation => frame.Sequences.Cut(operation),
        IThrowOperation thrown => Throw(thrown, frame.Nothing.Storage),
        _ => ArrayCreation.TryLower(frame, operation, frame.Storage(operation)) ?? throw Refusals.Construct(operation),
    };

    private Value Throw(IThrowOperation thrown, Storage storage)
    {
        frame.Statements.Throw(thrown);
        return frame.New(storage);
    }

    private Value Tuple(ITupleOperation tuple, Storage storage)
    {
        Value result = frame.New(storage);
        for (int element = 0; element < storage.Members.Count; element++)
        {
            Into(result[storage.Members[element]], tuple.Elements[element]);
        }

        return result;
    }

    private Value Initialise(Value created, IObjectOrCollectionInitializerOperation? initialiser)
    {
        foreach (IOperation assignment in initialiser?.Initializers ?? Enumerable.Empty<IOperation>())
        {
            frame.Places.WithReceiver(Place.In(created), () => Read(assignment));
        }

        return created;
    }

    private Value Conditional(IConditionalOperation choice)
    {
        Value result = frame.New(frame.Storage(choice));
        Choose(choice, operand => Into(result, operand));
        return result;
    }

    private Value Coalesce(ICoalesceOperation coalesce)
    {
        Value result = frame.New(frame.Storage(coalesce));
        Value first = Snapshot(coalesce.Value);
        Value present = frame.Conversions.Present(first, coalesce.Value.Syntax, out int isNull);
        Code.When(false, isNull, () => frame.Places.Store(
            Place.In(result), frame.Conversions.Convert(present, result.Storage, Overflow.Wrap, coalesce.Syntax)));
        Code.When(true, isNull, () => Into(result, coalesce.WhenNull));
        return result;
    }

    private Value ConditionalAccess(IConditionalAccessOperation access)
    {
        Value result = frame.Default(frame.Storage(access));
        void Access(Place receiver) => frame.Places.WithReceiver(receiver, () => Into(result, access.WhenNotNull));

        // Only generic code can write '?.' on a struct, and it then works on the variable itself.
        if (frame.Storage(access.Operation).Form == Form.Struct)
        {
            Access(frame.Places.Receiver(access.Operation));
            return result;
        }

        Value present = frame.Conversions.Present(Snapshot(access.Operation), access.Operation.Syntax, out int isNull);
        Code.When(false, isNull, () => Access(Place.In(present)));
        return result;
    }
}
