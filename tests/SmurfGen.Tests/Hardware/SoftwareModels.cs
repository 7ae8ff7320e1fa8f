using System.Globalization;
using SmurfGen.Core.Backends;
using SmurfGen.Core.Backends.Software;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Hardware;

/// <summary>A model, and the raw numbers and the values to give it.</summary>
internal sealed record ModelCalls(Design Design, ModuleOptions Options, int[][] Raw, double[][] Values)
{
    public string Name => new PortNames(Options).Module;

    public string Write(TempFolder folder, Language language) =>
        folder.Write(Name + language.Files[0].Ending, language.Files[0].Write(Design, Options));
}

/// <summary>
/// Runs many models in one program, which prints a line of results for each call: a model's raw calls, then its others.
/// Doubles travel as their bits.
/// </summary>
internal static class SoftwareModels
{
    /// <summary>Debian's Python, which has python3-numpy where another on the path may not.</summary>
    public const string Python = "/usr/bin/python3";

    public static string Line(IEnumerable<int> raw) => string.Concat(raw.Select(number => $"{number} "));

    public static string Line(IEnumerable<double> values) =>
        string.Concat(values.Select(value => double.IsNaN(value) ? "nan " : Bits(value) + " "));

    public static string[] RunC(IReadOnlyList<ModelCalls> models, string compiler, params string[] flags)
    {
        using var folder = new TempFolder();
        string includes =
            string.Concat(models.Select(model => $"#include \"{model.Write(folder, CModel.Language)}\"\n"));
        folder.Write("other.c", includes);
        folder.Write("main.c", $$"""
            {{includes}}{{includes}}
            #include <stdio.h>
            #include <string.h>
            static double from(long long bits) { double value; memcpy(&value, &bits, 8); return value; }
            static void show(double value) {
                long long bits;
                memcpy(&bits, &value, 8);
                if (value != value) printf("nan "); else printf("%lld ", bits);
            }
            int main(void) {
                long long x[32];
                (void)from; (void)show;
                {{string.Concat(models.Select(Calls))}}
                return 0;
            }

            """);
        Assert.Equal(
            new ProgramResult(0, "", ""),
            Programs.Run(
                folder.Path,
                compiler,
                [.. flags, "-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Wshadow", "main.c", "other.c"]));
        return Run(folder, models, Path.Combine(folder.Path, "a.out"));

        static string Calls(ModelCalls model)
        {
            int inputs = model.Design.Circuit.Inputs.Count;
            int outputs = model.Design.Circuit.Results.Count;
            return Loop(model.Raw.Length, "int32_t", "evaluate_raw", "(int32_t)", "printf(\"%ld \", (long)y[i])")
                + Loop(model.Values.Length, "double", "evaluate", "from", "show(y[i])");

            string Loop(int count, string type, string function, string read, string show) => $$"""
                for (int call = 0; call < {{count}}; call++) {
                    {{type}} y[{{outputs}}];
                    for (int i = 0; i < {{inputs}}; i++) if (scanf("%lld", &x[i]) != 1) return 1;
                    {{(outputs > 1 ? "" : "y[0] = ")}}{{model.Name}}_{{function}}(
                        {{Probe.List(inputs, i => $"{read}(x[{i}])")}}{{(outputs > 1 ? ", y" : "")}});
                    for (int i = 0; i < {{outputs}}; i++) {{show}};
                    puts("");
                }

                """;
        }
    }

    /// <summary>Calls the models with arrays, or with numbers in a Python that cannot find NumPy.</summary>
    public static string[] RunPython(IReadOnlyList<ModelCalls> models, bool arrays)
    {
        using var folder = new TempFolder();
        IEnumerable<string> calls = models.Select(model =>
            $"run('{model.Write(folder, PythonModel.Language)}', {model.Raw.Length}, {model.Values.Length})");
        string script = $"""
            import runpy, struct
            def each(function, rows):
                if {arrays} and rows:
                    import numpy
                    return numpy.atleast_2d(function(*numpy.array(rows).T)).T.tolist()
                return [y if isinstance(y, tuple) else (y,) for y in (function(*row) for row in rows)]
            def cast(value, old, new):
                return struct.unpack(new, struct.pack(old, value))[0]
            def run(path, raws, values):
                model = runpy.run_path(path)
                for row in each(model['evaluate_raw'], [[int(x) for x in input().split()] for _ in range(raws)]):
                    print(*row, '')
                rows = [[cast(int(x), 'q', 'd') for x in input().split()] for _ in range(values)]
                for row in each(model['evaluate'], rows):
                    print(*('nan' if y != y else cast(y, 'd', 'q') for y in row), '')
            {string.Join("\n", calls)}
            """;
        return Run(folder, models, Python, arrays ? "-I" : "-IS", "-Werror", "-c", script);
    }

    private static string Bits(double value) =>
        BitConverter.DoubleToInt64Bits(value).ToString(CultureInfo.InvariantCulture);

    private static string[] Run(TempFolder folder, IEnumerable<ModelCalls> models, params string[] command)
    {
        folder.Write("calls", string.Join("\n", models.SelectMany(model =>
            model.Raw.Select(Line).Concat(model.Values.Select(point => string.Join(" ", point.Select(Bits)))))));
        ProgramResult result = Programs.Run(folder.Path, "sh", ["-c", "\"$@\" < calls", "sh", .. command]);
        Assert.True(result is { ExitCode: 0, Error: "" }, result.Error);
        return result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
