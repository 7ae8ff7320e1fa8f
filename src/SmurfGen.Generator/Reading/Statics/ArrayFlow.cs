using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>
/// Follows an array, or a value that holds one, outwards from one expression. Each step is a known read, leads on, or
/// is a hazard, so a construct that is not listed here is never trusted.
/// </summary>
internal sealed class ArrayFlow(IOperation start, Sources sources, Trail trail)
{
    private readonly HashSet<(IOperation Value, bool Doubtful)> seen = [];

    /// <summary>Whether the expression is the array itself, so that whatever holds it was put together here.</summary>
    public bool StartsFlat => start.Type.IsFlat();

    public static Trail From(IOperation use, bool doubtful, Sources sources)
    {
        var trail = new Trail(sources);
        new ArrayFlow(use, sources, trail).Trace(use, doubtful);
        return trail;
    }

    public void Trace(IOperation use, bool doubtful) => trail.Branch(doubtful, () =>
    {
        for (IOperation? value = use; value is not null && seen.Add((value, trail.Doubtful));)
        {
            Exposure exposure = value.Type is null ? Exposure.Open : Exposures.Of(value.Type);
            trail.Doubtful |= exposure < Exposure.Open;
            value = exposure switch
            {
                Exposure.None => null,
                Exposure.Sealed => FollowSealed(value),
                _ => Step(value),
            };
        }
    });

    private static IOperation? End(Action action)
    {
        action();
        return null;
    }

    private IOperation? FollowSealed(IOperation value) => value.Parent switch
    {
        IArgumentOperation { Parameter: { } parameter, Parent: { } call } when LibraryUses.IsUnsafe(parameter) =>
            End(() => trail.Doubt(call)),
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } =>
            End(() => trail.Hold(local.Symbol, value)),
        IArgumentOperation { Parameter: { ContainingSymbol: IMethodSymbol } parameter }
            when sources.Declares(parameter) && Exposures.Of(parameter.OriginalDefinition.Type) == Exposure.Sealed =>
            End(() => trail.Hold(parameter, value)),
        _ => null,
    };

    /// <summary>The enclosing expression if that may hold the array in turn.</summary>
    private IOperation? Step(IOperation value)
    {
        IOperation? parent = value.Parent;
        switch (parent)
        {
            case null or IInvalidOperation or INameOfOperation or IExpressionStatementOperation or ILockOperation:
            case ISimpleAssignmentOperation or IDeconstructionAssignmentOperation
                when ((IAssignmentOperation)parent).Target == value:
                return null;
            case IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation or IPropertyReferenceOperation:
                return Access(value, parent);
            case IConversionOperation { OperatorMethod: { } method } when sources.Declares(method):
                return End(() => trail.Pass(method, 0, parent));
            case IFieldReferenceOperation or IConversionOperation or IConditionalOperation or ITupleOperation
                or ICoalesceOperation { ValueConversion.IsUserDefined: false } or ISwitchExpressionArmOperation
                or IArrayInitializerOperation or IArrayCreationOperation or ITranslatedQueryOperation:
            case ICoalesceAssignmentOperation fill when fill.Target == value:
            case ISwitchExpressionOperation when value is ISwitchExpressionArmOperation:
                return parent;
            case IArgumentOperation { Parameter: { } parameter } argument when !sources.Declares(parameter):
                return new LibraryFlow(this, trail).Argument(value, argument);
            case IInvocationOperation call when !sources.Declares(call.TargetMethod):
                return new LibraryFlow(this, trail).Receiver(value, call);
            case IInvocationOperation call:
                return End(() => trail.Lend(value.Type, call.TargetMethod, call));
            case { } when parent.IsSpread():
                Enumerate(value, parent);
                return value.WithoutImplicitConversions().Type.IsFlat() ? null : parent;
            case { } when parent.IsCollectionExpression():
                // A collection type of the project's own gets each element through a method that is not named.
                bool isOwn = (parent.Type ?? parent.Parent?.Type) is INamedTypeSymbol type && sources.Declares(type);
                return isOwn ? End(() => trail.Doubt(parent)) : parent;
            case IConditionalAccessOperation access when access.Operation == value:
                return End(() => access.WhenNotNull.Descendants().OfType<IConditionalAccessInstanceOperation>()
                    .ToList().ForEach(instance => Trace(instance, doubtful: false)));
            case IConditionalAccessOperation:
                return parent;
            default:
                return Consume(value, parent);
        }
    }

    private IOperation? Access(IOperation value, IOperation part)
    {
        IPropertySymbol? property = (part as IPropertyReferenceOperation)?.Property;
        bool isElement = property is null or { IsIndexer: true };
        if (isElement && VariableUse.IsWritten(part))
        {
            return End(() => trail.Write(part.Parent!));
        }

        if ((isElement || property!.ReturnsByRef) && VariableUse.MayBeWritten(part, sources))
        {
            trail.Branch(doubtful: true, () => trail.Write(part.Parent!));
        }

        ISymbol? member = property ?? (part as IImplicitIndexerReferenceOperation)?.IndexerSymbol;
        if (member is not null && sources.Declares(member)
            && !(property?.BackingField() is not null && property.GetMethod.IsAutomatic()))
        {
            IMethodSymbol? accessor = property?.GetMethod ?? property?.SetMethod;
            trail.Branch(doubtful: true, () => trail.Lend(value.Type, accessor, part));
        }

        bool copies = part is IArrayElementReferenceOperation { Indices: [{ Type.Name: "Range" }] };
        return copies && value.Type.IsFlat() ? null : part;
    }

    private IOperation? Consume(IOperation value, IOperation parent)
    {
        switch (parent)
        {
            case IBinaryOperation { OperatorMethod: { } method } binary when sources.Declares(method):
                trail.Doubtful = true;
                return End(() => trail.Pass(method, binary.LeftOperand == value ? 0 : 1, binary));
            case IBinaryOperation or IInterpolationOperation:
                return End(() => Print(value, parent));
            case ICompoundAssignmentOperation compound when compound.Target == value:
                return End(() => trail.Doubt(compound));
            case IIsPatternOperation test:
                return End(() => Match(value, [test.Pattern]));
            case IPropertySubpatternOperation test:
                return End(() => Match(value, [test.Pattern]));
            case ISwitchOperation choice:
                return End(() => Match(value, choice.Cases.SelectMany(section => section.Clauses)
                    .OfType<IPatternCaseClauseOperation>().Select(clause => clause.Pattern)));
            case ISwitchExpressionOperation choice:
                trail.Doubtful = true;
                return End(() => Match(value, choice.Arms.Select(arm => arm.Pattern)));
            case IForEachLoopOperation loop:
                return End(() => Loop(value, loop));
            case IArgumentOperation { Parameter: { ContainingSymbol: IMethodSymbol callee } parameter }:
                return End(() => trail.Pass(callee, parameter.Ordinal, parent));
            case IReturnOperation result:
                return Return(result);
            default:
                return End(() => Store(parent));
        }
    }

    private void Loop(IOperation value, IForEachLoopOperation loop)
    {
        Enumerate(value, loop.Collection);
        if (loop.Locals.Any(local => local.RefKind == RefKind.Ref))
        {
            trail.Write(loop);
        }

        // The elements of a flat sequence cannot lead back to it, whatever type the variable has.
        bool isFlat = value.WithoutImplicitConversions().Type.IsFlat();
        foreach (ILocalSymbol local in loop.Locals.Where(local => !isFlat && local.Type.CanHoldArray()))
        {
            trail.Hold(local, loop);
        }
    }

    private void Enumerate(IOperation value, IOperation at)
    {
        if (value.WithoutImplicitConversions().Type is INamedTypeSymbol type
            && (type.IsTupleType || sources.Declares(type)))
        {
            trail.Branch(doubtful: true, () => trail.Lend(type, null, at));
        }
    }

    /// <summary>Making text of a struct runs its own ToString.</summary>
    public void Print(IOperation value, IOperation at)
    {
        if (value.WithoutImplicitConversions().Type is { TypeKind: TypeKind.Struct } type
            && type.GetMembers(nameof(ToString)).Any(member => sources.Declaration(member) is not null))
        {
            trail.Branch(doubtful: true, () => trail.Lend(type, null, at));
        }
    }

    private void Match(IOperation value, IEnumerable<IPatternOperation> patterns)
    {
        foreach (IOperation part in patterns.SelectMany(pattern => pattern.DescendantsAndSelf()))
        {
            (ISymbol? variable, ISymbol? called) = part switch
            {
                IDeclarationPatternOperation pattern => (pattern.DeclaredSymbol, null),
                IRecursivePatternOperation pattern => (pattern.DeclaredSymbol, pattern.DeconstructSymbol),
                IListPatternOperation pattern => (pattern.DeclaredSymbol, pattern.IndexerSymbol),
                IPropertyReferenceOperation { Property: var property } when !property.GetMethod.IsAutomatic() =>
                    (null, property),
                _ => default((ISymbol?, ISymbol?)),
            };
            bool isCopy =
                part.Parent is ISlicePatternOperation && value.Type is IArrayTypeSymbol && value.Type.IsFlat();
            if (variable.ValueType().CanHoldArray() && !isCopy)
            {
                trail.Hold(variable!, value);
            }

            if (called is { IsImplicitlyDeclared: false } && sources.Declares(called))
            {
                trail.Branch(doubtful: true, () => trail.Lend(called.ContainingType, null, part));
            }
        }
    }

    private IOperation? Return(IReturnOperation result)
    {
        if (result.Parent?.Parent is IAnonymousFunctionOperation { Parent.Parent.Parent: IInvocationOperation call }
            && LibraryUses.Projects(call.TargetMethod))
        {
            return call;
        }

        // Calls through a base type, an interface or an indexer do not name the method.
        IMethodSymbol? method = result.EnclosingMethod();
        method = method?.PartialDefinitionPart ?? method;
        bool isNamed = method is { IsOverride: false, AssociatedSymbol: not IPropertySymbol { IsIndexer: true } }
            && (method.IsStatic || method.ContainingType.AllInterfaces.IsEmpty)
            && method.MethodKind is MethodKind.Ordinary or MethodKind.LocalFunction or MethodKind.PropertyGet;
        return End(isNamed ? () => trail.Hold(method!.AssociatedSymbol ?? method, result) : () => trail.Lose(result));
    }

    private void Store(IOperation store)
    {
        ISymbol? holder = store switch
        {
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } => local.Symbol,
            IFieldInitializerOperation field => field.InitializedFields.FirstOrDefault(),
            IPropertyInitializerOperation property => property.InitializedProperties.FirstOrDefault(),
            ISimpleAssignmentOperation assignment
                when assignment.Parent is IExpressionStatementOperation or IObjectOrCollectionInitializerOperation =>
                assignment.Target switch
                {
                    ILocalReferenceOperation { Local.IsRef: false } target => target.Local,
                    IParameterReferenceOperation { Parameter.RefKind: RefKind.None } target => target.Parameter,
                    IFieldReferenceOperation target => target.Field,
                    IPropertyReferenceOperation target when target.Property.SetMethod.IsAutomatic() => target.Property,
                    IDiscardOperation discard => discard.DiscardSymbol,
                    _ => null,
                },
            _ => null,
        };
        switch (holder)
        {
            case null:
                trail.Lose(store);
                break;
            case IDiscardSymbol:
                break;

            // A library, an override or whatever the reference points at gets the array, and not the member named.
            case IFieldSymbol { RefKind: not RefKind.None } or IFieldSymbol { ContainingType.IsTupleType: true }:
            case IPropertySymbol property when property.IsVirtual || property.BackingField() is null:
            case IFieldSymbol or IPropertySymbol when !sources.Declares(holder):
                trail.Hold(holder, store);
                trail.Doubt(store);
                break;
            default:
                trail.Hold(holder, store);
                break;
        }
    }
}
