using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals;

/// <summary>
/// The lookup table and the multipartite table. They are our own circuits of those kinds, from our own search, built
/// with a register for the result and no handshake.
/// </summary>
public static class Tables
{
    public const string BareModule = "bare";

    // Yosys takes seconds for a large table.
    private const int MostSynthesised = 6;
    private const int MostEntriesSynthesised = 4096;

    /// <summary>Each code is an equal share of the domain, as a rival's codes are.</summary>
    public static FixedFormat InputFormat { get; } = new(false, 0, Limits.MaxCurveBits);

    public static Shortlist Search(Challenge challenge, CircuitKinds kind, int mostAddressBits, double effort = 1)
    {
        var settings = new Settings([.. Arrays.Of(challenge.Inputs, _ => new InputSettings { Format = InputFormat })])
        {
            TargetMeanError = new Tolerance(1),
        };
        var space =
            new SearchSpace(kind, Objective.Area) { MostEntries = 1 << mostAddressBits, Effort = effort };
        try
        {
            FittedBlock[] found =
            [
                .. DesignCompiler.Shortlist(challenge.Reference, settings, space, challenge.Cancellation)
                    .SelectMany(circuit => circuit.Fitted).Take(MostSynthesised),
            ];
            return found.Length == 0
                ? Shortlist.None($"none that was tried is accurate enough, and --max-address-bits is {mostAddressBits}")
                : new Shortlist(
                [
                    .. found.Take(Math.Max(MostEntriesSynthesised / found[0].Datapath.TableLength, 1)).Select(block =>
                        Finish(challenge, block, output => challenge.Allowed[output])),
                ]);
        }
        catch (ProblemException exception)
        {
            throw challenge.Failure(exception);
        }
    }

    /// <summary>The table that one would write without searching: given widths, and each cell's middle value.</summary>
    public static Rival Plain(Challenge challenge, int inputBits, int outputBits)
    {
        int top = (1 << outputBits) - 1;
        int side = 1 << inputBits;
        Samples samples = challenge.Sample(Arrays.Of(1 << (inputBits * challenge.Inputs), cell =>
            Arrays.Of(challenge.Inputs, input => (((cell >> (input * inputBits)) % side) + 0.5) / side)));
        var block = new FittedBlock(
            [.. Arrays.Of(challenge.Inputs, _ => FixedInput.Within(InputFormat, InputFormat.Range)!)],
            new PlaneDatapath([.. Arrays.Of(challenge.Inputs, _ => new Split(inputBits, 0))], outputBits, 1, 0),
            [
                .. samples.Values.Select(values => new Core.Circuits.Output(
                    [.. values.Select(value => Math.Clamp((int)Math.Round(value * top), 0, top))],
                    new ScaledResult(0, 1.0 / top))),
            ]);
        return Finish(challenge, block, _ => 1);
    }

    /// <summary>A block without registers as the tables are built, on its own ports.</summary>
    public static string BareVerilog(FittedBlock block)
    {
        var code = new CodeWriter(2);
        int[] widths = [.. block.Arguments.Select(link => link.Format.Bits)];
        VerilogPrinter.Write(code, BareModule, Bare(block, widths, i => $"in{i}_i", i => $"result{i}_o"), default);
        return code.ToString();
    }

    /// <summary>The block on ports that carry only so many top bits of each argument.</summary>
    private static Netlist Bare(FittedBlock block, int[] widths, Func<int, string> input, Func<int, string> output)
    {
        var net = new NetlistBuilder();
        Operand[] arguments =
        [
            .. block.Arguments.Select((link, i) => new Operand(
                net.Input(input(i), widths[i]).Take(widths[i] - link.Format.Bits, link.Format.Bits),
                link.Format,
                input(i))),
        ];
        string[] ports = Arrays.Of(block.Outputs.Count, output);
        foreach ((string port, Expression result) in
            ports.Zip(block.Elaborate(net, Clocking.None, arguments, ports).Results))
        {
            RivalCandidate.AddResult(net, port, result);
        }

        return net.Build();
    }

    /// <summary>The block as a rival, given the share of each result's range that its values of 1 stand for.</summary>
    private static Rival Finish(Challenge challenge, FittedBlock block, Func<int, double> unit)
    {
        var datapath = (OneClockDatapath)block.Datapath;
        int[] widths = [.. datapath.Splits.Select(split => Math.Max(split.Bits, 1))];
        Func<int[], int[]> model = Circuit.Of(block).NewPointModel();
        string results = $"{string.Join(" + ", block.Formats.Select(format => format.Bits))} result bits";
        return challenge.Finish(new RivalCandidate(
            datapath.Parts.Count == 1 ? "table" : "multipartite",
            datapath.Parts.Count == 1
                ? $"{string.Join(" + ", datapath.Splits.Select(split => split.Bits))} address bits, {results}"
                : $"{datapath.Parts.Count} tables of "
                    + string.Join(", ", datapath.Parts.Select(part => Binary.Log2(part.Length)))
                    + $" address bits, {results} and {Words.Count(datapath.DroppedBits, "guard bit")}",
            Bare(block, widths, challenge.InputPort, challenge.OutputPort),
            [.. block.Outputs.Select(
                (output, i) => new Scale(output.Port.Offset * unit(i), output.Port.Step * unit(i)))],
            new Pace(Latency: 1),
            codes => model([.. codes.Zip(widths, (code, bits) => code << (InputFormat.Bits - bits))])));
    }
}
