using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A variable or a property whose receiver and indices have been evaluated once.</summary>
internal sealed record Destination(Storage Storage, Func<Value> Read, Action<Value> Write)
{
    /// <summary>Null for a property.</summary>
    public Place? Variable { get; init; }
}

/// <summary>Lowers every form of assignment: the target's parts first, then the value, then the store.</summary>
internal sealed class Assignments(Frame frame)
{
    public Value Lower(IAssignmentOperation assignment) => assignment switch
    {
        ISimpleAssignmentOperation { IsRef: true } => Rebind(assignment),
        ISimpleAssignmentOperation when frame.Places.Find(assignment.Target) is { } place =>
            Assign(place, assignment.Value),
        ISimpleAssignmentOperation => Set(DestinationOf(assignment.Target), assignment.Value),
        ICompoundAssignmentOperation compound => Compound(compound),
        ICoalesceAssignmentOperation => FillIfNull(assignment),
        _ => Deconstruct(assignment.Target, () => frame.Expressions.Snapshot(assignment.Value), assignment.Syntax),
    };

    public Value Assign(Place place, IOperation source)
    {
        if (!place.Indirect)
        {
            return frame.Expressions.Into(frame.Places.Load(place), source);
        }

        Value value = frame.Expressions.Read(source, place.Storage);
        frame.Places.Store(place, value);
        return value;
    }

    public Value Step(IIncrementOrDecrementOperation step)
    {
        Destination target = step.IsLifted ? throw Refusals.Construct(step) : DestinationOf(step.Target);
        bool keepsOld = step.IsPostfix && step.Parent is not IExpressionStatementOperation;
        Value old = keepsOld ? frame.Copy(target.Read()) : target.Read();
        BinaryOperatorKind kind = step.Kind == OperationKind.Increment
            ? BinaryOperatorKind.Add
            : BinaryOperatorKind.Subtract;
        Value next = frame.Operators.UserDefined(step.OperatorMethod, step.ConstrainedToType, step, Place.In(old))
            ?? frame.Arithmetic.Binary(kind, old, frame.Expressions.Constant(1, old.Storage), step.IsChecked, step);
        target.Write(next);
        return keepsOld ? old : next;
    }

    /// <summary>Assigns a value's parts to a tuple of targets, in an assignment or a foreach statement.</summary>
    public Value Deconstruct(IOperation targets, Func<Value> read, SyntaxNode syntax)
    {
        var leaves =
            new Queue<Destination?>(
                Leaves(targets).Select(leaf => leaf is IDiscardOperation ? null : DestinationOf(leaf)));
        Value whole = read();
        List<(Destination To, Value Value)> stores = [];
        SemanticModel model = targets.SemanticModel!;
        DeconstructionInfo Info() => syntax is ForEachVariableStatementSyntax loop
            ? model.GetDeconstructionInfo(loop)
            : model.GetDeconstructionInfo((AssignmentExpressionSyntax)syntax);
        void Split(IOperation pattern, Value value, Func<DeconstructionInfo> info)
        {
            if (AsTuple(pattern) is { } tuple)
            {
                IMethodSymbol? deconstruct = value.Storage.Form == Form.Tuple ? null : info().Method;
                Value[] parts = Deconstruction.Parts(frame, value, deconstruct, pattern);
                foreach (int part in Enumerable.Range(0, parts.Length))
                {
                    Split(tuple.Elements[part], parts[part], () => info().Nested[part]);
                }
            }
            else if (leaves.Dequeue() is { } target)
            {
                stores.Add((target, frame.Conversions.InContext(value, target.Storage, pattern.Syntax)));
            }
        }

        Split(targets, whole, Info);
        foreach ((Destination To, Value Value) store in stores)
        {
            store.To.Write(store.Value);
        }

        bool isUsed =
            targets.Parent is IDeconstructionAssignmentOperation { Parent: not IExpressionStatementOperation };
        return isUsed ? frame.Conversions.InContext(whole, frame.Storage(targets.Parent!), syntax) : whole;
    }

    private static ITupleOperation? AsTuple(IOperation target) =>
        ((target as IDeclarationExpressionOperation)?.Expression ?? target) as ITupleOperation;

    private static IEnumerable<IOperation> Leaves(IOperation target) =>
        AsTuple(target)?.Elements.SelectMany(Leaves) ?? [target];

    private Destination DestinationOf(IOperation target) => frame.Places.Find(target) switch
    {
        { } place => new(place.Storage, () => frame.Places.Load(place), value => frame.Places.Store(place, value))
        {
            Variable = place,
        },
        _ when target is IPropertyReferenceOperation property => frame.Calls.Accessors(property),
        _ => throw Refusals.Construct(target),
    };

    private Value Set(Destination target, IOperation source)
    {
        Value value = frame.Expressions.Into(frame.New(target.Storage), source);
        target.Write(value);
        return value;
    }

    // Inside a larger expression, rebinding could redirect a reference that is already in use.
    private Value Rebind(IAssignmentOperation assignment)
    {
        if (assignment.Parent is not IExpressionStatementOperation
            || assignment.Target is not (ILocalReferenceOperation or IParameterReferenceOperation)
            || frame.Places.Of(assignment.Target) is not { Indirect: true } reference)
        {
            throw Refusals.Construct(assignment);
        }

        frame.Code.Move(reference.Register, frame.Places.Address(frame.Places.Of(assignment.Value)));
        return frame.Nothing;
    }

    private Value FillIfNull(IAssignmentOperation assignment)
    {
        Destination target = DestinationOf(assignment.Target);
        Value result = frame.Copy(target.Read());
        frame.Conversions.Present(result, assignment.Syntax, out int isNull);
        frame.Code.When(true, isNull, () => target.Write(frame.Expressions.Into(result, assignment.Value)));
        return frame.Conversions.InContext(result, frame.Storage(assignment), assignment.Syntax);
    }

    private Value Compound(ICompoundAssignmentOperation compound)
    {
        if (compound.IsLifted || compound.InConversion.IsUserDefined || compound.OutConversion.IsUserDefined)
        {
            throw Refusals.Construct(compound);
        }

        Destination target = DestinationOf(compound.Target);
        IMethodSymbol? method = compound.OperatorMethod;
        Place left = Operators.Lends(method, 0) && target.Variable is { } variable
            ? variable
            : Place.In(Expressions.IsQuiet(compound.Value) ? target.Read() : frame.Copy(target.Read()));
        Place right = frame.Operators.Operand(compound.Value, method, 1);
        if (target.Storage.Form == Form.Opaque && method is null)
        {
            return frame.Places.Load(left);
        }

        Value result = frame.Operators.UserDefined(method, compound.ConstrainedToType, compound, left, right)
            ?? BuiltIn(frame.Places.Load(left), frame.Places.Load(right), compound);
        result = frame.Conversions.InContext(result, target.Storage, compound.Syntax);
        target.Write(result);
        return result;
    }

    // The right operand already has the operator's type, except for a shift's count and an enum's offset.
    private Value BuiltIn(Value left, Value right, ICompoundAssignmentOperation compound)
    {
        bool shifts = compound.OperatorKind
            is BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift;
        bool staysAsIs = compound.OperatorMethod is not null || (shifts && Integers.Width(left.Storage.Number) >= 32);
        if (!staysAsIs)
        {
            left = frame.Conversions.Convert(left, right.Storage, Overflow.Wrap, compound.Syntax);
        }

        return frame.Arithmetic.Binary(compound.OperatorKind, left, right, compound.IsChecked, compound);
    }
}
