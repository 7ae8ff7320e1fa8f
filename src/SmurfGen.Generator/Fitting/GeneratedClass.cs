using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Emit;
using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Fitting;

/// <summary>
/// A method's class, and how it stands in the final compilation, which alone has every generator's output.
/// </summary>
internal static class GeneratedClass
{
    public static string Text(AnnotatedMethod method, Design design, CancellationToken cancellation)
    {
        Declaration declaration = method.Declaration;
        Samples? samples = method.Request.Function is { } function
            ? Samples.Of(
                function,
                EnumGaps.MemberPoints(declaration.Inputs, [.. design.Circuit.Inputs.Select(input => input.Port)]),
                i => declaration.Results[i].IsFloat,
                cancellation)
            : null;
        return ClassWriter.Write(declaration, design, samples);
    }

    /// <summary>For a method that can be fitted but has no class, the generated code that is to blame.</summary>
    public static IReadOnlyList<Diagnostic> Explain(
        IMethodSymbol method, Compiled compiled, Compilation compilation, CancellationToken cancellation)
    {
        var reporter = new Reporter(method.Name);
        if (FileOf(method, compiled) is not null)
        {
            return [];
        }

        if (GeneratedCode.Holds(method.Locations[0]))
        {
            reporter.Report(
                Descriptors.UnsupportedPlace, method.Locations[0], "in generated code, which generators cannot see");
            return reporter.Diagnostics;
        }

        IEnumerable<AttributeData> attributes = method.GetAttributes().Concat(method.GetReturnTypeAttributes())
            .Concat(method.Parameters.SelectMany(parameter => parameter.GetAttributes()))
            .Where(attribute => Attributes.Is(attribute.AttributeClass, attribute.AttributeClass?.Name ?? ""));
        foreach (Location argument in GeneratedCode.Arguments(attributes, compilation, cancellation))
        {
            reporter.Report(
                Descriptors.InvalidSetting,
                argument,
                "a setting uses generated code, which source generators cannot see",
                "Write the value out, or share a constant of your own");
        }

        if (compiled.GeneratedUse is { } use)
        {
            reporter.Report(Descriptors.UnsupportedCode, use, Refusals.Generated.TrimEnd('.'));
        }

        return reporter.Diagnostics;
    }

    /// <summary>
    /// Reports a class that is not what the method now gives. Texts are compared, not functions, so generated code that
    /// changes no result is allowed.
    /// </summary>
    public static IReadOnlyList<Diagnostic> Verify(
        IMethodSymbol method, Compiled compiled, CancellationToken cancellation)
    {
        var reporter = new Reporter(method.Name);
        if (FileOf(method, compiled) is not { } file)
        {
            reporter.Report(Descriptors.NotAsFitted, method.Locations[0], "could not be compiled by the generator");
        }
        else if (file.GetText(cancellation).ToString() != Text(compiled.Method!, compiled.Design!, cancellation))
        {
            reporter.Report(
                Descriptors.NotAsFitted, method.Locations[0], "is not the function that its circuit was fitted to");
        }

        return reporter.Diagnostics;
    }

    private static SyntaxTree? FileOf(IMethodSymbol method, Compiled compiled)
    {
        Declaration declaration = compiled.Method!.Declaration;
        string name = ClassWriter.FileName(declaration);
        return method.ContainingType.GetTypeMembers(declaration.ClassName).SelectMany(type => type.Locations)
            .Select(location => location.SourceTree)
            .FirstOrDefault(tree => tree?.FilePath.EndsWith(name, StringComparison.Ordinal) == true);
    }
}
