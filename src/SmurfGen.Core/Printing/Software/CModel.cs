using SmurfGen.Core.Hardware;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Ports;
using static SmurfGen.Core.Printing.SoftwareExpressions;

namespace SmurfGen.Core.Printing.Software;

/// <summary>
/// Prints a C99 header. Parameters have the names of the ports, whose endings keep them from keywords and macros.
/// </summary>
internal sealed class CModel : ModelPrinter
{
    private readonly PortNames names;

    private CModel(Design design, ModuleOptions options)
        : base(design.Circuit, "//", new Expressions())
    {
        names = new PortNames(options);
        string[] results = IsTuple ? Arrays.Of(Circuit.Outputs.Count, output => $"results[{output}]") : ["result"];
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
        [new(".h", "CModel", "The circuit as a C99 header.", (d, options) => new CModel(d, options).Code.ToString())]);

    private bool IsTuple => Circuit.Outputs.Count > 1;

    private string Run => names.Module + "_run";

    protected override void Assign(string name, string value) => Line($"{name} = {value};");

    protected override void Declare(string name, string value) => Assign("int32_t " + name, value);

    protected override CodeWriter.Scope Repeat(int clocks) =>
        Code.Block($"for (int32_t step = 0; step < {clocks}; step++) {{", "}");

    protected override string LookUp(Table table, string index) => $"{table.Signal.Name}_table[{index}]";

    private void WriteClocks()
    {
        Code.Line("\n// The circuit, one clock at a time, with the signals of the hardware.");
        IEnumerable<string> ports = Machine.Inputs.Select(port => "int32_t " + port.Name);
        using (Function($"void {Run}", [.. ports, $"int32_t results[{Circuit.Outputs.Count}]"]))
        {
            foreach (Table table in Machine.Statements.OfType<Table>())
            {
                int bits = table.Signal.Bits <= 8 ? 8 : table.Signal.Bits <= 16 ? 16 : 32;
                string type = bits == 32 ? "int32_t" : $"uint_least{bits}_t";
                using (Code.Block($"static const {type} {LookUp(table, $"{table.Entries.Count}")} = {{", "};"))
                {
                    WriteEntries(table);
                }
            }

            Code.List(WriteRun().Select((value, output) => $"results[{output}] = {value};"), "");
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

            Code.Line($"\nint32_t raw[{Circuit.Outputs.Count}];\n{Run}(");
            foreach ((InputPort port, string name) in Circuit.Inputs.Zip(names.Inputs, (port, name) => (port, name)))
            {
                (double low, double scale, int min, int max) = port.Encoding(Circuit.CodeBits);
                Code.Line($"    {names.Module}_quantise({name}, {Literal(low)}, {Literal(scale)}, {min}, {max}),");
            }

            Code.Line("    raw);");
            Give(output => $"{names.Module}_value(raw[{output}], {Literal(Circuit.Outputs[output].Port.Offset)}, "
                + $"{Literal(Circuit.Outputs[output].Port.Step)})");
        }
    }

    private void Give(Func<int, string> value) => Code.List(
        Circuit.Outputs.Select((_, output) => $"{(IsTuple ? $"results[{output}] =" : "return")} {value(output)};"), "");

    /// <summary>Opens a function that returns a single result, or writes a tuple's to an array.</summary>
    private CodeWriter.Scope Entry(string type, string name) => Function(
        $"{(IsTuple ? "void" : type)} {names.Module}_{name}",
        names.Inputs.Concat(IsTuple ? [$"results[{Circuit.Outputs.Count}]"] : []).Select(p => $"{type} {p}"));

    private CodeWriter.Scope Function(string head, IEnumerable<string> parameters) =>
        Code.Block(Code.Wrap($"static inline {head}({string.Join(", ", parameters)})") + "\n{", "}");

    private void Line(string line) => Code.Line(Code.Wrap(line));

    /// <summary>Where an int has 16 bits, a small value must be widened before it is shifted.</summary>
    private sealed class Expressions() : SoftwareExpressions(signal => signal.Name)
    {
        protected override string Truth(Expression comparison) => $"(int32_t)({Condition(comparison)})";

        protected override string Choose(Choice choice) =>
            choice is { Then: Constant, Otherwise: Constant }
                ? $"(int32_t)({base.Choose(choice)})"
                : base.Choose(choice);
    }
}
