using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Generator.Fitting;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Formulas;

namespace SmurfGen.Tool.Loading;

/// <summary>Reads a formula, by way of C#, so that it gives the very circuit that the same method would.</summary>
internal static class FormulaSource
{
    private const string Title = "The formula";

    /// <summary>
    /// A formula that uses no other names than a saved design's <paramref name="inputs"/> takes those.
    /// </summary>
    public static Source Read(
        Request request, Terminal terminal, CancellationToken cancellation, IReadOnlyList<string>? inputs = null)
    {
        if (request.Methods.Count + request.Defines.Count > 0)
        {
            throw ToolException.Usage("--method and --define apply to .cs files only. Leave them out for a formula.");
        }

        Formula formula = FormulaParser.Parse(request.Sources[0]);
        if (inputs is not null && formula.Inputs.All(inputs.Contains) && inputs.All(SyntaxFacts.IsValidIdentifier))
        {
            formula = formula with { Inputs = inputs };
        }

        formula.Warnings.ToList().ForEach(terminal.Report);
        string? problem = formula.Inputs.Count == 0 ? "has no input. Use a variable such as x; e and pi are constants"
            : formula.Inputs.Count > Limits.MaxCircuitInputs
                ? $"has {formula.Inputs.Count} inputs ({string.Join(", ", formula.Inputs)}), "
                    + $"but a circuit takes at most {Limits.MaxCircuitInputs}. Split it in two"
            : formula.Results.Count > Limits.MaxOutputs ? $"has over {Limits.MaxOutputs} results. Split it in two"
            : null;
        if (problem is not null)
        {
            throw new ToolException($"The formula {problem}.");
        }

        Compiled opened = Open(formula, cancellation);
        return new Source(
            Title,
            opened.Method!.Request.Reference!,
            new Settings([.. formula.Inputs.Select(_ => new InputSettings())]),
            new ModuleOptions(
                [formula.Name ?? Loader.DefaultName],
                [.. formula.Inputs],
                formula.Results.Count == 1 ? [] : [.. formula.Results.Select(result => result.Name)],
                request.Sources[0],
                "")
            {
                SourceIsFormula = true,
            })
        {
            Locate = found => Word(found, formula, opened),
        };
    }

    public static ReferenceFunction Lower(Formula formula, CancellationToken cancellation) =>
        Open(formula, cancellation).Method!.Request.Reference!;

    private static Compiled Open(Formula formula, CancellationToken cancellation)
    {
        Compilation compilation = Compilations.Of([Compilations.Parse(formula.ToCSharp(), "", [])]);
        return MethodSources
            .Open(Compilations.AnnotatedMethods(compilation)[0], compilation, checkName: false, cancellation).Opened;
    }

    /// <summary>A problem in terms of flags, with the expression that it is about, if there is one.</summary>
    private static Message Word(Problem problem, Formula formula, Compiled opened)
    {
        Message message = ProblemMessages.InFlags(problem, Title, formula.Inputs);
        return problem.Site is { } site && opened.Sites?[site] is { } code
            ? message with { Text = $"{message.Text} The expression is: {FormulaText.Of(code)}" }
            : message;
    }
}
