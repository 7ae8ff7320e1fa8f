using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Reading;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Fitting;

/// <summary>A method that can be fitted. It holds no symbols or locations, so unrelated edits leave it equal.</summary>
public sealed record AnnotatedMethod(Declaration Declaration, FitRequest Request)
{
    /// <summary>The saved design that it names, which is not in the request until the file has been found.</summary>
    public DesignReference? DesignReference { get; init; }
}

/// <summary>
/// What became of one method. There is a method if it could be read, and a design if it could then be fitted.
/// </summary>
public sealed record Compiled(AnnotatedMethod? Method, Design? Design, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>The method's first use of a member that a generated file declares.</summary>
    public Location? GeneratedUse { get; init; }

    /// <summary>The code that each of the function's instructions came from.</summary>
    public IReadOnlyList<SyntaxNode?>? Sites { get; init; }
}

/// <summary>
/// The one way from an annotated method to a design, for the generator, the analyzer and the command line.
/// </summary>
public static class FrontEnd
{
    public static bool IsAnnotated(IMethodSymbol method) =>
        Attributes.Find(method.GetAttributes(), Attributes.Approx) is not null;

    /// <summary>Reads a method without fitting it; null if that fails.</summary>
    public static AnnotatedMethod? Read(
        IMethodSymbol method, Compilation compilation, CancellationToken cancellation) =>
        Read(method, compilation, new Reporter(method.Name), cancellation).Method;

    /// <summary>
    /// Reads a method for a caller that has settings of its own to add, and so checks and fits it itself. Its module
    /// always quotes it.
    /// </summary>
    public static Compiled Open(
        IMethodSymbol method, Compilation compilation, bool checkName, CancellationToken cancellation)
    {
        var reporter = new Reporter(method.Name);
        (AnnotatedMethod? read, MethodReading? reading) =
            Read(method, compilation, reporter, cancellation, checkName, checkSettings: false);
        Declaration? quoted = read is null
            ? null
            : read.Declaration with
            {
                Module = read.Declaration.Module with { Source = DeclarationReader.Quote(method) },
            };
        return new Compiled(read is null ? null : read with { Declaration = quoted! }, null, reporter.Diagnostics)
        {
            Sites = reading?.Sites,
        };
    }

    /// <summary>Reads and fits a method, and explains whatever is wrong with it.</summary>
    public static Compiled Compile(
        IMethodSymbol method,
        Compilation compilation,
        IReadOnlyList<AdditionalText> files,
        CancellationToken cancellation)
    {
        var reporter = new Reporter(method.MethodKind == MethodKind.AnonymousFunction ? "lambda" : method.Name);
        (AnnotatedMethod? read, MethodReading? reading) = Read(method, compilation, reporter, cancellation);
        read = SavedDesigns.Resolve(read, files, (method, reporter), cancellation);
        Outcome? outcome = read is null ? null : FitCache.Get(read.Request, cancellation);
        outcome?.Problems.ToList().ForEach(problem => reporter.Report(method, problem, reading?.Sites));
        return new Compiled(read, outcome?.Design, reporter.Diagnostics) { GeneratedUse = reading?.GeneratedUse };
    }

    private static (AnnotatedMethod? Method, MethodReading? Reading) Read(
        IMethodSymbol method,
        Compilation compilation,
        Reporter reporter,
        CancellationToken cancellation,
        bool checkName = true,
        bool checkSettings = true)
    {
        method = method.PartialDefinitionPart ?? method;
        try
        {
            if (Attributes.Find(method.GetAttributes(), Attributes.Approx) is not { } approx
                || !SignatureReader.CheckPlace(method, reporter, cancellation))
            {
                return default;
            }

            SignatureReader.CheckParameters(method, reporter);
            EquatableArray<Parameter> parameters = Signature.Parameters(method);
            EquatableArray<Scalar> results = SignatureReader.Results(method, reporter);
            var attributes = new SettingsReader(method, approx, reporter);
            Settings settings = attributes.Read(parameters, results);
            DesignReference? reference = DesignReference.Of(approx);
            if (checkSettings && reference is null && !method.IsGenericMethod)
            {
                bool IsFloat(int input) => Parameter.Inputs(parameters)[input].IsFloat;
                foreach (Problem problem in SettingsCheck.Of(settings, results.Count, IsFloat))
                {
                    reporter.Report(method, problem);
                }
            }

            if (checkName)
            {
                ClassNames.Check(method, approx, Compiles, reporter);
            }

            if (reporter.Failed)
            {
                return default;
            }

            InputPort[] ports = [.. settings.Inputs.Select(input => input.Port).OfType<InputPort>()];
            MethodReading? reading =
                EmptyMethod.Is(method) ? null : MethodReader.Read(method, compilation, ports, cancellation);
            if (reading?.Refusal is { } refusal)
            {
                reporter.Report(Descriptors.UnsupportedCode, refusal.Location, refusal.Reason.TrimEnd('.'));
            }

            foreach (Refusal doubt in reading?.Doubts ?? [])
            {
                reporter.Report(Descriptors.DataMayChange, doubt.Location, doubt.Reason);
            }

            Declaration declaration = DeclarationReader.Read(
                method, approx, attributes.ReadReset(), settings.Protocol, parameters, results, compilation);
            if (reading is { Function: null } || reporter.Failed)
            {
                return default;
            }

            var request = new FitRequest(reading?.Function, settings);
            return (new AnnotatedMethod(declaration, request) { DesignReference = reference }, reading);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // An exception that escaped would take every other method's class with it.
            reporter.Report(Descriptors.InternalError, method.Locations[0], FitCache.Describe(exception).TrimEnd('.'));
            return default;
        }

        bool Compiles(IMethodSymbol other) =>
            Read(other, compilation, new Reporter(""), cancellation, checkName: false).Method is not null;
    }
}
