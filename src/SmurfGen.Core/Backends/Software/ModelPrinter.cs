using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Backends.Software;

/// <summary>
/// Prints the body of a function that runs a circuit clock by clock, with the hardware's signals as its locals.
/// </summary>
internal abstract class ModelPrinter(Circuit circuit, string commentMark)
{
    protected CodeWriter Code { get; } = new(4);

    protected Circuit Circuit => circuit;

    protected Netlist Machine { get; } = Models.Machine(circuit);

    protected abstract SoftwareExpressions Text { get; }

    protected void WriteHeader(string language, Design design, ModuleOptions options, IEnumerable<string> facts)
    {
        var names = new PortNames(options);
        string summary = $"{names.Module} in {language}, bit for bit: {Facts.Kind(design.Circuit)}.";
        string[] hardware = Facts.Hardware(design.ModuleFor(options.Protocol, names));
        Code.Comment(commentMark, [.. Facts.Preamble(summary, options), .. facts, .. hardware]);
    }

    /// <summary>Writes the statements from the raw inputs on, and returns the raw results.</summary>
    protected string[] WriteRun()
    {
        var schedule = new StatementOrder(Machine);
        Register[] registers = [.. Machine.Registers];
        Comment("A port has only its own bits.");
        foreach (Signal port in Machine.Inputs)
        {
            Assign(port.Name, $"{port.Name} & {port.Mask}");
        }

        Write(schedule.Before);
        if (registers.Length > 0)
        {
            Comment("The registers, which all take their next values at once.");
            foreach (Register register in registers)
            {
                Declare(register.Signal.Name, $"{register.Initial}");
            }

            using (Repeat(circuit.Clocks))
            {
                Write(schedule.EachClock);
                Code.Gap();
                foreach (Register register in registers)
                {
                    Declare(register.Signal.Name + "_next", Text.Value(register.Next));
                }

                foreach (Register register in registers)
                {
                    Assign(register.Signal.Name, register.Signal.Name + "_next");
                }
            }
        }

        Write(schedule.After);
        return [.. Machine.Outputs.Select(port => SoftwareExpressions.Signed(port, port.Name))];
    }

    protected abstract void Assign(string name, string value);

    protected abstract void Declare(string name, string value);

    protected abstract CodeWriter.Scope Repeat(int clocks);

    protected abstract string LookUp(Table table, string index);

    protected void WriteEntries(Table table) => Code.Line(string.Join(
        ",\n", CodeWriter.Rows(table.Entries.Select(entry => $"{entry}"), table.Selectors.Select(s => s.Radix))) + ",");

    private void Write(IEnumerable<Statement> statements)
    {
        foreach (Statement statement in statements)
        {
            Comment(statement.Comment);
            Declare(
                statement.Signal.Name,
                statement is Table table
                    ? Text.Entry(table, index => LookUp(table, index))
                    : Text.Value(((Wire)statement).Value));
        }
    }

    private void Comment(string comment)
    {
        if (comment.Length > 0)
        {
            Code.Gap();
            Code.Comment(commentMark, comment);
        }
    }
}
