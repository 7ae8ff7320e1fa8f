using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace SmurfGen.Generator.Symbols;

/// <summary>Ends a reading. Without a refusal, the code has an error that the compiler reports.</summary>
internal sealed class RefusalException(Refusal? refusal) : Exception(refusal?.Reason)
{
    public Refusal? Refusal { get; } = refusal;
}

/// <summary>Every reason to refuse a method, with its cure.</summary>
internal static class Refusals
{
    public const string TooDeep = "Its code is nested too deeply to read. Split it into statements or helper methods.";

    public const string Generated =
        "It uses generated code, which source generators cannot see. Call the original method, or write the value out.";

    private const string Rewrite = "Rewrite it with arithmetic, arrays, loops and static helper methods.";

    public static string Unexpected(Exception exception) =>
        $"Reading it failed with {exception.GetType().Name}, which is a fault in SmurfGen. "
        + "Simplify the method, and please report it.";

    public static RefusalException Broken() => new(null);

    public static RefusalException Construct(IOperation operation) => At(operation.Syntax, operation switch
    {
        ITryOperation =>
            "A try statement cannot be evaluated, because any exception ends the evaluation. "
            + "Test for the condition with 'if' instead.",
        ILockOperation or IUsingOperation or IUsingDeclarationOperation =>
            "'lock' and 'using' act on state outside the method. Move the arithmetic to a method without them.",
        IReturnOperation => "An iterator cannot be evaluated. Fill an array and return that instead.",
        _ => $"{Quote(operation.Syntax)} is not supported at build time. {Rewrite}",
    });

    public static RefusalException Type(SyntaxNode at, ITypeSymbol type) => At(at, type switch
    {
        { SpecialType: SpecialType.System_Decimal } => "Decimal arithmetic is not supported. Use double instead.",
        { SpecialType: SpecialType.System_IntPtr or SpecialType.System_UIntPtr } =>
            $"The width of '{Name(type)}' depends on the process that runs it. Use int or long instead.",
        { SpecialType: SpecialType.System_String or SpecialType.System_Object } =>
            $"A value of type '{Name(type)}' can only be passed on to an exception. "
            + "Use a number, a bool or an enum instead.",
        ITypeParameterSymbol =>
            $"The result may depend on '{type.Name}', but one circuit serves every type argument. "
            + "Use a fixed type instead.",
        _ => $"Values of type '{Name(type)}' cannot be evaluated at build time. "
            + "Use numbers, tuples, arrays, spans or a plain struct declared in this project.",
    });

    public static RefusalException Conversion(SyntaxNode at, ITypeSymbol from, ITypeSymbol to) => At(
        at,
        $"The conversion from '{Name(from)}' to '{Name(to)}' is not supported here. "
        + "Cast the value explicitly in a statement of its own, or use one type throughout.");

    public static RefusalException NotASequence(SyntaxNode at, ITypeSymbol type) =>
        At(at, $"'{Name(type)}' cannot be enumerated or sliced at build time. Use an array or a span.");

    public static RefusalException NoSource(SyntaxNode at, ISymbol member) => At(
        at,
        member.ContainingType?.Name == nameof(Enumerable)
            ? $"This use of LINQ's {member.Name} cannot be evaluated at build time. Write it as a loop over an array."
            : $"'{Name(member)}' has no source in this project and is not a pure function that SmurfGen knows. "
                + "Remove it, pass its value as a parameter, or write its formula in a static helper in this project.");

    public static RefusalException NoBody(SyntaxNode at, ISymbol member) =>
        At(at, $"'{Name(member)}' has no C# body to evaluate. Write its formula in this project.");

    public static RefusalException Intercepted(SyntaxNode at) => At(
        at,
        $"An interceptor replaces the call {Quote(at)}. Call the method that should run, or turn the interceptor off.");

    public static RefusalException Mutable(SyntaxNode at, ISymbol member) => At(
        at,
        $"'{Name(member)}' can change while the program runs, but the circuit is fixed at build time. "
        + (member is IPropertySymbol ? "Make it a get-only auto-property" : "Make it const or static readonly")
        + ", or pass it as a parameter.");

    public static RefusalException Written(SyntaxNode at, ISymbol field, SyntaxNode write) => At(
        at,
        $"'{Name(field)}' may be changed by {Cite(write)}, but the circuit is fixed at build time. "
        + "Let that code work on a copy or a ReadOnlySpan, or pass the values as parameters.");

    public static Refusal Doubted(SyntaxNode at, ISymbol field, SyntaxNode use) =>
        new(at.GetLocation(), $"'{Name(field)}', but {Cite(use)} cannot be shown to leave it unchanged");

    public static RefusalException InitialiserCycle(SyntaxNode at, ISymbol field) => At(
        at,
        $"The value of '{Name(field)}' depends on types that initialise each other, and so on which is used first. "
        + "Move the fields into one type, or make them const.");

    public static RefusalException TooLarge(SyntaxNode at) => At(
        at,
        "It expands to too many methods or too large a type. "
        + "Check that no generic method calls itself with ever larger types.");

    public static RefusalException TooDeeplyNested(SyntaxNode at) => At(at, TooDeep);

    private static RefusalException At(SyntaxNode at, string reason) => new(new Refusal(at.GetLocation(), reason));

    private static string Name(ISymbol symbol) =>
        symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat);

    private static string Cite(SyntaxNode node) =>
        $"{Quote(node)} in {Path.GetFileName(node.GetLocation().GetMappedLineSpan().Path)}";

    private static string Quote(SyntaxNode node)
    {
        const int Longest = 40;
        string line = node.ToString().Split('\r', '\n')[0];
        bool whole = line.Length == node.Span.Length && line.Length <= Longest;
        return whole ? $"'{line}'" : $"'{line.Substring(0, Math.Min(line.Length, Longest))}...'";
    }
}
