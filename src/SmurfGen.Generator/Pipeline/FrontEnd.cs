using Microsoft.CodeAnalysis;
using SmurfGen.Core;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Reading;

namespace SmurfGen.Generator.Pipeline;

/// <summary>A method that can be fitted. It holds no symbols or locations, so unrelated edits leave it equal.</summary>
public sealed record Target(Declaration Declaration, FitRequest Request);

/// <summary>
/// What became of one method. There is a target if it could be read, and a design if it could then be fitted.
/// </summary>
public sealed record Compiled(Target? Target, Design? Design, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>
/// The one way from an annotated method to a design, for the generator, the analyzer and the command line.
/// </summary>
public static class FrontEnd
{
    public static bool IsAnnotated(IMethodSymbol method) =>
        Attributes.Find(method.GetAttributes(), Attributes.Approx) is not null;

    /// <summary>Reads a method without fitting it; null if that fails.</summary>
    public static Target? Read(IMethodSymbol method, Compilation compilation, CancellationToken cancellation) =>
        Read(method, compilation, new Reporter(method.Name), cancellation).Target;

    /// <summary>Reads and fits a method, and explains whatever is wrong with it.</summary>
    public static Compiled Compile(IMethodSymbol method, Compilation compilation, CancellationToken cancellation)
    {
        var reporter = new Reporter(method.MethodKind == MethodKind.AnonymousFunction ? "lambda" : method.Name);
        (Target? target, Location? generatedUse) = Read(method, compilation, reporter, cancellation);
        Outcome? outcome = target is null ? null : FitCache.Get(target.Request, cancellation);
        if (target is not null)
        {
            OutcomeDiagnostics.Report(
                reporter, method.Locations[0], target.Declaration, target.Request.Settings, outcome!);

            // Analyzers see what generators wrote, and generators do not; the missing class would be a mystery.
            if (outcome is Outcome.Success && generatedUse is not null
                && method.ContainingType.GetTypeMembers(target.Declaration.ClassName).IsEmpty)
            {
                reporter.Report(
                    Descriptors.UnsupportedCode,
                    generatedUse,
                    "It uses generated code, which source generators cannot see. "
                        + "Call the original method, or write the value out");
            }
        }

        return new Compiled(target, (outcome as Outcome.Success)?.Design, reporter.Diagnostics);
    }

    private static (Target? Target, Location? GeneratedUse) Read(
        IMethodSymbol method,
        Compilation compilation,
        Reporter reporter,
        CancellationToken cancellation,
        bool checkName = true)
    {
        method = method.PartialDefinitionPart ?? method;
        try
        {
            if (Attributes.Find(method.GetAttributes(), Attributes.Approx) is not { } approx
                || !SignatureReader.CheckPlace(method, reporter, cancellation))
            {
                return default;
            }

            EquatableArray<Scalar> parameters = SignatureReader.Parameters(method, reporter);
            EquatableArray<Scalar> results = SignatureReader.Results(method, reporter);
            Settings settings =
                new SettingsReader(method, approx, reporter).Read(results.Any(result => result.IsFloat));
            if (checkName)
            {
                ClassNames.Check(method, approx, Compiles, reporter);
            }

            if (reporter.Failed)
            {
                return default;
            }

            MethodReading reading = MethodReader.Read(method, compilation, cancellation);
            if (reading.Refusal is { } refusal)
            {
                reporter.Report(Descriptors.UnsupportedCode, refusal.Location, refusal.Reason.TrimEnd('.'));
            }

            if (reading.Function is null)
            {
                return default;
            }

            Declaration declaration = DeclarationReader.Read(method, approx, parameters, results);
            return (new Target(declaration, new FitRequest(reading.Function, settings)), reading.GeneratedUse);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // An exception that escaped would take every other method's class with it.
            reporter.Report(Descriptors.InternalError, method.Locations[0], FitCache.Describe(exception).TrimEnd('.'));
            return default;
        }

        bool Compiles(IMethodSymbol other) =>
            Read(other, compilation, new Reporter(""), cancellation, checkName: false).Target is not null;
    }
}
