using System.Text.Json.Nodes;
using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Tool.Loading;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Tool.Output;

/// <summary>What every command says about a circuit, for people and for scripts.</summary>
internal static class CircuitSummary
{
    public static string Shape(Circuit circuit) =>
        $"{string.Join(" × ", circuit.Chains.Select(chain => chain.States))} states, {circuit.StreamLength} clocks, "
        + $"{circuit.Gate.Name()} with {circuit.ThresholdBits}-bit thresholds";

    public static string Span(Interval interval) => $"{Short(interval.Min)} to {Short(interval.Max)}";

    public static string MeanError(OutputError error) => Short(error.Mean, 4)
        + (error.FunctionRange.Width > 0 ? $" ({100 * error.Mean / error.FunctionRange.Width:F2}% of the range)" : "");

    public static void Print(Subject subject, Terminal terminal)
    {
        Circuit circuit = subject.Circuit;
        Accuracy accuracy = subject.Design.Accuracy;
        terminal.Line($"{subject.Names.Module}: {Shape(circuit)}");
        foreach ((string name, Interval domain) in subject.Inputs.Zip(circuit.Domains))
        {
            terminal.Line($"  {name}: {Span(domain)}, {circuit.InputBits} bits");
        }

        foreach ((string name, OutputError error) in subject.Outputs.Zip(accuracy.Outputs))
        {
            terminal.Line($"  {name}: {Span(error.FunctionRange)}, mean error {MeanError(error)}, "
                + $"largest {Short(error.Max, 4)}{(accuracy.MaxIsExhaustive ? "" : " (sampled)")}");
        }

        if (accuracy.Saturates)
        {
            terminal.Line("  The function leaves the output range; errors are against its saturated value.");
        }

        terminal.Line();
    }

    public static JsonNode Json(Subject subject)
    {
        (Circuit circuit, SteadyState steady, Accuracy accuracy) =
            (subject.Circuit, subject.Design.SteadyState, subject.Design.Accuracy);
        return Terminal.ToJson(new
        {
            subject.Names.Module,
            subject.Verilog.Source,
            circuit.StreamLength,
            Gate = circuit.Gate == Gate.Theta ? "theta" : "sigma-delta",
            circuit.ThresholdBits,
            circuit.InputBits,
            circuit.OutputBits,
            subject.Verilog.AsyncReset,
            accuracy.MeanError,
            accuracy.MaxError,
            MaxErrorIsExhaustive = accuracy.MaxIsExhaustive,
            accuracy.Saturates,
            OutputMin = steady.Range.Min,
            OutputMax = steady.Range.Max,
            Inputs = subject.Inputs.Select((name, input) => new
            {
                name,
                Port = subject.Names.Inputs[input],
                circuit.Domains[input].Min,
                circuit.Domains[input].Max,
                States = circuit.StatesOf(input).ToArray(),
            }),
            Outputs = subject.Outputs.Select((name, output) => new
            {
                name,
                Port = subject.Names.Result(output),
                accuracy.Outputs[output].FunctionRange.Min,
                accuracy.Outputs[output].FunctionRange.Max,
                Offset = circuit.Outputs[output].Scale.Min,
                Step = circuit.StepOf(output),
                MeanError = accuracy.Outputs[output].Mean,
                MaxError = accuracy.Outputs[output].Max,
                Thresholds = circuit.Outputs[output].Thresholds.ToArray(),
                Weights = steady.Weights[output].ToArray(),
            }),
        })!;
    }
}
