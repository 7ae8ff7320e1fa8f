using Microsoft.CodeAnalysis;

namespace SmurfGen.Generator.Diagnostics;

/// <summary>
/// Every diagnostic. Each has a page in docs/diagnostics, and argument 0 of each is the method's name.
/// </summary>
public static class Descriptors
{
    private const string Category = "SmurfGen";
    private const string Help = "docs/diagnostics/";

    public static readonly DiagnosticDescriptor Arity = new(
        "SMURF001",
        "Unsupported number of inputs",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF001.md");

    public static readonly DiagnosticDescriptor NotStatic = new(
        "SMURF002",
        "The method must be static",
        "'{0}' is sampled at build time, when there is no instance to call it on. Make it static.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF002.md");

    public static readonly DiagnosticDescriptor NotPartial = new(
        "SMURF003",
        "The containing type must be partial",
        "The class generated for '{0}' goes inside '{1}'. Declare '{1}' partial.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF003.md");

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "SMURF004",
        "Unsupported parameter or return type",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF004.md");

    public static readonly DiagnosticDescriptor InvalidSetting = new(
        "SMURF005",
        "A setting is out of range",
        "On '{0}', {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF005.md");

    public static readonly DiagnosticDescriptor TooManyWeights = new(
        "SMURF006",
        "Too many weights",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF006.md");

    public static readonly DiagnosticDescriptor UnsupportedCode = new(
        "SMURF007",
        "Code that cannot be evaluated at build time",
        "'{0}' cannot be compiled. {1}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF007.md");

    public static readonly DiagnosticDescriptor NotFinite = new(
        "SMURF008",
        "The function is not finite in its domain",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF008.md");

    public static readonly DiagnosticDescriptor EvaluationFailed = new(
        "SMURF009",
        "The function throws or takes too long",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF009.md");

    public static readonly DiagnosticDescriptor UnusableName = new(
        "SMURF010",
        "The generated class needs another name",
        "The class generated for '{0}' cannot be called '{1}', because {2}. Set Name = \"{3}\" or another free name.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF010.md");

    public static readonly DiagnosticDescriptor TargetMissed = new(
        "SMURF011",
        "A target was not reached",
        "For '{0}', {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF011.md");

    public static readonly DiagnosticDescriptor PoorFit = new(
        "SMURF012",
        "The circuit fits poorly",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Warning, true, helpLinkUri: Help + "SMURF012.md");

    public static readonly DiagnosticDescriptor Oversized = new(
        "SMURF030",
        "The circuit is very large",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Warning, true, helpLinkUri: Help + "SMURF030.md");

    public static readonly DiagnosticDescriptor Uncut = new(
        "SMURF031",
        "The function cannot be cut into blocks",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF031.md");

    public static readonly DiagnosticDescriptor UnsupportedPlace = new(
        "SMURF013",
        "No class can be generated here",
        "'{0}' is {1}, so no class can be generated beside it. "
            + "Move the function to a static method of an ordinary partial type.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF013.md");

    public static readonly DiagnosticDescriptor InternalError = new(
        "SMURF014",
        "SmurfGen failed",
        "SmurfGen failed on '{0}' with {1}. "
            + "This is a fault in SmurfGen: please report it with the method and its settings.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF014.md");

    public static readonly DiagnosticDescriptor DataMayChange = new(
        "SMURF017",
        "Static data may change after the build",
        "The circuit for '{0}' is fitted to the first values of {1}. "
            + "Let that code work on a copy or a ReadOnlySpan, or pass the values as parameters.",
        Category, DiagnosticSeverity.Warning, true, helpLinkUri: Help + "SMURF017.md");

    public static readonly DiagnosticDescriptor NotAsFitted = new(
        "SMURF018",
        "Another generator changes the method",
        "'{0}' {1}. Source generators cannot see each other's output, "
            + "so move what it needs from generated code into an ordinary file.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF018.md",
        customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor DesignNotFound = new(
        "SMURF025",
        "The saved design was not found",
        "The design of '{0}', '{1}', {2}. {3}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF025.md");

    public static readonly DiagnosticDescriptor BadDesign = new(
        "SMURF026",
        "The saved design cannot be read",
        "The design of '{0}' cannot be read. {1}: {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF026.md");

    public static readonly DiagnosticDescriptor Contradiction = new(
        "SMURF027",
        "A setting contradicts the saved design",
        "On '{0}', {1}. {2}, with SaveDesign = true in place of Design.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF027.md");

    public static readonly DiagnosticDescriptor Drifted = new(
        "SMURF028",
        "The method does not match the saved design",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "SMURF028.md");

    public static readonly IReadOnlyList<DiagnosticDescriptor> All =
    [
        Arity, NotStatic, NotPartial, UnsupportedType, InvalidSetting, TooManyWeights, UnsupportedCode, NotFinite,
        EvaluationFailed, UnusableName, TargetMissed, PoorFit, UnsupportedPlace, InternalError, DataMayChange,
        NotAsFitted, DesignNotFound, BadDesign, Contradiction, Drifted, Oversized, Uncut,
    ];
}
