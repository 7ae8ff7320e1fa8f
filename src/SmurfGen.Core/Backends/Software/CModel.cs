using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.SoftwareExpressions;

namespace SmurfGen.Core.Backends.Software;

/// <summary>
/// Prints a C99 header. Parameters have the names of the ports, whose endings keep them from keywords and macros.
/// </summary>
internal sealed class CModel : ModelPrinter
{
    private readonly PortNames names;
    private readonly string word;

    private CModel(Design design, ModuleOptions options)
        : base(design.Circuit, "//")
    {
        names = new PortNames(options);
        word = IsWide(Machine) ? "int64_t" : "int32_t";
        Text = new Expressions(word);
        string[] results = IsTuple ? Arrays.Of(Circuit.Results.Count, output => $"results[{output}]") : ["result"];
        WriteHeader("C99", design, options, Facts.Ports(design, names.Inputs, results));
        Code.Line($"\n#ifndef SMURFGEN_{names.Module}_H\n#define SMURFGEN_{names.Module}_H\n\n#include <stdint.h>");
        WriteClocks();
        WriteRounding();
        WriteRaw();
        WriteEvaluate();
        Code.Line("\n#endif");
    }

    public static Language Language { get; } = new(
        "c",
        "C",
        [
            new(".h", "CModel", "The circuit as a C99 header.", (d, options) => new CModel(d, options).Code.ToString())
            {
                Stem = ModelNames.ForC,
            },
        ]);

    protected override SoftwareExpressions Text { get; }

    private bool IsTuple => Circuit.Results.Count > 1;

    private string Run => names.Module + "_run";

    protected override void Assign(string name, string value) => Line($"{name} = {value};");

    protected override void Declare(string name, string value) => Assign($"{word} {name}", value);

    protected override CodeWriter.Scope Repeat(int clocks) =>
        Code.Block($"for (int32_t step = 0; step < {clocks}; step++) {{", "}");

    protected override string LookUp(Table table, string index) => $"{table.Signal.Name}_table[{index}]";

    private void WriteClocks()
    {
        Code.Line("\n// The circuit, one clock at a time, with the signals of the hardware.");
        IEnumerable<string> ports = Machine.Inputs.Select(port => $"{word} {port.Name}");
        using (Function($"void {Run}", [.. ports, $"int32_t results[{Circuit.Results.Count}]"]))
        {
            foreach (Table table in Machine.Statements.OfType<Table>())
            {
                int bits = table.Signal.Bits <= 8 ? 8 : table.Signal.Bits <= 16 ? 16 : 32;
                string type = bits == 32 || table.Entries.Min() < 0 ? "int32_t" : $"uint_least{bits}_t";
                using (Code.Block($"static const {type} {LookUp(table, $"{table.Entries.Count}")} = {{", "};"))
                {
                    WriteEntries(table);
                }
            }

            Code.List(WriteRun().Select((value, output) =>
                $"results[{output}] = {(word == "int32_t" ? value : $"(int32_t)({value})")};"), "");
        }
    }

    private void WriteRounding() => Code.Line($$"""

        // The nearest raw number, ties to even. Here and below, volatile stops a multiplication from being fused with
        // an addition, which would round differently.
        static inline int32_t {{names.Module}}_quantise(
            double value, double low, double scale, int32_t least, int32_t most)
        {
            volatile double scaled = (value - low) * scale;
            if (scaled <= least) return least;
            if (scaled >= most) return most;
            int32_t whole = (int32_t)scaled, away = scaled < 0 ? -1 : 1;
            double rest = (scaled - whole) * away;
            return (whole % 2 == 0 ? rest > 0.5 : rest >= 0.5) ? whole + away : whole;
        }

        static inline double {{names.Module}}_value(int32_t raw, double offset, double step)
        {
            volatile double scaled = raw * step;
            return offset + scaled;
        }
        """);

    private void WriteRaw()
    {
        Code.Line("\n// The raw numbers at the result ports, for those at the input ports. "
            + "Bits beyond a port's width are ignored.");
        using (Entry("int32_t", "evaluate_raw"))
        {
            string inputs = string.Join(", ", names.Inputs);
            Code.Line(IsTuple
                ? $"{Run}({inputs}, results);"
                : $"int32_t raw[1];\n{Run}({inputs}, raw);\nreturn raw[0];");
        }
    }

    private void WriteEvaluate()
    {
        Code.Line("\n// The results in the function's units. Inputs saturate outside the domain, and NaN gives NaN.");
        using (Entry("double", "evaluate"))
        {
            using (Code.Block($"if ({string.Join(" || ", names.Inputs.Select(name => $"{name} != {name}"))}) {{", "}"))
            {
                Give(_ => string.Join(" + ", names.Inputs));
                if (IsTuple)
                {
                    Code.Line("return;");
                }
            }

            Code.Line($"\nint32_t raw[{Circuit.Results.Count}];\n{Run}(");
            foreach ((CircuitInput port, string name) in Circuit.Inputs.Zip(names.Inputs, (port, name) => (port, name)))
            {
                (double low, double scale, int min, int max) = port.Encoding;
                Code.Line($"    {names.Module}_quantise({name}, {Literal(low)}, {Literal(scale)}, {min}, {max}),");
            }

            Code.Line("    raw);");
            Give(output => $"{names.Module}_value(raw[{output}], {Literal(Circuit.Results[output].Offset)}, "
                + $"{Literal(Circuit.Results[output].Step)})");
        }
    }

    private void Give(Func<int, string> value) => Code.List(
        Circuit.Results.Select((_, output) => $"{(IsTuple ? $"results[{output}] =" : "return")} {value(output)};"), "");

    /// <summary>Opens a function that returns a single result, or writes a tuple's to an array.</summary>
    private CodeWriter.Scope Entry(string type, string name) => Function(
        $"{(IsTuple ? "void" : type)} {names.Module}_{name}",
        names.Inputs.Concat(IsTuple ? [$"results[{Circuit.Results.Count}]"] : []).Select(p => $"{type} {p}"));

    private CodeWriter.Scope Function(string head, IEnumerable<string> parameters) =>
        Code.Block(Code.Wrap($"static inline {head}({string.Join(", ", parameters)})") + "\n{", "}");

    private void Line(string line) => Code.Line(Code.Wrap(line));

    /// <summary>Where an int is narrower than a word, a small value must be widened before it is shifted.</summary>
    private sealed class Expressions(string word) : SoftwareExpressions(signal => signal.Name)
    {
        protected override string Truth(Expression comparison) => $"({word})({Condition(comparison)})";

        protected override string Choose(Choice choice) =>
            choice is { Then: Constant, Otherwise: Constant }
                ? $"({word})({base.Choose(choice)})"
                : base.Choose(choice);
    }
}
