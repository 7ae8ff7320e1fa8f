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

    /// <summary>What turns a double into a type.</summary>
    public static string CastTo(Scalar scalar) => scalar.Type == TypeCode.Double ? "" : $"({TypeOf(scalar)})";
}
