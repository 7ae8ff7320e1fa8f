using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Reading;

namespace SmurfGen.Reader.Tests;

/// <summary>Seeded, so every run is the same. Set SMURFGEN_FUZZ to a number of seeds to search further.</summary>
public class FuzzTests
{
    private static readonly string[] Words =
    [
        .. "+ - * / < == && = += ++ ? ?? ! ^ .. , ; ( ) [ ] { } 0 1 2.5f null default true x _ var int".Split(' '),
        .. "float long byte double? object ref in out static readonly const new checked return break".Split(' '),
        "this", "\"s\"", "[]", "",
    ];

    public static TheoryData<int> Seeds()
    {
        int seeds = int.TryParse(Environment.GetEnvironmentVariable("SMURFGEN_FUZZ"), out int wanted) ? wanted : 2;
        return [.. Enumerable.Range(0, seeds)];
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RandomProgramsAgreeWithTheirCompiledForm(int seed)
    {
        var writer = new RandomProgram(new Random(seed));
        AssertAllAgree(RandomProgram.Helpers, writer.Method, seed);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RandomSideEffectsOnAliasesAgreeWithTheirCompiledForm(int seed) =>
        AssertAllAgree(RandomAliasing.Helpers, new RandomAliasing(new Random(seed)).Method, seed);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void MutatedSourceIsReadRefusedOrLeftToTheCompiler(int seed)
    {
        var random = new Random(seed);
        foreach (string sample in SampleTests.Names)
        {
            string text = UserCode.SampleText(sample);
            SyntaxNode root = CSharpSyntaxTree.ParseText(text).GetRoot();
            for (int trial = 0; trial < 8; trial++)
            {
                (SyntaxNodeOrToken victim, string replacement) = Mutate(root, random);
                var code = new UserCode(text[..victim.SpanStart] + $" {replacement} " + text[victim.Span.End..]);
                Exception? fault =
                    Record.Exception(() => Check(code, victim.Parent!.FirstAncestorOrSelf<MethodDeclarationSyntax>()));
                Assert.True(fault is null,
                    $"{sample}: '{victim}' became '{replacement}' at {victim.GetLocation()!.GetLineSpan()}. {fault}");
            }
        }
    }

    /// <summary>Odd seeds are compiled with optimisations, which leave out copies that a debug build makes.</summary>
    private static void AssertAllAgree(string helpers, Func<string, string> write, int seed)
    {
        string[] methods = [.. Enumerable.Range(0, 25).Select(index => write($"F{index}"))];
        Compilation plain = UserCode.Class(helpers + string.Concat(methods)).Compilation;
        var code = new UserCode(plain.WithOptions(
            plain.Options.WithOptimizationLevel(seed % 2 == 0 ? OptimizationLevel.Debug : OptimizationLevel.Release)));
        foreach ((int index, string text) in methods.Index())
        {
            Exception? fault =
                Record.Exception(() => code.AssertAgrees($"F{index}", Points.Ordinary, mayBeUncertain: true));
            Assert.True(fault is null, $"{fault?.Message}\n{text}");
        }
    }

    /// <summary>
    /// Swapping whole expressions often keeps the code valid, which tests more than a stray token does.
    /// </summary>
    private static (SyntaxNodeOrToken Victim, string Replacement) Mutate(SyntaxNode root, Random random)
    {
        T Pick<T>(IEnumerable<T> items) => random.GetItems([.. items], 1)[0];
        if (random.Next(2) == 0)
        {
            return (Pick(root.DescendantTokens()), Pick(Words));
        }

        ExpressionSyntax victim =
            Pick(root.DescendantNodes().OfType<ExpressionSyntax>().Where(node => node is not TypeSyntax));
        SyntaxNode member = victim.FirstAncestorOrSelf<MemberDeclarationSyntax>()!;
        return (victim, $"({Pick(member.DescendantNodes().OfType<ExpressionSyntax>())})");
    }

    private static void Check(UserCode code, MethodDeclarationSyntax? mutated)
    {
        // The compiler itself throws on a few mutants.
        bool compiles = false;
        _ = Record.Exception(() => compiles = !code.Errors.Any());
        IMethodSymbol[] methods = [.. code.Methods.Where(CouldBeAnnotated)];
        IMethodSymbol? only = Array.Find(methods, method => method.Name == mutated?.Identifier.Text);
        foreach (IMethodSymbol method in only is null ? methods : [only])
        {
            MethodReading reading = MethodReader.Read(method, code.Compilation, [], CancellationToken.None);
            Assert.DoesNotContain("fault in SmurfGen", reading.Refusal?.Reason ?? "", StringComparison.Ordinal);
            Assert.False(
                compiles && reading is { Function: null, Refusal: null }, $"{method.Name} is silently dropped.");
            if (reading.Function is { } function && Ends(function) && compiles)
            {
                code.AssertAgrees(method.Name, Points.Ordinary[..4], mayAlwaysThrow: true);
            }
        }
    }

    private static bool CouldBeAnnotated(IMethodSymbol method)
    {
        static bool IsReal(ITypeSymbol type) =>
            type.SpecialType is SpecialType.System_Double or SpecialType.System_Single;
        return method is { IsGenericMethod: false, RefKind: RefKind.None, Parameters.Length: >= 1 and <= 6 }
            && method.Parameters
                .All(parameter => IsReal(parameter.Type) && parameter.RefKind is RefKind.None or RefKind.In)
            && (method.ReturnType is INamedTypeSymbol { IsTupleType: true } tuple
                ? tuple.TupleElements.All(element => IsReal(element.Type))
                : IsReal(method.ReturnType));
    }

    /// <summary>Whether it is safe and meaningful to run the compiled method.</summary>
    private static bool Ends(Function function) => Points.Ordinary[..4].All(point =>
    {
        Exception? failure = Record.Exception(() => new Interpreter(function, CancellationToken.None)
            .Evaluate(point.AsSpan(0, function.InputCount), new double[function.OutputCount]));
        Assert.True(failure is null or EvaluationException, failure?.ToString());
        string[] limits =
        [
            Failures.TooManySteps, Failures.TooDeep, Failures.TooMuchMemory, Failures.UnspecifiedCast,
            Failures.UncertainCopy, Failures.PatternChangesData,
        ];
        return !limits.Contains(failure?.Message);
    });
}
