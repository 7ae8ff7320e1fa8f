using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Fitting;
using Xunit.Abstractions;

namespace SmurfGen.Tests.Verifying;

/// <summary>
/// No stated figure is false: the really compiled method against the generated class, at the inputs where a trap was
/// hidden. <c>SMURFGEN_TRAPS=2000</c> tries that many methods, and <c>SMURFGEN_TRAPS=500-600</c> those seeds.
/// </summary>
public class StatedFigureTests(ITestOutputHelper output)
{
    private const int MethodsPerProject = 10;

    public static TheoryData<int> FirstSeeds
    {
        get
        {
            int[] ends = Array.ConvertAll(
                (Environment.GetEnvironmentVariable("SMURFGEN_TRAPS") ?? "10").Split('-'),
                end => int.Parse(end, CultureInfo.InvariantCulture));
            int first = ends.Length > 1 ? ends[0] : 0;
            return [.. Arrays.Of((ends[^1] - first) / MethodsPerProject, index => first + (index * MethodsPerProject))];
        }
    }

    [Theory, Trait("Speed", "Slow")]
    [MemberData(nameof(FirstSeeds))]
    public void NoTrapMakesAFigureFalse(int firstSeed)
    {
        TrappedMethod[] methods = Arrays.Of(MethodsPerProject, index => new TrappedMethod(firstSeed + index));
        var project = new UserProject([.. methods.Select(method => method.Source)]);
        Compiled[] outcomes = Array.ConvertAll(methods, method => FrontEnd.Compile(
            (IMethodSymbol)project.Source.GetTypeByMetadataName($"C{method.Seed}")!.GetMembers("F")[0],
            project.Source,
            [],
            default));
        string calls =
            string.Concat(methods.Where((_, i) => outcomes[i].Design is not null).Select(built => built.Calls));
        Type probe = project.Load($"public static class Calls {{ {calls} }}").GetType("Calls")!;

        string[] faults =
        [
            .. from index in Enumerable.Range(0, methods.Length)
               let method = methods[index]
               from fault in Faults(method, outcomes[index], probe).Take(1)
               select $"Seed {method.Seed}, {method.Trap.Kind}: {fault}\n{method.Method}",
        ];
        Assert.True(faults.Length == 0, string.Join("\n\n", faults));
    }

    private IEnumerable<string> Faults(TrappedMethod method, Compiled outcome, Type probe)
    {
        string[] codes = [.. outcome.Diagnostics.Select(diagnostic => diagnostic.Id)];
        output.WriteLine(
            $"{method.Seed}, {method.Trap.Kind}: {outcome.Design?.Accuracy.Coverage} {string.Join(" ", codes)}");
        if (outcome.Design is not { } design)
        {
            bool isRight = method.Trap.Overflows ? codes is ["SMURF005"]
                : method.Trap.MayBeRefused && codes is ["SMURF011" or "SMURF031"];
            return isRight ? [] : [$"it is refused: {string.Join(" ", outcome.Diagnostics)}"];
        }

        Func<double[], double> exact = Call("Exact");
        Func<double[], double> circuit = Call("Circuit");
        bool isSampled = design.Accuracy.Coverage == Coverage.Sampled;
        bool isWarned = codes.Contains("SMURF012");
        double stated = design.Accuracy.MaxError;
        double allowed = isWarned && method.Allowed == 0 ? 1 : method.Allowed;

        // Samples may miss the last of an ordinary error, but not a branch.
        double margin = isSampled && stated > 0 ? (0.25 * stated) + 1 : 1e-9;
        return
            from point in method.Hidden().Concat(method.Ordinary(500))
            let error = Math.Abs(circuit(point) - exact(point))
            where !(error <= stated + margin && stated <= allowed)
            select $"at ({string.Join(", ", point)}) the method gives {exact(point)} and the circuit {circuit(point)}, "
                + $"where {stated} is stated as {design.Accuracy.Coverage} and {allowed} is allowed";

        Func<double[], double> Call(string name) =>
            probe.GetMethod($"{name}{method.Seed}")!.CreateDelegate<Func<double[], double>>();
    }
}
