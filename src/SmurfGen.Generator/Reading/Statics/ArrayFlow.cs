using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Reading.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>Where one expression sends an array, or a value that holds one.</summary>
internal static class ArrayFlow
{
    private const int MaxNesting = 8;

    /// <summary>Whether code that has a value of this type can change array elements through it.</summary>
    public static bool ExposesElements(ITypeSymbol? type, int nesting = 0) => type switch
    {
        null or { TypeKind: TypeKind.Enum or TypeKind.Delegate or TypeKind.Error } => false,
        { SpecialType: SpecialType.System_String or SpecialType.System_Void } => false,
        { IsUnmanagedType: true, IsRefLikeType: false, TypeKind: not TypeKind.Pointer } => false,
        INamedTypeSymbol { Arity: 1 } view when IsReadOnlyView(view) && nesting < MaxNesting =>
            ExposesElements(view.TypeArguments[0], nesting + 1),
        _ => true,
    };

    /// <summary>Whether a variable, or a part of it, is assigned or lent for writing.</summary>
    public static bool IsWritten(IOperation variable) => variable.Parent switch
    {
        IAssignmentOperation assignment =>
            assignment.Target == variable || assignment is ISimpleAssignmentOperation { IsRef: true },
        IIncrementOrDecrementOperation or IAddressOfOperation => true,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } =>
            local.Symbol.RefKind == RefKind.Ref,
        IReturnOperation result => Returner(result) is { RefKind: RefKind.Ref },
        ITupleOperation or IConditionalOperation { IsRef: true } => IsWritten(variable.Parent),
        IMemberReferenceOperation part => IsStruct(variable.Type) && IsWritten(part),
        IInvocationOperation call => IsStruct(variable.Type) && !call.TargetMethod.IsReadOnly,
        _ => false,
    };

    /// <summary>Returns what may change the elements, or adds the symbols that come to hold them.</summary>
    public static IOperation? Trace(IOperation use, List<ISymbol> holders, Sources sources)
    {
        for (IOperation value = use; ExposesElements(value.Type) || value.Type is null; value = value.Parent!)
        {
            switch (value.Parent)
            {
                case IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation
                    or IPropertyReferenceOperation { Property.IsIndexer: true } when IsWritten(value.Parent):
                    return value.Parent.Parent;
                case IArrayElementReferenceOperation { Indices: [{ Type.Name: "Range" }] } when IsFlat(value.Type):
                    return null;
                case IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation or IFieldReferenceOperation
                    or IConversionOperation { OperatorMethod: null or { DeclaringSyntaxReferences: [] } }
                    or IPropertyReferenceOperation or IConditionalOperation or ICoalesceOperation
                    or ISwitchExpressionArmOperation or ISwitchExpressionOperation or ITupleOperation
                    or IArrayInitializerOperation or IArrayCreationOperation:
                    continue;
                case IArgumentOperation { Parameter: { } parameter, Parent: { } call }
                    when !sources.Declares(parameter):
                    if (call is IInvocationOperation { TargetMethod.Name: "AsSpan" })
                    {
                        return Trace(call, holders, sources);
                    }

                    return OnlyReads(parameter) && (IsFlat(use.Type) || !ExposesElements(call.Type)) ? null : call;
                case IInvocationOperation { TargetMethod.Name: "Slice" } call when !sources.Declares(call.TargetMethod):
                    continue;
                case IInvocationOperation call when sources.Declares(call.TargetMethod):
                    return AddFields(value.Type, holders) ? null : call;
                case IInvocationOperation call:
                    bool copies = call.TargetMethod.Name is "Clone" or "CopyTo" or "TryCopyTo" or "ToArray";
                    bool writes = call.TargetMethod.Name
                        is "SetValue" or "Initialize" or "Fill" or "Clear" or "GetPinnableReference";
                    return writes || (copies && !IsFlat(value.Type)) ? call : null;
                case { } parent when parent.IsSpread() && IsFlat(value.Type):
                    return null;
                case { } parent when parent.IsSpread() || parent.IsCollectionExpression():
                    continue;
                case IConditionalAccessOperation access when access.Operation == value:
                    return access.WhenNotNull.Descendants().OfType<IConditionalAccessInstanceOperation>()
                        .Select(instance => Trace(instance, holders, sources))
                        .FirstOrDefault(write => write is not null);
                case IConditionalAccessOperation:
                    continue;
                default:
                    return Store(value, holders) ? null : value.Parent;
            }
        }

        return null;
    }

    /// <summary>Whether the value ends its journey harmlessly, or in symbols whose uses can be found.</summary>
    private static bool Store(IOperation value, List<ISymbol> holders)
    {
        switch (value.Parent)
        {
            case null or IInvalidOperation or INameOfOperation or IBinaryOperation or IInterpolationOperation
                or IExpressionStatementOperation or ILockOperation:
            case IAssignmentOperation assignment when assignment.Target == value:
                return true;
            case IIsPatternOperation test:
                return !test.Pattern.DescendantsAndSelf().Any(pattern => pattern
                    is IDeclarationPatternOperation or IRecursivePatternOperation { DeclaredSymbol: not null }
                    or IListPatternOperation { DeclaredSymbol: not null });
            case IForEachLoopOperation loop:
                holders.AddRange(loop.Locals.Where(local => ExposesElements(local.Type)));
                return loop.Locals.All(local => local.RefKind != RefKind.Ref);
            case IArgumentOperation { Parameter: { ContainingSymbol: IMethodSymbol callee } parameter }:
                holders.Add(
                    (callee.OriginalDefinition.PartialImplementationPart ?? callee).Parameters[parameter.Ordinal]);
                holders.AddRange(
                    callee.ContainingType.GetMembers(parameter.Name).Where(_ => callee.IsPrimaryConstructor()));
                return callee is { IsVirtual: false, IsAbstract: false, IsOverride: false, IsExtern: false };
            case IReturnOperation result when Returner(result) is { } method:
                holders.Add(method.AssociatedSymbol ?? method);

                // Calls through a base type, an interface or an indexer do not name the method.
                return method is { IsOverride: false, AssociatedSymbol: not IPropertySymbol { IsIndexer: true } }
                    && (method.IsStatic || method.ContainingType.AllInterfaces.IsEmpty)
                    && method.MethodKind is MethodKind.Ordinary or MethodKind.LocalFunction or MethodKind.PropertyGet;
            default:
                ISymbol? holder = Holder(value.Parent);
                holders.AddRange(holder is null ? [] : [holder]);
                return holder is not null;
        }
    }

    private static ISymbol? Holder(IOperation store) => store switch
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
                _ => null,
            },
        _ => null,
    };

    /// <summary>A struct's own methods reach its arrays through its members, so those are followed instead.</summary>
    private static bool AddFields(ITypeSymbol? type, List<ISymbol> holders)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Struct } owner)
        {
            return false;
        }

        holders.AddRange(owner.GetMembers().OfType<IFieldSymbol>()
            .Where(field => !field.IsStatic && ExposesElements(field.Type))
            .Select(field => field.AssociatedSymbol ?? field));
        holders.AddRange(owner.InstanceConstructors.Where(constructor => constructor.IsPrimaryConstructor())
            .SelectMany(constructor => constructor.Parameters));
        return true;
    }

    private static bool OnlyReads(IParameterSymbol parameter) =>
        parameter.Type.SpecialType == SpecialType.System_Object
        || (parameter.Type is INamedTypeSymbol view && IsReadOnlyView(view))
        || parameter.Name is "sourceArray" or "source" or "src" or "coefficients"
        || parameter.ContainingType.SpecialType == SpecialType.System_String
        || parameter.ContainingType.Name is "ReadOnlySpan" or "ReadOnlyMemory" or "ImmutableArray"
            or "Console" or "Assert"
        || parameter.ContainingSymbol.Name is "BinarySearch" or "IndexOf" or "LastIndexOf" or "FindIndex" or "Exists"
            or "TrueForAll" or "ConvertAll" or "AsReadOnly";

    private static bool IsReadOnlyView(INamedTypeSymbol type) =>
        type.Name is "ReadOnlySpan" or "ReadOnlyMemory" or "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection"
            or "ImmutableArray";

    /// <summary>Whether a copy of the elements shares nothing with them.</summary>
    private static bool IsFlat(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => !ExposesElements(array.ElementType),
        INamedTypeSymbol { Name: "Span", Arity: 1 } span => !ExposesElements(span.TypeArguments[0]),
        _ => false,
    };

    private static bool IsStruct(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None };

    private static IMethodSymbol? Returner(IReturnOperation result) =>
        result.SemanticModel?.GetEnclosingSymbol(result.Syntax.SpanStart) as IMethodSymbol;
}
