using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A variable: registers, or memory at an offset from the address in a register.</summary>
internal sealed record Place(int Register, bool Indirect, int Offset, Storage Storage)
{
    /// <summary>Whether a struct's method must be called on a copy.</summary>
    public bool ReadOnly { get; init; }

    public Place this[Member member] => Indirect
        ? this with { Offset = Offset + member.Offset, Storage = member.Storage }
        : this with { Register = Register + member.Offset, Storage = member.Storage };

    public static Place In(Value value) => new(value.Register, false, 0, value.Storage);

    public static Place At(int address, Storage storage) => new(address, true, 0, storage);
}

/// <summary>Finds the variable that an expression names, and reads or writes it.</summary>
internal sealed class Places(Frame frame)
{
    private Place? implicitReceiver;

    private Assembler Code => frame.Code;

    /// <summary>The variable, or a temporary if the expression only has a value.</summary>
    public Place Of(IOperation operation) => Find(operation) ?? Place.In(frame.Expressions.Snapshot(operation));

    /// <summary>
    /// What a library member is called on. A struct is lent, so the call sees what its arguments assign to it.
    /// </summary>
    public Place Receiver(IOperation instance) => instance.Type switch
    {
        ITypeParameterSymbol when frame.Storage(instance).Type.IsValueType => Writable(Of(instance)),
        { IsValueType: true } => Of(instance),
        _ => Place.In(frame.Expressions.Snapshot(instance)),
    };

    public Place Copy(Place place) => Place.In(frame.Copy(Load(place)));

    /// <summary>Null, with nothing emitted, if the expression is not a variable.</summary>
    public Place? Find(IOperation operation) => operation.ConstantValue.HasValue ? null : operation switch
    {
        ILocalReferenceOperation local => frame.Variables.Find(local.Local, local.Syntax),
        IParameterReferenceOperation parameter => frame.Variables.Find(parameter.Parameter, parameter.Syntax),
        IDeclarationExpressionOperation declaration => Find(declaration.Expression),
        IDiscardOperation => Place.In(frame.New(frame.Storage(operation))),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
            frame.Variables.This(operation.Syntax),
        IInstanceReferenceOperation or IConditionalAccessInstanceOperation => implicitReceiver,
        IFieldReferenceOperation { Instance: { } instance } field => Field(field.Field, instance, field.Syntax),
        IFieldReferenceOperation field => Static(field.Field, field.Syntax),
        IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation => frame.Sequences.Element(operation),
        IPropertyReferenceOperation { Property.IsIndexer: true } item when !frame.Sources.Declares(item.Property) =>
            frame.Sequences.Element(item),
        IPropertyReferenceOperation { Property.RefKind: not RefKind.None } property =>
            Returned(frame.Calls.Accessors(property).Read(), property.Property.RefKind, property),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call =>
            Returned(frame.Calls.Invoke(call), call.TargetMethod.RefKind, call),
        IConditionalOperation { IsRef: true } choice => Choose(choice),
        _ => null,
    };

    public Place Static(IFieldSymbol field, SyntaxNode use)
    {
        StaticField found = frame.Program.Statics.Require(field, frame.Routine.Instance, use);
        frame.Routine.Fields.Add(found);
        bool initialising = IsInOwnerOf(field) && frame.Routine.Instance.Definition
            is IFieldSymbol or IMethodSymbol { MethodKind: MethodKind.StaticConstructor };
        return Place.At(Code.Constant(found.Address), frame.Storage(field.Type, use)) with { ReadOnly = !initialising };
    }

    /// <summary>Lowers code in which an initialiser's, a pattern's or a '?.' operand's receiver is implied.</summary>
    public void WithReceiver(Place receiver, Action lower)
    {
        Place? outer = implicitReceiver;
        implicitReceiver = receiver;
        lower();
        implicitReceiver = outer;
    }

    /// <summary>The value, which for a variable in registers is the variable itself.</summary>
    public Value Load(Place place) => new(
        (place.Indirect, place.Storage.Size) switch
        {
            (false, _) or (_, 0) => place.Register,
            (_, 1) => Code.Compute(Op.Load, place.Register, place.Offset),
            (_, int size) => Code.ComputeMany(size, Op.LoadMany, place.Register, place.Offset, size),
        },
        place.Storage);

    public void Store(Place place, Value value)
    {
        if (!place.Indirect)
        {
            Code.Move(place.Register, value.Register, value.Size);
        }
        else if (value.Size > 0)
        {
            Code.Emit(
                value.Size == 1 ? Op.Store : Op.StoreMany, value.Register, place.Register, place.Offset, value.Size);
        }
    }

    public int Address(Place place) => place switch
    {
        { Indirect: false } => Code.Compute(Op.AddressOf, place.Register),
        { Offset: 0 } => place.Register,
        _ => Code.Long(Op.Add, place.Register, Code.Constant(place.Offset)),
    };

    private Place Writable(Place place) => place.ReadOnly ? Copy(place) : place;

    private bool IsInOwnerOf(IFieldSymbol field) =>
        frame.Routine.Instance.Definition.ContainingType.Is(field.ContainingType.OriginalDefinition);

    private Place Field(IFieldSymbol field, IOperation instance, SyntaxNode use)
    {
        Place whole = Of(instance);
        bool constructing = IsInOwnerOf(field) && instance is IInstanceReferenceOperation
            && frame.Routine.Instance.Definition
                is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsInitOnly: true };
        Member member = whole.Storage.Find(field) ?? throw Refusals.NoSource(use, field);

        // The compiler lets a method change a foreach variable itself, but not the variable's fields.
        bool iterated = instance is ILocalReferenceOperation { Local: { IsForEach: true, IsRef: false } };
        return whole[member] with { ReadOnly = whole.ReadOnly || iterated || (field.IsReadOnly && !constructing) };
    }

    private Place Returned(Value address, RefKind kind, IOperation operation) =>
        Place.At(address.Register, frame.Storage(operation)) with { ReadOnly = kind != RefKind.Ref };

    private Place Choose(IConditionalOperation choice)
    {
        int address = Code.Registers(1);
        bool readOnly = false;
        frame.Expressions.Choose(choice, operand =>
        {
            Place place = Of(operand);
            readOnly |= place.ReadOnly;
            Code.Move(address, Address(place));
        });
        return Place.At(address, frame.Storage(choice)) with { ReadOnly = readOnly };
    }
}
