using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// Lets guards build messages for their throw helpers. No number can be got out of a string, so the text is never
/// made, and only the side effects of its parts are kept.
/// </summary>
internal static class MessageText
{
    public static bool TryLower(Frame frame, IOperation operation)
    {
        if (operation.Type?.SpecialType != SpecialType.System_String || !IsText(frame, operation))
        {
            return false;
        }

        foreach (IOperation part in operation.ChildOperations)
        {
            KeepEffects(frame, part);
        }

        return true;
    }

    public static void KeepEffects(Frame frame, IOperation part)
    {
        bool isWrapper = part is IInterpolatedStringContentOperation or IArgumentOperation or IArrayCreationOperation
            or IArrayInitializerOperation or IConversionOperation { OperatorMethod: null }
            or IInterpolatedStringHandlerCreationOperation or IInterpolatedStringAdditionOperation
            || part.IsCollectionExpression();
        bool isHandler = part is IObjectCreationOperation { Parent: IInterpolatedStringHandlerCreationOperation }
            or IInvocationOperation { Parent: IInterpolatedStringAppendOperation } or IInterpolatedStringOperation;
        if (isWrapper || isHandler)
        {
            foreach (IOperation child in part.ChildOperations)
            {
                KeepEffects(frame, child);
            }
        }
        else if (!Expressions.IsQuiet(part) && part.Type?.Name != "CultureInfo"
            && part is not (IInstanceReferenceOperation or IInterpolatedStringHandlerArgumentPlaceholderOperation))
        {
            frame.Expressions.Read(part);
        }
    }

    private static bool IsText(Frame frame, IOperation operation) => operation switch
    {
        IInterpolatedStringOperation or IBinaryOperation { OperatorMethod: null } => true,
        IFieldReferenceOperation { Instance: null } => true,
        IPropertyReferenceOperation { Instance: null } => true,
        IInvocationOperation { TargetMethod: var method } => !frame.Sources.Declares(method)
            && method.Parameters.All(parameter => parameter.Type.TypeKind != TypeKind.Delegate)
            && (method.Name is "ToString" or "Invariant"
                || method.ContainingType.SpecialType == SpecialType.System_String),
        _ => false,
    };
}
