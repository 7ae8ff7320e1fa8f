using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers calls to methods, accessors, constructors and delegates.</summary>
internal sealed class Calls(Frame frame)
{
    private Assembler Code => frame.Code;

    /// <summary>The result, or its address if the method returns a reference.</summary>
    public Value Invoke(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        SyntaxNode at = call.Syntax;
        if (method.ReturnsVoid
            && (method is { IsPartialDefinition: true, PartialImplementationPart: null }
                || frame.Sources.Omits(method, at)))
        {
            return frame.Nothing;
        }

        if (Interceptors.Redirect(call, frame.Sources))
        {
            throw Refusals.Intercepted(at);
        }

        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            int closure = frame.Expressions.Snapshot(call.Instance!).Register;
            return Emit(Op.CallDelegate, method, Pack(Arguments(call.Arguments)), closure, at);
        }

        (Instance callee, ITypeSymbol owner) = Resolve(method, call.ConstrainedToType, call.Instance, at);
        if (!frame.Sources.Declares(callee.Definition))
        {
            return LibraryMembers.Call(frame, method, owner, call.Instance, call.Arguments, at);
        }

        if (call.Instance is null || callee.Definition.IsNestedFunction())
        {
            return CallRoutine(method, callee, null, Arguments(call.Arguments), at);
        }

        if (callee.Definition.ContainingType is { TypeKind: TypeKind.Class or TypeKind.Interface } type)
        {
            throw Refusals.Type(at, type);
        }

        Place variable = frame.Places.Of(call.Instance);
        Place receiver = Defend(variable, callee, call.Instance);
        return CallRoutine(method, callee, receiver, ArgumentsAfter(variable, receiver, call.Arguments), at);
    }

    /// <summary>Calls a method with operands at hand, lending them where it takes references.</summary>
    public Value Call(IMethodSymbol method, ITypeSymbol? constraint, Place? receiver, Place[] values, SyntaxNode at)
    {
        (Instance callee, _) = Resolve(method, constraint, null, at);
        if (!frame.Sources.Declares(callee.Definition))
        {
            throw Refusals.NoSource(at, method);
        }

        Value Pass(IParameterSymbol parameter, Place place)
        {
            Storage storage = frame.Storage(parameter.Type, at);
            if (!ReferenceEquals(place.Storage, storage))
            {
                place = Place.In(frame.Conversions.InContext(frame.Places.Load(place), storage, at));
            }

            return parameter.RefKind == RefKind.None
                ? frame.Places.Load(place)
                : frame.Int(frame.Places.Address(place));
        }

        return CallRoutine(method, callee, receiver, [.. method.Parameters.Zip(values, Pass)], at);
    }

    public Value CallDelegate(Value closure, Value[] arguments, SyntaxNode at)
    {
        IMethodSymbol invoke = ((INamedTypeSymbol)closure.Storage.Type).DelegateInvokeMethod!;
        Storage result = frame.Program.Storages.Of(invoke.ReturnType, at);
        return new Value(Code.ComputeMany(result.Size, Op.CallDelegate, Pack(arguments), closure.Register), result);
    }

    public Destination Accessors(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        SyntaxNode at = reference.Syntax;
        IMethodSymbol accessor = property.GetMethod ?? property.SetMethod ?? throw Refusals.Broken();
        (Instance callee, ITypeSymbol owner) = Resolve(accessor, reference.ConstrainedToType, reference.Instance, at);
        if (!frame.Sources.Declares(callee.Definition))
        {
            Value value = LibraryMembers.Call(frame, accessor, owner, reference.Instance, reference.Arguments, at);
            return new Destination(value.Storage, () => value, _ => throw Refusals.NoSource(at, property));
        }

        Storage storage = frame.Storage(property.Type, at);
        Place? whole = reference.Instance switch
        {
            null => null,
            var array when frame.Storage(array).Type.IsReferenceType => Place.In(frame.Expressions.Snapshot(array)),
            var variable => frame.Places.Of(variable),
        };
        Place? original = whole;
        if (whole is not null && property.IsIndexer && property.SetMethod?.IsReadOnly != true)
        {
            // The copy is made before the indices are evaluated.
            whole = Defend(whole, callee, reference.Instance!);
        }

        Value[] indices = ArgumentsAfter(original, whole, reference.Arguments);
        Place? Backing(IMethodSymbol? method) =>
            !method.IsAutomatic() || property.BackingField() is not { } field ? null
            : whole is null ? frame.Places.Static(field, at)
            : whole[whole.Storage.Find(field)!];
        Value Access(IMethodSymbol? method, Value[] arguments)
        {
            Instance target =
                Resolve(method ?? throw Refusals.Broken(), reference.ConstrainedToType, reference.Instance, at).Callee;
            Place? receiver = whole is null ? null : Defend(whole, target, reference.Instance!);
            return CallRoutine(method, target, receiver, arguments, at);
        }

        return new Destination(
            storage,
            () => Backing(property.GetMethod) is { } field
                ? frame.Places.Load(field)
                : Access(property.GetMethod, indices),
            value =>
            {
                if (Backing(property.SetMethod) is { } field)
                {
                    frame.Places.Store(field, value);
                }
                else
                {
                    Access(property.SetMethod, [.. indices, value]);
                }
            });
    }

    public Value Construct(IObjectCreationOperation creation)
    {
        Storage storage = frame.Storage(creation);
        IMethodSymbol constructor = creation.Constructor ?? throw Refusals.Broken();
        if (constructor is { IsImplicitlyDeclared: true, Parameters: [] })
        {
            return frame.Default(storage);
        }

        if (storage.Form != Form.Struct)
        {
            return LibraryMembers.Call(frame, constructor, storage.Type, null, creation.Arguments, creation.Syntax);
        }

        Value[] arguments = Arguments(creation.Arguments);
        Value created = frame.Default(storage);
        Instance callee = Resolve(constructor, null, null, creation.Syntax).Callee;
        CallRoutine(constructor, callee, Place.In(created), arguments, creation.Syntax);
        return created;
    }

    public Value CreateDelegate(IDelegateCreationOperation creation)
    {
        (IMethodSymbol method, ITypeSymbol? constraint) = creation.Target switch
        {
            IAnonymousFunctionOperation lambda => (lambda.Symbol, null),
            IMethodReferenceOperation group when group.Instance is null || group.Method.IsNestedFunction() =>
                (group.Method, group.ConstrainedToType),
            _ => throw Refusals.Construct(creation),
        };

        // A method may take an object where its delegate passes an array, and then expects fewer registers.
        IMethodSymbol invoke = ((INamedTypeSymbol)frame.Storage(creation).Type).DelegateInvokeMethod!;
        bool Drops(IParameterSymbol taken, IParameterSymbol passed) =>
            taken.Type.SpecialType == SpecialType.System_Object
            && frame.Program.Storages.Of(passed.Type, creation.Syntax).Size > 0;
        if (method.Parameters.Zip(invoke.Parameters, Drops).Contains(true))
        {
            throw Refusals.Construct(creation);
        }

        Routine routine = Require(Resolve(method, constraint, null, creation.Syntax).Callee, creation.Syntax);
        int[] slots = [Code.Compute(Op.EntryOf, c: routine.Number), .. Captures(routine, creation.Syntax)];
        int closure = Code.Compute(Op.Reserve, c: slots.Length);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            Code.Emit(Op.Store, slots[slot], closure, slot, 1);
        }

        return new Value(closure, frame.Storage(creation));
    }

    /// <summary>Evaluates arguments in the order written, into adjacent registers in the order declared.</summary>
    public Value[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var values = new Value[arguments.Length];
        foreach (IArgumentOperation argument in arguments.OrderBy(argument => argument.Parameter!.Ordinal))
        {
            IParameterSymbol parameter = argument.Parameter!;
            values[parameter.Ordinal] = parameter.RefKind == RefKind.None
                ? frame.New(frame.Storage(parameter.Type, argument.Syntax))
                : frame.Int(Code.Registers(1));
        }

        foreach (IArgumentOperation argument in arguments)
        {
            Value target = values[argument.Parameter!.Ordinal];
            if (argument.Parameter.RefKind == RefKind.None)
            {
                frame.Expressions.Into(target, argument.Value);
            }
            else
            {
                Code.Move(target.Register, frame.Places.Address(frame.Places.Of(argument.Value)));
            }
        }

        return values;
    }

    /// <summary>The first of adjacent registers that hold the values, which are copied only if they must be.</summary>
    public int Pack(Value[] values)
    {
        bool Follows(int index) => values[index].Register == values[index - 1].Register + values[index - 1].Size;
        if (values.Length > 0 && Enumerable.Range(1, values.Length - 1).All(Follows))
        {
            return values[0].Register;
        }

        int first = Code.Registers(0);
        foreach (Value value in values)
        {
            frame.Copy(value);
        }

        return first;
    }

    /// <summary>The member that really runs, once a type parameter's interface is replaced by its argument.</summary>
    private (Instance Callee, ITypeSymbol Owner) Resolve(
        IMethodSymbol method, ITypeSymbol? constraint, IOperation? instance, SyntaxNode at)
    {
        Instance context = frame.Routine.Instance;
        Instance callee = Instance.Of(method, context, frame.Sources.Compilation);
        constraint ??= instance?.WithoutImplicitConversions().Type as ITypeParameterSymbol;
        if (constraint is null || method.ContainingType.TypeKind != TypeKind.Interface)
        {
            return (callee, method.ContainingType);
        }

        ITypeSymbol owner = context.Substitute(constraint);
        if (owner is ITypeParameterSymbol)
        {
            throw Refusals.Type(at, owner);
        }

        ISymbol member = context.Substitute(method.ContainingType).GetMembers(method.Name)
            .First(candidate => candidate.OriginalDefinition.Is(method.OriginalDefinition));
        if (owner.FindImplementationForInterfaceMember(member) is not IMethodSymbol found
            || !frame.Sources.Declares(found))
        {
            return (callee, owner);
        }

        if (found.IsGenericMethod)
        {
            found = found.Construct([.. method.TypeArguments.Select(context.Substitute)]);
        }

        return (Instance.Of(found, null, frame.Sources.Compilation), owner);
    }

    /// <summary>
    /// Evaluates the arguments of a call on a defensive copy. A switch expression among them can make the compiler copy
    /// afterwards instead of before, so they may not then change the variable.
    /// </summary>
    private Value[] ArgumentsAfter(Place? variable, Place? copy, ImmutableArray<IArgumentOperation> arguments)
    {
        Value[] values = Arguments(arguments);
        if (variable is { ReadOnly: true } && copy is { ReadOnly: false } && arguments.SelectMany(a => a.Descendants())
            .Any(part => part is ISwitchExpressionOperation or IIsPatternOperation or { Kind: OperationKind.None }))
        {
            Value now = frame.Places.Load(variable);
            for (int slot = 0; slot < now.Size; slot++)
            {
                int same = Code.Compute(Op.Equal, now.Register + slot, copy.Register + slot);
                frame.ThrowWhen(false, same, Failures.UncertainCopy);
            }
        }

        return values;
    }

    /// <summary>
    /// A method that may change a read-only variable gets a copy, as does one that takes it by value. The compiler
    /// cannot know that a type argument's method is read-only.
    /// </summary>
    private Place Defend(Place receiver, Instance callee, IOperation instance)
    {
        var method = (IMethodSymbol)callee.Definition;
        bool copies = frame.Sources.ExtensionReceiver(method) is { } parameter
            ? parameter.RefKind == RefKind.None
            : receiver.ReadOnly && !method.IsInitOnly && (!method.IsReadOnly || instance.Type is ITypeParameterSymbol);
        return copies ? frame.Places.Copy(receiver) : receiver;
    }

    private Value CallRoutine(IMethodSymbol method, Instance callee, Place? receiver, Value[] arguments, SyntaxNode at)
    {
        Routine routine = Require(callee, at);
        bool byValue =
            frame.Sources.ExtensionReceiver((IMethodSymbol)callee.Definition) is { RefKind: RefKind.None };
        Value[] self = receiver is null
            ? []
            : [byValue ? frame.Places.Load(receiver) : frame.Int(frame.Places.Address(receiver))];
        int first = Pack([.. self, .. arguments, .. Captures(routine, at).Select(frame.Int)]);
        return Emit(Op.Call, method, first, routine.Number, at);
    }

    private Value Emit(Op op, IMethodSymbol method, int arguments, int callee, SyntaxNode at)
    {
        Storage result = method.RefKind == RefKind.None
            ? frame.Storage(method.ReturnType, at)
            : frame.Storage(SpecialType.System_Int32);
        return new Value(Code.ComputeMany(result.Size, op, arguments, callee), result);
    }

    private Routine Require(Instance callee, SyntaxNode at)
    {
        Routine routine = frame.Program.Require(callee, callee.Definition.IsNestedFunction() ? frame.Body : null, at);
        frame.Routine.Callees.Add(routine);
        return routine;
    }

    private int[] Captures(Routine routine, SyntaxNode at) =>
        [.. frame.Body.CapturesOf(routine.Instance.Definition)
            .Select(v => frame.Places.Address(frame.Variables.Find(v, at)))];
}
