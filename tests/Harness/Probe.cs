using Microsoft.CodeAnalysis;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Emit;
using SmurfGen.Generator.Fitting;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Testing;

/// <summary>Writes and loads the <see cref="Smurf"/> that calls C.F and C.FSmurf, as a user's program would.</summary>
internal static class Probe
{
    public static Smurf Attach(UserProject project)
    {
        IMethodSymbol method =
            project.Source.GetTypeByMetadataName("C")!.GetMembers("F").OfType<IMethodSymbol>().Single();
        Compiled compiled = FrontEnd.Compile(method, project.Source, project.Designs, CancellationToken.None);
        if (compiled is not { Method: { } read, Design: { } design })
        {
            throw new InvalidOperationException(string.Join("\n", [.. compiled.Diagnostics, .. project.Complaints()]));
        }

        return Load(project, read.Declaration, design);
    }

    /// <summary>The class for a design that no method stands behind, with every language's files.</summary>
    public static Smurf Attach(Design design, ModuleOptions options)
    {
        Declaration declaration = Declare(options);
        string results = List(declaration.Results.Count, _ => "0");
        string method =
            $"public static {(declaration.Results.Count > 1 ? $"({results.Replace("0", "double")})" : "double")} "
            + $"F({List(options.InputNames.Count, i => $"double x{i}")}) => ({results});";
        return Load(
            new UserProject(UserProject.Class(method), ClassWriter.Write(declaration, design)), declaration, design);
    }

    /// <summary>A class C.FSmurf for these names, with every language's files.</summary>
    public static Declaration Declare(ModuleOptions options) => new(
        "",
        ["partial class C"],
        "public",
        "FSmurf",
        "F",
        [.. options.InputNames.Select((name, input) => new Parameter(new Scalar(name, TypeCode.Double), input))],
        [.. options.OutputNames.DefaultIfEmpty("").Select(name => new Scalar(name, TypeCode.Double))],
        options,
        [.. OutputLanguages.All.Select(language => language.Name)]);

    /// <summary>One piece of text for each index, with commas between.</summary>
    public static string List(int count, Func<int, string> item) =>
        string.Join(", ", Enumerable.Range(0, count).Select(item));

    private static Smurf Load(UserProject project, Declaration declaration, Design design)
    {
        var smurf =
            (Smurf)project.Load(Write(declaration, design.SteadyState?.Chains.Count ?? 0)).CreateInstance("Probe")!;
        smurf.Design = design;
        smurf.Options = declaration.Module;
        return smurf;
    }

    private static string Write(Declaration declaration, int chains)
    {
        int inputs = declaration.Inputs.Count;
        int outputs = declaration.Results.Count;
        string x = List(inputs, i => $"x[{i}]");
        string core = $$"""
            public override double[] Weights => C.FSmurf.Weights.ToArray();
            public override double[] Expected(double[] x) => Flatten<double>(C.FSmurf.Expected({{x}}));

            public override double[] Simulate(double[] x, int length, ulong seed) =>
                Flatten<double>(C.FSmurf.Simulate({{x}}, length, seed));

            public override BitStream[] Transform(BitStream[] x, NumberSource source) =>
                Flatten<BitStream>(C.FSmurf.Transform({{List(chains, i => $"x[{i}]")}}, source));

            public override bool[][] RunStreamCore(bool[][] bitsByClock, int[] randoms)
            {
                var core = new C.FSmurf.StreamCore();
                return [.. bitsByClock.Select((x, clock) => Flatten<bool>(core.Step({{List(chains, i => $"x[{i}]")}}, randoms[clock])))];
            }
            """;
        return $$"""
            using System.Linq;

            public sealed class Probe : SmurfGen.Testing.Smurf
            {
                public override Type Generated => typeof(C.FSmurf);
                public override int[] Thresholds => C.FSmurf.Thresholds.ToArray();
                public override double[] Exact(double[] x) { {{Call("C.F")}} }
                public override double[] Evaluate(double[] x) { {{Call("C.FSmurf.Evaluate")}} }
                public override int Encode(int input, double value) => C.FSmurf.Encode(input, value);
                public override int[] EvaluateRaw(int[] x) => Flatten<int>(C.FSmurf.EvaluateRaw({{x}}));
                public override double Decode(int output, int count) => C.FSmurf.Decode({{(outputs > 1 ? "output, " : "")}}count);
                public override double[][] EvaluateBatch(double[][] x)
                {
                    {{string.Concat(declaration.Results.Select((r, i) => $"var y{i} = new {CSharpNames.TypeOf(r)}[x[0].Length];"))}}
                    C.FSmurf.Evaluate({{string.Join(", ", declaration.Parameters.Select(Column))}}, {{List(outputs, i => $"y{i}")}});
                    return [{{List(outputs, i => $"[.. y{i}.Select(y => Convert.ToDouble(y))]")}}];
                }

                public override int[] RunMachine(int[] x)
                {
                    var machine = new C.FSmurf.Machine({{x}});
                    while (!machine.Done) machine.Step();
                    return Flatten<int>(machine.Count);
                }

                {{(chains > 0 ? core : "")}}
            }
            """;

        string Call(string method)
        {
            IEnumerable<string> arguments =
                declaration.WithOuts(declaration.Parameters.Select(Argument), output => $"var y{output}");
            string call = $"{method}({string.Join(", ", arguments)})";
            IEnumerable<string> outs = Enumerable.Range(0, outputs)
                .Where(output => declaration.Results[output].Out is not null)
                .Select(output => $"Convert.ToDouble(y{output})");
            string returned = declaration.Returned.Count > 0 ? $"Flatten<double>({call})" : $"[]; {call}";
            return $"double[] y = {returned}; return [.. y, {string.Join(", ", outs)}];";
        }

        static string Cast(Scalar scalar, string number) =>
            scalar.Type == TypeCode.Boolean ? $"{number} != 0" : $"({CSharpNames.TypeOf(scalar)}){number}";

        static string Argument(Parameter parameter) =>
            List(parameter.Length, i => Cast(parameter.Item, $"x[{parameter.First + i}]")) is var items
            && parameter.Holder == Holder.Value ? items : $"new[] {{ {items} }}";

        static string Column(Parameter parameter) =>
            $"x[0].SelectMany((_, at) => x.Skip({parameter.First}).Take({parameter.Length})"
            + $".Select(input => {Cast(parameter.Item, "input[at]")})).ToArray()";
    }
}
