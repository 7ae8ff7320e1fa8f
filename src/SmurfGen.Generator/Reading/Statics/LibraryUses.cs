using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>What is known of how members without source treat an array.</summary>
internal static class LibraryUses
{
    /// <summary>Whether the member only looks at the argument or makes text of it, and keeps nothing.</summary>
    public static bool Inspects(IParameterSymbol parameter) => !IsDestination(parameter)
        && (parameter.ContainingType.FullName(), parameter.ContainingSymbol.Name)
        is ("System.String" or "System.Console" or "System.Text.StringBuilder" or "System.IO.TextWriter"
            or "System.IO.StreamWriter" or "System.Convert" or "System.HashCode" or "System.Object" or "System.GC"
            or "System.Diagnostics.Debug" or "System.Diagnostics.Trace" or "System.ArgumentNullException"
            or "Microsoft.Extensions.Logging.LoggerExtensions", not ("TryToBase64Chars" or "ToBase64CharArray"))
        or ("System.Text.Json.JsonSerializer", "Serialize" or "SerializeToUtf8Bytes")
        or ("System.ArgumentOutOfRangeException", _) or (_, "AppendFormatted");

    /// <summary>Whether the member leaves the elements alone. It may return them, or hand them to a callback.</summary>
    public static bool OnlyReads(IParameterSymbol parameter) =>
        Exposures.IsReadOnly(parameter.OriginalDefinition.Type)
        || parameter.Type.SpecialType == SpecialType.System_Collections_IEnumerable
        || (!IsDestination(parameter) && (parameter.ContainingType.FullName(), parameter.ContainingSymbol.Name)
            is ("System.ReadOnlySpan" or "System.ReadOnlyMemory" or "System.Collections.Immutable.ImmutableArray", _)
            or ("System.Array", "Copy" or "ConstrainedCopy" or "BinarySearch" or "IndexOf" or "LastIndexOf" or "Exists"
                or "Find" or "FindAll" or "FindIndex" or "FindLast" or "FindLastIndex" or "TrueForAll" or "ForEach"
                or "ConvertAll" or "AsReadOnly")
            or ("System.MemoryExtensions", "CopyTo" or "BinarySearch" or "IndexOf" or "LastIndexOf" or "Contains"
                or "SequenceEqual" or "ToImmutableArray")
            or ("System.Linq.Enumerable", _) or ("System.Buffer", "BlockCopy")
            or ("MathNet.Numerics.Polynomial", "Evaluate" or ".ctor")
            or ("Xunit.Assert" or "NUnit.Framework.Assert", _)
            or ("Microsoft.VisualStudio.TestTools.UnitTesting.Assert", _));

    /// <summary>Whether the signature suggests a read, so that the call deserves a warning and not an error.</summary>
    public static bool SeemsToRead(IParameterSymbol parameter) =>
        parameter.Type.SpecialType == SpecialType.System_Object
        || Exposures.IsReadOnly(parameter.Type)
        || parameter.Name is "sourceArray" or "source" or "src" or "coefficients"
        || parameter.ContainingType.Name is "String" or "ReadOnlySpan" or "ReadOnlyMemory" or "ImmutableArray"
            or "Console" or "Assert"
        || parameter.ContainingSymbol.Name is "BinarySearch" or "IndexOf" or "LastIndexOf" or "FindIndex" or "Exists"
            or "TrueForAll" or "ConvertAll" or "AsReadOnly";

    public static bool IsDestination(IParameterSymbol parameter) =>
        parameter.Name is "destination" or "destinationArray" or "dst"
        || parameter.RefKind is RefKind.Ref or RefKind.Out;

    /// <summary>Whether the member can make a read-only reference, span or array writable.</summary>
    public static bool IsUnsafe(IParameterSymbol parameter) =>
        parameter.ContainingType?.Name is "Unsafe" or "MemoryMarshal" or "ImmutableCollectionsMarshal"
        && parameter.ContainingSymbol is IMethodSymbol method
        && (method.RefKind == RefKind.Ref || method.ReturnType.CanHoldArray() || method.Name == "TryGetArray");

    /// <summary>Whether the result may be the very sequence that was passed in.</summary>
    public static bool ReturnsItsInput(ISymbol method) =>
        method.Name is "AsEnumerable" or "Cast" or "IsType" or "IsAssignableFrom";

    /// <summary>Whether the result holds only what the one callback returns.</summary>
    public static bool Projects(IMethodSymbol method) => method.Parameters.Length == 2
        && (method.ContainingType.FullName(), method.Name)
        is ("System.Linq.Enumerable", "Select" or "SelectMany") or ("System.Array", "ConvertAll");

    public static bool WritesReceiver(IMethodSymbol method) =>
        method.Name is "SetValue" or "Initialize" or "Fill" or "Clear" or "GetPinnableReference";

    /// <summary>Whether a member of an array, a span or a collection leaves the arrays in it alone.</summary>
    public static bool OnlyReadsReceiver(IMethodSymbol method) =>
        method.ContainingNamespace.FullName().Split('.')[0] == nameof(System) && method.Name
        is "Clone" or "CopyTo" or "TryCopyTo" or "ToArray" or "GetLength" or "GetLongLength" or "GetLowerBound"
        or "GetUpperBound" or "GetValue" or "GetValueOrDefault" or "ToString" or "Equals" or "GetHashCode" or "GetType"
        or "GetEnumerator" or "MoveNext" or "Dispose" or "Contains" or "ContainsKey" or "IndexOf" or "ForEach"
        or "Add" or "Remove" or "AsSpan" or "AsMemory";
}
