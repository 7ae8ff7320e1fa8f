using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>Whether one mention of a variable changes it, or a part of it.</summary>
internal static class VariableUse
{
    private const int MaxCalls = 4;

    /// <summary>Whether it is assigned or lent for writing.</summary>
    public static bool IsWritten(IOperation variable) => variable.Parent switch
    {
        IAssignmentOperation assignment =>
            assignment.Target == variable || assignment is ISimpleAssignmentOperation { IsRef: true },
        IIncrementOrDecrementOperation or IAddressOfOperation => true,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local } =>
            local.Symbol.RefKind == RefKind.Ref,
        IReturnOperation result => result.EnclosingMethod() is { RefKind: RefKind.Ref },
        ITupleOperation or IConditionalOperation { IsRef: true } => IsWritten(variable.Parent),
        IMemberReferenceOperation part => IsStruct(variable.Type) && IsWritten(part),
        IInvocationOperation call => IsStruct(variable.Type) && !call.TargetMethod.IsReadOnly,
        _ => false,
    };

    /// <summary>Whether it is written, or lent without a word to code that cannot be shown to leave it alone.</summary>
    public static bool MayBeWritten(IOperation variable, Sources sources, int calls = MaxCalls)
    {
        bool Changes(ISymbol? member) => ChangesReceiver(
            (member as IPropertySymbol)?.GetMethod ?? member as IMethodSymbol, variable.Type, sources, calls);
        return variable.Parent switch
        {
            IInvocationOperation call => Changes(call.TargetMethod),
            _ when IsWritten(variable) => true,
            IPropertyReferenceOperation part => Changes(part.Property)
                || (part.Property.ContainingType.IsExtensionBlock() && IsWritten(part)),
            IFieldReferenceOperation part => IsStruct(variable.Type) && MayBeWritten(part, sources, calls),
            IConditionalOperation { IsRef: true } choice => MayBeWritten(choice, sources, calls),
            IImplicitIndexerReferenceOperation part when part.Instance == variable && IsStruct(variable.Type) =>
                Changes(part.IndexerSymbol) || Changes(part.LengthSymbol) || IsWritten(part),
            IConversionOperation { Parent: IForEachLoopOperation } when IsStruct(variable.Type) =>
                variable.Type!.GetMembers(WellKnownMemberNames.GetEnumeratorMethodName).Any(Changes),
            IArgumentOperation { Parameter: { RefKind: not RefKind.None } parameter } =>
                LibraryUses.IsUnsafe(parameter),
            _ => false,
        };
    }

    private static bool ChangesReceiver(IMethodSymbol? method, ITypeSymbol? receiver, Sources sources, int calls)
    {
        if (method is null || !sources.Declares(method))
        {
            return false;
        }

        if (sources.ExtensionReceiver(method.OriginalDefinition) is { } parameter)
        {
            return parameter.RefKind == RefKind.Ref;
        }

        if (!IsStruct(receiver) || method.IsReadOnly)
        {
            return false;
        }

        return calls == 0
            || sources.Declaration(method.PartialImplementationPart ?? method) is not { } declaration
            || sources.Model(declaration).GetOperation(declaration, sources.Cancellation) is not { } body
            || body.Descendants().Any(part => IsSelf(part) && MayBeWritten(part, sources, calls - 1));
    }

    private static bool IsSelf(IOperation operation) =>
        operation is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
        || (operation is IParameterReferenceOperation reference
            && reference.Parameter.ContainingSymbol.IsPrimaryConstructor());

    private static bool IsStruct(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None };
}
