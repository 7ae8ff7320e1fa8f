using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.SoftwareExpressions;

namespace SmurfGen.Core.Backends.Software;

/// <summary>
/// Prints a Python module. The circuit has no branches, so one text serves whole numbers and NumPy arrays of them.
/// The user's text is only ever in comments, below the two lines in which Python looks for an encoding.
/// </summary>
internal sealed class PythonModel : ModelPrinter
{
    private PythonModel(Design design, ModuleOptions options)
        : base(design.Circuit, "#")
    {
        var names = new PortNames(options);
        string[] inputs = [.. names.Inputs.Select(Parameter)];
        string[] results = names.Suffixes.Count > 1 ? Arrays.Of(names.Suffixes.Count, i => $"result[{i}]") : ["result"];
        WriteHeader("Python 3", design, options, Facts.Ports(design, inputs, results));
        string list = string.Join(", ", inputs);
        string only = results.Length > 1 ? "" : "[0]";
        Code.Line($""""
            """A circuit's exact results, for numbers or for NumPy arrays, which broadcast. Only arrays need NumPy."""

            __all__ = ["evaluate", "evaluate_raw"]


            def evaluate({list}):
                """The result in the function's units. Inputs saturate outside the domain, and NaN gives NaN."""
                return _evaluate({list}){only}


            def evaluate_raw({list}):
                """The raw number at the result port, for the whole numbers at the input ports."""
                return _evaluate_raw({list}){only}


            """");
        WriteData(inputs);
        using (Code.Block($"\n\ndef _run({string.Join(", ", Machine.Inputs.Select(port => port.Name))}):", ""))
        {
            Code.Line("\"\"\"The circuit, one clock at a time, with the signals of the hardware.\"\"\"");
            string[] raw = WriteRun();
            Code.Line($"return ({string.Join(", ", raw)}{(raw.Length > 1 ? "" : ",")})");
        }

        Code.Line("\n" + PythonRuntime.Text);
    }

    public static Language Language { get; } = new(
        "python",
        "Python",
        [
            new(
                ".py",
                "PythonModel",
                "The circuit as a Python module.",
                (design, options) => new PythonModel(design, options).Code.ToString())
            {
                Stem = ModelNames.ForPython,
            },
        ]);

    protected override SoftwareExpressions Text { get; } = new Expressions();

    protected override void Assign(string name, string value)
    {
        string line = $"{name} = {value}";
        Code.Line(Code.Margin + line.Length <= CodeWriter.Width ? line : Code.Wrap($"{name} = ({value})"));
    }

    protected override void Declare(string name, string value) => Assign(name, value);

    protected override CodeWriter.Scope Repeat(int clocks) => Code.Block($"for _ in range({clocks}):", "");

    protected override string LookUp(Table table, string index) => $"_look_up({NameOf(table)}, {index})";

    private static string NameOf(Table table) => "_" + table.Signal.Name.ToUpperInvariant();

    /// <summary>
    /// The user's name, or the port's where that is a keyword, could hide one of ours, or is another's port.
    /// </summary>
    private static string Parameter(string port) =>
        PortNames.Stem(port) is var stem
            && (ModelNames.PythonKeywords.Contains(stem) || stem[0] == '_'
            || stem.EndsWith("_i", StringComparison.Ordinal))
            ? port
            : stem;

    private void WriteData(string[] inputs)
    {
        using (Code.Block(
            "# Each input's name, and the least and greatest numbers that fit its port.\n_PORTS = (", ")"))
        {
            foreach ((CircuitInput port, string name) in Circuit.Inputs.Zip(inputs, (port, name) => (port, name)))
            {
                Code.Line($"(\"{name}\", {port.Carrier.MinCode}, {port.Carrier.MaxCode}),");
            }
        }

        using (Code.Block("\n# raw = round((value - low) * scale), held within least to most.\n_ENCODINGS = (", ")"))
        {
            foreach ((double low, double scale, int min, int max) in
                Circuit.Inputs.Select(port => port.Encoding))
            {
                Code.Line($"({Literal(low)}, {Literal(scale)}, {min}, {max}),");
            }
        }

        using (Code.Block("\n# value = offset + raw * step.\n_DECODINGS = (", ")"))
        {
            Code.List(Circuit.Results.Select(o => $"({Literal(o.Offset)}, {Literal(o.Step)}),"), "");
        }

        foreach (Table table in Machine.Statements.OfType<Table>())
        {
            using (Code.Block($"\n{NameOf(table)} = (", ")"))
            {
                WriteEntries(table);
            }
        }
    }

    private sealed class Expressions() : SoftwareExpressions(signal => signal.Name)
    {
        protected override string Over => "//";

        protected override string Truth(Expression comparison) => $"({Condition(comparison)}) * 1";

        protected override string Choose(Choice choice) =>
            $"_choose({Condition(choice.Condition)}, {Value(choice.Then)}, {Value(choice.Otherwise)})";
    }
}
