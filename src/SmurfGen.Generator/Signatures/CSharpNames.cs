using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Core.Driver;

namespace SmurfGen.Generator.Signatures;

/// <summary>How names and types are spelled in generated C#.</summary>
internal static class CSharpNames
{
    // Users may have types of any name, so ours are written in full.
    public const string Bcl = "global::System";
    public const string Library = "global::SmurfGen";
    public const string Runtime = $"{Library}.Runtime";

    private static readonly HashSet<string> Members =
    [
        "StreamLength", "InputBits", "OutputBits", "OutputMin", "OutputMax", "MeanError", "MaxError", "MeanErrors",
        "MaxErrors", "Weights", "Thresholds", "Evaluate", "Encode", "EvaluateRaw", "Decode", "Expected", "Simulate",
        "Transform", "Machine", "StreamCore", "CoreMeanError", "VerilogModule", "Tables", "Data", "Quantise",
        "CheckCode",
        .. OutputLanguages.All.SelectMany(language => language.Files).Select(file => file.Constant),
    ];

    /// <summary>Whether the generated class has, or could have, a member of this name.</summary>
    public static bool IsMember(string name) => Members.Contains(name);

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None
            || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None
            ? "@" + name
            : name;

    public static string TypeOf(Scalar scalar) => scalar.Type switch
    {
        _ when scalar.Enum is { } type => type.Name,
        TypeCode.Boolean => "bool",
        TypeCode.UInt32 => "uint",
        TypeCode.Int64 => "long",
        TypeCode.Single => "float",
        TypeCode.Int16 => "short",
        TypeCode.UInt16 => "ushort",
        TypeCode.Int32 => "int",
        _ => scalar.Type.ToString().ToLowerInvariant(),
    };

    public static string TypeOf(Parameter parameter) => parameter.Holder switch
    {
        Holder.Value => TypeOf(parameter.Item),
        Holder.Array => TypeOf(parameter.Item) + "[]",
        _ => $"{Bcl}.{parameter.Holder}<{TypeOf(parameter.Item)}>",
    };

    /// <summary>
    /// A type of the user's. A namespace of theirs that is called SmurfGen is escaped, so that an extern alias passes
    /// it by.
    /// </summary>
    public static string FullNameOf(ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat).Replace(Library, "global::@SmurfGen");

    /// <summary>A value of a type, from a number that needs no brackets.</summary>
    public static string FromNumber(Scalar scalar, string number) => scalar.Type switch
    {
        TypeCode.Double => number,
        TypeCode.Boolean => $"{number} != 0",
        _ => $"({TypeOf(scalar)}){number}",
    };

    /// <summary>The number that a value of a type stands for.</summary>
    public static string ToNumber(Scalar scalar, string value) => scalar switch
    {
        { Type: TypeCode.Boolean } => $"({value} ? 1 : 0)",
        { Enum: not null } => $"({TypeOf(scalar with { Enum = null })}){value}",
        _ => value,
    };
}
